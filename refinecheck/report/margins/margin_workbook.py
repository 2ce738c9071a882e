"""Margins as a workbook: the thinnest places, the heat map, and every margin in a row."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from refinecheck.auditing.explain.wording import capitalized
from refinecheck.auditing.margins.results import Margins
from refinecheck.files.writing.sheet_writer import workbook_bytes, write_text
from refinecheck.report.assumption_lines import assumption_lines
from refinecheck.report.inputs_sentence import inputs_sentences
from refinecheck.report.margins import heat_map, thin_places
from refinecheck.report.margins.thin_places import hit_by
from refinecheck.report.workbook.sheets import ReadingSheet, Value


def render_margin_workbook(found: Margins) -> bytes:
    def fill(workbook: Any) -> None:
        _add_summary(workbook, found)
        _add_heat_map(workbook, found)
        hit = {"Hit first": False}
        on = found.audit.instance.date_of
        machines = ((m.machine, on(m.day) or m.day, *m[2:4], hit_by(m)) for m in found.machines)
        columns = {"Machine": False, "Day": not on(1), "Can lose (h)": True, "At most (h)": True}
        _add_table(workbook, "Machines", columns | hit, machines)
        days = (
            (on(day) or day, 100 * growth, most and 100 * most) for day, growth, most in found.days
        )
        _add_table(
            workbook, "Days", {"Day": not on(1), "Can grow (%)": True, "At most (%)": True}, days
        )
        columns = {"Run": False, "Machine": False, "Float (h)": True, "At most (h)": True}
        _add_table(workbook, "Runs", columns | hit, ((*one[:4], hit_by(one)) for one in found.runs))

    return workbook_bytes(fill)


def _add_summary(workbook: Any, found: Margins) -> None:
    sheet, evidence = ReadingSheet(workbook, "Summary", [36, 20, 50]), found.audit.evidence
    sheet.sheet.set_row(0, 32)
    sheet.add(["Executable"], "verdict", "executable")
    sheet.add([capitalized(thin_places.margins_sentence(found))], "bold", "unwrapped")
    assumed = assumption_lines(evidence.assumed, evidence.failures)
    conditions = (*thin_places.audit_conditions(found), *thin_places.interval_note(found))
    for line in (
        *assumed.foremost,
        *conditions,
        *inputs_sentences(found.audit),
        *assumed.weighty,
        *assumed.quiet,
    ):
        sheet.add([line], "quiet", "unwrapped")
    verb = "Can overrun by" if found.runs else "Can lose"
    for heading, places in (
        (["The thinnest places", verb, "Hit first"], thin_places.thinnest(found)),
        (["The fullest days", "Can grow by", ""], thin_places.fullest_days(found)),
    ):
        if places:
            sheet.add()
            sheet.add(heading, "header")
        for place in places:
            sheet.add(place)


def _add_heat_map(workbook: Any, found: Margins) -> None:
    sheet, days = workbook.add_worksheet("Heat map"), found.audit.instance.days
    formats = {
        shade: workbook.add_format(
            {
                "bg_color": color,
                "font_color": "white" if shade == "none" else "black",
                "num_format": "0.0",
            }
        )
        for shade, color in heat_map.SHADES.items()
    }
    bold = workbook.add_format({"bold": True})
    sheet.set_column(0, 0, 18)
    sheet.set_column(1, len(days), 5)
    sheet.freeze_panes(1, 1)
    sheet.write_row(0, 0, ["Hours, by day", *days], bold)
    if (instance := found.audit.instance).start_date:
        dated = workbook.add_format({"bold": True, "num_format": "d mmm"})
        sheet.write_row(0, 1, list(map(instance.date_of, days)), dated)
        sheet.set_column(1, len(days), 7)
    for down, (machine, cells) in enumerate(heat_map.machine_rows(found).items(), 1):
        write_text(sheet, down, 0, machine, bold)
        for across, cell in enumerate(cells, 1):
            if cell.margin is not None:
                sheet.write_number(down, across, float(cell.margin), formats[cell.shade])


def _add_table(
    workbook: Any, name: str, numeric: Mapping[str, bool], rows: Iterable[Sequence[Value]]
) -> None:
    if rows := list(rows):
        sheet = ReadingSheet(workbook, name, [16, 16, 16, 16, 50][: len(numeric)])
        sheet.add_table_header(numeric)
        for row in rows:
            sheet.add(row)
