"""The start and the horizon of a plan that states neither, from its dates."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta
from typing import Any

from refinecheck import limits
from refinecheck.errors import Problem
from refinecheck.files.cells import is_blank, shown
from refinecheck.files.reading.dates import DateReader
from refinecheck.files.reading.raw import Log, RawTable
from refinecheck.files.reading.sheets.derived import dates_in
from refinecheck.files.reading.sheets.shapes import is_clock, is_date
from refinecheck.model.assumptions import Rank
from refinecheck.text import counted

Tables = Mapping[str, Sequence[RawTable]]

_PLAN = ("runs", "installed", "production", "fulfillment", "accessories")
_DAYS_ABOUT_THE_ORDERS = 150
_REMEDY = "add a sheet 'settings' with a row for {}"


def inferred_period(
    stated: Mapping[str, Any], tables: Tables, file: str, log: Log
) -> dict[str, Any]:
    """Whichever of `start_date` and `horizon` is not stated, and can be told."""
    if "start_date" in stated and "horizon" in stated:
        return {}
    work = _cells(tables, _PLAN, ("day", "start", "end"))
    dues = _cells(tables, ["orders"], ["due"])
    around = _surroundings(stated, _dates(dues, {}))
    work_dates, due_dates = _dates(work, around), _dates(dues, around)
    found: dict[str, Any] = {}
    if unsure := next((c for c in work if is_date(c) and c not in work_dates), None):
        try:
            DateReader(work, around["start_date"], around["horizon"]).read(unsure)
        except ValueError as error:
            message = f"tells its period by its dates, and this one {error}"
            log.refuse(Problem(message, file, value=shown(unsure)))
            log.raise_problems()
    has_undated_runs = any(_lacks(raw, "start") for raw in tables.get("runs", ()))
    if "start_date" not in stated and len(work_dates) == len(work):
        firsts = work_dates or _dates(
            _cells(tables, ["orders", "calendar"], ["release", "day"]), around
        )
        if firsts and (work_dates or "horizon" not in stated):
            found["start_date"] = min(firsts.values())
            basis = "the plan" if work_dates else "the sheets"
            log.assume(
                "start-date",
                Problem(
                    f"states no start, so day 1 is {found['start_date']}, "
                    f"the first date in {basis}",
                    file,
                ),
                Rank.READING if work_dates and not has_undated_runs else Rank.DECISIVE,
                _REMEDY.format("start_date"),
                explains=("infeasible",) * has_undated_runs,
            )
    if "horizon" in stated:
        return found
    start = stated.get("start_date") or found.get("start_date")
    if start is None and (work_dates or due_dates):
        if "start_date" not in stated:
            message = f"does not tell on which date the plan starts: {_REMEDY.format('start_date')}"
            log.refuse(Problem(message, file))
        log.raise_problems()
    if last := stated.get("end_date"):
        return found | {"horizon": _days_until(last, start, file, log)}
    if "installed" in tables and work:  # a day after its last would read as every mold coming off
        dues, due_dates = [], {}
    dates = (*work_dates.values(), *due_dates.values())
    ends = [(when - start).days + 1 for when in dates if start]
    ends += (n for cell in (*work, *dues) if (n := _day_number(cell)) and not is_date(cell))
    is_overnight = any(
        "end_time" in raw.columns or {"day", "end"} <= raw.columns.keys()
        for raw in tables.get("runs", ())
    )
    last_day = max((day for day in ends if day < limits.MAX_HORIZON_DAYS), default=1)
    found["horizon"] = horizon = max(1, last_day) + is_overnight
    until = f", to {start + timedelta(days=horizon - 1)}" if start and start.year < 9_980 else ""
    has_open_runs = any(_lacks(raw, "end") for raw in tables.get("runs", ()))
    log.assume(
        "horizon",
        Problem(
            f"states no horizon, so it is {counted(horizon, 'day')}{until}"
            f", which takes in the last day of its plan{' or orders' * bool(dues)}",
            file,
        ),
        Rank.READING,
        _REMEDY.format("horizon"),
        explains=("infeasible",) * has_open_runs,
    )
    return found


def _cells(tables: Tables, names: Iterable[str], columns: Sequence[str]) -> list[object]:
    raws = (raw for name in names for raw in tables.get(name, ()))
    distinct = {cell: None for raw in raws for c in columns for cell in raw.columns.get(c, ())}
    return [cell for cell in distinct if not is_blank(cell) and not is_clock(cell)]


def _dates(cells: Sequence[object], period: Mapping[str, Any]) -> dict[object, date]:
    dates = zip(cells, dates_in(cells, period), strict=True)
    return {cell: when for cell, when in dates if when}


def _surroundings(stated: Mapping[str, Any], dues: Mapping[object, date]) -> dict[str, Any]:
    """A stretch of less than a year, in which a date with no year has one reading."""
    first = stated.get("start_date")
    if first is None and dues:
        middle = sorted(dues.values())[len(dues) // 2].toordinal()
        first = date.fromordinal(max(1, middle - _DAYS_ABOUT_THE_ORDERS))
    return {"start_date": first, "horizon": stated.get("horizon") or 2 * _DAYS_ABOUT_THE_ORDERS}


def _lacks(raw: RawTable, column: str) -> bool:
    cells = raw.columns.get(column) or raw.columns.get("day") or [""] * len(raw)
    return any(map(is_blank, cells))


def _day_number(cell: object) -> int | None:
    words = shown(cell).lower().removeprefix("day").removeprefix("d").split()
    return int(words[0]) if words and words[0].isdecimal() and len(words[0]) < 6 else None


def _days_until(last: date, start: date | None, file: str, log: Log) -> int:
    if start is None or last < start:
        log.refuse(Problem(f"ends on {last}, which needs a start_date that is no later", file))
        log.raise_problems()
    return (last - (start or last)).days + 1
