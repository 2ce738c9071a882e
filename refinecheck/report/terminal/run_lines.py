"""A run list's findings for the terminal: late orders, their cause, and what would be enough."""

from collections.abc import Iterator

from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.report.run_headlines import cause, listed_findings, what_to_do
from refinecheck.report.terminal.lines import Line, section_lines
from refinecheck.text import counted

_MOST_LINES = 8
_FOR_ALL = "add --report FILE.html or --json"


def run_finding_lines(result: RunListResult) -> Iterator[Line]:
    for section in listed_findings(result):
        if len(section.lines) > _MOST_LINES:
            kept = section.lines[: _MOST_LINES - 1]
            rest = f"For the other {len(section.lines) - len(kept):,}, {_FOR_ALL}."
            section = section._replace(lines=[*kept, rest])
        yield from section_lines(section)
    if why := cause(result):
        if len(why.lines) > _MOST_LINES:
            kept = why.lines[1 - _MOST_LINES :]
            earlier = counted(len(why.lines) - len(kept), "earlier step")
            why = why._replace(lines=[f"For {earlier}, {_FOR_ALL}.", *kept])
        yield from section_lines(why)
    if result.verdict in ("infeasible", "undecided"):
        yield from section_lines(what_to_do(result))
