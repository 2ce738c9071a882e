"""A run list's answer in words, for the terminal, the page and the workbook alike."""

from collections.abc import Iterator
from itertools import groupby

from refinecheck.auditing.explain.wording import capitalized, units
from refinecheck.auditing.runs.clock_words import duration
from refinecheck.auditing.runs.lateness import lateness_sentence
from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.report.headlines import flags
from refinecheck.report.sections import Section
from refinecheck.text import counted, listed

_STATUS_WORDS = {
    "greedy": "timed by the greedy rule",
    "exact": "timed by the exact search, as the greedy rule misses a limit",
    "infeasible": "proved to have no timetable",
    "undecided": "not settled",
}
_FORECAST = "Dates are a forecast, in which every step starts as early as it can."


def run_verdict_sentence(result: RunListResult) -> str:
    """What follows the verdict's own word."""
    match result.verdict:
        case "invalid":
            rules = dict.fromkeys(violation.rule for violation in result.violations)
            return f"the run list breaks {counted(len(rules), 'rule')}: {listed(rules)}."
        case "infeasible":
            return lateness_sentence(result.evidence)
        case "undecided":
            reason = result.evidence.timing.reason
            return f"the run list was not settled: {reason}. This is not a pass."
    late = len(result.late_orders)
    but = f" {counted(late, 'order is', 'orders are')} late, as allowed." if late else ""
    return f"the run list is valid, and has a timetable.{but}"


def run_conditions(result: RunListResult) -> Iterator[str]:
    """How the runs came out, and everything that the verdict was given under."""
    options, campaigns = result.evidence.options, result.evidence.timing.workload.campaigns
    runs = counted(sum(len(campaign.tasks) for campaign in campaigns), "run")
    machines = counted(len({campaign.machine for campaign in campaigns}), "machine")
    yield f"{runs} on {machines}: {_STATUS_WORDS[result.status]}."
    if result.timetable is None:
        yield _FORECAST
    given = flags(result.evidence.given_options)
    if options.downtime:
        given.append(f"{counted(len(options.downtime), 'row')} of downtime")
    if given:
        yield f"Audited with {listed(given)}."
    if result.evidence.envelope:
        yield "Each quota is a run within its day, named by its place in production, from 1."
    if (evidence := result.evidence).moves:
        yield (
            f"Snapped {counted(len(evidence.moves), 'value')} to remove noise; the largest move is"
            f" {units(evidence.largest_move)}, and the most taken off one day's quotas is"
            f" {units(evidence.most_off_a_day)}."
        )
    if result.timetable is not None and result.overruns:
        run, hours = max(result.overruns, key=lambda overrun: overrun.hours)
        late, most = counted(len(result.overruns), "run"), duration(hours)
        yield f"It needs the slip: the typed end is passed in {late}, by up to {most} (run {run})."


def listed_findings(result: RunListResult) -> Iterator[Section]:
    """Each broken rule, and then the late orders."""
    for kind, group in groupby(result.findings, lambda finding: finding.kind):
        texts = [finding.text for finding in group]
        if kind == "late":
            title = "Late orders" if result.timetable is not None else "Orders forecast to be late"
            yield Section(f"{title}: {len(texts):,}", texts)
        elif kind != result.status:
            yield Section(f"Rule {kind}: {counted(len(texts), 'violation')}", texts)


def cause(result: RunListResult) -> Section | None:
    title = "Why" if result.verdict == "infeasible" else "What the greedy rule misses"
    if result.verdict == "invalid" and result.status == "infeasible":
        title = "Why it has no timetable either"
    return Section(title, result.account.sentences) if result.chain else None


def what_to_do(result: RunListResult) -> Section:
    """Only changes that were audited are called enough."""
    changes = result.account.changes
    if changes.enough:
        title = "Enough, each by itself" if len(changes.enough) > 1 else "Enough by itself"
        untried = ["There was no time to try other changes, or smaller ones."] * changes.cut_short
        texts = [f"{capitalized(text)}." for text in result.account.suggestions]
        return Section(title, [*texts, *untried])
    repair = "To change several things at once, use refinecheck repair."
    step = {
        "executable": "This plan can run as it now stands.",
        "invalid": "Mend the broken rules: no timing can.",
        "undecided": "Audit again with a longer --time-limit.",
        "infeasible": f"None of the single changes that were tried is enough. {repair}",
    }[result.verdict]
    if changes.cut_short:
        step = f"No single change was confirmed in the time that the audit spends on them. {repair}"
    return Section("Do first", [step])
