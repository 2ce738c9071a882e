"""Checks a timetable against rules 1 to 4 of `specs/run-lists.md`. `run_orders.py` has rule 5."""

from collections import defaultdict
from itertools import accumulate
from typing import Any

from .basics import Number, number, require, times
from .run_steps import Steps

_COLUMNS = {"run", "machine", "mold", "product", "quantity", "start", "end"}
_CHANGEOVER = {"changeover_start", "changeover_end"}


def check_timetable(steps: Steps, rows: Any) -> dict[str, Number]:
    """Returns where each run begins on its machine's clock."""
    by_run = {row["run"]: row for row in rows}
    once = len(by_run) == len(rows) and by_run.keys() == steps.work.keys()
    require(once, "the timetable does not list each run once")
    begins: dict[str, Number] = {}
    holds = defaultdict[Any, list[tuple[Number, int]]](list)

    def span(row: Any, prefix: str, work: int, not_before: Number) -> tuple[Number, Number]:
        start, end = (times(number(row[prefix + side]), steps.hour) for side in ("start", "end"))
        what = f"{'the changeover before ' if prefix else ''}run {row['run']}"
        require(start >= not_before, f"{what} starts before its machine is free")
        clock = steps.clocks[row["machine"]]
        require(clock.worked(end) - clock.worked(start) == work, f"{what} does not take its time")
        return start, end

    free = defaultdict[str, Number](int)
    for campaign in steps.campaigns:
        machine, clock = campaign.machine, campaign.clock
        since: list[Number] = [0] if campaign.stays_on else []
        for batch in campaign.batches:
            for run in batch.runs:
                row, changes = by_run[run.name], run is batch.runs[0] and batch.changeover
                same = (row["machine"], row["mold"], row["product"], number(row["quantity"]))
                same_run = same == (machine, run.mold, run.product, run.quantity)
                require(same_run, f"the timetable changes run {run.name}")
                columns = _COLUMNS | _CHANGEOVER if changes else _COLUMNS
                require(row.keys() == columns, f"run {run.name} has the wrong columns")
            if batch.changeover:
                first, work = by_run[batch.runs[0].name], steps.ticks(batch.changeover)
                start, free[machine] = span(first, "changeover_", work, free[machine])
                since.append(start)
                if batch.mold_change:
                    holds["setter", None] += (start, 1), (free[machine], -1)
            lanes: dict[str, Number] = {}
            beginnings = set()
            for run in batch.runs:
                ready = lanes.get(run.product, free[machine])
                start, end = span(by_run[run.name], "", steps.work[run.name], ready)
                inside = steps.opens(run) <= start and end <= steps.closes(run)
                require(inside, f"run {run.name} lies outside its window")
                if run.product not in lanes:
                    beginnings.add(start)
                lanes[run.product], begins[run.name] = end, clock.worked(start)
            require(len(beginnings) == 1, f"run {run.name}'s family does not begin together")
            since += beginnings
            free[machine] = max(lanes.values())
        holds["mold", campaign.mold] += (since[0], 1), (free[machine], -1)
    for (kind, mold), changes_in_use in holds.items():
        if (capacity := steps.capacity(kind, mold)) is not None:
            in_use = max(accumulate(change for _, change in sorted(changes_in_use)))
            require(in_use <= capacity, f"the timetable needs more {mold or 'setters'} than exist")
    return begins
