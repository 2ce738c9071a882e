"""Puts the page together."""

from collections.abc import Sequence
from html import escape

from refinecheck.report.sections import Section
from refinecheck.report.terminal import audit_lines
from refinecheck.result import AuditResult


def render_page(result: AuditResult, extra: Sequence[Section]) -> str:
    lines = [line.text for line in audit_lines(result)]
    lines += (line for section in extra for line in (section.title, *section.lines))
    text = escape("\n".join(lines))
    return f'<!doctype html><meta charset="utf-8"><pre>{text}</pre>'
