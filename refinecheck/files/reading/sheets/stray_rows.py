"""Rows that a table would lose: those above its headings, and those that a comma has split."""

from itertools import pairwise

from refinecheck.files import catalog
from refinecheck.files.cells import shown
from refinecheck.files.reading.raw import Log
from refinecheck.files.reading.sheets.profile import Feed
from refinecheck.files.reading.sheets.setting_rows import settings_above
from refinecheck.files.reading.sheets.shapes import is_amount, is_filled
from refinecheck.files.reading.sheets.sheet import Sheet, cell_at
from refinecheck.model.assumptions import Rank


def judge_rows_above(sheet: Sheet, feed: Feed, log: Log) -> None:
    """A title may stand above the headings. Rows that a sort has put there must not be lost."""
    required = [c for c in catalog.required_columns(feed.table) if c in feed.columns]
    places = {c: column.across for c in required if (column := sheet.labelled(feed.columns[c]))}
    numeric = [across for c, across in places.items() if catalog.kind_of(c) != "name"]
    settings = {number for _, number, _ in settings_above(sheet)}
    above = f"stands above the header in row {sheet.header_row}"
    for number, row in sheet.preamble:
        cells = list(filter(is_filled, row))
        is_full = all(is_filled(cell_at(row, across)) for across in places.values())
        if number in settings or len(cells) < 2:
            continue
        if (
            is_full
            and numeric
            and all(shown(cell_at(row, a)).strip()[:1].isdigit() for a in numeric)
        ):
            log.refuse(sheet.where(f"looks like data, but {above}", row=number))
        elif is_full or any(map(is_amount, cells)):
            remark = sheet.where(f"{above}, and is ignored", row=number)
            log.assume("ignored-row", remark, Rank.READING, "delete it, or move it below")


def refuse_split_numbers(sheet: Sheet, log: Log) -> None:
    """An unquoted 1,200 pushes a row's last blank past the header, and leaves no other sign."""
    if sheet.grid.separator != "," or not sheet.header_row:
        return
    width = len(sheet.grid.rows[sheet.header_row - 1])
    if all(len(row) != width for _, row in sheet.rows):
        return
    for number, row in sheet.rows:
        if len(row) <= width:
            continue
        cells = [shown(cell).strip() for cell in row]
        if any(a.isdigit() and b.isdigit() for a, b in pairwise(cells)) and not any(cells[width:]):
            message = "has more cells than the header: put a number with a ',' in quotes"
            log.refuse(sheet.where(message, row=number)._replace(value=",".join(cells)))
