"""Reading an .xls workbook."""

import io
from collections.abc import Iterator
from typing import Any

import xlrd

from refinecheck.files.cells import BLANK, error_cell
from refinecheck.files.reading.raw import Allowance
from refinecheck.files.reading.workbooks.survey import Survey


def read_xls(data: bytes, allowance: Allowance) -> Iterator[tuple[str, list[list[object]], Survey]]:
    options = {"formatting_info": True, "on_demand": True, "ragged_rows": True}
    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), **options)
    allowance.spend_tables(book.nsheets)
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        survey = Survey()
        rows = []
        for down in range(sheet.nrows):
            row = [_value(cell, book.datemode) for cell in sheet.row(down)]
            while row and row[-1] == BLANK:
                row.pop()
            if row:
                survey.reach(down, len(row) - 1)
            rows.append(row)
        survey.charge(sheet.name, allowance)
        for top, below, left, beyond in sheet.merged_cells:
            survey.merges.append(((top, left), (below - 1, beyond - 1)))
        book.unload_sheet(index)
        yield sheet.name, rows, survey


def _value(cell: Any, date_mode: int) -> object:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE:
        moment = xlrd.xldate_as_datetime(cell.value, date_mode)
        return moment.time() if 0 <= cell.value < 1 else moment
    return cell.value
