"""A workbook that is open for editing: its cells are set, marked and noted, and nothing shifts."""

import io
import warnings
from collections.abc import Collection, Iterator, Mapping
from copy import copy
from datetime import date, datetime, time
from typing import Any

import openpyxl
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.comments import Comment
from openpyxl.formula.translate import Translator
from openpyxl.styles import Font, PatternFill
from openpyxl.styles.numbers import is_datetime
from openpyxl.worksheet.cell_range import CellRange

from refinecheck.files import catalog
from refinecheck.files.copying.formulas import Spot, out_of_date, plain_sum, saved_with_values
from refinecheck.model.spelling import squashed
from refinecheck.text import counted, shortened

CHANGED, FAULTY = "FFFFE79A", "FFFFC7CE"
"""The first is in no palette, so a cell that has it was tinted by an earlier repair."""

_AUTHOR = "refinecheck"
_OUR_PART = f"\n\n{_AUTHOR}: "
_LONGEST_NOTE = 2_000
_FORMATS = {"datetime": "yyyy-mm-dd hh:mm", "date": "yyyy-mm-dd", "time": "hh:mm"}


class CannotCopy(Exception):
    """Says why, as a clause about the user's workbook."""


def opened(workbook: bytes, *, values_only: bool = False) -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # `losses` says what is dropped
        try:
            return openpyxl.load_workbook(io.BytesIO(workbook), data_only=values_only)
        except Exception as error:  # on what it does not know, openpyxl raises anything
            raise CannotCopy(f"it cannot be edited ({shortened(str(error), 100)})") from None


class WorkbookCopy:
    def __init__(self, original: bytes) -> None:
        self.book = opened(original)
        self.remarks: dict[str, None] = {}
        self._edited: set[Spot] = set()
        self._drop_earlier_report()
        formulas = [spot for spot, cell in self._cells() if cell.data_type == "f"]
        values = opened(original, values_only=True) if formulas else {}
        self._stored = {spot: _stored_in(values[spot[0]].cell(*spot[1:])) for spot in formulas}

    def _cells(self) -> Iterator[tuple[Spot, Any]]:
        for sheet in self.book.worksheets:
            # `iter_rows` would make every cell up to the last formatted one.
            for (row, column), cell in list(sheet._cells.items()):
                yield (sheet.title, row, column), cell

    def _drop_earlier_report(self) -> None:
        """Its verdict and its marks would be out of date."""
        book = self.book
        first_columns = {
            s.title: {cell.value for cell in s["A"]} for s in book if _is_prose(s.title)
        }
        ours = [name for name, texts in first_columns.items() if catalog.REPORT_SIGN in texts]
        if not ours and "To audit again" in first_columns.get("Summary", ()):
            ours = [name for name in first_columns if squashed(name) in catalog.PROSE_SHEETS]
        for name in ours:
            del book[name]
        for _, cell in self._cells():
            if note := cell.comment:
                is_ours = note.author == _AUTHOR or (ours and cell.fill.fgColor.rgb == FAULTY)
                theirs, sign, _ = note.text.partition(_OUR_PART)
                cell.comment = None if is_ours and not sign else _comment(theirs, note.author)
                if is_ours or sign:
                    cell.fill = PatternFill()
            elif cell.has_style and cell.fill.fgColor.rgb == CHANGED:
                cell.fill = PatternFill()
        for sheet in book if ours else ():
            if (color := sheet.sheet_properties.tabColor) and color.rgb == "FFC00000":
                sheet.sheet_properties.tabColor = None

    def value(self, spot: Spot) -> Any:
        """A formula's stored value, or what is typed."""
        cell = self.book[spot[0]].cell(*spot[1:])
        return self._stored.get(spot) if cell.data_type == "f" else cell.value

    def set(self, spot: Spot, value: object) -> None:
        cell = self._unmerged(spot)
        if cell.data_type == "f":
            self.mark(spot, f"Had the formula {getattr(cell.value, 'text', cell.value)}", CHANGED)
        if isinstance(value, str) and ILLEGAL_CHARACTERS_RE.search(value):
            raise CannotCopy("a name has a character that cannot be typed in a cell")
        shown = cell.number_format
        cell.value = value
        if isinstance(value, str):
            cell.data_type = "s"  # and never a formula
        elif isinstance(value, date | time):
            kind = "datetime" if isinstance(value, datetime) else type(value).__name__
            if is_datetime(shown.lower()) != kind:
                cell.number_format = _FORMATS[kind]
                size = cell.parent.column_dimensions[cell.column_letter]
                size.width = max(size.width or 0, len(cell.number_format) + 2)
        elif value is not None and (shown == "@" or is_datetime(shown.lower())):
            cell.number_format = "General"
        self._edited.add(spot)

    def _unmerged(self, spot: Spot) -> Any:
        name, row, column = spot
        sheet = self.book[name]
        for area in list(sheet.merged_cells.ranges):
            if area.min_row <= row <= area.max_row and area.min_col <= column <= area.max_col:
                first, *others = area.cells
                sheet.unmerge_cells(area.coord)
                for other in others:
                    sheet.cell(*other)._style = copy(sheet.cell(*first)._style)
                    self.set((name, other[0], other[1]), self.value((name, first[0], first[1])))
        return sheet.cell(row, column)

    def mark(self, spot: Spot, note: str, color: str) -> None:
        cell = self.book[spot[0]].cell(*spot[1:])
        if type(cell).__name__ == "MergedCell":
            cell = self._unmerged(spot)
        note, earlier = ILLEGAL_CHARACTERS_RE.sub(" ", shortened(note, _LONGEST_NOTE)), cell.comment
        if earlier is None:
            cell.comment = _comment(note, _AUTHOR)
        else:
            is_ours = earlier.author == _AUTHOR or _OUR_PART in earlier.text
            gap = "\n" if is_ours else _OUR_PART
            cell.comment = _comment(earlier.text + gap + note, earlier.author)
        self.tint(spot, color)

    def tint(self, spot: Spot, color: str) -> None:
        cell = self.book[spot[0]].cell(*spot[1:])
        cell.fill = PatternFill("solid", fgColor=color)
        cell.parent.sheet_properties.tabColor = "FFC00000" if color == FAULTY else "FFFFC000"

    def new_row(self, name: str, like: int | None) -> int:
        """The first row beneath all that is typed, formatted as the row `like`."""
        sheet = self.book[name]
        row = sheet.max_row
        while row and all(cell.value is None for cell in sheet[row]):
            row -= 1
        for cell in sheet[like] if like else ():
            new = sheet.cell(row + 1, cell.column)
            new._style = copy(cell._style)
            if cell.comment:
                new.fill = PatternFill()
        for table in (*sheet.tables.values(), sheet.auto_filter):
            if table.ref and (area := CellRange(table.ref)).max_row == row:
                if getattr(table, "totalsRowCount", None):
                    continue
                area.expand(down=1)
                table.ref = area.coord
                if getattr(table, "autoFilter", None):
                    table.autoFilter.ref = area.coord
        if like and any(cell.data_type == "f" for cell in sheet[row]):
            self.remarks[f"Rows are added at the foot of '{name}': check its formulas."] = None
        return int(row + 1)

    def new_column(self, name: str, header_row: int, like: int, heading: object) -> int:
        sheet = self.book[name]
        column = 1 + max(at for (_, at), cell in sheet._cells.items() if cell.value is not None)
        sheet.cell(header_row, column)._style = copy(sheet.cell(header_row, like)._style)
        self.set((name, header_row, column), heading)
        self.mark((name, header_row, column), "This column is added.", CHANGED)
        sheet.column_dimensions[sheet.cell(1, column).column_letter].width = 18
        return int(column)

    def new_sheet(self, name: str, headings: Collection[str]) -> str:
        sheet = self.book.create_sheet(name)
        for column, heading in enumerate(headings, 1):
            cell = sheet.cell(1, column, heading)
            cell.font = Font(bold=True)
            sheet.column_dimensions[cell.column_letter].width = 16
        return str(sheet.title)

    def move_rows(self, name: str, sources: Mapping[int, int]) -> None:
        """Give each of these rows all that its source row holds."""
        sheet, held = self.book[name], {}
        for row, source in sources.items():
            for column in range(1, sheet.max_column + 1):
                self._unmerged((name, row, column))
                cell = self._unmerged((name, source, column))
                value, stored = cell.value, self.value((name, source, column))
                if cell.data_type == "f" and isinstance(value, str):
                    value = Translator(value, cell.coordinate).translate_formula(
                        f"{cell.column_letter}{row}"
                    )
                looks = cell.data_type, copy(cell._style), cell.comment, cell.hyperlink
                held[name, row, column] = value, stored, looks
        for spot, (value, stored, looks) in held.items():
            cell = sheet.cell(*spot[1:])
            cell.data_type, cell._style, cell.comment, cell.hyperlink = (*looks[:3], copy(looks[3]))
            cell._value, cell.data_type, self._stored[spot] = value, looks[0], stored
            self._edited.add(spot)

    def saved(self, read: Collection[Spot], *, keeps_old_results: bool) -> bytes:
        """A formula in a cell that is `read` gives way to its value, if an edit could change it.

        Any other that an edit could change is left for the spreadsheet to work out.
        """
        formulas = {spot: cell.value for spot, cell in self._cells() if cell.data_type == "f"}
        stale = out_of_date(formulas, self._edited) | (self._edited & formulas.keys())
        for spot in (frozen := stale.intersection(read)):
            self.set(spot, None if self._stored[spot] == "" else self._stored[spot])
        if frozen:
            count = counted(len(frozen), "formula that depends", "formulas that depend")
            self.remarks[f"The copy has values in place of {count} on changed cells."] = None
        stored = {s: self._stored.get(s) for s in formulas if s not in stale}
        for spot in sorted(stale - frozen):
            if (total := plain_sum(self.book, spot, stored)) is not None:
                stored[spot] = total
            else:
                stored[spot] = self._stored.get(spot) if keeps_old_results else None
                self.remarks["Recalculate the copy: some formulas depend on changed cells."] = None
            if stored[spot] is None:
                del stored[spot]
        values = {
            (spot[0], cell.coordinate): stored.get(spot, cell.value)
            for spot, cell in self._cells()
            if spot in stored
            or (type(cell.value) is float and float(f"{cell.value:.16g}") != cell.value)
        }
        self.book.calculation.fullCalcOnLoad = True
        return saved_with_values(self.book, values)


def _is_prose(name: str) -> bool:
    return any(word in squashed(name) for word in catalog.PROSE_SHEETS if word != "help")


def _stored_in(cell: Any) -> object:
    return "" if cell.value is None and cell.data_type == "str" else cell.value


def _comment(text: str, author: str) -> Any:
    return Comment(text, author, height=60 + len(text) // 2, width=320)
