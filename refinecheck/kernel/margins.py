"""Checks `margins.json`: how much a plan is said to survive, or what breaks it."""

from typing import Any

from .basics import number, require
from .day_margins import DayMargins
from .run_margins import RunMargins

_AUDITS = {"survives": "executable", "undecided": "executable", "breaks": "infeasible"}


def check_margins(claims: Any, parsed: dict[str, Any], plan: DayMargins | RunMargins) -> None:
    """For a bundle whose audit has been checked."""
    require(claims["format"] == "refinecheck-margins/1", "the margins' format is unknown")
    verdict = parsed["summary.json"]["verdict"]
    if "any" not in claims:
        require(verdict == "executable", f"a plan that is {verdict} has no margins")
        require(
            set(claims) == {"format", "machines", "days", "runs"}, "a margin is of no known kind"
        )
        plan.check(claims)
        return
    most, hours = claims["any"], number(claims["hours"])
    require(type(most) is int and most >= 1 and hours >= 0, "the gate's numbers are out of range")
    require(
        _AUDITS[claims["verdict"]] == verdict,
        f"the gate's verdict is not that of a plan that is {verdict}",
    )
    if claims["verdict"] == "survives":
        plan.check_survival(claims)
    elif claims["verdict"] == "breaks":
        machines, downtime = claims["machines"], parsed["options.json"]["downtime"]
        added = [{"machine": machine, "day": claims["day"], "hours": hours} for machine in machines]
        few = 0 < len(machines) == len(set(machines)) <= most
        require(
            few and downtime[-len(added) :] == added, "the gate does not ask about this downtime"
        )
