"""A day's work, and the checks of its greedy trace and its schedule."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from .basics import Key, Number, Refused, bounded, number, require, times
from .plan import Plan

Allocations = dict[tuple[Key, str], Number]  # by job and machine; a job is (kind, name)


def jobs_by_day(plan: Plan) -> dict[int, dict[Key, Number]]:
    """Each working day's jobs and their units, in the order that the greedy rule takes them."""
    orders = sorted(
        plan.orders.values(), key=lambda row: (row["due"], -row.get("unmet_penalty", 0))
    )
    turns = [("order", row["order"]) for row in orders] + [("accessory", f) for f in plan.part_of]
    turn = {job: index for index, job in enumerate(turns)}
    work = [
        (day, turn[kind, name], units)
        for kind, cells in (("order", "fulfillment"), ("accessory", "produced"))
        for (name, day), units in plan.cells[cells].items()
        if units > 0 and (kind, name) in turn
    ]
    days: dict[int, dict[Key, Number]] = {}
    for day, index, units in sorted(work):
        days.setdefault(day, {})[turns[index]] = units
    return days


class Day:
    def __init__(self, plan: Plan, day: int, jobs: dict[Key, Number]) -> None:
        self.plan, self.day, self.jobs = plan, day, jobs
        self.seconds = {machine: plan.available[machine][day] for machine in plan.machines}
        self.rates = {machine: plan.rates[machine][day] for machine in plan.machines}
        # By product, each machine that may take it, as listed, and its quota (None if pooled).
        self.routes: dict[str, dict[str, Number | None]] = defaultdict(dict)
        for machine in plan.machines:
            for product in plan.makes[machine][day]:
                quota = None if plan.pool else plan.cells["quota"].get((machine, product, day), 0)
                if quota is None or quota > 0:
                    self.routes[product][machine] = quota

    def product(self, job: Key) -> Any:
        kind, name = job
        return self.plan.orders[name]["product"] if kind == "order" else self.plan.part_of[name]


class Ledger:
    """What allocations leave of a day. It refuses any allocation that is not executable."""

    def __init__(self, day: Day) -> None:
        self.day, self.work, self.seconds = day, dict(day.jobs), dict(day.seconds)
        self.quota = {product: dict(routes) for product, routes in day.routes.items()}
        self.allocations: Allocations = {}

    def allocate(
        self, job: Key, machine: str, units: Number
    ) -> tuple[Number, Number | None, Number]:
        """Returns the residuals of the job, of the quota and of the machine's time."""
        plan = self.day.plan
        if job not in self.work or (job, machine) in self.allocations:
            raise Refused(f"{job[1]} has no such work on this day")
        product = self.day.product(job)
        if machine not in self.day.routes[product]:
            raise Refused(f"compatibility: {machine} cannot make {product}, or has no quota for it")
        if units <= 0 or (plan.whole_units and units.denominator != 1):
            raise Refused(f"nonnegativity: {units} is not a positive amount that the options allow")
        if plan.no_split and self.work[job] != self.day.jobs[job]:
            raise Refused(f"{job[1]} is split between machines")
        self.allocations[job, machine] = units
        work = self.work[job] = self.work[job] - units
        quota = self.quota[product][machine]
        quota = self.quota[product][machine] = None if quota is None else quota - units
        self.seconds[machine] -= times(units, self.day.rates[machine][product])
        seconds = self.seconds[machine]
        for name, left in zip(_INVARIANTS, (work, quota, seconds), strict=True):
            if left is not None and bounded(left).numerator < 0:
                raise Refused(f"nonnegativity: {job[1]} on {machine} leaves {left} of the {name}")
        return work, quota, seconds


_INVARIANTS = ("fulfillment", "quota", "capacity")


def check_trace(day: Day, steps: list[Any], papers_rule: bool = True) -> Ledger:
    """Replay a trace. Another policy's is held to the invariants, but not to the rule's choices."""
    ledger = Ledger(day)
    prescribed = _greedy_steps(ledger) if papers_rule else iter(())
    for count, step in enumerate(steps, 1):
        try:
            due = next(prescribed, None)
            kind = "order" if "order" in step else "accessory"
            taken = (kind, step[kind]), step["machine"], number(step["amount"])
            for name, left in zip(_INVARIANTS, ledger.allocate(*taken), strict=True):
                stated = step["residual"][name]
                if (stated if stated is None else number(stated)) != left:
                    raise Refused(f"the {name} invariant fails: {left} is left, not {stated}")
            if step["step"] != count or (papers_rule and (*taken, step["limit"]) != due):
                raise Refused(f"the greedy rule prescribes {due or 'no further step'}")
        except Refused as refusal:
            raise Refused(f"trace step {count}: {refusal}") from None
    if due := next(prescribed, None):
        raise Refused(f"trace step {len(steps) + 1} is missing: the greedy rule prescribes {due}")
    return ledger


def _greedy_steps(ledger: Ledger) -> Iterator[tuple[Key, str, Number, str]]:
    """The step that the rule prescribes, each time, for the ledger as it then stands."""
    day, plan = ledger.day, ledger.day.plan
    for job in day.jobs:
        product = day.product(job)
        while work := ledger.work[job]:
            least = max(1 if plan.whole_units else 0, work if plan.no_split else 0)
            best: str | None = None
            rank: Key = ()
            for machine, quota in ledger.quota.get(product, {}).items():
                seconds = ledger.seconds[machine]
                if quota == 0 or seconds == 0 or (quota is not None and quota < least):
                    continue
                if least and least * day.rates[machine][product] > seconds:
                    continue
                if (standing := (plan.makes[machine][day.day][product], seconds)) > rank:
                    best, rank = machine, standing
            if best is None or work < least:
                break
            quota, rate = ledger.quota[product][best], day.rates[best][product]
            units, limit = (work, "order") if quota is None or work <= quota else (quota, "quota")
            if times(units, rate) > ledger.seconds[best]:
                units, limit = Fraction(ledger.seconds[best]) / rate, "capacity"
            yield job, best, units // 1 if plan.whole_units else units, limit


def check_schedule(day: Day, allocations: Allocations) -> None:
    ledger = Ledger(day)
    for (job, machine), units in allocations.items():
        ledger.allocate(job, machine, units)
    for job, left in ledger.work.items():
        require(left == 0, f"the schedule leaves {left} of {job[1]} unmade")
