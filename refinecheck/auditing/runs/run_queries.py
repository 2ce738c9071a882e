"""A run list's two questions as SMT-LIB, for any solver to answer again."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from pathlib import Path

from refinecheck.auditing.runs.run_evidence import RunEvidence
from refinecheck.files.writing.atomic import SIGNATURE, export_files
from refinecheck.model.numbers import divide
from refinecheck.refine.runs.campaigns import Campaign, Holder, Lag, Resource
from refinecheck.refine.runs.search.requirements import Requirement, requirements
from refinecheck.refine.runs.work_clock import WorkClock
from refinecheck.rules.linear import System
from refinecheck.solvers.smtlib import numeral, readable_query, symbol


def write_run_smt(folder: Path, evidence: RunEvidence) -> None:
    title, rules = f"{SIGNATURE}. sat means that the run list is valid.", evidence.rules
    queries = {
        "validity.smt2": readable_query(title, System(()), rules.rows, rules.values),
        "runs.smt2": "\n".join([*_timetable_query(evidence), ""]),
    }
    export_files(folder, "*.smt2", queries)


def _timetable_query(evidence: RunEvidence) -> Iterator[str]:
    workload = evidence.timing.workload
    campaigns = workload.campaigns
    yield f"; {SIGNATURE}. sat means that the run list has a timetable."
    yield "; In a name, %XX stands for a byte of UTF-8, as in a URL."
    yield f"; Time is in ticks, {workload.ticks_per_second} to a second."
    yield "; A campaign goes by its first run. Its start counts its machine's working time."
    yield "(set-logic QF_LRA)"
    yield "(define-fun larger ((a Real) (b Real)) Real (ite (> a b) a b))"
    yield "(define-fun smaller ((a Real) (b Real)) Real (ite (< a b) a b))"
    contested = {campaigns[index].clock for _, _, held in workload.resources for index, _ in held}
    clocks = {clock: n for n, clock in enumerate(dict.fromkeys(c.clock for c in campaigns))}
    for clock in filter(contested.__contains__, clocks):
        for name, sense in (("resumes", "<"), ("finishes", "<=")):
            yield f"(define-fun {name}{clocks[clock]} ((work Real)) Real {_moment(clock, sense)})"
    for index, campaign in enumerate(campaigns):
        start = _start(campaign)
        yield f"(declare-const {start} Real)"
        yield f"(assert (<= {numeral(campaign.earliest)} {start} {numeral(campaign.latest)}))"
        if campaign.follows:
            yield f"(assert (<= {_after(campaigns[index - 1], campaigns[index - 1].end)} {start}))"
    for resource in workload.resources:
        yield from _resource_lines(resource, campaigns, clocks)
    yield from map(_requirement, requirements(workload, evidence.claims))
    yield "(check-sat)"


def _resource_lines(
    resource: Resource, campaigns: Sequence[Campaign], clocks: dict[WorkClock, int]
) -> Iterator[str]:
    """When each holder starts, fewer than the capacity of the others have it."""
    spans: dict[Holder, tuple[str, str, int, int]] = {}
    for holder in resource.holders:
        campaign = campaigns[holder.campaign]
        clock, number = campaign.clock, clocks[campaign.clock]
        takes, frees = (symbol((verb, resource.kind, campaign.name)) for verb in ("takes", "frees"))
        since = "0.0" if campaign.stays_on else f"(resumes{number} {_start(campaign)})"
        yield f"(define-fun {takes} () Real {since})"
        yield f"(define-fun {frees} () Real (finishes{number} {_after(campaign, holder.release)}))"
        first = 0 if campaign.stays_on else clock.resumes(campaign.earliest)
        spans[holder] = takes, frees, first, clock.finishes(holder.release.at(campaign.latest))
    for holder, (takes, _, first, last) in spans.items():
        overlaps = [
            f"(and (<= {since} {takes}) (< {takes} {until}))"
            for other, (since, until, opens, closes) in spans.items()
            if opens < last and first < closes
            if campaigns[other.campaign].machine != campaigns[holder.campaign].machine
        ]
        if resource.capacity == 1:
            yield from (f"(assert (not {overlap}))" for overlap in overlaps)
        else:
            count = _sum([f"(ite {overlap} 1.0 0.0)" for overlap in overlaps])
            yield f"(assert (< {count} {numeral(resource.capacity)}))"


def _requirement(requirement: Requirement) -> str:
    made: dict[str | None, list[str]] = {}
    for campaign, tasks in requirement.makers.values():
        limit = numeral(campaign.clock.worked(requirement.moment))
        for task in tasks:
            work = f"(smaller {numeral(task.work)} (- {limit} {_after(campaign, task.begins)}))"
            rate = numeral(divide(task.quantity, task.work))
            made.setdefault(task.order, []).append(f"(* {rate} (larger 0.0 {work}))")
    counted = [
        f"(larger 0.0 (- {_sum(terms)} {numeral(requirement.reserved.get(order or '', 0))}))"
        for order, terms in made.items()
    ]
    return f"(assert (>= {_sum(counted)} {numeral(requirement.owed)}))"


def _moment(clock: WorkClock, sense: str) -> str:
    """The moment at so much work, as a search through the working spans."""
    starts = [start for start, _ in clock.spans] + [clock.reach]
    before = [0, *accumulate(end - start for start, end in clock.spans)]

    def among(first: int, last: int) -> str:
        if first == last:
            return f"(+ work {numeral(starts[first] - before[first])})"
        middle = (first + last + 1) // 2
        test = f"({sense} work {numeral(before[middle])})"
        return f"(ite {test} {among(first, middle - 1)} {among(middle, last)})"

    return among(0, len(clock.spans))


def _start(campaign: Campaign) -> str:
    return symbol(("start", campaign.name))


def _after(campaign: Campaign, lag: Lag) -> str:
    later = f"(+ {_start(campaign)} {numeral(lag.work)})"
    return (
        later
        if campaign.earliest + lag.work >= lag.floor
        else f"(larger {later} {numeral(lag.floor)})"
    )


def _sum(terms: list[str]) -> str:
    return f"(+ {' '.join(terms)})" if len(terms) > 1 else "".join(terms) or "0.0"
