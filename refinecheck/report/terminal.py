"""An audit for the terminal: the verdict first, then the widest findings of each kind."""

import textwrap
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from refinecheck.report.headlines import (
    conditions,
    finding_sentence,
    section_title,
    verdict_sentence,
)
from refinecheck.result import AuditResult
from refinecheck.text import counted, printable

# Findings share this many places, so that a messy plan still fits on two screens.
_MOST_FINDINGS = 12
_MOST_SUGGESTIONS = 6
_COLORS = {"executable": "green", "undecided": "yellow", "invalid": "red", "infeasible": "red"}


class Line(NamedTuple):
    text: str = ""
    color: str | None = None


def audit_lines(result: AuditResult, width: int | None = None) -> Iterator[Line]:
    """Lines are wrapped to `width`; without one, each finding stays on a line of its own."""
    for text, color in _unwrapped(result):
        indent = " " * (len(text) - len(text.lstrip()) + 2)
        pieces = [text]
        if width and text:
            pieces = textwrap.wrap(
                printable(text), width, subsequent_indent=indent, break_on_hyphens=False
            )
        yield from (Line(piece, color) for piece in pieces)


def _unwrapped(result: AuditResult) -> Iterator[Line]:
    yield Line(f"{result.verdict.upper()}: {verdict_sentence(result)}", _COLORS[result.verdict])
    yield from map(Line, conditions(result))
    sections = {kind: list(group) for kind, group in groupby(result.findings, lambda f: f.kind)}
    shown = max(
        n
        for n in range(1, _MOST_FINDINGS + 1)
        if n == 1 or sum(min(n, len(s)) for s in sections.values()) <= _MOST_FINDINGS
    )
    for kind, findings in sections.items():
        hidden = len(findings) - shown
        partial = f" (the widest {shown} of {counted(len(findings), 'finding')})" * (hidden > 0)
        yield Line()
        yield Line(section_title(kind, findings) + partial, "cyan")
        for finding in findings[:shown]:
            yield Line(f"  {finding_sentence(result.instance, finding)}")
            if finding.suggestions:
                changes = "; ".join(finding.suggestions[:_MOST_SUGGESTIONS])
                yield Line(f"    Enough for day {finding.worst_day}, each by itself: {changes}.")
    if any(len(findings) > shown for findings in sections.values()):
        yield Line()
        yield Line("For every finding, add --report FILE.html or --json.")
