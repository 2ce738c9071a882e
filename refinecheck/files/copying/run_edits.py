"""Making the schedule in a workbook hold a repaired run list."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, time, timedelta
from typing import Any

from refinecheck.files.copying.table_cells import TableCells
from refinecheck.files.copying.workbook_copy import CHANGED, CannotCopy
from refinecheck.files.reading.times import is_time
from refinecheck.model.clock import SECONDS_PER_DAY, Moment, day_at
from refinecheck.model.plant import Plant
from refinecheck.model.run_list import Run, RunList
from refinecheck.model.run_sequence import full_runs

_PER_HOUR = {"s": 3600, "min": 60}
_TIMES = ("day", "start", "end")


def meaning_of_runs(plant: Plant, run_list: RunList) -> dict[str, list[Any]]:
    """What each machine does, in order. A run's name changes nothing."""
    queues: dict[str, list[Any]] = defaultdict(list)
    for run in full_runs(plant, run_list):
        queues[run.machine].append(run._replace(name=""))
    for queue in queues.values():
        if all(run.start is not None for run in queue):
            queue.sort(key=lambda run: run.start)
    return queues


def edit_runs(cells: TableCells, before: Sequence[Run], after: Sequence[Run]) -> None:
    """A run keeps its name through a repair, which tells the row that it came from."""
    positions = {run.run or str(at + 1): at for at, run in enumerate(before)}
    sources = [positions.get(run.run or str(at + 1)) for at, run in enumerate(after)]
    raw = cells.home
    if raw.day_across or any(origins[0][0] is not raw for origins in cells.origins):
        raise CannotCopy(
            "its runs are in a grid or on several sheets, which cannot hold the changes"
        )
    name, numbers = raw.name or "", [number or 0 for number in raw.row_numbers]
    for gone in sorted(set(range(len(before))).difference(sources)):
        note = (
            f"This run is removed. Was {cells.as_typed('', before[gone].quantity, (name, 0, 0))}."
        )
        cells.change(cells.spot(raw, numbers[gone], "quantity"), "quantity", 0, note)
    rows = []
    for run, source in zip(after, sources, strict=True):
        rows.append(cells.new_row(raw) if source is None else numbers[source])
        _write_run(cells, rows[-1], run, None if source is None else before[source])
    if "sequence" in raw.across:
        _renumber(cells, rows, after)
    elif moves := {
        place: row for place, row in zip(sorted(rows), rows, strict=True) if place != row
    }:
        cells.copy.move_rows(name, moves)
        for place, row in moves.items():
            cells.copy.mark(cells.spot(raw, place, "machine"), f"Moved from row {row}.", CHANGED)


def _write_run(cells: TableCells, row: int, run: Run, old: Run | None) -> None:
    raw, note = cells.home, None if old else ""
    values = {c: v for c, v in run if v != (getattr(old, c) if old else None)}
    if old is None:
        # The user's other runs say these, though ours need not.
        [full] = full_runs(Plant(cells.instance), RunList.model_construct(runs=(run,)))
        values |= {c: getattr(full, c) for c in ("product", "mold") if c in raw.across}
    if "run" not in raw.across:
        values.pop("run", None)
    if hours := values.get("changeover_hours"):
        values["changeover_hours"] = hours * _PER_HOUR.get(raw.units.get("changeover_hours", ""), 1)
    if values.keys() & _TIMES:
        values = {c: v for c, v in values.items() if c not in _TIMES} | _times(cells, run)
    for column, value in values.items():
        if value is not None or column in raw.across:
            cells.change(cells.spot(raw, row, column), column, value, note)
    if old is None:
        for column in raw.across:
            cells.copy.tint(cells.spot(raw, row, column), CHANGED)
        cells.copy.mark(cells.spot(raw, row, "machine"), "This run is added.", CHANGED)


def _times(cells: TableCells, run: Run) -> dict[str, object]:
    """Dates and times of day go in separate columns where the user has them so."""
    raw, clock = cells.home, cells.instance.clock
    times: dict[str, object] = {"day": run.day, "start": run.start, "end": run.end}
    start, end = _date_and_time(run.start), _date_and_time(run.end)
    if start and end and run.start and run.end and _has_day_and_clock_times(cells):
        begins = clock.start(run.start)
        if 0 < clock.end(run.end) - begins <= SECONDS_PER_DAY:
            return {"day": day_at(begins), "start": start[1], "end": end[1]}
    for column, parts in (("start", start), ("end", end)):
        if (of_time := f"{column}_time") in raw.across:
            if raw.across.get(column) == raw.across[of_time]:  # its date is the start's
                del times[column]
            elif parts:
                times[column] = parts[0]
            times[of_time] = parts and parts[1]
    return times


def _has_day_and_clock_times(cells: TableCells) -> bool:
    raw = cells.home
    if not {"day", "start"} <= raw.across.keys():
        return False
    typed = (cells.copy.value(cells.spot(raw, row or 0, "start")) for row in raw.row_numbers)
    return any(isinstance(cell, time | timedelta) or is_time(cell) for cell in typed)


def _date_and_time(moment: Moment | None) -> tuple[date | int, time] | None:
    if moment is None or moment.seconds is None or moment.seconds >= SECONDS_PER_DAY:
        return None
    minutes, seconds = divmod(int(moment.seconds), 60)
    return moment.day, time(*divmod(minutes, 60), seconds)


def _renumber(cells: TableCells, rows: Sequence[int], runs: Sequence[Run]) -> None:
    """A machine whose numbers do not give its new order is numbered again, from 1."""
    queues = defaultdict(list)
    starts = [run.start and cells.instance.clock.start(run.start) for run in runs]
    timed = {run.machine for run in runs} - {run.machine for run in runs if run.start is None}
    for at in sorted(
        range(len(runs)), key=lambda at: (runs[at].machine in timed and starts[at]) or 0
    ):
        queues[runs[at].machine].append(cells.spot(cells.home, rows[at], "sequence"))
    for spots in queues.values():
        typed = list(map(cells.copy.value, spots))
        if not all(isinstance(n, int | float) for n in typed) or typed != sorted(set(typed)):
            for number, spot in enumerate(spots, 1):
                cells.change(spot, "sequence", number)
