"""An explanation for every day that is infeasible, or that only the exact solver refined."""

from refinecheck.auditing.explain.bottlenecks import bottlenecks
from refinecheck.auditing.explain.causes import bottleneck_cause
from refinecheck.auditing.explain.conflict_sentences import conflict_cause
from refinecheck.auditing.explain.day_facts import DayFacts
from refinecheck.auditing.explain.explanation import Explanation
from refinecheck.auditing.explain.failure import Failure
from refinecheck.auditing.explain.missteps import greedy_missteps
from refinecheck.auditing.explain.suggestions import suggest
from refinecheck.auditing.explain.wording import how_short
from refinecheck.refine.days.exact import solve_day
from refinecheck.refine.days.optimum import units_short
from refinecheck.refine.days.statuses import DayResult
from refinecheck.refine.days.trial import Amount, changed, shares_of
from refinecheck.rules.linear import System
from refinecheck.solvers.deadline import Deadline, Progress

MOST_SECONDS_TO_EXPLAIN = 10


def explain_days(facts: DayFacts, deadline: Deadline, progress: Progress) -> dict[int, Explanation]:
    days = facts.evidence.days
    explanations = {day.day: _explain_exact(day) for day in days if day.status == "exact"}
    infeasible = [day for day in days if day.status == "infeasible"]
    for turn, day in enumerate(infeasible):
        progress(f"Explaining day {day.day}")
        # Most days need far less than an equal share, so a hard one may take a few.
        fraction = 4 / (len(infeasible) - turn + 3)
        share = deadline.share(fraction, at_most=MOST_SECONDS_TO_EXPLAIN)
        explanations[day.day] = _explain_infeasible(day, facts, share)
    return dict(sorted(explanations.items()))


def _explain_exact(result: DayResult) -> Explanation:
    return Explanation(tuple(greedy_missteps(result)), (), sum(result.trace.stranded.values()))


def _explain_infeasible(result: DayResult, facts: DayFacts, deadline: Deadline) -> Explanation:
    if result.linked:
        return _explain_linked(result, result.linked, facts, deadline)
    day = result.problem
    found, shares = bottlenecks(result, deadline.share(0.6))
    causes = [bottleneck_cause(day, one, facts) for one in found]
    at_most = units_short(day, day.jobs, shares)
    if causes and at_most > sum(one.at_most for one in found):
        whole_day = how_short(sum(one.at_least for one in found), at_most)
        causes[-1] = causes[-1]._replace(text=f"{causes[-1].text} The whole day is {whole_day}.")
    failure = Failure(result, [job for one in found for job in one.jobs], shares, facts)
    return Explanation(
        tuple(causes), suggest(failure, deadline), at_most, changed(shares, facts.shares)
    )


def _explain_linked(
    result: DayResult, conflict: System, facts: DayFacts, deadline: Deadline
) -> Explanation:
    """The schedule for the shortfall also shows that the days before this one can run."""
    day, parts = result.problem, facts.plant.part_of
    competing = facts.open_stock.accessory_parts[day.number].jobs
    jobs = [job for job in day.jobs if job.product in parts or job in competing]
    alone = solve_day(day, deadline.share(0.2))
    short = Amount()
    if isinstance(alone, dict):
        failure = Failure(result, jobs, shares_of(day, alone), facts)
        trial = failure.trial(day, short=jobs)
        short = trial.least_more([trial.short_row], deadline.share(0.6))
    cause = conflict_cause(conflict, short, facts, "that day's orders are ")
    if short.shares is None:
        doubt = " No schedule was found for the days before, so the fault may be earlier."
        return Explanation((cause._replace(text=cause.text + doubt * (day.number > 1)),))
    return Explanation(
        (cause,), suggest(failure, deadline), short.at_most, failure.evidence(short.shares)
    )
