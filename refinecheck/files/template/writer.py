"""Writing the starter plan."""

from pathlib import Path
from typing import Any

from refinecheck.errors import refusal
from refinecheck.files import catalog
from refinecheck.files.reading.load import load_plan
from refinecheck.files.template.guide import COLUMN_HELP, TABLE_HELP
from refinecheck.files.writing.atomic import write_file
from refinecheck.files.writing.export import ExportedTable, plan_tables
from refinecheck.files.writing.folder_writer import write_folder
from refinecheck.files.writing.save import check_target, file_content
from refinecheck.files.writing.sheet_writer import workbook_bytes, write_plan_sheets
from refinecheck.model.checks import DECLARED_IN
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance

_DROP_DOWN_ROWS = 20_000
_INTRODUCTION = (
    "The other sheets hold a small synthetic plan that can be run. Replace its rows with yours.",
    "Then check it with:  refinecheck audit THIS-FILE.xlsx --report report.html",
    "installed, production and fulfillment may have a column per day in place of a row per day.",
)


def starter_plan() -> tuple[Instance, Envelope]:
    return load_plan(Path(__file__).with_name("starter.json"))


def write_template(target: Path) -> None:
    """Write the starter plan, but never over a plan that someone may have worked on."""
    form = check_target(target)
    instance, envelope = starter_plan()
    if form == "folder":
        present = target.iterdir() if target.exists() else ()
        if any(catalog.table_named(path.stem) or path.name == "help.csv" for path in present):
            raise refusal(str(target), "already holds tables: choose another folder")
        write_folder(target, [*plan_tables(instance, envelope), _help_table()], left_out=())
        return
    if form == "xlsx":
        content = workbook_bytes(lambda workbook: _fill(workbook, instance, envelope))
    else:
        content = file_content(form, instance, envelope)
    if target.exists() and target.read_bytes() != content:
        raise refusal(str(target), "already exists: choose another name, or remove it first")
    write_file(target, content)


def _help_table() -> ExportedTable:
    rows = [
        (table, column, text)
        for table, purpose in TABLE_HELP.items()
        for column, text in (("", purpose), *COLUMN_HELP[table].items())
    ]
    return ExportedTable("help", ("table", "column", "help"), rows)


def _fill(workbook: Any, instance: Instance, envelope: Envelope) -> None:
    _add_help_sheet(workbook)
    written = {table.name: table.columns for table in plan_tables(instance, envelope)}
    for table, sheet in write_plan_sheets(workbook, instance, envelope).items():
        for across, column in enumerate(written[table]):
            sheet.write_comment(0, across, COLUMN_HELP[table][column], {"x_scale": 2.2})
            home = DECLARED_IN.get(column)
            if home is not None and (home != table or across > 0):
                sheet.data_validation(1, across, _DROP_DOWN_ROWS, across, _drop_down(home))


def _drop_down(home: str) -> dict[str, object]:
    return {
        "validate": "list",
        "source": f"={home}!$A$2:$A${_DROP_DOWN_ROWS}",
        "error_type": "warning",
        "error_message": f"This name is not in the sheet {home}.",
    }


def _add_help_sheet(workbook: Any) -> None:
    sheet = workbook.add_worksheet("Help")
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.set_column(0, 1, 20)
    sheet.set_column(2, 2, 105)
    sheet.write_string(0, 0, "A plan for refinecheck", workbook.add_format({"font_size": 16}))
    sheet.write_column(1, 0, _INTRODUCTION)
    band = workbook.add_format({"bold": True, "bg_color": "#DDE5EE"})
    for down, (table, column, text) in enumerate(_help_table().rows, len(_INTRODUCTION) + 2):
        if column:
            sheet.write_row(down, 1, (column, text))
        else:
            sheet.write_url(down, 0, f"internal:{table}!A1", band, table)
            sheet.write_row(down, 1, (column, text), band)
