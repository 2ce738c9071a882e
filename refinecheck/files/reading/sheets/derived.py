"""Working out a table's own columns from the helper columns that a feed gives in their place."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, timedelta
from fractions import Fraction
from typing import Any

from refinecheck.errors import Problem
from refinecheck.files.catalog import Column, column_of
from refinecheck.files.cells import BLANK, Broken, Verbatim, is_blank, shown
from refinecheck.files.reading.dates import DateReader
from refinecheck.files.reading.raw import Log
from refinecheck.files.reading.sheets.extraction import FedTable
from refinecheck.files.reading.sheets.shapes import unmerged
from refinecheck.files.reading.times import time_of_day
from refinecheck.files.reading.values import ColumnReader
from refinecheck.model.assumptions import Rank
from refinecheck.model.checks import DECLARED_IN, Contents, declared_names
from refinecheck.model.clock import weekday_numbers
from refinecheck.model.instance import Machine, Mold, Shift
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, divide

_POSITIVE = column_of(Mold, "cycle_seconds")
_AMOUNT = column_of(Mold, "changeover_hours")
_NAME = column_of(Machine, "group")
# Two rates in one row agree if one may be the other, rounded.
_ROUNDING = Fraction(1, 50)


def with_own_columns(raw: FedTable, table: str, plant: Contents, log: Log) -> FedTable:
    """`plant` holds the settings, and the tables that were read before this one."""
    if table == "rates":
        return _rates(raw, plant, log)
    if table == "product_molds" and len(raw.columns.keys() & {"product", "mold"}) == 1:
        return _for_each_pair(raw, plant, log)
    if table == "machine_molds" and "product" in raw.columns and "mold" not in raw.columns:
        return _fit_of_molds(raw, plant, log)
    if table == "calendar":
        return (
            _by_weekday(raw, plant, log) if "weekday" in raw.columns else _inside(raw, plant, log)
        )
    if table == "machines" and "hours_per_shift" in raw.columns:
        _add_hours_per_day(raw, plant, log)
    if table == "products" and "scrap" in raw.columns:
        _add_yield(raw, plant, log)
    if table == "orders":
        _complete_orders(raw, plant)
    if table == "runs" and raw.columns.keys().isdisjoint(["order", "product"]):
        _add_products(raw, plant, log)
    if table == "runs" and "changeover_hours" in raw.headings:
        # A planner types 0 for "no change here". Should there be one, it takes its usual time.
        hours = values(raw, "changeover_hours", _AMOUNT, plant, log)
        cells = zip(raw.columns["changeover_hours"], hours, strict=True)
        raw.columns["changeover_hours"] = [BLANK if amount == 0 else cell for cell, amount in cells]
    if "start_time" in raw.columns or "end_time" in raw.columns:
        _join_dates_and_times(raw, plant)
    return _in_sequence(raw, plant, log) if "sequence" in raw.columns else raw


def values(raw: FedTable, name: str, column: Column, plant: Contents, log: Log) -> list[Any]:
    declared = declared_names(plant, DECLARED_IN[name]) if name in DECLARED_IN else ()
    return ColumnReader(raw, name, column, plant, log, declared).read()


def _exactly(names: Sequence[str | None]) -> list[object]:
    return [BLANK if name is None else Verbatim(name) for name in names]


def _for_each_pair(raw: FedTable, plant: Contents, log: Log) -> FedTable:
    """Repeat a row about a mold for each of its products, or the other way about."""
    pairs = plant.get("product_molds")
    if pairs is None:
        return raw if len(raw) == 0 else raw.picked([])
    have, lack = ("mold", "product") if "mold" in raw.columns else ("product", "mold")
    partners = defaultdict(list)
    for pair in pairs:
        partners[getattr(pair, have)].append(getattr(pair, lack))
    names = values(raw, have, _NAME, plant, log)
    declared = declared_names(plant, f"{have}s")
    for position, name in enumerate(names):
        if name is not None and name not in declared:
            log.refuse(raw.problem(f"is not declared in {have}s", position, have))
    found = [(at, other) for at, name in enumerate(names) for other in partners.get(name, ())]
    return raw.picked([at for at, _ in found], **{lack: _exactly([other for _, other in found])})


def _rates(raw: FedTable, plant: Contents, log: Log) -> FedTable:
    is_by_shot = "cycle_seconds" in raw.columns or "shots_per_hour" in raw.columns
    if "product" not in raw.columns or (is_by_shot and "mold" not in raw.columns):
        raw = _for_each_pair(raw, plant, log)
    if "units_per_minute" in raw.columns:
        counts = values(raw, "units_per_minute", _POSITIVE, plant, log)
        _give_seconds(raw, "units_per_minute", [n and divide(60, n) for n in counts], plant, log)
    if is_by_shot:
        _from_shots(raw, plant, log)
    if "machine" not in raw.columns and "group" not in raw.columns:
        machines = list(declared_names(plant, "machines"))
        positions = [at for at in range(len(raw)) for _ in machines]
        raw = raw.picked(positions, machine=_exactly(machines) * len(raw))
    return raw


def _from_shots(raw: FedTable, plant: Contents, log: Log) -> None:
    name = "cycle_seconds" if "cycle_seconds" in raw.columns else "shots_per_hour"
    cycles = values(raw, name, _POSITIVE, plant, log)
    if name == "shots_per_hour":
        cycles = [shots and divide(SECONDS_PER_HOUR, shots) for shots in cycles]
    usual = {(row.product, row.mold): row.cavities for row in plant.get("product_molds") or ()}
    pairs = zip(
        *(values(raw, kind, _NAME, plant, log) for kind in ("product", "mold")), strict=True
    )
    stated = values(raw, "cavities", _POSITIVE, plant, log)
    seconds = [
        cycle and divide(cycle, cavities or usual.get(pair) or 1)
        for cycle, cavities, pair in zip(cycles, stated, pairs, strict=True)
    ]
    _give_seconds(raw, name, seconds, plant, log)


def _give_seconds(
    raw: FedTable, source: str, seconds: list[Number | None], plant: Contents, log: Log
) -> None:
    """Make these the rates. Another in the same row must agree, and is then dropped."""
    for other in [c for c in ("seconds_per_unit", "units_per_hour") if c in raw.columns]:
        for at, stated in enumerate(values(raw, other, _POSITIVE, plant, log)):
            theirs = stated and (divide(SECONDS_PER_HOUR, stated) if "hour" in other else stated)
            ours = seconds[at] = seconds[at] or theirs
            if ours and theirs and abs(ours - theirs) > _ROUNDING * ours:
                heading = raw.headings.get(source, source)
                message = f"is another rate than '{heading}' gives: --ignore one of the columns"
                log.refuse(raw.problem(message, at, other))
        del raw.columns[other]
    # A cell that was refused gets a rate that is never used, so that it is refused only once.
    cells = zip(seconds, raw.columns[source], strict=True)
    raw.columns["seconds_per_unit"] = [rate or (BLANK if is_blank(c) else 1) for rate, c in cells]
    raw.units.pop("seconds_per_unit", None)
    raw.headings["seconds_per_unit"] = raw.headings.get(source, source)


def _fit_of_molds(raw: FedTable, plant: Contents, log: Log) -> FedTable:
    """Fit is between a machine and a mold, so a mold's products must agree."""
    raw = _for_each_pair(raw, plant, log)
    if "machine" not in raw.columns or not len(raw):
        return raw
    machines, molds, products = (
        values(raw, c, _NAME, plant, log) for c in ("machine", "mold", "product")
    )
    allowed, listed = set(zip(machines, products, strict=True)), defaultdict(set)
    for mold, product in zip(molds, products, strict=True):
        listed[mold].add(product)
    for at, (machine, mold) in enumerate(zip(machines, molds, strict=True)):
        if barred := sorted(p for p in listed[mold] if (machine, p) not in allowed):
            message = (
                f"may run on '{machine}' and '{barred[0]}' may not, though both use the mold "
                f"'{mold}': give rates by machine, with a blank for what it cannot make"
            )
            log.refuse(raw.problem(message, at, "product"))
    return raw


def _by_weekday(raw: FedTable, plant: Contents, log: Log) -> FedTable:
    """A row for each day of the horizon. A weekday that a machine has no row for is a day off."""
    start, horizon = plant.get("start_date"), plant.get("horizon")
    if len(raw) and not start:
        log.refuse(raw.problem("is a weekday, which needs a start_date", 0, "weekday"))
    if not start or not horizon:
        return raw.picked([])
    machines = raw.columns.get("machine", [BLANK] * len(raw))
    rows: dict[object, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for at, days in enumerate(values(raw, "weekday", column_of(Shift, "weekday"), plant, log)):
        for weekday in weekday_numbers(days) if days else ():
            rows[machines[at]][weekday].append(at)
    entries: list[tuple[int, int, object]] = []
    for week in rows.values():
        first = next(iter(week.values()))[0]
        for day in range(1, horizon + 1):
            found = week.get((start.weekday() + day - 1) % 7, [])
            entries += [(at, day, raw.columns["hours"][at]) for at in found] or [(first, day, 0)]
    positions, days, hours = (
        (list(part) for part in zip(*entries, strict=True)) if entries else ([], [], [])
    )
    return raw.picked(positions, day=days, hours=hours)


def dates_in(cells: Sequence[object], plant: Contents) -> list[date | None]:
    """Each cell's date, where it has one that can be told."""
    distinct = dict.fromkeys(cells)
    texts = {cell: _as_text(unmerged(cell)) for cell in distinct}
    reader = DateReader(texts.values(), plant.get("start_date"), plant.get("horizon"))
    dates: dict[object, date | None] = {}
    for cell, text in texts.items():
        with suppress(ValueError):  # the column's own reading says what is wrong with it
            dates[cell] = reader.read(text)
    return list(map(dates.get, cells))


def _as_text(cell: object) -> object:
    return shown(cell) if isinstance(cell, int | float | Verbatim) else cell


def _inside(raw: FedTable, plant: Contents, log: Log) -> FedTable:
    """A shop's calendar runs on before and after any one plan."""
    start, horizon = plant.get("start_date"), plant.get("horizon")
    if not start or not horizon:
        return raw
    dates = dates_in(raw.columns.get("day", ()), plant)
    outside = [
        at for at, when in enumerate(dates) if when and not 0 <= (when - start).days < horizon
    ]
    if not outside:
        return raw
    last = start + timedelta(days=min(horizon - 1, (date.max - start).days))
    message = f"has dates outside {start} to {last}, such as {dates[outside[0]]}, which are ignored"
    remark = Problem(message, raw.file, raw.name)
    log.assume("outside-horizon", remark, Rank.READING, "delete them, or lengthen the horizon")
    return raw.picked(sorted(set(range(len(raw))).difference(outside)))


def _add_products(raw: FedTable, plant: Contents, log: Log) -> None:
    """A run that names only its mold makes that mold's product, if it has just one."""
    made = defaultdict(list)
    for pair in plant.get("product_molds") or ():
        made[pair.mold].append(pair.product)
    molds = values(raw, "mold", _NAME, plant, log)
    raw.columns["product"] = _exactly([made[m][0] if len(made[m]) == 1 else None for m in molds])


def _add_hours_per_day(raw: FedTable, plant: Contents, log: Log) -> None:
    counts, lengths = (
        values(raw, c, _AMOUNT, plant, log) for c in ("shifts_per_day", "hours_per_shift")
    )
    pairs = zip(counts, lengths, strict=True)
    raw.columns["hours_per_day"] = [BLANK if None in pair else pair[0] * pair[1] for pair in pairs]
    raw.headings["hours_per_day"] = raw.headings.get("hours_per_shift", "hours_per_shift")


def _add_yield(raw: FedTable, plant: Contents, log: Log) -> None:
    if "yield" in raw.columns:
        message = "stands beside a yield, and either may be meant: --ignore one"
        log.refuse(Problem(message, raw.file, raw.name, column=raw.headings.get("scrap")))
        return
    cells, heading = raw.columns["scrap"], raw.headings.get("scrap", "scrap")
    if any(isinstance(cell, int | float) and cell > 1 for cell in cells):  # so 1 is 1% too
        cells = [f"{shown(cell)}%" if isinstance(cell, int | float) else cell for cell in cells]
    raw.columns["yield"], raw.headings["yield"] = cells, heading
    raw.across |= {"yield": raw.across["scrap"]} if "scrap" in raw.across else {}
    raw.units |= {"yield": raw.units["scrap"]} if "scrap" in raw.units else {}
    shares = values(raw, "yield", _AMOUNT, plant, log)
    for at, share in enumerate(shares):
        if share is not None and share >= 1:
            log.refuse(raw.problem("is not a share below 1: write it like 3%", at, "scrap"))
    raw.columns["yield"] = [BLANK if share is None or share >= 1 else 1 - share for share in shares]
    raw.units.pop("yield", None)


def _complete_orders(raw: FedTable, plant: Contents) -> None:
    if "order" not in raw.columns:
        names = zip(raw.columns.get("product", ()), raw.columns.get("due", ()), strict=True)
        raw.columns["order"] = [
            Verbatim(f"{shown(p).strip()} due {shown(due)}") for p, due in names
        ]
    start = plant.get("start_date")
    if start and "release" in raw.headings:
        # The date on which an order was taken is mostly past, and then limits nothing.
        taken, dues = (dates_in(raw.columns[column], plant) for column in ("release", "due"))
        raw.columns["release"] = [
            BLANK if first and last and first <= min(start, last) else cell
            for cell, first, last in zip(raw.columns["release"], taken, dues, strict=True)
        ]


def _join_dates_and_times(raw: FedTable, plant: Contents) -> None:
    """From a date with "From" and "To" beside it. An end not after its start is the next day's."""
    blank = [BLANK] * len(raw)
    firsts, has_last = raw.columns.get("start", blank), "end" in raw.columns
    lasts = raw.columns.get("end", firsts)
    opening, closing = (raw.columns.get(name, blank) for name in ("start_time", "end_time"))
    raw.columns["start"] = list(map(_moment, firsts, dates_in(firsts, plant), opening))
    if "end_time" in raw.columns:
        overnight = (
            not has_last and _is_overnight(*pair) for pair in zip(opening, closing, strict=True)
        )
        raw.columns["end"] = list(map(_moment, lasts, dates_in(lasts, plant), closing, overnight))
        if "end_time" in raw.across:
            raw.across.setdefault("end", raw.across["end_time"])


def _is_overnight(opening: object, closing: object) -> bool:
    try:
        return time_of_day(unmerged(closing)) <= time_of_day(unmerged(opening))
    except ValueError:
        return False


def _moment(day: object, when: date | None, clock: object, is_next_day: bool = False) -> object:
    if is_blank(clock) or isinstance(day, Broken):
        return day
    try:
        time = time_of_day(unmerged(clock))
    except ValueError as error:
        return Broken(shown(clock), str(error))
    if when:
        return f"{when + timedelta(days=is_next_day and when < date.max)} {time}"
    if shown(day).strip().isdecimal():
        return f"day {int(shown(day)) + is_next_day} {time}"
    return (
        Broken(shown(clock), "is a time with no day") if is_blank(day) else f"{shown(day)} {time}"
    )


def _in_sequence(raw: FedTable, plant: Contents, log: Log) -> FedTable:
    """Runs with no start go as listed, so they are listed by the numbers that they are given."""
    numbers = values(raw, "sequence", _AMOUNT, plant, log)
    positions = sorted(range(len(raw)), key=lambda at: (numbers[at] is None, numbers[at] or 0))
    starts = raw.columns.get("start") or raw.columns.get("day") or [BLANK]
    return raw.picked(positions) if any(map(is_blank, starts)) or "day" in raw.columns else raw
