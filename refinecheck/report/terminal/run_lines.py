"""A run list's audit for the terminal: the verdict, the late orders, and what causes them."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from refinecheck.auditing.explain.wording import dated_days, units
from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.auditing.runs.run_violations import run_violation_message
from refinecheck.model.instance import Instance
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, show, show_hours
from refinecheck.refine.runs.chain import CriticalChain
from refinecheck.refine.runs.deliveries import LateOrder
from refinecheck.report.headlines import flags
from refinecheck.report.sections import Section
from refinecheck.report.terminal.lines import Line, section_lines
from refinecheck.text import counted, listed

_MOST_LINES = 8
_STATUS_WORDS = {
    "greedy": "timed by the greedy rule",
    "exact": "timed by the exact search, as the greedy rule misses a limit",
    "infeasible": "proved to have no timetable",
    "undecided": "not settled in the time allowed",
}


def run_verdict_sentence(result: RunListResult) -> str:
    """What follows the verdict's own word."""
    match result.verdict:
        case "invalid":
            rules = dict.fromkeys(violation.rule for violation in result.violations)
            return f"the run list breaks {counted(len(rules), 'rule')}: {listed(rules)}."
        case "infeasible":
            return "the run list has no timetable."
        case "undecided":
            return "time ran out before the run list was settled. This is not a pass."
    return "the run list is valid, and has a timetable."


def run_conditions(result: RunListResult) -> Iterator[str]:
    """How the runs came out, and everything that the verdict was given under."""
    options, campaigns = result.evidence.options, result.evidence.timing.workload.campaigns
    runs = counted(sum(len(campaign.tasks) for campaign in campaigns), "run")
    machines = counted(len({campaign.machine for campaign in campaigns}), "machine")
    yield f"{runs} on {machines}: {_STATUS_WORDS[result.status]}."
    given = flags(result.evidence.given_options)
    if options.slip != 1:
        given.append(f"--slip {'all' if options.slip == 'all' else show(options.slip)}")
    if options.downtime:
        given.append(f"{counted(len(options.downtime), 'row')} of downtime")
    if given:
        yield f"Audited with {listed(given)}."
    if result.evidence.envelope:
        yield "Each quota is a run within its day, named by its place in production, from 1."
    if result.timetable is not None and result.overruns:
        run, hours = max(result.overruns, key=lambda overrun: overrun.hours)
        late, most = counted(len(result.overruns), "run"), show_hours(hours * SECONDS_PER_HOUR)
        yield f"It needs the slip: the typed end is passed in {late}, by up to {most} (run {run})."


def run_findings(result: RunListResult) -> Iterator[Line]:
    plant, instance = result.evidence.plant, result.instance
    for rule, group in groupby(sorted(result.violations, key=lambda v: v.rule), lambda v: v.rule):
        messages = [run_violation_message(plant, violation) for violation in group]
        yield from _section(f"Rule {rule}: {counted(len(messages), 'violation')}", messages)
    title = "Late orders" if result.timetable is not None else "Orders forecast to be late"
    if late := [_late(instance, order) for order in result.late_orders]:
        yield from _section(f"{title}: {len(late):,}", late)
    elif result.verdict == "infeasible":
        yield from (Line(), Line("No order is forecast to be late."))
    if result.chain and result.chain.miss.run:
        how = "Even with no waiting" if result.chain.unavoidable else "By the greedy rule"
        yield from _section(
            f"{how} for setters or molds", _chain(instance, result.chain)[-_MOST_LINES:]
        )


def _section(title: str, lines: Sequence[str]) -> Iterator[Line]:
    if len(lines) > _MOST_LINES:
        lines = [*lines[: _MOST_LINES - 1], "For the rest, add --json."]
    return section_lines(Section(title, lines))


def _late(instance: Instance, late: LateOrder) -> str:
    finish = (
        f"is complete on {dated_days(instance, [late.finish])}"
        if late.finish
        else "is never complete"
    )
    return f"{late.order} is due on day {late.due} and {finish}: {units(late.late_units)} late."


def _chain(instance: Instance, chain: CriticalChain) -> list[str]:
    def when(hours: Number | None) -> str:
        return (
            "never"
            if hours is None
            else str(instance.clock.moment(round(hours * 60) * 60)).replace("T", " ")
        )

    lines = [
        f"{link.machine}: {'the changeover for ' * (link.step == 'changeover')}run {link.run}"
        f" takes {show(link.work)} h, from {when(link.start)} to {when(link.end)}."
        + (f" It waits for the {link.waits_for}." if link.waits_for in ("setter", "mold") else "")
        for link in chain.links
    ]
    kind, limit, run, order, product, short = chain.miss
    misses = {
        "deadline": f"Order {order} lacks {units(short or 0)} of {product} at {when(limit)}.",
        "end": f"Run {run} must end by {when(limit)}.",
        "horizon": f"The horizon ends at {when(limit)}.",
        "copies": f"Run {run}'s mold is the initial_mold of more machines than it has copies.",
    }
    return [*lines, misses[kind]]
