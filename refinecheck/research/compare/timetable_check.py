"""Checks a scheme's timetable: as a run list by the kernel, and here for what a scheme adds."""

from collections import defaultdict
from collections.abc import Iterator

from refinecheck.files.writing.json_text import plain_document
from refinecheck.kernel.basics import Refused, require
from refinecheck.kernel.run_plan import RunPlan
from refinecheck.kernel.run_steps import Steps
from refinecheck.kernel.run_timetable import check_timetable
from refinecheck.model.activity import DAY, Activity, Changeover, Stint, machine_groups
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, divide
from refinecheck.model.options import Options
from refinecheck.model.plant import Plant

_Seconds = defaultdict[tuple[str, int], Number]


def faults(plant: Plant, timetable: Activity, *, strict: bool) -> Iterator[str]:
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
    try:
        _ask_kernel(plant, timetable)
    except Refused as refusal:
        yield str(refusal)


def _ask_kernel(plant: Plant, timetable: Activity) -> None:
    runs, rows = [], []
    for name, (run, change) in enumerate(_with_changeovers(timetable), 1):
        listed: dict[str, object] = {"run": str(name), "machine": run.machine, "mold": run.mold}
        listed |= {"product": run.work.product, "quantity": str(run.quantity)}
        times = {"start": run.start, "end": run.end}
        if change and change.start < change.end:
            times |= {"changeover_start": change.start, "changeover_end": change.end}
        rows.append(listed | {k: str(divide(t, SECONDS_PER_HOUR)) for k, t in times.items()})
        if change:  # even to the mold of the run before, which may have come off in between
            listed["changeover_hours"] = str(plant.machines[run.machine].changeover_hours)
        runs.append(listed)
    run_list = {"format": "refinecheck-runs/1", "runs": runs}
    plan = RunPlan(plain_document(plant.instance), run_list, plain_document(Options()))
    for rule, place, *_ in plan.violations():
        require(rule == "demand", f"{place.get('machine')} breaks the rule {rule}")
    check_timetable(Steps(plan, plant.instance.horizon), rows)


def _with_changeovers(timetable: Activity) -> Iterator[tuple[Stint, Changeover | None]]:
    """Each run, with the changeover that put its mold on if that came just before it."""
    last: dict[str, Stint | Changeover] = {}
    steps: list[Stint | Changeover] = [*timetable.changeovers, *timetable.runs]
    for step in sorted(steps, key=lambda step: step.start):
        if isinstance(step, Stint):
            before = last.get(step.machine)
            yield (
                step,
                before if isinstance(before, Changeover) and before.mold == step.mold else None,
            )
        last[step.machine] = step


def _where(step: Stint) -> str:
    return f"{step.machine}, day {step.start // DAY + 1}"


def _run_faults(plant: Plant, run: Stint, strict: bool) -> Iterator[str]:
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


def _quantity_faults(plant: Plant, timetable: Activity) -> Iterator[str]:
    supplied = defaultdict(int, timetable.outsourced)
    for run in timetable.runs:
        supplied[run.work.order or ""] += run.quantity
    for name, order in plant.orders.items():
        if supplied[name] > order.quantity or timetable.outsourced.get(name, 0) < 0:
            yield f"{name} gets more than its quantity"


def _part_faults(plant: Plant, timetable: Activity) -> Iterator[str]:
    stock = {product: plant.products[product].initial_accessories for product in plant.part_of}
    for run in sorted(timetable.runs, key=lambda run: (run.day, run.work.order is not None)):
        product = run.work.product
        if run.work.parts_for in stock:
            stock[run.work.parts_for] += run.quantity
        elif product in stock:
            stock[product] -= run.quantity * plant.products[product].accessories_used
            if stock[product] < 0:
                yield f"{_where(run)}: {product} is short of accessories"


def _group_faults(plant: Plant, timetable: Activity) -> Iterator[str]:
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
