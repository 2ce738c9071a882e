"""Reading an .xls workbook."""

import io
from collections.abc import Iterator
from struct import unpack_from
from typing import Any

import xlrd

from refinecheck import limits
from refinecheck.files.cells import BLANK, error_cell
from refinecheck.files.reading.raw import Allowance
from refinecheck.files.reading.workbooks.formats import CellStyle, format_code
from refinecheck.files.reading.workbooks.survey import ERROR_TEXTS, Position, Survey

# The numbers of the records, from [MS-XLS]. Only a program that calculates writes the last.
_FORMULA, _END, _BEGINNING, _CALCULATED_BY = 0x0006, 0x000A, 0x0809, 0x01C1
_FIRST_OWN_FORMAT = 82


def read_xls(data: bytes, allowance: Allowance) -> dict[str, Survey]:
    options = {"formatting_info": True, "on_demand": True, "ragged_rows": True}
    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), **options)
    allowance.spend_tables(book.nsheets)
    styles = _styles(book)
    is_calculated = any(kind == _CALCULATED_BY for kind, _ in _records(book, book.base))
    surveys = {}
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        survey = surveys[sheet.name] = _survey(book, sheet, styles)
        for down, across in _formulas(book, index):
            result = _value(sheet.cell(down, across))
            survey.note_result((down, across), result, "...", doubted=not is_calculated)
        survey.charge(sheet.name, allowance)
        book.unload_sheet(index)
    return surveys


def _styles(book: Any) -> list[CellStyle]:
    # xlrd fills in its own guesses for the built-in formats.
    codes = {
        number: found.format_str
        for number, found in book.format_map.items()
        if found.format_str != xlrd.formatting.std_format_strings.get(number)
        or number >= _FIRST_OWN_FORMAT
    }
    return [
        CellStyle(format_code(style.format_key, codes), _is_struck(book, style.font_index))
        for style in book.xf_list
    ]


def _is_struck(book: Any, font: int) -> bool:
    return any(found.struck_out for found in book.font_list[font : font + 1])


def _survey(book: Any, sheet: Any, styles: list[CellStyle]) -> Survey:
    survey = Survey()
    for down in range(sheet.nrows):
        for across, cell in enumerate(sheet.row(down)):
            if (value := _value(cell)) == BLANK or survey.height * survey.width > limits.MAX_CELLS:
                continue
            style = styles[cell.xf_index]
            runs = sheet.rich_text_runlist_map.get((down, across), ())
            if any(_is_struck(book, font) for _, font in runs):
                style = style._replace(struck=True)
            survey.put((down, across), value, style, from_1904=book.datemode == 1)
    for top, below, left, beyond in sheet.merged_cells:
        survey.merges.append(((top, left), (below - 1, beyond - 1)))
    markings = survey.markings
    markings.hidden = sheet.visibility != 0
    markings.hidden_rows.update(n + 1 for n, row in sheet.rowinfo_map.items() if row.hidden)
    markings.hidden_columns.update(n for n, column in sheet.colinfo_map.items() if column.hidden)
    return survey


def _value(cell: Any) -> object:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error_cell(ERROR_TEXTS.get(cell.value, "#N/A"))
    return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value


def _formulas(book: Any, sheet_index: int) -> Iterator[Position]:
    """xlrd gives a formula's result as if it had been typed, so the records are looked at."""
    for kind, at in _records(book, book._sh_abs_posn[sheet_index]):
        if kind == _FORMULA:
            down, across = unpack_from("<HH", book.mem, at)
            yield down, across


def _records(book: Any, at: int) -> Iterator[tuple[int, int]]:
    """The kind and the place of each record of one part, without the charts inside it."""
    depth = 0
    while book.mem is not None and at + 4 <= len(book.mem):
        kind, size = unpack_from("<HH", book.mem, at)
        depth += (kind == _BEGINNING) - (kind == _END)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, at + 4
        at += 4 + size
