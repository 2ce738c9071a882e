"""A plan's tables as sheets of an XlsxWriter workbook, written so that they read back exactly."""

import io
import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from datetime import date, datetime, time, timedelta
from typing import Any

import xlsxwriter

from refinecheck.errors import InputError, Problem
from refinecheck.files import catalog
from refinecheck.files.names import needs_marking
from refinecheck.files.writing.export import ExportedTable, Value, number_text, plan_tables
from refinecheck.model.clock import SECONDS_PER_DAY, Moment, time_text
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.numbers import Number, exact, to_json
from refinecheck.model.options import Downtime
from refinecheck.model.run_list import RunList
from refinecheck.text import shortened

Marks = Mapping[tuple[str, int, str], str]
"""A note for each cell to mark, by table, index of the row in the model (from 0) and column."""

_SHEET_ROWS = 1_048_576
_CELL_DIGITS = 15
_LONGEST_NOTE = 2_000
_FIRST_SAFE_DATE = date(1900, 3, 1)  # Excel counts a 29 February 1900 that never was
# Text that looks like the format's own _x0041_ escapes, where XlsxWriter escapes it wrongly.
_CONTROL = r"[\x00-\x08\x0b-\x1f\ufffe\uffff]"
_MANGLED = re.compile(
    rf"_x[\da-fA-F]{{4}}(_x[\da-fA-F]{{4}}_|{_CONTROL})|^<r>.*(_x|{_CONTROL}).*</r>\Z", re.DOTALL
)
_STYLES: dict[str, dict[str, object]] = {
    "header": {"bold": True, "bg_color": "#DDE5EE", "bottom": 1},
    "text": {"num_format": "@"},
    "verbatim": {"quote_prefix": True},
    "date": {"num_format": "yyyy-mm-dd"},
    "moment": {"num_format": "yyyy-mm-dd hh:mm"},
    "moment to the second": {"num_format": "yyyy-mm-dd hh:mm:ss"},
    "time": {"num_format": "hh:mm"},
    "right": {"align": "right"},
    "marked": {"bold": True, "bg_color": "#FFC7CE", "font_color": "#9C0006", "border": 1},
}


def workbook_bytes(fill: Callable[[Any], object]) -> bytes:
    """The workbook that `fill` writes. The same contents give the same bytes."""
    buffer = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    workbook = xlsxwriter.Workbook(buffer, options)
    workbook.set_properties({"created": datetime(2000, 1, 1)})
    fill(workbook)
    workbook.close()
    return buffer.getvalue()


def write_plan_sheets(
    workbook: Any,
    instance: Instance | None,
    envelope: Envelope | RunList | None,
    downtime: Sequence[Downtime] = (),
    marks: Marks | None = None,
) -> dict[str, Any]:
    """Add a sheet per table, and return them by name. Row `i` of a table is sheet row `i + 2`."""
    notes: defaultdict[str, dict[tuple[int, str], str]] = defaultdict(dict)
    for (name, index, column), note in (marks or {}).items():
        notes[name][index, column] = note
    writer = SheetWriter(workbook)
    tables = plan_tables(instance, envelope, downtime)
    return {table.name: writer.add(table, notes[table.name]) for table in tables}


class SheetWriter:
    def __init__(self, workbook: Any) -> None:
        self._workbook = workbook
        self._formats: dict[tuple[str, ...], Any] = {(): None}

    def add(self, table: ExportedTable, notes: Mapping[tuple[int, str], str]) -> Any:
        if len(table.rows) >= _SHEET_ROWS:
            raise InputError(f"{table.name} has more rows than a sheet holds: write JSON or CSV")
        sheet = self._workbook.add_worksheet(table.name)
        sheet.freeze_panes(1, 0)
        for across, column in enumerate(table.columns):
            values = [row[across] for row in table.rows]
            is_name = catalog.kind_of(column) == "name" or isinstance(next(iter(values), 0), str)
            longest = max((len(value) for value in values if isinstance(value, str)), default=0)
            longest = max(longest, 17 * any(isinstance(value, Moment) for value in values))
            width = min(max(len(column), longest, 9) + 3, 100)
            # A text column keeps the leading zeros of a name that is typed in later.
            sheet.set_column(across, across, width, self._format("text") if is_name else None)
            header = self._format("header") if is_name else self._format("header", "right")
            sheet.write_string(0, across, column, header)
            for index, value in enumerate(values):
                note = notes.get((index, column))
                self._write(sheet, index + 1, across, value, ("marked",) if note else ())
                if note:
                    size = {"x_scale": 2.5, "y_scale": 1.5}
                    sheet.write_comment(index + 1, across, shortened(note, _LONGEST_NOTE), size)
        if notes:
            sheet.set_tab_color("#C00000")
        return sheet

    def _write(
        self, sheet: Any, down: int, across: int, value: Value, styles: tuple[str, ...]
    ) -> None:
        if value is None:
            sheet.write_blank(down, across, None, self._format(*styles))
        elif isinstance(value, str):
            if _MANGLED.search(value):
                message = "is a name that a workbook would alter: write JSON or CSV"
                raise InputError([Problem(message, table=sheet.name, value=value)])
            exactly = ("verbatim",) if needs_marking(value) else ()
            write_text(sheet, down, across, value, self._format("text", *exactly, *styles))
        elif isinstance(value, Moment):
            self._write_moment(sheet, down, across, value, styles)
        elif isinstance(value, time) and not (value.second or value.microsecond):
            sheet.write_datetime(down, across, value, self._format("time", *styles))
        elif isinstance(value, time):
            sheet.write_string(down, across, time_text(value), self._format("right", *styles))
        elif isinstance(value, date) and value >= _FIRST_SAFE_DATE:
            sheet.write_datetime(down, across, value, self._format("date", *styles))
        elif isinstance(value, date):
            sheet.write_string(down, across, value.isoformat(), self._format(*styles))
        elif fits_a_cell(plain := to_json(value)):
            sheet.write_number(down, across, plain, self._format(*styles))
        else:
            style = self._format("text", "right", *styles)
            sheet.write_string(down, across, number_text(value), style)

    def _write_moment(
        self, sheet: Any, down: int, across: int, moment: Moment, styles: tuple[str, ...]
    ) -> None:
        day, seconds = moment.day, moment.seconds
        if isinstance(day, date) and seconds is None:
            self._write(sheet, down, across, day, styles)
        elif isinstance(day, date) and day >= _FIRST_SAFE_DATE and _is_on_the_clock(seconds):
            at = datetime.combine(day, time()) + timedelta(seconds=int(seconds or 0))
            style = "moment to the second" if at.second else "moment"
            sheet.write_datetime(down, across, at, self._format(style, *styles))
        else:
            sheet.write_string(down, across, str(moment), self._format("right", *styles))

    def _format(self, *styles: str) -> Any:
        if styles not in self._formats:
            merged = {key: value for style in styles for key, value in _STYLES[style].items()}
            self._formats[styles] = self._workbook.add_format(merged)
        return self._formats[styles]


def write_text(sheet: Any, down: int, across: int, text: str, style: Any = None) -> None:
    """Write any text as text."""
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own rich-text markup, and not escape it.
        runs = [text[0], text[1], text[2:]]
        sheet.write_rich_string(down, across, *runs, *([] if style is None else [style]))
    else:
        sheet.write_string(down, across, text, style)


def _is_on_the_clock(seconds: Number | None) -> bool:
    """A cell holds no fraction of a second exactly, and its midnight may pass for a date alone."""
    return seconds is not None and seconds.denominator == 1 and 0 < seconds < SECONDS_PER_DAY


def fits_a_cell(number: int | float | str) -> bool:
    return not isinstance(number, str) and exact(f"{number:.{_CELL_DIGITS}g}") == exact(number)
