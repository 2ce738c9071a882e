"""An audit for the terminal: the verdict first, then the widest findings of each kind."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator
from itertools import chain, groupby
from typing import TYPE_CHECKING

from refinecheck.auditing.explain.findings import Finding
from refinecheck.auditing.result import AuditResult
from refinecheck.model.instance import Instance
from refinecheck.report.assumption_lines import assumption_lines
from refinecheck.report.headlines import (
    conditions,
    enough_for,
    finding_sentence,
    risk_sentence,
    section_title,
    verdict_sentence,
)
from refinecheck.report.sections import Section
from refinecheck.report.terminal.lines import Line, most_of_each, section_lines
from refinecheck.text import counted, printable

if TYPE_CHECKING:
    from refinecheck.auditing.runs.run_result import RunListResult

# Findings share this many places, so that a messy plan still fits on two screens.
_MOST_FINDINGS = 12
_MOST_ORDERS_NAMED = 5
_MOST_SUGGESTIONS = 6
_MOST_GATHERED = 6
_COLORS = {"executable": "green", "undecided": "yellow", "invalid": "red", "infeasible": "red"}


def audit_lines(result: AuditResult | RunListResult, width: int | None = None) -> Iterator[Line]:
    """Lines are wrapped to `width`; without one, each finding stays on a line of its own."""
    for text, color in _unwrapped(result) if isinstance(result, AuditResult) else _of_runs(result):
        indent = " " * (len(text) - len(text.lstrip()) + 2)
        pieces = [text]
        if width and text:
            pieces = textwrap.wrap(
                printable(text), width, subsequent_indent=indent, break_on_hyphens=False
            )
        yield from (Line(piece, color) for piece in pieces)


def _of_runs(result: RunListResult) -> Iterator[Line]:
    from refinecheck.report.run_headlines import run_conditions, run_verdict_sentence
    from refinecheck.report.terminal.run_lines import run_finding_lines

    yield Line(f"{result.verdict.upper()}: {run_verdict_sentence(result)}", _COLORS[result.verdict])
    yield from with_assumptions(
        result, chain(map(Line, run_conditions(result)), run_finding_lines(result))
    )


def _unwrapped(result: AuditResult) -> Iterator[Line]:
    yield Line(f"{result.verdict.upper()}: {verdict_sentence(result)}", _COLORS[result.verdict])
    risk = filter(None, [risk_sentence(result, _MOST_ORDERS_NAMED)])
    yield from with_assumptions(result, map(Line, chain(risk, conditions(result))))
    sections = {kind: list(group) for kind, group in groupby(result.findings, lambda f: f.kind)}
    shown = most_of_each([len(findings) for findings in sections.values()], _MOST_FINDINGS)
    for kind, findings in sections.items():
        title = section_title(kind, findings)
        if len(findings) > shown:
            title += f" (the widest {shown} of {counted(len(findings), 'finding')})"
        lines = [line for one in findings[:shown] for line in _finding_lines(result.instance, one)]
        yield from section_lines(Section(title, lines))
    if any(len(findings) > shown for findings in sections.values()):
        yield Line()
        yield Line("For every finding, add --report FILE.html or --json.")


def with_assumptions(
    result: AuditResult | RunListResult, conditions: Iterable[Line] = ()
) -> Iterator[Line]:
    """What follows a verdict's first line: its conditions, between what it assumed."""
    assumed = assumption_lines(result.evidence.assumed, result.evidence.failures, _MOST_GATHERED)
    yield from (Line(text, "yellow") for text in assumed.foremost)
    yield from conditions
    if others := assumed.weighty + assumed.quiet:
        yield from section_lines(Section("Assumed", others))


def _finding_lines(instance: Instance, finding: Finding) -> Iterator[str]:
    yield finding_sentence(instance, finding)
    if finding.suggestions:
        changes = "; ".join(finding.suggestions[:_MOST_SUGGESTIONS])
        yield f"  {enough_for(instance, finding)}: {changes}."
