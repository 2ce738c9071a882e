"""The search for better molds: all at once in a small plant, a few days at a time in a large."""

from collections import defaultdict
from collections.abc import Iterable

from refinecheck.model.numbers import Number
from refinecheck.planning.bookkeeping.economics import open_days
from refinecheck.repairing.days.draft import Draft, layout_of, revise
from refinecheck.repairing.days.goal_step import is_better, minimize
from refinecheck.repairing.days.goals import (
    AVERAGE_UNIT_LOST,
    losses,
    units_moved,
    weighted_sum,
)
from refinecheck.repairing.days.layouts import SearchScope, longest_change, mold_before
from refinecheck.repairing.days.repair_task import RepairTask, Slot
from refinecheck.repairing.days.subproblems import subproblems
from refinecheck.solvers.deadline import Deadline, Progress

_WINDOW_DAYS = (4, 7, 12, 20)
_MOST_PRODUCTS_AT_ONCE = 6
_LEAST_SECONDS_FOR_A_WINDOW = 1.5


def whole_scope(task: RepairTask) -> SearchScope:
    """A machine may take any mold that it holds at some time, or that an order or quota needs."""
    plant = task.plant
    ordered = {order.product for order in plant.orders.values() if task.to_make(order)}
    with_quota: dict[str, set[str]] = defaultdict(set)
    for quota in task.envelope.production or ():
        if quota.quantity > 0:
            with_quota[quota.machine].add(quota.product)
    held = {(machine, mold) for (machine, _), molds in task.molds.items() for mold in molds}
    held |= {(name, row.initial_mold) for name, row in plant.machines.items() if row.initial_mold}
    molds: dict[Slot, tuple[str, ...]] = {}
    for machine in plant.machines:
        own = (mold for mold in plant.copies if (machine, mold) in held)
        choices = _choices(task, machine, ordered | with_quota[machine], own)
        molds |= {(machine, day): choices for day in task.free_days}
    return SearchScope(task.free_days, molds)


def remold_by_windows(
    task: RepairTask, draft: Draft, deadline: Deadline, progress: Progress
) -> None:
    """Revise the draft in place: sweep the days in ever wider windows, where most is lost first."""
    for width in _WINDOW_DAYS:
        gained = True
        while gained and not deadline.passed:
            gained = False
            windows = _windows(task, draft, width)
            for turn, days in enumerate(windows):
                if deadline.passed:
                    return
                progress(f"Trying other molds on days {days[0]} to {days[-1]}")
                seconds = deadline.seconds_left / (len(windows) - turn)
                until = deadline.share(1, at_most=max(seconds, _LEAST_SECONDS_FOR_A_WINDOW))
                gained |= _remold(task, draft, days, until)


def _windows(task: RepairTask, draft: Draft, width: int) -> list[range]:
    free, stake = task.free_days, _at_stake(task, draft)
    windows = [free[start : start + width] for start in range(0, len(free), width - 2)]

    def stake_in(days: range) -> Number:
        return sum(amount for day in days for amount in stake[day].values())

    return sorted(filter(stake_in, windows), key=stake_in, reverse=True)


def _at_stake(task: RepairTask, draft: Draft) -> dict[int, dict[str, Number]]:
    """By day and product, the units that other molds might win back, as in `weighted_sum`."""
    stake: dict[int, dict[str, Number]] = defaultdict(lambda: defaultdict(int))
    for name, order in task.plant.orders.items():
        days = [day for day in open_days(task.plant, order) if day >= task.from_day]
        short = draft.get(("short", name), 0) if task.unit_loss(order) else 0
        for day in days:
            cell = ("fulfillment", name, day)
            moved = max(0, task.stated.get(cell, 0) - draft.get(cell, 0))
            if moved or short:
                stake[day][order.product] += moved + AVERAGE_UNIT_LOST * short // len(days)
    return stake


def _remold(task: RepairTask, draft: Draft, days: range, deadline: Deadline) -> bool:
    gained = False
    for subproblem in subproblems(task, _window_scope(task, draft, days), draft, deadline) or ():
        goals = [*losses(task, subproblem)]
        goals += [] if task.leeway.only_loss else [units_moved(task, subproblem)]
        has_molds = subproblem.of_kind("installed")
        if has_molds and any(goal.value(task, subproblem.values) for goal in goals):
            values, _ = minimize(task, subproblem, weighted_sum(task, subproblem), (), deadline)
            if values and is_better(task, goals, values, subproblem.values):
                revise(draft, values)
                gained = True
    return gained


def _window_scope(task: RepairTask, draft: Draft, days: range) -> SearchScope:
    """Machines that could make the most harmed products may take their molds."""
    layout, by_day = layout_of(draft), _at_stake(task, draft)
    stake: dict[str, Number] = defaultdict(int)
    for day in days:
        for product, amount in by_day[day].items():
            stake[product] += amount
    products = set(sorted(stake, key=stake.__getitem__, reverse=True)[:_MOST_PRODUCTS_AT_ONCE])
    # The day after is in scope too, for the changeover that may fall on it.
    reach = range(days[0], min(days[-1] + 1, task.plant.instance.horizon) + 1)
    molds: dict[Slot, tuple[str, ...]] = {}
    for machine in task.plant.machines:
        if _choices(task, machine, products, ()):
            held = (mold_before(task, layout, machine, day) for day in range(days[0], days[-1] + 3))
            choices = _choices(task, machine, products, filter(None, held))
            molds |= {
                (machine, day): choices for day in days if _ends_within(task, machine, day, reach)
            }
    return SearchScope(reach, molds)


def _ends_within(task: RepairTask, machine: str, day: int, reach: range) -> bool:
    """Whether a changeover on the next day would be over by the end of the days in reach."""
    if reach[-1] == task.plant.instance.horizon:
        return True
    seconds = sum(task.seconds_up(machine, later) for later in reach if later > day)
    return seconds >= longest_change(task.plant, machine, task.plant.molds)


def _choices(
    task: RepairTask, machine: str, products: set[str], own: Iterable[str]
) -> tuple[str, ...]:
    plant = task.plant
    wanted = products | {plant.part_of[product] for product in products & plant.part_of.keys()}
    useful = (mold for mold in plant.copies if wanted.intersection(plant.makes(machine, mold)))
    return tuple(mold for mold in dict.fromkeys((*own, *useful)) if (machine, mold) in plant.fits)
