"""An explanation for every day that is infeasible, or that only the exact solver refined."""

from refinecheck.explain.bottlenecks import bottlenecks
from refinecheck.explain.causes import bottleneck_cause
from refinecheck.explain.conflicts import conflict_cause
from refinecheck.explain.explanation import Explanation
from refinecheck.explain.missteps import greedy_missteps
from refinecheck.explain.setting import Setting
from refinecheck.explain.suggestions import suggest
from refinecheck.progress import Progress
from refinecheck.refine.days import DayResult
from refinecheck.solvers.deadline import Deadline

MOST_SECONDS_TO_EXPLAIN = 10


def explain_days(
    setting: Setting, deadline: Deadline, progress: Progress
) -> dict[int, Explanation]:
    days = setting.evidence.days
    explanations = {
        d.day: Explanation(tuple(greedy_missteps(d))) for d in days if d.status == "exact"
    }
    infeasible = [day for day in days if day.status == "infeasible"]
    for turn, day in enumerate(infeasible):
        progress(f"Explaining day {day.day}")
        # Most days need far less than an equal share, so a hard one may take a few.
        fraction = 4 / (len(infeasible) - turn + 3)
        share = deadline.share(fraction, at_most=MOST_SECONDS_TO_EXPLAIN)
        explanations[day.day] = _explain_infeasible(day, setting, share)
    return dict(sorted(explanations.items()))


def _explain_infeasible(result: DayResult, setting: Setting, deadline: Deadline) -> Explanation:
    if result.linked:
        return Explanation((conflict_cause(result.linked, setting, deadline),))
    found = bottlenecks(result, deadline.share(0.6))
    causes = tuple(bottleneck_cause(result.problem, one, setting) for one in found)
    return Explanation(causes, suggest(result.problem, found, setting, deadline))
