"""A repair in a few sentences and figures: how it came out, how far it is least, what it costs."""

from collections.abc import Iterator

from refinecheck.auditing.explain.wording import day_list, units
from refinecheck.model.numbers import Number, show
from refinecheck.repairing.repair_result import OUT_OF_TIME, Alternative, RepairResult
from refinecheck.report.headlines import flags
from refinecheck.report.repair_changes import change_sections
from refinecheck.report.sections import REPAIR_TITLE, Section
from refinecheck.text import counted, listed


def report_sections(result: RepairResult) -> list[Section]:
    """For a page or a workbook, with every change on every day."""
    lines = [headline(result)]
    if result.status == "repaired":
        lines += (*advice(result), *standing(result))
        lines += (f"{label}: {figure}" for label, figure in figures(result).items())
    return [Section(REPAIR_TITLE, lines), *change_sections(result, every_day=True)]


def headline(result: RepairResult) -> str:
    match result.status:
        case "unchanged":
            return "UNCHANGED: the plan is executable as it is."
        case "repaired":
            return "REPAIRED: with these changes the plan audits as executable."
        case "undecided" if result.reason == OUT_OF_TIME:
            return "NO REPAIR FOUND: time ran out on the audit below. Try a longer --time-limit."
        case "undecided":
            return f"NO REPAIR FOUND: the audit below is undecided, as {result.reason}."
    if result.frozen_until:
        return (
            f"NO REPAIR EXISTS: the runs that end by {str(result.frozen_until).replace('T', ' ')} "
            "are frozen, and cannot have run as typed. Below is their audit; an earlier --from "
            "would let them change."
        )
    instance = result.audit.instance
    if result.from_day == 1:
        return (
            f"NO REPAIR EXISTS: the initial molds break a rule, and {instance.day_name(1)} does "
            "not have the hours to change them. Below is the plan's audit."
        )
    return (
        f"NO REPAIR EXISTS: --from-day {instance.date_of(result.from_day) or result.from_day} "
        f"freezes {day_list(instance, range(1, result.from_day))}, and what is frozen cannot run. "
        "Below is its audit; an earlier --from-day would let it change."
    )


def advice(result: RepairResult) -> Iterator[str]:
    """What the planner may want to do otherwise."""
    yield from (f"Warning: {warning}" for warning in result.warnings)
    for other in result.alternatives:
        if result.envelope is None:
            yield f"With {other.option} there is a repair, which loses {_loss(other)}."
        else:
            loss = _amount(result.profit_lost, result.units_lost)
            yield f"With {other.option} a repair loses {_loss(other)}. This one loses {loss}."


def _loss(other: Alternative) -> str:
    late = f", with {units(other.late_units)} late" if other.late_units else ""
    return _amount(other.profit_lost, other.units_lost) + late


def _amount(profit: Number | None, lost_units: Number) -> str:
    if not profit and not lost_units:
        return "nothing"
    return units(lost_units) if profit is None else f"{show(profit)} of profit"


def standing(result: RepairResult) -> Iterator[str]:
    """The goal, how far the repair is known to be the least, on whose word, and under what."""
    first, *later = (goal.replace("_", " ") for goal in result.goals)
    if result.profit_lost is None:
        if "units_moved" in result.goals:
            later.insert(later.index("units moved"), "changeovers added")
        yield f"Goal, as not every order has a price: the fewest {first}, then {listed(later)}."
    else:
        yield f"Goal: the least {first}, then {listed(later)}."
    on_trust = result.least[len(result.proved_least) :]
    if on_trust:
        none_better = f"HiGHS finds no repair that does better on {_named(on_trust)}"
        yield f"With these options, {none_better}: its word, not a proof."
    if rest := result.goals[len(result.least) :]:
        yield f"A repair that does better on {_named(rest)} may exist: {result.reason}."
    if switches := flags(result.audit.evidence.options):
        yield f"It was made for {listed(switches)}: audit it with the same options."
    if result.snapped:
        yield f"Solver noise was first rounded out of {counted(result.snapped, 'value')}."


def _named(goals: tuple[str, ...]) -> str:
    return listed((goal.replace("_", " ") for goal in goals), joiner="or")


def figures(result: RepairResult) -> dict[str, str]:
    found = {} if result.profit_lost is None else {"Profit lost": result.profit_lost}
    found["Units lost"] = result.units_lost
    if "lateness" in result.goals:
        found["Unit-days late"] = result.lateness
    if "runs_changed" in result.goals:
        found["Runs changed"] = result.runs_changed
    else:
        found["Units moved"] = result.units_moved
        found["Quotas changed"] = result.quotas_changed
        found["Mold days changed"] = len(result.mold_changes)
    return {label: show(figure) for label, figure in found.items()}
