"""Sheets for people to read, written from the top down."""

import textwrap
from collections.abc import Mapping, Sequence
from datetime import date, datetime
from typing import Any, NamedTuple

from refinecheck.files.writing.sheet_writer import write_text
from refinecheck.model.numbers import Number, show
from refinecheck.text import shortened

_SHEET_ROWS = 1_048_576
_LONGEST_TEXT = 32_000
_MOST_LINKS = 65_000
_MOST_PAGE_BREAKS = 1_023
_A4 = 9
_LINE_POINTS = 15
_TALLEST_ROW_POINTS = 409
_STYLES: dict[str, dict[str, object]] = {
    "verdict": {"bold": True, "font_size": 20, "text_wrap": False},
    "executable": {"font_color": "#226B4A"},
    "undecided": {"font_color": "#8A6100"},
    "invalid": {"font_color": "#9C2A1F"},
    "infeasible": {"font_color": "#9C2A1F"},
    "heading": {"bold": True, "font_size": 12, "bottom": 1, "bottom_color": "#B9C2CC"},
    "header": {"bold": True, "bg_color": "#DDE5EE", "bottom": 1},
    "bold": {"bold": True},
    "quiet": {"font_color": "#586574"},
    "unwrapped": {"text_wrap": False},
    "ruled": {"top": 1, "top_color": "#DDE2E8"},
    "link": {"font_color": "#27588C", "underline": 1},
    "right": {"align": "right", "indent": 2},
    "date": {"num_format": "ddd yyyy-mm-dd", "align": "left"},
    "moment": {"num_format": "ddd yyyy-mm-dd hh:mm", "align": "left"},
    "whole": {"num_format": "#,##0_W_W"},  # `_W` is a space as wide as a W
    "decimal": {"num_format": "#,##0.00_W_W"},
}


class CellLink(NamedTuple):
    """To a cell of this workbook, such as "production!D12"."""

    address: str


Value = str | Number | date | CellLink | None


class ReadingSheet:
    def __init__(self, workbook: Any, name: str, widths: Sequence[int]) -> None:
        self._workbook = workbook
        self._formats: dict[tuple[str, ...], Any] = {}
        self._widths = widths
        self._links = 0
        self.rows = 0
        self.sheet = sheet = workbook.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.set_paper(_A4)
        sheet.set_landscape()
        sheet.set_margins(left=0.4, right=0.4)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&RPage &P of &N")
        for across, width in enumerate(widths):
            sheet.set_column(across, across, width)

    def add(self, values: Sequence[Value] = (), *styles: str) -> None:
        if self.rows == _SHEET_ROWS - 1:
            values = ["The sheet is full: --out writes everything."]
        if self.rows < _SHEET_ROWS:
            for across, value in enumerate(values):
                self._write(across, value, styles)
            self._fit_height(values, styles)
            self.rows += 1

    def add_table_header(self, numeric: Mapping[str, bool]) -> None:
        """Column names that stay in view, on screen and on every printed page."""
        for across, (name, is_number) in enumerate(numeric.items()):
            self._write(across, name, ("header", "right") if is_number else ("header",))
        self.sheet.repeat_rows(0, self.rows)
        self.rows += 1
        self.sheet.freeze_panes(self.rows, 0)

    def finish_table(self, header: int, page_starts: Sequence[int] = ()) -> None:
        """Let the rows below `header` be filtered, and print a new page from each start."""
        self.sheet.autofilter(header, 0, self.rows - 1, len(self._widths) - 1)
        self.sheet.set_h_pagebreaks(list(page_starts[1 : _MOST_PAGE_BREAKS + 1]))

    def _fit_height(self, values: Sequence[Value], styles: tuple[str, ...]) -> None:
        """Not every spreadsheet grows a row to fit its wrapped text."""
        cells = zip(values, self._widths, strict=False)
        counts = (_line_count(value, width) for value, width in cells if isinstance(value, str))
        lines = max(counts, default=1)
        if lines > 1 and "unwrapped" not in styles:
            self.sheet.set_row(self.rows, min(lines * _LINE_POINTS, _TALLEST_ROW_POINTS))

    def _write(self, across: int, value: Value, styles: tuple[str, ...]) -> None:
        sheet, place = self.sheet, (self.rows, across)
        if isinstance(value, CellLink) and self._links < _MOST_LINKS:
            self._links += 1
            style = self._format("link", *styles)
            sheet.write_url(*place, f"internal:{value.address}", style, value.address)
        elif isinstance(value, CellLink):
            self._write(across, value.address, styles)
        elif value is None or value == "":
            sheet.write_blank(*place, None, self._format(*styles))
        elif isinstance(value, str):
            write_text(sheet, *place, shortened(value, _LONGEST_TEXT), self._format(*styles))
        elif isinstance(value, date) and value.year <= 1900:  # Excel has no such dates
            self._write(across, value.isoformat(), styles)
        elif isinstance(value, date):
            shown = "moment" if isinstance(value, datetime) else "date"
            sheet.write_datetime(*place, value, self._format(shown, *styles))
        elif 0 < value * 100 < 1:  # two decimals would read as nothing
            self._write(across, show(value), (*styles, "right"))
        else:
            digits = "whole" if value.denominator == 1 else "decimal"
            sheet.write_number(*place, float(value), self._format(digits, *styles))

    def _format(self, *styles: str) -> Any:
        if styles not in self._formats:
            merged: dict[str, object] = {"valign": "top", "text_wrap": True}
            for style in styles:
                merged |= _STYLES[style]
            self._formats[styles] = self._workbook.add_format(merged)
        return self._formats[styles]


def _line_count(text: str, width: int) -> int:
    room = width - 2  # capitals, which fill most names, are wider than a column's digits
    return 1 if len(text) <= room else len(textwrap.wrap(text, room))
