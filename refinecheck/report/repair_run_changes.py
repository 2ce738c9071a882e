"""The changes to a run list in a planner's words, the gravest kind first."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from refinecheck.auditing.explain.wording import units
from refinecheck.model.instance import Instance
from refinecheck.model.numbers import show
from refinecheck.model.timetable_row import TimetableRow
from refinecheck.repairing.change_list import RunChange
from refinecheck.report.sections import Section
from refinecheck.text import listed

_TITLES = {
    "Runs moved, split or cut": ("moved", "resized", "added", "removed"),
    "Runs in another order": ("reordered",),
    "New times": ("retimed",),
}
_TIMES = ("day", "start", "end")


def run_sections(
    instance: Instance, changes: Sequence[RunChange], timetable: Sequence[TimetableRow]
) -> Iterator[Section]:
    turns = _turns(timetable)
    for title, kinds in _TITLES.items():
        yield Section(
            title, [_sentence(instance, one, turns) for one in changes if one.kind in kinds]
        )


def _sentence(instance: Instance, change: RunChange, turns: Mapping[str, str]) -> str:
    before, after = change.before, change.after
    cells = before or after
    subject = f"Run {change.run} ({cells.get('order') or cells['product']} on {cells['machine']})"
    if change.kind == "removed":
        return f"{subject}: drop its {units(before['quantity'])}."
    steps = []
    if change.kind == "added":
        source = f" from run {change.split_from}" if change.split_from else ""
        steps.append(f"add it, with {units(after['quantity'])}{source}")
    else:
        if before["machine"] != after["machine"]:
            steps.append(f"move it to {after['machine']}")
        if before["quantity"] != after["quantity"]:
            steps.append(f"make {show(after['quantity'])}, not {show(before['quantity'])}")
    if "mold" in after and after["mold"] != before.get("mold"):
        steps.append(f"use {after['mold']}")
    if "changeover_hours" in after and "changeover_hours" not in before:
        steps.append("put its mold on first")
    if any(before.get(name) != after.get(name) for name in _TIMES):
        was = f" (was {_when(instance, before)})" if _when(instance, before) else ""
        steps.append(f"run it {_when(instance, after)}{was}")
    elif change.kind in ("reordered", "moved", "added"):
        steps.append(f"do it {turns[change.run]}")
    return f"{subject}: {listed(steps)}."


def _when(instance: Instance, cells: Mapping[str, Any]) -> str:
    if "day" in cells:
        return f"on {instance.day_name(cells['day'])}"
    start, end = (str(cells.get(name, "")).replace("T", " ") for name in ("start", "end"))
    if start and end:
        return f"from {start} to {end}"
    return f"from {start}" if start else f"by {end}" if end else ""


def _turns(timetable: Sequence[TimetableRow]) -> dict[str, str]:
    """By run, where it stands on its machine."""
    return {
        row.run: f"after run {before.run}" if before and before.machine == row.machine else "first"
        for before, row in zip((None, *timetable), timetable, strict=False)
    }
