"""An explanation for every day that is infeasible, or that only the exact solver refined."""

from refinecheck.auditing.explain.bottlenecks import bottlenecks
from refinecheck.auditing.explain.causes import bottleneck_cause
from refinecheck.auditing.explain.conflict_sentences import conflict_cause
from refinecheck.auditing.explain.day_facts import DayFacts
from refinecheck.auditing.explain.explanation import Explanation
from refinecheck.auditing.explain.missteps import greedy_missteps
from refinecheck.auditing.explain.suggestions import suggest
from refinecheck.refine.days.statuses import DayResult
from refinecheck.solvers.deadline import Deadline, Progress

MOST_SECONDS_TO_EXPLAIN = 10


def explain_days(facts: DayFacts, deadline: Deadline, progress: Progress) -> dict[int, Explanation]:
    days = facts.evidence.days
    explanations = {
        d.day: Explanation(tuple(greedy_missteps(d))) for d in days if d.status == "exact"
    }
    infeasible = [day for day in days if day.status == "infeasible"]
    for turn, day in enumerate(infeasible):
        progress(f"Explaining day {day.day}")
        # Most days need far less than an equal share, so a hard one may take a few.
        fraction = 4 / (len(infeasible) - turn + 3)
        share = deadline.share(fraction, at_most=MOST_SECONDS_TO_EXPLAIN)
        explanations[day.day] = _explain_infeasible(day, facts, share)
    return dict(sorted(explanations.items()))


def _explain_infeasible(result: DayResult, facts: DayFacts, deadline: Deadline) -> Explanation:
    if result.linked:
        return Explanation((conflict_cause(result.linked, facts, deadline),))
    found = bottlenecks(result, deadline.share(0.6))
    causes = tuple(bottleneck_cause(result.problem, one, facts) for one in found)
    return Explanation(causes, suggest(result.problem, found, facts, deadline))
