"""Writing the starter plan."""

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any

from refinecheck.errors import refusal
from refinecheck.files import catalog
from refinecheck.files.reading.load import load_either_plan
from refinecheck.files.template.guide import COLUMN_HELP, TABLE_HELP
from refinecheck.files.writing.atomic import write_file
from refinecheck.files.writing.export import ExportedTable, plan_tables
from refinecheck.files.writing.folder_writer import write_folder
from refinecheck.files.writing.save import check_target, file_content
from refinecheck.files.writing.sheet_writer import SheetWriter, workbook_bytes
from refinecheck.model.checks import DECLARED_IN
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.run_list import RunList

_DROP_DOWN_ROWS = 20_000
_INTRODUCTION = (
    "The other sheets hold a small synthetic plan that can be run. Replace its rows with yours.",
    "Then check it with:  refinecheck audit THIS-FILE.xlsx --report report.html",
    "An optional sheet or column may be deleted, or added under the name that it has below.",
)


def starter_plan(*, runs: bool = False) -> tuple[Instance, Envelope | RunList]:
    name = "starter_runs.json" if runs else "starter.json"
    return load_either_plan(Path(__file__).with_name(name))


def write_template(target: Path, *, runs: bool = False) -> None:
    """Write the starter plan, but never over a plan that someone may have worked on."""
    form = check_target(target)
    instance, plan = starter_plan(runs=runs)
    tables = plan_tables(instance, plan, every_term=runs)
    if form == "folder":
        present = target.iterdir() if target.exists() else ()
        if any(catalog.table_named(path.stem) or path.name == "help.csv" for path in present):
            raise refusal(str(target), "already holds tables: choose another folder")
        write_folder(target, [*tables, _help_table(runs)], left_out=())
        return
    if form == "xlsx":
        content = workbook_bytes(lambda workbook: _fill(workbook, tables, _help_table(runs)))
    else:
        content = file_content(form, instance, plan)
    if target.exists() and target.read_bytes() != content:
        raise refusal(str(target), "already exists: choose another name, or remove it first")
    write_file(target, content)


def _help_table(runs: bool) -> ExportedTable:
    plan = catalog.RUN_LIST_TABLES if runs else catalog.ENVELOPE_TABLES
    rows = [
        (table, column, text)
        for table in (*catalog.TABLES_OF["instance"], *plan)
        for column, text in (("", TABLE_HELP[table]), *COLUMN_HELP[table].items())
    ]
    return ExportedTable("help", ("table", "column", "help"), rows)


def _fill(workbook: Any, tables: Sequence[ExportedTable], help_table: ExportedTable) -> None:
    _add_help_sheet(workbook, help_table, {table.name for table in tables})
    writer = SheetWriter(workbook)
    for table in tables:
        sheet = writer.add(table, {})
        for across, column in enumerate(table.columns):
            sheet.write_comment(0, across, COLUMN_HELP[table.name][column], {"x_scale": 2.2})
            home = DECLARED_IN.get(column)
            if home is not None and (home != table.name or across > 0):
                sheet.data_validation(1, across, _DROP_DOWN_ROWS, across, _drop_down(home))


def _drop_down(home: str) -> dict[str, object]:
    return {
        "validate": "list",
        "source": f"={home}!$A$2:$A${_DROP_DOWN_ROWS}",
        "error_type": "warning",
        "error_message": f"This name is not in the sheet {home}.",
    }


def _add_help_sheet(workbook: Any, help_table: ExportedTable, sheets: Collection[str]) -> None:
    sheet = workbook.add_worksheet("Help")
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.set_column(0, 1, 20)
    sheet.set_column(2, 2, 135)
    sheet.write_string(0, 0, "A plan for refinecheck", workbook.add_format({"font_size": 16}))
    sheet.write_column(1, 0, _INTRODUCTION)
    band = workbook.add_format({"bold": True, "bg_color": "#DDE5EE"})
    for down, (table, column, text) in enumerate(help_table.rows, len(_INTRODUCTION) + 2):
        if column:
            sheet.write_row(down, 1, (column, text))
            continue
        sheet.write_row(down, 0, (table, column, text), band)
        if table in sheets:
            sheet.write_url(down, 0, f"internal:{table}!A1", band, table)
