"""Bottlenecks and greedy missteps as sentences."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from refinecheck.explain.bottlenecks import Bottleneck
from refinecheck.explain.explanation import Cause
from refinecheck.explain.setting import KEEP_MOLDS_HINT, Setting
from refinecheck.explain.wording import MOST_NAMES, capitalized, job_names, units
from refinecheck.model.day import Assignment, Day, Job
from refinecheck.model.numbers import Number, show, show_hours
from refinecheck.refine.days import DayResult
from refinecheck.refine.greedy import Step
from refinecheck.text import listed


def bottleneck_cause(day: Day, found: Bottleneck, setting: Setting) -> Cause:
    machines = list(dict.fromkeys([*found.out_of_time, *(m for m, _, _ in found.out_of_quota)]))
    subject = job_names(found.jobs)
    if all(job.kind == "accessory" for job in found.jobs):
        subject = capitalized(subject)
    one = len(found.jobs) == 1 or all(job.kind == "accessory" for job in found.jobs)
    short = "some of it cannot run"
    if found.shortfall is not None:
        short = f"{units(found.shortfall)} short"
    elif found.at_least is not None:
        short = f"at least {units(found.at_least)} short"
    text = f"{subject} {'needs' if one else 'need'} {_need(day, found, setting)}: {short}."
    if _blank_is_to_blame(day, found, setting):
        text += f" {KEEP_MOLDS_HINT}"
    products = [job.product for job in found.jobs]
    kind = "time" if found.out_of_time else "quota" if machines else "no machine"
    signature = (kind, *sorted(machines or set(products)))
    return _cause(text, found.jobs, machines, found.shortfall, signature)


def _need(day: Day, found: Bottleneck, setting: Setting) -> str:
    wanted: dict[str, Number] = defaultdict(int)
    for job in found.jobs:
        wanted[job.product] += job.quantity
    amounts = listed(
        (f"{show(total)} of {product}" for product, total in wanted.items()), MOST_NAMES
    )
    able = day.only(found.jobs).machines()
    if len(day.only(found.jobs).unmakeable_fractions()) == len(found.jobs):
        return f"{amounts}, which cannot be made in whole units"
    if not able:
        molded = any(setting.pooled_days[day.number].routes[product] for product in wanted)
        if molded:
            return f"{amounts}, but no machine that can make it has a quota"
        return f"{amounts}, which no machine can make that day"
    if len(able) == len(found.out_of_time) == 1 and not found.out_of_quota:
        machine = found.out_of_time[0]
        rates = setting.plant.rates
        seconds = sum(total * rates.get((machine, product), 0) for product, total in wanted.items())
        work = f"{show_hours(seconds)} of {listed(wanted, MOST_NAMES)}"
        return f"{work} on {machine}, which has {_time(day, machine, setting)}"
    has = {machine: [_time(day, machine, setting)] for machine in found.out_of_time}
    for machine, product, quota in found.out_of_quota:
        has.setdefault(machine, []).append(f"a quota of {show(quota)} for {product}")
    limits = [f"{machine} has {listed(items, MOST_NAMES)}" for machine, items in has.items()]
    manner = [", unsplit"] * day.no_split + [", in whole units"] * day.whole_units
    but = f", but {listed(limits, MOST_NAMES)}" if limits else ""
    return f"{amounts}{''.join(manner)}{but}"


def _time(day: Day, machine: str, setting: Setting) -> str:
    losses = ["downtime"] if setting.lost_seconds[machine, day.number] else []
    if day.seconds[machine] < setting.running_seconds(machine, day.number):
        today = setting.shop.at(machine, day.number).changes_over
        losses.append("a changeover" if today else "the rest of an earlier changeover")
    return show_hours(day.seconds[machine]) + (f" after {listed(losses)}" if losses else "")


def _blank_is_to_blame(day: Day, found: Bottleneck, setting: Setting) -> bool:
    if found.out_of_time or found.out_of_quota:
        return any(setting.blank_costs_a_changeover(m, day.number) for m in found.out_of_time)
    product = found.jobs[0].product
    return any(setting.blank_stops(machine, product, day.number) for machine in day.seconds)


def greedy_missteps(result: DayResult) -> Iterator[Cause]:
    """For each stranded job, the greedy step that the exact schedule most plainly takes back."""
    excess = _by_product(result.trace.assignment())
    for pair, amount in _by_product(result.assignment).items():
        excess[pair] -= amount
    for part in result.problem.components():
        stranded = [job for job in part.jobs if job in result.trace.stranded]
        undone = [
            step
            for step in (result.trace.steps if stranded else ())
            if step.job in part.jobs
            and step.amount > result.assignment.get((step.job, step.machine), 0)
        ]
        victims = defaultdict(list)
        for job in stranded:
            wanted = {route.machine for route in part.routes[job.product]}
            ranks = [(s.machine in wanted, excess[s.job.product, s.machine] > 0) for s in undone]
            victims[undone[ranks.index(max(ranks))]].append(job)
        yield from (_misstep(result, step, jobs) for step, jobs in victims.items())


def _misstep(result: DayResult, step: Step, stranded: list[Job]) -> Cause:
    left, greedy = sum(result.trace.stranded[job] for job in stranded), result.trace.assignment()
    instead = [
        machine
        for (job, machine), amount in result.assignment.items()
        if job == step.job and amount > greedy.get((job, machine), 0)
    ]
    text = (
        f"The greedy rule put {show(step.amount)} of {job_names([step.job])} on {step.machine}, "
        f"which stranded {show(left)} of {job_names(stranded)}. "
        f"The schedule gives more of {job_names([step.job])} to {listed(instead, MOST_NAMES)}."
    )
    signature = ("greedy", step.machine, step.job.product)
    return _cause(text, [step.job, *stranded], [step.machine, *instead], left, signature)


def _by_product(assignment: Assignment) -> dict[tuple[str, str], Number]:
    totals: dict[tuple[str, str], Number] = defaultdict(int)
    for (job, machine), amount in assignment.items():
        totals[job.product, machine] += amount
    return totals


def _cause(
    text: str,
    jobs: Sequence[Job],
    machines: Iterable[str],
    amount: Number | None,
    signature: tuple[str, ...],
) -> Cause:
    return Cause(
        text,
        tuple(dict.fromkeys(job.name for job in jobs if job.kind == "order")),
        tuple(dict.fromkeys(job.name for job in jobs if job.kind == "accessory")),
        tuple(dict.fromkeys(job.product for job in jobs)),
        tuple(machines),
        amount,
        signature,
    )
