"""Surveying an .ods workbook."""

import re
from functools import partial
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from refinecheck import limits
from refinecheck.files.cells import Broken, error_cell, uncomputed_cell
from refinecheck.files.reading.raw import Allowance
from refinecheck.files.reading.workbooks.survey import Survey, attributes, elements, local

_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_STYLE = r'(?: table:style-name="[^<>"]*")?'
_PLAIN_CELL = (
    rf'<table:table-cell{_STYLE} office:value-type="(?:float|string|date)"'
    r'(?: office:(?:date-)?value="[^<>"]*")?(?: calcext:value-type="(?:float|string|date)")?'
    r'(?:/>|><text:p>[^<>"]*</text:p></table:table-cell>)'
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


def survey_ods(archive: ZipFile, allowance: Allowance) -> dict[str, Survey]:
    surveys: dict[str, Survey] = {}
    next_row: dict[str, int] = {}
    sift = partial(_PLAIN_ROWS.sub, partial(_as_one_row, allowance))
    for row, ancestors in elements(archive, "content.xml", "table-row", sift=sift):
        sheet = next((a for a in ancestors if local(a.tag) == "table"), None)
        if sheet is None:
            continue
        name = attributes(sheet).get("name", "")
        if name not in surveys:
            allowance.spend_tables(1)
            surveys[name], next_row[name] = Survey(), 0
        repeats = _count(attributes(row), "number-rows-repeated")
        rows = range(next_row[name], next_row[name] + repeats)
        _survey_row(row, rows, surveys[name], allowance)
        next_row[name] = rows.stop
    for name, survey in surveys.items():
        survey.charge(name, allowance)
    return surveys


def _as_one_row(allowance: Allowance, plain: re.Match[bytes]) -> bytes:
    """A repeated row that reaches as far as these plain rows do."""
    *rows, _ = plain[0].split(b"</table:table-row>")
    allowance.spend_text(len(b"".join(_PARAGRAPH.findall(plain[0])).decode(errors="replace")))
    width = max(row.count(b' office:value-type="') for row in rows)
    return _REPEATED_ROW % (len(rows), width)


def _count(facts: dict[str, str], attribute: str) -> int:
    return max(1, int(facts.get(attribute, 1)))


def _survey_row(row: Element, rows: range, survey: Survey, allowance: Allowance) -> None:
    columns = range(0)
    for cell in row:
        facts = attributes(cell)
        columns = range(columns.stop, columns.stop + _count(facts, "number-columns-repeated"))
        if "value-type" not in facts and "formula" not in facts:
            continue
        first, last = (rows[0], columns[0]), (rows[-1], columns[-1])
        survey.reach(*last)
        if survey.height * survey.width > limits.MAX_CELLS:
            continue  # refused when the sheet is charged
        text = "".join(cell.itertext())
        spaces = sum(_count(attributes(gap), "c") for gap in cell.iter() if local(gap.tag) == "s")
        size = len(text) + spaces + len(facts.get("string-value", ""))
        allowance.spend_text(size * len(rows) * len(columns))
        if fault := _fault(cell, facts, text):
            survey.broken.append((first, last, fault))
        down, across = _count(facts, "number-rows-spanned"), _count(facts, "number-columns-spanned")
        if down * across > 1:
            survey.merges.append((first, (first[0] + down - 1, first[1] + across - 1)))


def _fault(cell: Element, facts: dict[str, str], text: str) -> Broken | None:
    if any(local(name) == "value-type" and kind == "error" for name, kind in cell.items()):
        return error_cell(text)
    # LibreOffice stores a formula whose result is "" with no type, but with an empty paragraph.
    if "formula" in facts and cell.get(f"{_OFFICE}value-type") is None and not len(cell):
        return uncomputed_cell(facts["formula"].partition("=")[2])
    return None
