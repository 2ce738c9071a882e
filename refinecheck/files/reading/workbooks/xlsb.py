"""Reading an .xlsb workbook, whose parts are sequences of binary records."""

from collections.abc import Iterator
from struct import pack, unpack, unpack_from
from zipfile import ZipFile

from refinecheck import limits
from refinecheck.files.cells import error_cell
from refinecheck.files.reading.raw import Allowance
from refinecheck.files.reading.workbooks.formats import CellStyle, format_code
from refinecheck.files.reading.workbooks.survey import ERROR_TEXTS, Survey, parts_of, sheet_parts

# The numbers of the records, from [MS-XLSB].
_ROW, _BLANK, _SHORT_NUMBER, _ERROR, _BOOLEAN, _NUMBER, _TEXT, _SHARED_TEXT = range(8)
_RESULTS = {8: _TEXT, 9: _NUMBER, 10: _BOOLEAN, 11: _ERROR}
_WITHOUT_COLUMN = range(12, 19)  # records 1 to 7 again, for the cell after the last
_STRING, _FONT, _FORMAT, _STYLE, _COLUMNS, _RICH_TEXT = 19, 43, 44, 47, 60, 62
_PROPERTIES, _SHEET, _CALCULATION, _MERGE, _CELL_STYLES = 153, 156, 157, 176, 617

Text = tuple[str, bool]
"""A string, and whether any of it is struck out."""


def read_xlsb(archive: ZipFile, allowance: Allowance) -> dict[str, Survey]:
    return dict(_BinaryWorkbook(archive, allowance).surveys())


class _BinaryWorkbook:
    def __init__(self, archive: ZipFile, allowance: Allowance) -> None:
        self._archive, self._allowance, self._parts = archive, allowance, parts_of(archive)
        self._read_styles()
        strings = self._records("xl/sharedstrings.bin")
        self._strings = [self._rich_text(body) for kind, body in strings if kind == _STRING]
        self._from_1904 = self._asks_to_calculate = False

    def surveys(self) -> Iterator[tuple[str, Survey]]:
        parts = sheet_parts(self._archive, "xl/_rels/workbook.bin.rels")
        sheets = []
        for kind, body in self._records("xl/workbook.bin"):
            if kind == _PROPERTIES:
                self._from_1904 = bool(body[0] & 1)
            elif kind == _CALCULATION and len(body) > 24:
                self._asks_to_calculate = bool(body[24] & 1)
            elif kind == _SHEET:
                self._allowance.spend_tables(1)
                sheets.append(body)
        for body in sheets:
            link, after = _string(body, 8)
            name, _ = _string(body, after)
            if parts[link] not in self._parts:
                raise ValueError(f"the sheet {name} is missing from it")
            if "chartsheets/" not in parts[link]:
                survey = self._survey(parts[link])
                survey.markings.hidden = body[0] != 0
                survey.charge(name, self._allowance)
                yield name, survey

    def _records(self, part: str) -> Iterator[tuple[int, bytes]]:
        data = self._archive.read(self._parts[part]) if part in self._parts else b""
        at = 0
        while at < len(data):
            self._allowance.spend_tags(1)
            kind, at = _variable_integer(data, at)
            size, at = _variable_integer(data, at)
            if at + size > len(data):
                raise ValueError("a part of it is cut off")
            yield kind, data[at : at + size]
            at += size

    def _read_styles(self) -> None:
        codes: dict[int, str] = {}
        self._struck_fonts: list[bool] = []
        self._styles: list[CellStyle] = []
        for kind, body in self._records("xl/styles.bin"):
            if kind == _FORMAT:
                codes[unpack_from("<H", body)[0]], _ = _string(body, 2)
            elif kind == _FONT:
                self._struck_fonts.append(bool(body[2] & 8))
            elif kind == _CELL_STYLES:
                self._styles.clear()  # those before it are the named styles
            elif kind == _STYLE:
                number, font = unpack_from("<HH", body, 2)
                struck, quoted = any(self._struck_fonts[font : font + 1]), bool(body[13] & 128)
                self._styles.append(CellStyle(format_code(number, codes), struck, quoted))

    def _rich_text(self, body: bytes) -> Text:
        text, at = _string(body, 1)
        runs = unpack_from("<I", body, at)[0] if body[0] & 1 else 0
        fonts = (unpack_from("<H", body, at + 6 + 4 * run)[0] for run in range(runs))
        return text, any(any(self._struck_fonts[font : font + 1]) for font in fonts)

    def _survey(self, part: str) -> Survey:
        survey, down, across = Survey(), 0, -1
        for kind, body in self._records(part):
            if kind == _ROW:
                down, across = unpack_from("<I", body)[0], -1
                if body[11] & 16:
                    survey.markings.hidden_rows.add(down + 1)
            elif kind == _COLUMNS and body[16] & 1:
                first, last = unpack_from("<II", body)
                survey.hide_columns(first, last)
            elif kind == _MERGE:
                top, bottom, left, right = unpack_from("<IIII", body)
                survey.merges.append(((top, left), (bottom, right)))
            elif kind in _WITHOUT_COLUMN:
                across += 1
                self._put(survey, (down, across), kind - 11, body)
            elif kind < _WITHOUT_COLUMN.start or kind == _RICH_TEXT:
                across = unpack_from("<I", body)[0]
                self._put(survey, (down, across), kind, body[4:])
        return survey

    def _put(self, survey: Survey, position: tuple[int, int], kind: int, body: bytes) -> None:
        if kind == _BLANK or survey.height * survey.width > limits.MAX_CELLS:
            return  # too large a sheet is refused when it is charged
        index = int.from_bytes(body[:3], "little")
        style = self._styles[index] if index < len(self._styles) else CellStyle()
        value, struck = self._value(_RESULTS.get(kind, kind), body[4:])
        if isinstance(value, str):
            self._allowance.spend_text(len(value))
        if kind in _RESULTS:
            survey.note_result(position, value, "...", doubted=self._asks_to_calculate)
        survey.put(
            position, value, style._replace(struck=True) if struck else style, self._from_1904
        )

    def _value(self, kind: int, body: bytes) -> tuple[object, bool]:
        if kind == _SHARED_TEXT:
            return self._strings[int.from_bytes(body[:4], "little")]
        if kind == _RICH_TEXT:
            return self._rich_text(body)
        if kind == _TEXT:
            return _string(body, 0)[0], False
        if kind == _ERROR:
            return error_cell(ERROR_TEXTS.get(body[0], "#N/A")), False
        if kind == _BOOLEAN:
            return bool(body[0]), False
        return unpack_from("<d", body)[0] if kind == _NUMBER else _short_number(body), False


def _variable_integer(data: bytes, at: int) -> tuple[int, int]:
    value = 0
    for shift in (0, 7, 14, 21):
        byte, at = data[at], at + 1
        value |= (byte & 127) << shift
        if byte < 128:
            break
    return value, at


def _string(body: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * unpack_from("<I", body, at)[0]
    return body[at + 4 : end].decode("utf-16-le"), end


def _short_number(body: bytes) -> float:
    """Thirty bits of an integer or of a float, and a bit that says to divide by 100."""
    [bits] = unpack_from("<i", body)
    number: float = bits >> 2 if bits & 2 else unpack("<d", pack("<Ii", 0, bits & ~3))[0]
    return number / (100 if bits & 1 else 1)
