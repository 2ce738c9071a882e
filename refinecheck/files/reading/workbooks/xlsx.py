"""Surveying an .xlsx workbook."""

import re
from collections.abc import Iterator
from functools import lru_cache, partial
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from refinecheck.files.cells import error_cell, uncomputed_cell
from refinecheck.files.reading.raw import Allowance
from refinecheck.files.reading.workbooks.formats import CellStyle, changes_meaning, format_code
from refinecheck.files.reading.workbooks.survey import (
    Position,
    Sift,
    Survey,
    attributes,
    elements,
    local,
    parts_of,
    sheet_parts,
)

_TRUE = ("1", "true")
_MOST_STYLES_TRIED = 500
# A cell or a row with no `r` counts on from the one before, which must then stay.
_PLAIN_CELL = (
    r'<c r="([A-Z]{1,3})([1-9]\d{0,8})"(?: s="(?!(?:%s)")\d+")?'
    r'(?: t="s"><v>(\d+)</v>|(?: t="n")?><v>[^<>]*</v>| t="inlineStr"><is><t>[^<>]*</t></is>)'
    r"</c>(?=<c r=|</row>)"
)
_STYLED_NUMBER = re.compile(
    rb'<c r="([A-Z]{1,3})([1-9]\d{0,8})" s="(\d+)"(?: t="n")?><v>([^<>]+)</v></c>(?=<c r=|</row>)'
)
_EMPTY_ROW = re.compile(
    rb'<row r="\d+"(?: (?!hidden="[1t]|ht="0")[\w:]+="[^<>"]*")*(?:/>|></row>)(?=<row r=)'
)
_PLAIN_STRING = re.compile(rb'<si><t(?: xml:space="preserve")?>([^<]*)</t></si>')


def survey_xlsx(archive: ZipFile, allowance: Allowance) -> dict[str, Survey]:
    return dict(_Workbook(archive, allowance).surveys())


class _Workbook:
    def __init__(self, archive: ZipFile, allowance: Allowance) -> None:
        self._archive, self._allowance = archive, allowance
        self._parts = parts_of(archive)
        if "xl/workbook.xml" not in self._parts:
            raise ValueError("it holds no .xlsx, .xlsb or .ods workbook")
        self._read_strings("xl/sharedstrings.xml")
        self._styles = self._special_styles()
        self._plain_cell = _plain_cell(set(self._styles))
        # A program that cannot calculate stores 0 for each formula, and asks Excel to mend that.
        self._asks_to_calculate = self._is_set("calcPr", "fullCalcOnLoad")
        self._from_1904 = self._is_set("workbookPr", "date1904")

    def surveys(self) -> Iterator[tuple[str, Survey]]:
        parts = sheet_parts(self._archive, "xl/_rels/workbook.xml.rels")
        for sheet in map(attributes, self._each("xl/workbook.xml", "sheet")):
            self._allowance.spend_tables(1)
            if (part := parts[sheet["id"]]) not in self._parts:
                raise ValueError(f"the sheet {sheet['name']} is missing from it")
            survey = self._survey(part)
            survey.markings.hidden = sheet.get("state", "visible") != "visible"
            survey.charge(sheet["name"], self._allowance)
            yield sheet["name"], survey

    def _is_set(self, tag: str, flag: str) -> bool:
        return any(found.get(flag) in _TRUE for found in self._each("xl/workbook.xml", tag))

    def _each(self, part: str, *tags: str, sift: Sift = bytes) -> Iterator[Element]:
        if part in self._parts:
            for found, _ in elements(self._archive, self._parts[part], *tags, sift=sift):
                yield found

    def _read_strings(self, part: str) -> None:
        xml = self._archive.read(self._parts[part]) if part in self._parts else b""
        texts = _PLAIN_STRING.findall(xml)
        self._struck_strings: set[int] = set()
        # Four tags to a string, and the table's own two.
        if xml.count(b"<") - xml.startswith(b"<?") == 4 * len(texts) + 2:
            self._string_sizes = [len(text.decode(errors="replace")) for text in texts]
            return
        del xml, texts
        self._string_sizes = []
        for index, string in enumerate(self._each(part, "si")):
            self._string_sizes.append(sum(map(len, string.itertext())))
            if _is_struck(string):
                self._struck_strings.add(index)

    def _special_styles(self) -> dict[str, CellStyle]:
        """The styles that tell something about a cell, by their index."""
        codes = {
            int(found.get("numFmtId", -1)): found.get("formatCode", "")
            for formats in self._each("xl/styles.xml", "numFmts")
            for found in formats
        }
        fonts = [_is_struck(f) for fonts in self._each("xl/styles.xml", "fonts") for f in fonts]
        special = {}
        for styles in self._each("xl/styles.xml", "cellXfs"):
            for index, found in enumerate(styles):
                code = format_code(int(found.get("numFmtId", 0)), codes)
                font = int(found.get("fontId", 0))
                style = CellStyle(
                    code if changes_meaning(code) else "",
                    struck=any(fonts[font : font + 1]),
                    verbatim=found.get("quotePrefix") in _TRUE,
                )
                if any(style):
                    special[str(index)] = style
        return special

    def _survey(self, part: str) -> Survey:
        survey, down = Survey(), -1
        sift = partial(self._sift, survey)
        for element in self._each(part, "row", "col", "mergeCell", sift=sift):
            if local(element.tag) == "mergeCell":
                first, _, last = element.attrib["ref"].partition(":")
                survey.merges.append((_position(first), _position(last or first)))
                continue
            if local(element.tag) == "col":
                if element.get("hidden") in _TRUE or element.get("width") == "0":
                    left, right = (int(element.get(end, 1)) - 1 for end in ("min", "max"))
                    survey.hide_columns(max(left, 0), right)
                continue
            down, across, text = int(element.get("r", down + 2)) - 1, -1, 0
            if element.get("hidden") in _TRUE or element.get("ht") == "0":
                survey.markings.hidden_rows.add(down + 1)
            for cell in element:
                reference = cell.get("r")
                position = _position(reference) if reference else (down, across + 1)
                across = position[1]
                if len(cell) or cell.get("t") == "e":
                    text += self._note(cell, position, survey)
            self._allowance.spend_text(text)
        return survey

    def _sift(self, survey: Survey, xml: bytes) -> bytes:
        """Take out the plain cells, which tell only their reach and their shared text."""
        if self._struck_strings or "0" in self._styles:  # the style of a cell that names none
            return xml
        pieces = self._plain_cell.split(xml)
        rest, columns, rows, strings = (pieces[start::4] for start in range(4))
        if columns:
            across = max(_column_index(letters.decode()) for letters in set(columns))
            survey.reach(max(map(int, set(rows))) - 1, across)
            shared = map(int, filter(None, strings))
            self._allowance.spend_text(sum(map(self._string_sizes.__getitem__, shared)))
        xml = _STYLED_NUMBER.sub(partial(self._take_number, survey), b"".join(rest))
        return _EMPTY_ROW.sub(b"", xml)

    def _take_number(self, survey: Survey, cell: re.Match[bytes]) -> bytes:
        position = int(cell[2]) - 1, _column_index(cell[1].decode())
        survey.reach(*position)
        if style := self._styles.get(cell[3].decode()):
            survey.put(position, float(cell[4]), style, self._from_1904)
        return b""

    def _note(self, cell: Element, position: Position, survey: Survey) -> int:
        """Record what is special about a cell, and return the size of its shared text."""
        survey.reach(*position)
        kind, style = cell.get("t", "n"), self._styles.get(cell.get("s", "0"))
        held = {local(child.tag): child.text or "" for child in cell}
        value = held.get("v")
        shared = int(value) if kind == "s" and value else None
        if kind == "e":
            survey.values[position] = error_cell(value or "#N/A")
        elif "f" in held and "is" not in held and not value and (value, kind) != ("", "str"):
            survey.values[position] = uncomputed_cell(held["f"])
        else:
            if "f" in held and "is" not in held:
                result = float(value) if value and kind in ("n", "b") else value
                survey.note_result(position, result, held["f"], doubted=self._asks_to_calculate)
            if style and kind == "n" and value:
                survey.put(position, float(value), style, self._from_1904)
            elif style and style.verbatim:
                survey.verbatim.append(position)
        if (style and style.struck) or shared in self._struck_strings or _is_struck(cell):
            survey.strike(position)
        return 0 if shared is None else self._string_sizes[shared]


def _is_struck(text: Element) -> bool:
    """Whether a font, or any run of a text, is struck out."""
    return any(e.tag.endswith("strike") and e.get("val", "1") in _TRUE for e in text.iter())


def _plain_cell(special_styles: set[str]) -> re.Pattern[bytes]:
    """The pattern tries the styles one by one, so with very many it passes over every style."""
    styles = sorted(special_styles) if len(special_styles) <= _MOST_STYLES_TRIED else [r"\d+"]
    return re.compile((_PLAIN_CELL % "|".join(styles)).encode())


def _position(reference: str) -> Position:
    letters = reference.rstrip("0123456789")
    row = int(reference[len(letters) :])
    if row < 1:
        raise ValueError("it has a row before the first")
    return row - 1, _column_index(letters)


@lru_cache(maxsize=4096)
def _column_index(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError("it has a cell in no column")
    index = 0
    for letter in letters.upper():
        index = index * 26 + ord(letter) - ord("A") + 1
    return index - 1
