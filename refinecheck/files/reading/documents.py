"""Reading a whole instance, envelope or downtime table, and saying where each fault stands."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import islice
from typing import TYPE_CHECKING, Any

from refinecheck import limits
from refinecheck.errors import Problem
from refinecheck.files import catalog
from refinecheck.files.reading.joining import Origins, Part, joined
from refinecheck.files.reading.order_lines import OrderLines, as_separate_orders
from refinecheck.files.reading.raw import Given, Log, RawTable
from refinecheck.files.reading.table_reader import read_table
from refinecheck.files.reading.values import ColumnReader
from refinecheck.model.assumptions import Rank
from refinecheck.model.checks import Contents, Fault, declared_names, instance_faults, table_faults
from refinecheck.model.instance import Instance
from refinecheck.model.run_list import Run

if TYPE_CHECKING:
    from refinecheck.files.reading.sheets.period import Tables

Places = dict[str, RawTable | Origins]

# Each comes after those that it refers to, or is worked out from.
_PLANT_TABLES = dict.fromkeys(
    ["molds", "machines", "products", "product_molds", *catalog.INSTANCE_TABLES]
)


def read_instance(given: Given, plan_cells: Callable[[], Tables], log: Log) -> dict[str, Any]:
    """The settings and tables that could be read. They are whole if `log` has no problem.

    `plan_cells` is asked only where sheets leave the start or the horizon to be inferred.
    """
    plant: dict[str, Any] = {}
    for name, cell in given.settings.items():
        column = catalog.column_of(Instance, "start_date" if name == "end_date" else name)
        [plant[name]] = ColumnReader(cell, name, column, {}, log).read()
    if given.fit and not plant.keys() >= {"start_date", "horizon"}:
        from refinecheck.files.reading.sheets.period import inferred_period

        given.inferred = inferred_period(plant, {**plan_cells(), **given.tables}, given.file, log)
        plant |= given.inferred
    plant.pop("end_date", None)
    places: Places = {**given.settings}
    log.places |= places
    for table in _PLANT_TABLES:
        places |= _read_table(given, table, plant, plant, log)
    if given.fit:
        _complete_sheets(given, plant, places, log)
    _report(instance_faults(plant), places, given.file, log)
    if given.fit and plant.get("changeovers") and not log.problems:
        from refinecheck.files.reading.sheets.part_setups import is_by_part, mold_changes

        if any(map(is_by_part, given.tables["changeovers"])):
            plant["changeovers"] = (*plant["changeovers"], *mold_changes(plant))
    return plant


def read_plan_tables(given: Given, plant: Contents, log: Log) -> dict[str, Any]:
    """The tables of a plan, or downtime, checked against as much of the plant as is known."""
    contents: dict[str, Any] = {}
    places: Places = {}
    for table in (*catalog.PLAN_TABLES, "downtime"):
        places |= _read_table(given, table, plant, contents, log)
    _report(table_faults(contents, plant), places, given.file, log)
    return contents


def _read_table(
    given: Given, table: str, plant: Contents, into: dict[str, Any], log: Log
) -> Places:
    raws = given.tables.get(table, [])
    whole = [
        raw for raw in raws if table != "product_molds" or {"product", "mold"} <= raw.columns.keys()
    ]
    parts = [_read_part(raw, table, plant, log) for raw in whole]
    if len(whole) < len(raws):  # cavities by mold alone are for the pairs that the others give
        known = {**plant, table: [row for rows, _ in parts for row in rows]}
        parts += (_read_part(raw, table, known, log) for raw in raws if raw not in whole)
    if not parts:
        return {}
    if table in catalog.PLAN_TABLES:
        lines = OrderLines(plant)
        parts = [_with_lines_named(part, lines, plant, log) for part in parts]
    into[table], place = joined(table, parts, log)
    log.places[table] = place
    return {table: place}


def _read_part(raw: RawTable, table: str, plant: Contents, log: Log) -> Part:
    if raw.dialect != "json":
        from refinecheck.files.reading.sheets.derived import with_own_columns
        from refinecheck.files.reading.sheets.extraction import FedTable

        if isinstance(raw, FedTable) and len(raw):
            raw = with_own_columns(raw, table, plant, log)
    return read_table(raw, table, plant, log)


def _with_lines_named(part: Part, lines: OrderLines, plant: Contents, log: Log) -> Part:
    rows, raw = part
    if not lines.concerns(rows):
        return part
    declared = declared_names(plant, "products")
    column = catalog.column_of(Run, "product")
    products = ColumnReader(raw, "product", column, plant, log, declared).read()
    handed = lines.handed_out(rows, products, raw, log)
    return [row for row, _ in handed], raw.take([position for _, position in handed])


def _complete_sheets(given: Given, plant: dict[str, Any], places: Places, log: Log) -> None:
    """What a shop's sheets leave to be worked out across their tables."""
    from refinecheck.files.reading.sheets.extraction import FedTable
    from refinecheck.files.reading.sheets.fit import fitting

    orders = given.tables["orders"][0]
    plant["orders"] = as_separate_orders(
        plant["orders"], Problem("", orders.file, orders.name), log
    )
    if "calendar" in plant and "shifts" not in plant:
        _rest_unlisted_days(plant, given.tables["calendar"][0], given.tables["machines"], log)
    for raw in given.tables["machines"] if plant.get("shifts") else ():
        if isinstance(raw, FedTable) and (heading := raw.headings.get("hours_per_day")):
            remark = Problem("counts only where no shifts apply", raw.file, raw.name, None, heading)
            log.assume("shifts-first", remark, remedy="give a machine its own shifts", explains=())
    has_tonnage = any("tonnage" in raw.columns for raw in given.tables["machines"])
    if given.fit and (given.fit != "listed" or has_tonnage):
        # A list is checked as it stands, since narrowing it moves its rows.
        _report(
            table_faults({"machine_molds": plant.get("machine_molds")}, plant),
            places,
            given.file,
            log,
        )
        pairs = fitting(given.fit, given.tables, plant, given.file, log)
        machines, molds = (declared_names(plant, table) for table in ("machines", "molds"))
        sound = {(r.machine, r.mold): r for r in pairs if r.machine in machines and r.mold in molds}
        plant["machine_molds"] = tuple(sound.values())


def _rest_unlisted_days(
    plant: dict[str, Any], calendar: RawTable, lists: Sequence[RawTable], log: Log
) -> None:
    """Where a calendar is all that gives hours, a day that it leaves out has none."""
    if any(raw.columns.keys() & {"hours_per_day", "hours_per_shift"} for raw in lists):
        return
    plant["machines"] = tuple(
        row.model_copy(update={"hours_per_day": 0}) for row in plant["machines"]
    )
    listed = {(row.machine, row.day) for row in plant["calendar"]}
    days = range(1, min(plant.get("horizon") or 0, limits.MAX_HORIZON_DAYS) + 1)
    for row in plant["machines"]:
        if any(
            listed.isdisjoint((who, day) for who in (row.machine, row.group, None)) for day in days
        ):
            message = "is all that gives working hours, so a day that it leaves out has none"
            remark = Problem(message, calendar.file, calendar.name)
            remedy = "give the machines their hours per day"
            log.assume("unlisted-days", remark, Rank.DECISIVE, remedy, ("capacity", "infeasible"))
            return


def _report(
    faults: Iterable[Fault], places: Mapping[str, RawTable | Origins], file: str, log: Log
) -> None:
    problems = []
    for fault in islice(faults, 2 * limits.MAX_PROBLEMS_LISTED):
        place = places.get(fault.table or fault.column or "")
        if fault.column is None or place is None:
            problems.append(Problem(fault.message, file, column=fault.column))
            continue
        twin = "" if fault.repeats is None else f" row {place.row_numbers[fault.repeats]}"
        problem = place.problem(fault.message + twin, fault.position or 0, fault.column)
        # A refused cell reads as a blank, which is no second fault.
        is_about_a_blank = fault.value is None or fault.repeats is not None
        if not (is_about_a_blank and log.has_refused_row(problem)):
            problems.append(problem)
    log.refuse(*problems)
