"""A repair for the terminal: how it came out, what it costs, and the changes to make."""

from collections.abc import Iterator

from refinecheck.repairing.repair_result import RepairResult
from refinecheck.report.repair_changes import change_sections
from refinecheck.report.repair_summary import advice, figures, headline, standing
from refinecheck.report.sections import Section
from refinecheck.report.terminal.audit_lines import audit_lines, with_assumptions
from refinecheck.report.terminal.lines import Line, figure_lines, most_of_each, section_lines

# Topics share this many lines, so that a messy plan still fits on two screens.
_MOST_LINES = 32
_COLORS = {"unchanged": "green", "repaired": "green", "impossible": "red", "undecided": "yellow"}


def repair_lines(result: RepairResult) -> Iterator[Line]:
    yield Line(headline(result), _COLORS[result.status])
    yield from (Line(sentence, "yellow") for sentence in advice(result))
    if result.envelope is None:
        yield Line()
        yield from audit_lines(result.audit)
        return
    if result.status == "repaired":
        yield from with_assumptions(result.audit, map(Line, standing(result)))
        yield from figure_lines(figures(result), label_width=22)
    else:
        yield from with_assumptions(result.audit)
    yield from _change_lines(change_sections(result))


def _change_lines(sections: list[Section]) -> Iterator[Line]:
    sizes = [len(section.lines) for section in sections]
    shown = most_of_each(sizes, _MOST_LINES)
    for title, lines in sections:
        rest = [f"... and {len(lines) - shown:,} more"] if len(lines) > shown else []
        yield from section_lines(Section(title, [*lines[:shown], *rest]))
    if any(size > shown for size in sizes):
        yield Line()
        yield Line("For every change, add --report FILE.html or --json.")
