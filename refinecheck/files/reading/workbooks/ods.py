"""Surveying an .ods workbook."""

from itertools import product
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from refinecheck import limits
from refinecheck.files.cells import Broken, error_cell, uncomputed_cell
from refinecheck.files.reading.raw import Allowance
from refinecheck.files.reading.workbooks.survey import Survey, attributes, elements, local

_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"


def survey_ods(archive: ZipFile, allowance: Allowance) -> dict[str, Survey]:
    surveys: dict[str, Survey] = {}
    next_row: dict[str, int] = {}
    for row, ancestors in elements(archive, "content.xml", "table-row"):
        sheet = next((a for a in ancestors if local(a.tag) == "table"), None)
        if sheet is None:
            continue
        name = attributes(sheet).get("name", "")
        if name not in surveys:
            allowance.spend_tables(1)
            surveys[name], next_row[name] = Survey(), 0
        rows = range(next_row[name], next_row[name] + _count(row, "number-rows-repeated"))
        _survey_row(row, rows, surveys[name], allowance)
        next_row[name] = rows.stop
    for name, survey in surveys.items():
        survey.charge(name, allowance)
    return surveys


def _count(element: Element, attribute: str) -> int:
    return max(1, int(attributes(element).get(attribute, 1)))


def _survey_row(row: Element, rows: range, survey: Survey, allowance: Allowance) -> None:
    columns = range(0)
    for cell in row:
        columns = range(columns.stop, columns.stop + _count(cell, "number-columns-repeated"))
        facts = attributes(cell)
        if "value-type" not in facts and "formula" not in facts:
            continue
        survey.reach(rows[-1], columns[-1])
        if survey.height * survey.width > limits.MAX_CELLS:
            continue  # refused when the sheet is charged
        text = "".join(cell.itertext())
        spaces = sum(_count(gap, "c") for gap in cell.iter() if local(gap.tag) == "s")
        size = len(text) + spaces + len(facts.get("string-value", ""))
        allowance.spend_text(size * len(rows) * len(columns))
        if fault := _fault(cell, facts, text):
            survey.broken |= dict.fromkeys(product(rows, columns), fault)
        down, across = _count(cell, "number-rows-spanned"), _count(cell, "number-columns-spanned")
        if down * across > 1:
            first = rows.start, columns.start
            survey.merges.append((first, (first[0] + down - 1, first[1] + across - 1)))


def _fault(cell: Element, facts: dict[str, str], text: str) -> Broken | None:
    if any(local(name) == "value-type" and kind == "error" for name, kind in cell.items()):
        return error_cell(text)
    # LibreOffice stores a formula whose result is "" with no type, but with an empty paragraph.
    if "formula" in facts and cell.get(f"{_OFFICE}value-type") is None and not len(cell):
        return uncomputed_cell(facts["formula"].partition("=")[2])
    return None
