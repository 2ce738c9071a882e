"""An independent check of a timetable against the plant. It shares no logic with the schemes."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from refinecheck.model.numbers import Number
from refinecheck.model.plant import Plant
from refinecheck.model.timetable import DAY, Changeover, Run, Timetable, machine_groups

_Seconds = defaultdict[tuple[str, int], Number]


def faults(plant: Plant, timetable: Timetable, *, strict: bool) -> Iterator[str]:
    """Every way in which the timetable cannot be run.

    Unless `strict`, an order may be late, and a molded unit may wait for its accessories.
    """
    for run in timetable.runs:
        yield from _run_faults(plant, run, strict)
    yield from _quantity_faults(plant, timetable)
    if strict:
        yield from _part_faults(plant, timetable)
    if timetable.by_group:
        yield from _group_faults(plant, timetable)
        return
    steps: defaultdict[str, list[Run | Changeover]] = defaultdict(list)
    for change in timetable.changeovers:
        steps[change.machine].append(change)
    for run in timetable.runs:
        steps[run.machine].append(run)
    for machine in plant.machines:
        in_order = sorted(steps[machine], key=lambda step: step.start)
        yield from _machine_faults(plant, machine, timetable.opening[machine], in_order)
    yield from _copy_faults(plant, timetable)


def _where(step: Run | Changeover) -> str:
    return f"{step.machine}, day {step.start // DAY + 1}"


def _run_faults(plant: Plant, run: Run, strict: bool) -> Iterator[str]:
    if run.quantity <= 0 or not run.start < run.end <= run.day * DAY:
        yield f"{_where(run)}: a run is empty or goes past midnight"
    if not plant.instance.material_lead_days < run.day <= plant.instance.horizon:
        yield f"{_where(run)}: work before the material arrives or after the horizon"
    if run.work.order is None:
        if plant.part_of.get(run.work.parts_for or "") != run.work.product:
            yield f"{_where(run)}: {run.work.product} is neither ordered nor an accessory"
        return
    order = plant.orders[run.work.order]
    if order.product != run.work.product:
        yield f"{_where(run)}: {order.order} is not for {run.work.product}"
    if run.day < order.release or (strict and run.day > order.due):
        yield f"{_where(run)}: {order.order} is outside its window"


def _quantity_faults(plant: Plant, timetable: Timetable) -> Iterator[str]:
    supplied = defaultdict(int, timetable.outsourced)
    for run in timetable.runs:
        supplied[run.work.order or ""] += run.quantity
    for name, order in plant.orders.items():
        if supplied[name] > order.quantity or timetable.outsourced.get(name, 0) < 0:
            yield f"{name} gets more than its quantity"


def _part_faults(plant: Plant, timetable: Timetable) -> Iterator[str]:
    stock = {product: plant.products[product].initial_accessories for product in plant.part_of}
    for run in sorted(timetable.runs, key=lambda run: (run.day, run.work.order is not None)):
        product = run.work.product
        if run.work.parts_for in stock:
            stock[run.work.parts_for] += run.quantity
        elif product in stock:
            stock[product] -= run.quantity * plant.products[product].accessories_used
            if stock[product] < 0:
                yield f"{_where(run)}: {product} is short of accessories"


def _machine_faults(
    plant: Plant, machine: str, mold: str | None, steps: list[Run | Changeover]
) -> Iterator[str]:
    if plant.machines[machine].initial_mold not in (None, mold):
        yield f"{machine} does not start with its initial mold"
    free_at: Number = 0
    for step in steps:
        if not free_at <= step.start <= step.end:
            yield f"{_where(step)}: two things at once"
        free_at = step.end
        seconds = _open_seconds(plant, machine, step.start, step.end)
        if isinstance(step, Changeover):
            mold = step.mold
            if seconds < plant.changeover_seconds(machine):
                yield f"{_where(step)}: a changeover is cut short"
            if mold is not None and (machine, mold) not in plant.fits:
                yield f"{_where(step)}: {mold} does not fit"
        elif step.mold != mold:
            yield f"{_where(step)}: {step.mold} is used with no changeover"
        elif step.work.product not in plant.makes(machine, step.mold):
            yield f"{_where(step)}: {step.work.product} cannot be made with {step.mold}"
        elif seconds < step.end - step.start:
            yield f"{_where(step)}: work outside the machine's hours"
        elif seconds != step.quantity * plant.rates[machine, step.work.product]:
            yield f"{_where(step)}: a run does not take the time of its units"


def _open_seconds(plant: Plant, machine: str, start: Number, end: Number) -> Number:
    seconds: Number = 0
    for day in range(max(1, start // DAY + 1), min(end // DAY + 1, plant.instance.horizon) + 1):
        opens = (day - 1) * DAY
        seconds += max(0, min(end, opens + plant.seconds(machine, day)) - max(start, opens))
    return seconds


def _copy_faults(plant: Plant, timetable: Timetable) -> Iterator[str]:
    changes: defaultdict[Number, list[Changeover]] = defaultdict(list, {0: []})
    for change in timetable.changeovers:
        changes[change.start].append(change)
    held = dict(timetable.opening)
    for moment in sorted(changes):
        held |= {change.machine: change.mold for change in changes[moment]}
        for mold, machines in Counter(filter(None, held.values())).items():
            copies = plant.copies[mold]
            if copies is not None and machines > copies:
                yield f"day {moment // DAY + 1}: {mold} is on more machines than it has copies"


def _group_faults(plant: Plant, timetable: Timetable) -> Iterator[str]:
    groups = machine_groups(plant)
    group_seconds: _Seconds = defaultdict(int)
    mold_seconds: _Seconds = defaultdict(int)
    for run in timetable.runs:
        able = [m for m in groups[run.machine] if run.work.product in plant.makes(m, run.mold)]
        if not able:
            yield f"{_where(run)}: {run.work.product} cannot be made with {run.mold}"
        seconds = run.quantity * min((plant.rates[m, run.work.product] for m in able), default=0)
        group_seconds[run.machine, run.day] += seconds
        mold_seconds[run.mold, run.day] += seconds
    for (group, day), seconds in group_seconds.items():
        if seconds > sum(plant.seconds(machine, day) for machine in groups[group]):
            yield f"{group}, day {day}: more work than the group has hours"
    longest = {d: max((plant.seconds(m, d) for m in plant.machines), default=0) for d in plant.days}
    for (mold, day), seconds in mold_seconds.items():
        copies = plant.copies[mold]
        if copies is not None and seconds > copies * longest.get(day, 0):
            yield f"day {day}: more work than the copies of {mold} have hours"
