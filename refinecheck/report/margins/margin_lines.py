"""Margins, and the gate's answer, for the terminal."""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from refinecheck.auditing.explain.wording import capitalized
from refinecheck.auditing.margins.results import Margins, Survival
from refinecheck.model.numbers import show
from refinecheck.report.margins import thin_places
from refinecheck.report.sections import Section
from refinecheck.report.terminal.audit_lines import audit_lines, with_assumptions
from refinecheck.report.terminal.lines import Line, section_lines
from refinecheck.text import listed

_COLORS = {"survives": "green", "breaks": "red", "undecided": "yellow"}


def margin_lines(found: Margins) -> Iterator[Line]:
    yield Line(f"EXECUTABLE: {thin_places.margins_sentence(found)}", "green")
    conditions = chain(thin_places.audit_conditions(found), thin_places.interval_note(found))
    yield from with_assumptions(found.audit, map(Line, conditions))
    verb = "can overrun by" if found.runs else "can lose"
    places = [
        f"{place} {verb} {margin}" + (f". Hit first: {hit}." if hit else ".")
        for place, margin, hit in thin_places.thinnest(found)
    ]
    days = [f"{day} can grow by {growth}." for day, growth, _ in thin_places.fullest_days(found)]
    for section in (Section("The thinnest places", places), Section("The fullest days", days[:5])):
        yield from section_lines(section) if section.lines else ()
    yield from (Line(), Line("For every margin, add --report FILE.html or --json."))


def gate_sentence(found: Survival) -> str:
    hours = f"{show(found.hours, places=6)} h"
    if found.downtime:
        machines = [row.machine for row in found.downtime]
        day = found.audit.instance.day_name(found.downtime[0].day or 0)
        verb = "loses" if len(machines) == 1 else "each lose"
        return f"the plan cannot run if {listed(machines)} {verb} {hours} on {day}."
    who = (
        "any one machine losing"
        if found.machines == 1
        else f"any {found.machines:,} machines each losing"
    )
    if found.reason:
        question = f"it is not known whether the plan survives {who} {hours}"
        return f"{question}: {found.reason}. This is not a pass."
    return f"the plan is proved to survive {who} {hours} on any one day."


def gate_section(found: Survival) -> Section:
    return Section(f"The gate: {found.verdict}", [capitalized(gate_sentence(found))])


def gate_lines(found: Survival, bundle: Path | None, width: int | None) -> Iterator[Line]:
    yield Line(f"{found.verdict.upper()}: {gate_sentence(found)}", _COLORS[found.verdict])
    if found.downtime and bundle:
        yield Line(f"That downtime is in {bundle / 'downtime.csv'}, beside its certificate.")
    elif found.downtime:
        yield Line("For that downtime as a file, with its certificate, add --out DIR.")
    yield from (Line(), Line("With that downtime:" if found.downtime else "As planned:", "cyan"))
    yield from (Line(line.text) for line in audit_lines(found.audit, width))
