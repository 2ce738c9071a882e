"""Every day with shares of molds and of changeovers: a relaxation that pays for changing over."""

from collections import defaultdict
from itertools import groupby

from refinecheck.planning.milp.formulation import CompactModel, Terms, WorkVariable
from refinecheck.planning.milp.mold_counts import MoldDay, require_molds, share_machines_and_copies
from refinecheck.planning.search_machine import DaysAfterChange
from refinecheck.rules.linear import Key

_MOST_ORDERS_IN_A_ROW = 4
_LEAST_SHARE_OF_A_DAY = 0.01  # nearer to a whole day, rounding is not safe in floats


def relax_molds(model: CompactModel) -> dict[tuple[int, int], dict[str, Key]]:
    """Add the whole horizon. Every valid envelope fits the rows, and every variable has a limit.

    A mold is followed only through the days on which it has a use. Before those it may be on
    already, for nothing but the machine's day before; and it comes off for nothing. Returns the
    variables that count molds, by fleet and day.
    """
    plant, program = model.plant, model.program
    counts: defaultdict[tuple[int, int], dict[str, Key]] = defaultdict(dict)
    for fleet, (machines, press) in enumerate(model.fleets):
        initial = [plant.exact.machines[machine].initial_mold for machine in machines]
        for mold in press.rates:
            most, change = min(len(machines), plant.copies[mold]), press.quickest_change_to(mold)
            useful = _with_days_off_before(model.useful_days(fleet, mold, plant.exact.days), change)
            for _, stretch in groupby(enumerate(useful), lambda pair: pair[1] - pair[0]):
                days = [day for _, day in stretch]
                held: dict[int, Key] = {}
                for day in (days[0] - 1, *days):
                    high = most if day else initial.count(mold)
                    held[day] = program.variable(("held", fleet, mold, day), high=high)
                    if day:
                        counts[fleet, day][mold] = held[day]
                steps = []
                for day in days:
                    high = most if change.fits[day] else 0
                    setups = program.variable(("set-ups", fleet, mold, day), high=high)
                    rise = {held[day]: 1, held[day - 1]: -1, setups: -1}
                    program.row(("rise", fleet, mold, day), rise, "<=", 0)
                    seconds = press.seconds[day]
                    work = model.add_work(fleet, mold, range(day, day + 1)) if seconds else []
                    if work:
                        per = {held[day]: seconds, setups: change.left[day] - seconds}
                        model.limit_time(("time", fleet, mold, day), work, 0, per)
                    steps.append((held[day], {setups: 1.0}, work))
                require_molds(model, steps)
                changeover = min(press.seconds[day] - change.left[day] for day in days)
                _require_whole_days(model, held, steps, max(press.seconds), changeover)
    share_machines_and_copies(model, counts)
    return counts


def _with_days_off_before(useful: list[int], change: DaysAfterChange) -> list[int]:
    """A mold that is on by Monday, with no time to put it on at the weekend, was on on Friday."""
    days = set(useful)
    for day in useful:
        while day > 1 and day - 1 not in days and not change.fits[day - 1]:
            day -= 1
            days.add(day)
    return sorted(days)


def _require_whole_days(
    model: CompactModel, held: dict[int, Key], steps: list[MoldDay], day: float, changeover: float
) -> None:
    """Orders that need 7.3 machine-days get 8, or go without the 0.3: mixed-integer rounding.

    The time that they use, with one changeover unless their mold is on already, is at most what
    they need and at most their machine-days. Those are whole, so it is also at most the line
    through the two whole numbers on either side of the need.
    """
    work_of: defaultdict[str, dict[int, WorkVariable]] = defaultdict(dict)
    for count, _, work in steps:
        for item in work:
            if item.demand:
                work_of[item.demand.order][int(count[-1])] = item
    demands = model.position.demands
    orders = sorted(work_of, key=lambda order: demands[order].first + demands[order].last)
    for start in range(len(orders)):
        for stop in range(start + 1, min(start + _MOST_ORDERS_IN_A_ROW, len(orders)) + 1):
            chosen = {order: work_of[order] for order in orders[start:stop]}
            need = sum(demands[o].quantity * next(iter(w.values())).rate for o, w in chosen.items())
            whole_days, rest = divmod(need + changeover, day)
            if not _LEAST_SHARE_OF_A_DAY < rest / day < 1 - _LEAST_SHARE_OF_A_DAY:
                continue
            days = {number for work in chosen.values() for number in work}
            items = [item for work in chosen.values() for item in work.values()]
            unit = max(item.rate for item in items)
            terms: Terms = {item.key: item.rate * (1 + changeover / need) / unit for item in items}
            terms |= {held[number]: -rest / unit for number in range(min(days), max(days) + 1)}
            terms[held[min(days) - 1]] = -changeover / unit
            name = ("whole days", *items[0].key, stop - start)
            model.program.row(name, terms, "<=", whole_days * (day - rest) / unit)
