"""Leaves undecided the failures that may be due to a family mold alone.

An envelope counts each part of a family mold separately. That only overstates the work, so a pass
stands, and so does a failure that does not rest on such a sum.
"""

from collections import defaultdict
from dataclasses import replace

from refinecheck.auditing.evidence import Doubt, Evidence
from refinecheck.model.numbers import Number, show_hours
from refinecheck.model.tooling import Tooling
from refinecheck.refine.days.statuses import DayResult, refine_days
from refinecheck.rules.rule import Violation
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.exact.outcome import Refuted, Undecided
from refinecheck.solvers.exact.proofs import Proof, cited_rows
from refinecheck.text import listed

_MOST_NAMES = 4
_BY_THE_SHOT = Undecided(
    "the work does not fit, but days count each part of a family mold separately, and that alone"
    " may be why; --as-runs makes the parts together"
)


def without_family_failures(evidence: Evidence, deadline: Deadline) -> Evidence:
    tooling, conflict = evidence.tooling, evidence.conflict
    quotas = {(r.machine, r.product, r.day): r.quantity for r in evidence.envelope.production or ()}
    doubts = [_overload_by_the_shot(tooling, quotas, broken) for broken in evidence.violations]
    days = [_day_by_the_shot(tooling, day, deadline) for day in evidence.days]
    if conflict and _adds_up_a_family(tooling, conflict.proof):
        at = min(range(len(days)), key=lambda i: abs(days[i].day - conflict.last_day))
        days[at] = days[at] if days[at].proof else days[at].settled_as(_BY_THE_SHOT)
        evidence = replace(evidence, conflict=None)
    return replace(
        evidence,
        violations=tuple(
            v for v, doubt in zip(evidence.violations, doubts, strict=True) if not doubt
        ),
        days=tuple(days),
        doubts=tuple(filter(None, doubts)),
    )


def _overload_by_the_shot(
    tooling: Tooling, quotas: dict[tuple[str, str, int], Number], broken: Violation
) -> Doubt | None:
    """An overload that would go, were only a shot's longest part counted."""
    if broken.rule != "capacity":
        return None
    machine, day = broken.place.values()
    rates = tooling.at(machine, day).rates
    parts = {
        product: quota * rates[product]
        for product in tooling.family_products(machine, day)
        if (quota := quotas.get((machine, product, day), 0)) > 0
    }
    together = broken.left - sum(parts.values()) + max(parts.values(), default=0)
    if together > broken.right:
        return None
    message = (
        f"{machine} has {show_hours(broken.left)} of quotas in {show_hours(broken.right)}, but one"
        f" shot makes {listed(parts, _MOST_NAMES)}, which together take {show_hours(together)}."
        " Days count each part separately: use --as-runs."
    )
    return Doubt("family", message, (machine,), day)


def _day_by_the_shot(tooling: Tooling, result: DayResult, deadline: Deadline) -> DayResult:
    """The day with a proof that holds however shots are counted, or else undecided."""
    if not result.proof or not _adds_up_a_family(tooling, result.proof):
        return result
    day = result.problem
    products = dict.fromkeys(job.product for job in day.jobs)
    families = [set(tooling.family_products(m, day.number)) for m in day.machines()]
    tried = []
    for first in () if result.linked else products:
        apart = {first}  # as many products as can be, of which no shot makes two
        for product in products:
            if not any(product in family and family & apart for family in families):
                apart.add(product)
        if apart not in tried:
            tried.append(apart)
            jobs = (job for job in day.jobs if job.product in apart)
            [part] = refine_days([day.only(jobs)], deadline.share(0.25))
            if part.proof:
                return result.settled_as(Refuted(part.proof))
    return result.settled_as(_BY_THE_SHOT)


def _adds_up_a_family(tooling: Tooling, proof: Proof) -> bool:
    """Whether the proof cites a machine's time, and the need for two parts of its one shot."""
    plant, needed, limits = tooling.plant, defaultdict(set), []
    for name in cited_rows(proof):
        match name:
            case ("production-cover" | "accessory-supply", product, day):
                needed[day].add(product)
            case ("work", "order", str(order), day):
                needed[day].add(plant.orders[order].product)
            case ("work", "accessory", str(user), day):
                needed[day].add(plant.part_of[user])
            case ("time" | "capacity", str(machine), int(day)):
                limits.append((machine, day))
    return any(len(needed[d].intersection(tooling.family_products(m, d))) > 1 for m, d in limits)
