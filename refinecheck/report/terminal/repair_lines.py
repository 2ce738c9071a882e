"""A repair for people: how it came out, what it costs, and the changes to make."""

from collections.abc import Iterator

from refinecheck.auditing.explain.wording import day_list
from refinecheck.model.numbers import show
from refinecheck.repairing.days.goals import REPORTED_GOALS
from refinecheck.repairing.repair_result import RepairResult
from refinecheck.report.headlines import flags
from refinecheck.report.repair_changes import change_sections
from refinecheck.report.sections import Section
from refinecheck.report.terminal.audit_lines import audit_lines, with_assumptions
from refinecheck.report.terminal.lines import Line, figure_lines, most_of_each, section_lines
from refinecheck.text import counted, listed

# Topics share this many lines, so that a messy plan still fits on two screens.
_MOST_LINES = 32
_COLORS = {"unchanged": "green", "repaired": "green", "impossible": "red", "undecided": "yellow"}
_GOAL_WORDS = {
    "profit_lost": "profit lost",
    "units_moved": "units moved",
    "quotas_changed": "quotas changed",
}


def repair_lines(result: RepairResult) -> Iterator[Line]:
    yield Line(_headline(result), _COLORS[result.status])
    if result.envelope is None:
        yield Line()
        yield from audit_lines(result.audit)
    elif result.status == "repaired":
        yield from with_assumptions(result.audit, map(Line, _standing(result)))
        yield from figure_lines(_figures(result), label_width=22)
        yield from _change_lines(change_sections(result))
    else:
        yield from with_assumptions(result.audit)


def report_sections(result: RepairResult) -> list[Section]:
    """The same for a report, with every change on every day."""
    lines = [_headline(result)]
    if result.status == "repaired":
        lines += _standing(result)
        lines += (f"{label}: {figure}" for label, figure in _figures(result).items())
    return [Section("Repair", lines), *change_sections(result, every_day=True)]


def _headline(result: RepairResult) -> str:
    match result.status:
        case "unchanged":
            return "UNCHANGED: the plan is executable as it is."
        case "repaired":
            return "REPAIRED: with these changes the plan audits as executable."
        case "undecided":
            return "NO REPAIR FOUND: time ran out on the audit below. Try a longer --time-limit."
    if result.from_day == 1:
        return (
            "NO REPAIR EXISTS: even with no work, the initial molds break a rule before any day "
            "has the hours to take them off. Below is the audit of such a plan."
        )
    return (
        f"NO REPAIR EXISTS: --from-day {result.from_day} freezes "
        f"{day_list(range(1, result.from_day))} and the orders due by then, and that part is "
        "itself broken. Below is its audit; an earlier --from-day would let it change."
    )


def _standing(result: RepairResult) -> Iterator[str]:
    """How far the repair is known to be the least, on whose word, and under what."""
    shown = listed(_GOAL_WORDS[goal] for goal in result.least)
    rest = listed(_GOAL_WORDS[goal] for goal in REPORTED_GOALS if goal not in result.least)
    on_trust = any(getattr(result, goal) for goal in result.least)
    word = ", by the word of the HiGHS solver (no certificate)" if on_trust else ", as zero must be"
    if shown:
        yield f"It is the least in {shown}{word}."
    if rest:
        yield f"It is not proved least in {rest}: {result.reason}."
    if switches := flags(result.audit.evidence.options):
        yield f"It was made for {listed(switches)}: audit it with the same options."
    if result.snapped:
        yield f"Solver noise was first rounded out of {counted(result.snapped, 'value')}."


def _figures(result: RepairResult) -> dict[str, str]:
    return {
        "Profit lost": show(result.profit_lost),
        "Units moved": show(result.units_moved),
        "Quotas changed": show(result.quotas_changed),
        "Mold days changed": show(len(result.mold_changes)),
    }


def _change_lines(sections: list[Section]) -> Iterator[Line]:
    sizes = [len(section.lines) for section in sections]
    shown = most_of_each(sizes, _MOST_LINES)
    for title, lines in sections:
        rest = [f"... and {len(lines) - shown:,} more"] if len(lines) > shown else []
        yield from section_lines(Section(title, [*lines[:shown], *rest]))
    if any(size > shown for size in sizes):
        yield Line()
        yield Line("For every change, add --report FILE.html or --json.")
