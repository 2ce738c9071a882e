"""The largest share by which a day's work, and its quotas, can grow together."""

from refinecheck.auditing.margins.rows import DayMargin, Shown
from refinecheck.auditing.margins.running_plan import RunningPlan
from refinecheck.model.day import Day
from refinecheck.model.numbers import Number, divide
from refinecheck.refine.days.trial import Amount, Shares, Trial, changed
from refinecheck.rules.linear import Values
from refinecheck.solvers.deadline import NEVER, Deadline


def day_margin(plan: RunningPlan, day: int, deadline: Deadline) -> Shown[DayMargin]:
    """Found as the least share of every machine's time in which the work fits as it is."""

    def busiest(part: Day) -> Number:
        used = ((plan.loads.get((m, day), 0), seconds) for m, seconds in part.seconds.items())
        return max(divide(load, seconds) for load, seconds in used if seconds)

    parts = {id(part): part for part in plan.parts(day).values()}.values()
    tightest, shares = Amount(), Shares()
    enough: Number = 0
    for share, part in sorted(((busiest(part), part) for part in parts), key=lambda one: -one[0]):
        if share > tightest.at_least:
            limits: Values = {("time", m, day): s for m, s in part.seconds.items() if s}
            found = Trial((part,)).least_needed(
                limits, NEVER if part.divisible else deadline, share
            )
            tightest = max(tightest, found, key=lambda one: one.at_least)
            if found.shares is not None and found.at_most and found.at_most < share:
                share = found.at_most
                shares |= changed(found.shares, plan.shares)
        enough = max(enough, share)
    at_most = divide(1, tightest.at_least) - 1 if tightest.at_least else None
    return Shown(DayMargin(day, divide(1, enough) - 1, at_most), shares, tightest.proof)
