"""A report as a copy of the user's workbook: our sheets in front, and the marks in their cells."""

from copy import copy as shallow
from typing import Any

from openpyxl.styles import Font
from openpyxl.utils.cell import coordinate_to_tuple, quote_sheetname

from refinecheck.auditing.result import AuditResult
from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.files import catalog
from refinecheck.files.copying.envelope_edits import key_of
from refinecheck.files.copying.formulas import Spot
from refinecheck.files.copying.plan_copy import Copied, copy_of_workbook
from refinecheck.files.copying.table_cells import origins_in, spot_of
from refinecheck.files.copying.workbook_copy import FAULTY, CannotCopy, WorkbookCopy, opened
from refinecheck.files.reading.load import Located
from refinecheck.model.envelope import Envelope
from refinecheck.model.run_list import RunList
from refinecheck.report.inputs_sentence import reading_flags
from refinecheck.report.workbook.marks import CellFinder
from refinecheck.report.workbook.run_marks import RunCells

_LOOKS = ("font", "fill", "border", "alignment", "number_format", "quotePrefix")
_PAGE = ("views", "sheet_properties", "page_margins", "HeaderFooter", "row_breaks", "auto_filter")


def report_in_own_workbook(
    result: AuditResult | RunListResult, report: bytes, new: Envelope | RunList | None
) -> Copied:
    """`report` is the same report in our own layout, whose sheets for people are taken over."""
    files = result.files_read
    applied = (one.source for one in result.evidence.assumed if one.kind == "downtime")
    own = f"{files.plan and files.plan.path.resolve()}\n"
    has_downtime = any(source.startswith(own) for source in applied)
    brought = set() if files.is_one_file else set(catalog.TABLES_OF["instance"])
    brought |= set() if has_downtime else {"downtime"}

    def finish(copy: WorkbookCopy, given: Located) -> None:
        _Report(result, copy, given, brought).add(opened(report))

    return copy_of_workbook(files, result.instance, new, finish, has_downtime=has_downtime)


class _Report:
    def __init__(
        self,
        result: AuditResult | RunListResult,
        copy: WorkbookCopy,
        given: Located,
        brought: set[str],
    ) -> None:
        """`brought` are the tables that the workbook lacks, which come in our own layout."""
        self._result, self._copy, self._given, self._brought = result, copy, given, brought
        self._origins = {table: origins_in(place) for table, place in given.places.items()}
        self._positions: dict[str, dict[object, int]] = {}

    def add(self, report: Any) -> None:
        result, book = self._result, self._copy.book
        finder = RunCells(result) if isinstance(result, RunListResult) else CellFinder(result)
        for (table, index, column), note in finder.marks().items():
            for spot in self._spots(table, index, column) if table not in self._brought else ():
                self._copy.mark(spot, note, FAULTY)
        taken = {name.lower() for name in book.sheetnames}
        prose = [sheet for sheet in report if sheet.title not in catalog.TABLE_NAMES]
        for sheet in book:
            sheet.sheet_view.tabSelected = False
        for at, sheet in enumerate(prose):
            name = sheet.title + " (refinecheck)" * (sheet.title.lower() in taken)
            new = _taken_over(sheet, book.create_sheet(name, at))
            self._point_at_own_cells(new, report)
            new.cell(new.max_row + 2, 1, catalog.REPORT_SIGN).font = Font(color="FF586574", size=9)
        for sheet in (sheet for sheet in report if sheet.title in self._brought):
            if sheet.title in taken:
                raise CannotCopy(f"it has a sheet '{sheet.title}' that was not the one used")
            _taken_over(sheet, book.create_sheet(sheet.title))
        book.active = 0

    def _spots(self, table: str, index: int, column: str) -> list[Spot]:
        """A kept mold, or a row that a repair added, has none."""
        result, position = self._result, index
        if isinstance(result, AuditResult) and table in catalog.ENVELOPE_TABLES:
            if table not in self._positions:
                rows = getattr(self._given.plan, table) or ()
                self._positions[table] = {key_of(row): at for at, row in enumerate(rows)}
            position = self._positions[table].get(
                key_of(getattr(result.envelope, table)[index]), -1
            )
        origins = self._origins.get(table, [])
        if not 0 <= position < len(origins):
            return []
        spots = [spot_of(origin, column) for origin in origins[position]]
        raw, _ = first = origins[position][0]
        beside = [spot_of(first, other) for other in raw.across][:1]
        found = [spot for spot in (spots if any(spots) else beside) if spot]
        return [spot for spot in found if spot[0] in self._copy.book]

    def _point_at_own_cells(self, sheet: Any, report: Any) -> None:
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            if isinstance(cell.value, str) and cell.value.startswith("refinecheck audit "):
                cell.value = " ".join([cell.value, *reading_flags(self._result.files_read)])
            table, _, address = (cell.hyperlink.location if cell.hyperlink else "").partition("!")
            if not address or table in self._brought:
                continue
            row, across = coordinate_to_tuple(address)
            spots = self._spots(table, row - 2, report[table].cell(1, across).value)
            if spots:
                name, *place = spots[0]
                address = self._copy.book[name].cell(*place).coordinate
                cell.hyperlink.location = f"{quote_sheetname(name)}!{address}"
                cell.value = cell.hyperlink.display = f"{name}!{address}"
                cell.data_type = "s"
            else:
                cell.hyperlink = cell.value = None


def _taken_over(source: Any, sheet: Any) -> Any:
    styles: dict[int, Any] = {}
    for cell in (cell for row in source.iter_rows() for cell in row):
        new = sheet.cell(cell.row, cell.column, cell.value)
        new.data_type = cell.data_type
        if cell.style_id not in styles:
            for look in _LOOKS:
                setattr(new, look, shallow(getattr(cell, look)))
            styles[cell.style_id] = new._style
        new._style = shallow(styles[cell.style_id])
        if cell.hyperlink:
            new.hyperlink = shallow(cell.hyperlink)
        if cell.comment:
            new.comment = type(cell.comment)(cell.comment.text, "refinecheck", 120, 320)
    for letter, size in source.column_dimensions.items():
        column = sheet.column_dimensions[letter]
        column.width, column.min, column.max = size.width, size.min, size.max
    for row, size in source.row_dimensions.items():
        sheet.row_dimensions[row].height = size.height
    for name in _PAGE:
        setattr(sheet, name, getattr(source, name))
    for name in ("orientation", "paperSize", "fitToWidth", "fitToHeight"):
        setattr(sheet.page_setup, name, getattr(source.page_setup, name))
    sheet.print_title_rows = source.print_title_rows
    return sheet
