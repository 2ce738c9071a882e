"""Surveying an .ods workbook."""

import re
from datetime import datetime, time
from functools import partial
from itertools import product
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from refinecheck import limits
from refinecheck.files.cells import error_cell, uncomputed_cell
from refinecheck.files.reading.raw import Allowance
from refinecheck.files.reading.workbooks.formats import as_shown
from refinecheck.files.reading.workbooks.survey import Survey, attributes, chunks, elements, local

_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_STYLE = r'(?: table:style-name="[^<>"]*")?'
_PLAIN_CELL = (
    rf'<table:table-cell{_STYLE} office:value-type="(?:'
    r'float"(?: office:value="[^<>"]*")?(?: calcext:value-type="float")?'
    r"(?:/>|><text:p>(?!0\d)[-\d.,]*</text:p></table:table-cell>)|"
    r'date" office:date-value="[\d-]*"(?: calcext:value-type="date")?'
    r'(?:/>|><text:p>[^<>":#]*</text:p></table:table-cell>)|'
    r'string"(?: calcext:value-type="string")?(?:/>|><text:p>[^<>"]*</text:p></table:table-cell>))'
)
_EMPTY_CELL = rf'<table:table-cell{_STYLE}(?: table:number-columns-repeated="\d+")?/>'
_PLAIN_ROWS = re.compile(
    rf"(?:<table:table-row{_STYLE}>(?:{_PLAIN_CELL})+(?:{_EMPTY_CELL})*</table:table-row>)+".encode()
)
_PARAGRAPH = re.compile(rb"<text:p>([^<]*)")
_REPEATED_ROW = (
    b'<table:table-row table:number-rows-repeated="%d">'
    b'<table:table-cell table:number-columns-repeated="%d" office:value-type="float"/>'
    b"</table:table-row>"
)
_TELLING_STYLE = re.compile(rb'line-through-style="(?!none)|table:display="false"')
_ERROR = re.compile(r"#[¡¿]?[^\W\d_][^ ]*|Err:\d+")
_TIME_VALUE = re.compile(
    r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:[.,]\d+)?)S)?", re.ASCII
)
_CLOCK = re.compile(r"-?(\d{1,9}):\d\d(:\d\d)?(?:[.,]\d+)?( ?[AP]M)?", re.ASCII | re.IGNORECASE)
_NUMERAL = re.compile(r"[-\d.,\s]+")


def survey_ods(archive: ZipFile, allowance: Allowance) -> dict[str, Survey]:
    struck, hidden = _telling_styles(archive)
    sheets: dict[str, _Sheet] = {}
    sift = bytes if struck else partial(_PLAIN_ROWS.sub, partial(_as_one_row, allowance))
    for line, above in elements(archive, "content.xml", "table-row", "table-column", sift=sift):
        table = next((attributes(a) for a in above if local(a.tag) == "table"), None)
        if table is None:
            continue
        name = table.get("name", "")
        if name not in sheets:
            allowance.spend_tables(1)
            sheets[name] = _Sheet(struck, allowance)
            sheets[name].survey.markings.hidden = table.get("style-name") in hidden
        (sheets[name].add_row if local(line.tag) == "table-row" else sheets[name].add_column)(line)
    for name, sheet in sheets.items():
        sheet.survey.charge(name, allowance)
    return {name: sheet.survey for name, sheet in sheets.items()}


def _telling_styles(archive: ZipFile) -> tuple[set[str], set[str]]:
    """The names of the styles that strike text out, and of those that hide a sheet."""
    parts = [part for part in ("styles.xml", "content.xml") if part in archive.namelist()]
    struck: set[str] = set()
    hidden: set[str] = set()
    for part in parts if any(_mentions_telling_style(archive, part) for part in parts) else ():
        for style, _ in elements(archive, part, "style", sift=partial(_PLAIN_ROWS.sub, b"")):
            facts = {key: value for e in style.iter() for key, value in attributes(e).items()}
            inherited = "solid" if facts.get("parent-style-name") in struck else "none"
            if facts.get("text-line-through-style", inherited) != "none":
                struck.add(attributes(style).get("name", ""))
            if facts.get("display") == "false":
                hidden.add(attributes(style).get("name", ""))
    return struck, hidden


def _mentions_telling_style(archive: ZipFile, part: str) -> bool:
    end = b""
    for chunk in chunks(archive, part):
        if _TELLING_STYLE.search(end + chunk):
            return True
        end = chunk[-30:]
    return False


def _as_one_row(allowance: Allowance, plain: re.Match[bytes]) -> bytes:
    """A repeated row that reaches as far as these plain rows do."""
    *rows, _ = plain[0].split(b"</table:table-row>")
    allowance.spend_text(len(b"".join(_PARAGRAPH.findall(plain[0])).decode(errors="replace")))
    width = max(row.count(b' office:value-type="') for row in rows)
    return _REPEATED_ROW % (len(rows), width)


def _count(facts: dict[str, str], attribute: str) -> int:
    return max(1, int(facts.get(attribute, 1)))


class _Sheet:
    def __init__(self, struck_styles: set[str], allowance: Allowance) -> None:
        self.survey = Survey()
        self._struck_styles, self._allowance = struck_styles, allowance
        self._rows = range(0)
        self._column_styles: list[str | None] = []

    def add_column(self, column: Element) -> None:
        facts, first = attributes(column), len(self._column_styles)
        repeats = min(_count(facts, "number-columns-repeated"), limits.MAX_COLUMNS - first)
        self._column_styles += [facts.get("default-cell-style-name")] * repeats
        if facts.get("visibility", "visible") != "visible":
            self.survey.hide_columns(first, first + repeats - 1)

    def add_row(self, row: Element) -> None:
        survey, of_row = self.survey, attributes(row)
        top = self._rows.stop
        rows = self._rows = range(top, top + _count(of_row, "number-rows-repeated"))
        columns = range(0)
        for cell in row:
            facts = attributes(cell)
            columns = range(columns.stop, columns.stop + _count(facts, "number-columns-repeated"))
            if "value-type" not in facts and "formula" not in facts:
                continue
            survey.reach(rows[-1], columns[-1])
            if survey.height * survey.width > limits.MAX_CELLS:
                continue  # refused when the sheet is charged
            if of_row.get("visibility", "visible") != "visible":
                survey.markings.hidden_rows.update(range(top + 1, rows.stop + 1))
            self._add_cell(cell, facts, columns)
            if self._struck_styles:
                self._strike(cell, of_row.get("default-cell-style-name"), columns)

    def _add_cell(self, cell: Element, facts: dict[str, str], columns: range) -> None:
        rows = self._rows
        first, last = (rows[0], columns[0]), (rows[-1], columns[-1])
        spaces = sum(_count(attributes(gap), "c") for gap in cell.iter() if local(gap.tag) == "s")
        size = sum(map(len, cell.itertext())) + spaces + len(facts.get("string-value", ""))
        self._allowance.spend_text(size * len(rows) * len(columns))
        if (value := _special_value(cell, facts)) is not None:
            self.survey.blocks.append((first, last, value))
        down, across = _count(facts, "number-rows-spanned"), _count(facts, "number-columns-spanned")
        if down * across > 1:
            self.survey.merges.append((first, (first[0] + down - 1, first[1] + across - 1)))

    def _strike(self, cell: Element, row_style: str | None, columns: range) -> None:
        own = [attributes(part).get("style-name") for part in cell.iter()]
        for down, across in product(self._rows, columns):
            style = own[0] or row_style or next(iter(self._column_styles[across : across + 1]), "")
            if self._struck_styles.intersection([style, *own]):
                self.survey.strike((down, across))


def _special_value(cell: Element, facts: dict[str, str]) -> object:
    """What the cell shows, or `None` for a plain value, which the library reads."""
    kind = cell.get(f"{_OFFICE}value-type")
    text = "".join("".join(part.itertext()) for part in cell if local(part.tag) == "p").strip()
    if any(local(name) == "value-type" and value == "error" for name, value in cell.items()):
        return error_cell(text)
    # Excel stores an error as the number 0, with the error as its text.
    if kind not in ("string", None) and _ERROR.fullmatch(text):
        return error_cell(text)
    # LibreOffice stores a formula whose result is "" with no type, but with an empty paragraph.
    stored = any(name.endswith("value") for name in facts)
    if "formula" in facts and not stored and (not len(cell) or kind not in ("string", None)):
        return uncomputed_cell(facts["formula"].partition("=")[2])
    if kind == "date":
        if ":" not in text + facts.get("date-value", ""):
            return None
        moment = datetime.fromisoformat(facts.get("date-value", ""))
        return moment if ":" in text or moment.time() != time() else moment.date()
    if kind == "time":
        days = _days(facts.get("time-value", ""))
        return error_cell(text) if days is None else as_shown(days, _time_code(days, text))
    if kind in ("float", "percentage", "currency") and "value" in facts:
        number = float(facts["value"])
        code = "0%" if kind == "percentage" else _number_code(number, text)
        return as_shown(number, code) if code else None
    return None


def _days(time_value: str) -> float | None:
    if not (match := _TIME_VALUE.fullmatch(time_value)):
        return None
    days, hours, minutes, seconds = (
        float((n or "0").replace(",", ".")) for n in match.groups()[1:]
    )
    return (-1 if match[1] else 1) * (days + (hours * 3_600 + minutes * 60 + seconds) / 86_400)


def _time_code(days: float, text: str) -> str:
    """The format that would show this text. An .ods cell carries its text, as it was shown."""
    clock = _CLOCK.fullmatch(text)
    if clock is None:
        return "[h]:mm" if days < 366 else "h:mm"
    seconds, first = round(abs(days) * 86_400), int(clock[1])
    rest = ":ss" if clock[2] else ""
    if first == seconds // 3_600 and (seconds >= 60 or not seconds or rest):
        return f"[h]:mm{rest}"
    if clock[2] or clock[3] or (seconds >= 3_600 and first == seconds // 3_600 % 24):
        return f"h:mm{rest}"
    return "[mm]:ss" if first == seconds // 60 else "mm:ss"


def _number_code(number: float, text: str) -> str:
    if _CLOCK.fullmatch(text):
        return _time_code(number, text)
    if text.isdigit() and text.startswith("0") and len(text) > 1:
        return "0" * len(text)
    if text.endswith("%") and (digits := re.search(r"\d+", text)):
        return '0"%"' if int(digits[0]) == round(number) > 1 else "0%"
    unit = _NUMERAL.sub("", text, count=1)
    return f'0"{unit}"' if unit.isalpha() else ""
