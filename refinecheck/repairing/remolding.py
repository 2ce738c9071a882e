"""The search for better molds: all at once in a small plant, a few days at a time in a large."""

from collections import defaultdict
from collections.abc import Iterable

from refinecheck.model.numbers import Number
from refinecheck.planning.bookkeeping.economics import open_days
from refinecheck.repairing.draft import Draft, layout_of, revise
from refinecheck.repairing.goal_step import is_better, minimize
from refinecheck.repairing.goals import AVERAGE_UNIT_LOST, blend, profit_lost, units_moved
from refinecheck.repairing.layouts import Scope, mold_before
from refinecheck.repairing.scope_system import parts
from refinecheck.repairing.task import MachineDay, Task
from refinecheck.solvers.deadline import Deadline, Progress

_WINDOW_DAYS = (4, 7, 12, 20)
_MOST_PRODUCTS_AT_ONCE = 6
_LEAST_SECONDS_FOR_A_WINDOW = 1.5


def whole_scope(task: Task) -> Scope:
    """A machine may take any mold that it holds at some time, or that an order or quota needs."""
    plant = task.plant
    ordered = {order.product for order in plant.orders.values() if task.to_make(order)}
    with_quota: dict[str, set[str]] = defaultdict(set)
    for quota in task.envelope.production or ():
        if quota.quantity > 0:
            with_quota[quota.machine].add(quota.product)
    held = {(machine, mold) for (machine, _), molds in task.molds.items() for mold in molds}
    held |= {(name, row.initial_mold) for name, row in plant.machines.items() if row.initial_mold}
    molds: dict[MachineDay, tuple[str, ...]] = {}
    for machine in plant.machines:
        own = (mold for mold in plant.copies if (machine, mold) in held)
        choices = _choices(task, machine, ordered | with_quota[machine], own)
        molds |= {(machine, day): choices for day in task.free_days}
    return Scope(task.free_days, molds)


def remold_by_windows(task: Task, draft: Draft, deadline: Deadline, progress: Progress) -> None:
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


def _windows(task: Task, draft: Draft, width: int) -> list[range]:
    free, harm = task.free_days, _harm(task, draft)
    windows = [free[start : start + width] for start in range(0, len(free), width - 2)]

    def harm_in(days: range) -> Number:
        return sum(amount for day in days for amount in harm[day].values())

    return sorted(filter(harm_in, windows), key=harm_in, reverse=True)


def _harm(task: Task, draft: Draft) -> dict[int, dict[str, Number]]:
    """By day and product, the units that other molds might win back, weighted as in `blend`."""
    harm: dict[int, dict[str, Number]] = defaultdict(lambda: defaultdict(int))
    for name, order in task.plant.orders.items():
        days = [day for day in open_days(task.plant, order) if day >= task.from_day]
        short = draft.get(("short", name), 0) if task.unit_loss(order) else 0
        for day in days:
            cell = ("fulfillment", name, day)
            moved = max(0, task.stated.get(cell, 0) - draft.get(cell, 0))
            if moved or short:
                harm[day][order.product] += moved + AVERAGE_UNIT_LOST * short // len(days)
    return harm


def _remold(task: Task, draft: Draft, days: range, deadline: Deadline) -> bool:
    gained = False
    for part in parts(task, _window_scope(task, draft, days), draft, deadline) or ():
        goals = [profit_lost(task, part), units_moved(task, part)]
        has_molds = part.of_kind("installed")
        if has_molds and any(goal.value(task, part.values) for goal in goals):
            values, _ = minimize(task, part, blend(task, part), (), deadline)
            if values and is_better(task, goals, values, part.values):
                revise(draft, values)
                gained = True
    return gained


def _window_scope(task: Task, draft: Draft, days: range) -> Scope:
    """Machines that could make the most harmed products may take their molds."""
    layout, by_day = layout_of(draft), _harm(task, draft)
    harm: dict[str, Number] = defaultdict(int)
    for day in days:
        for product, amount in by_day[day].items():
            harm[product] += amount
    products = set(sorted(harm, key=harm.__getitem__, reverse=True)[:_MOST_PRODUCTS_AT_ONCE])
    # The day after is in scope too, for the changeover that may fall on it.
    reach = range(days[0], min(days[-1] + 1, task.plant.instance.horizon) + 1)
    molds: dict[MachineDay, tuple[str, ...]] = {}
    for machine in task.plant.machines:
        if _choices(task, machine, products, ()):
            held = (mold_before(task, layout, machine, day) for day in range(days[0], days[-1] + 3))
            choices = _choices(task, machine, products, filter(None, held))
            molds |= {
                (machine, day): choices for day in days if _ends_within(task, machine, day, reach)
            }
    return Scope(reach, molds)


def _ends_within(task: Task, machine: str, day: int, reach: range) -> bool:
    """Whether a changeover on the next day would be over by the end of the days in reach."""
    if reach[-1] == task.plant.instance.horizon:
        return True
    seconds = sum(task.seconds_up(machine, later) for later in reach if later > day)
    return seconds >= task.plant.changeover_seconds(machine)


def _choices(task: Task, machine: str, products: set[str], own: Iterable[str]) -> tuple[str, ...]:
    plant = task.plant
    wanted = products | {plant.part_of[product] for product in products & plant.part_of.keys()}
    useful = (mold for mold in plant.copies if wanted.intersection(plant.makes(machine, mold)))
    return tuple(mold for mold in dict.fromkeys((*own, *useful)) if (machine, mold) in plant.fits)
