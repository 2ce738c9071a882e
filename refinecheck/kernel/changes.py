"""Checks what the audit changed in the envelope that it was given: snapped values, kept molds."""

from collections import Counter, defaultdict
from collections.abc import Container
from typing import Any

from .basics import Key, Number, gap, number, require, totals
from .plan import Cells, Plan
from .tables import check_digits
from .validity import place_of, violations


def undo_moves(plan: Plan, moves: Any, tolerance: Number, summary: Any) -> Cells:
    """Check a snap, and return the values as they were before it."""
    cells, sizes = {kind: dict(values) for kind, values in plan.cells.items()}, {}
    for move in moves:
        kind, place = move["what"], place_of(move)[1:]
        before, after = number(move["from"]), number(move["to"])
        name = f"the move of {kind} {place}"
        require(cells[kind].get(place) == after, f"{name} does not end at the envelope's value")
        require(0 < gap(after, before) <= tolerance, f"{name} is not within the tolerance")
        raised = kind in ("quota", "fulfillment") and before <= 0 < after
        require(not raised, f"{name} raises it from zero")
        cells[kind][place], sizes[kind, place] = before, gap(after, before)
    require(summary["snapped"] == len(sizes) == len(moves), "the count of snapped values is wrong")
    largest = max(sizes.values(), default=0)
    require(number(summary["largest_move"]) == largest, "the largest move is wrong")
    most_off = most_off_a_day(moves, plan.part_of)
    stated = number(summary.get("most_off_a_day", most_off))
    require(stated == most_off, "the most taken off one day's work is wrong")
    for kind, values in cells.items():
        check_digits(f"the envelope has a {kind}", values.values())
    if not moves:
        return cells
    missed = violations(plan.with_cells(cells, plan.open))
    require(missed or summary["verdict"] == "executable", "the snap mended nothing")
    slowest: dict[Key, Number] = defaultdict(int)
    for (machine, product, day), units in cells["quota"].items():
        if units > 0:
            slowest[machine, day] = max(
                slowest[machine, day], plan.quota_rate(machine, product, day)
            )
    for rule, place, left, right in missed:
        near = gap(left, right) <= tolerance * (slowest[place] if rule == "capacity" else 1)
        require(near, f"{rule} {place} was missed by more than the tolerance")
    return cells


def most_off_a_day(moves: Any, with_parts: Container[str]) -> Number:
    """The most units that the moves took off the jobs of any one day."""
    taken = totals(
        ((move["day"],), max(0, number(move["from"]) - max(0, number(move["to"]))))
        for move in moves
        if move["what"] == "fulfillment"
        or (move["what"] == "produced" and move["product"] in with_parts)
    )
    return max(taken.values(), default=0)


def undo_kept_molds(plan: Plan, kept_rows: Any, keep_molds: bool) -> set[Key]:
    """Check the rows that filled blank days, and return the molds as they were stated."""
    kept = set(plan.reader.table("installed", kept_rows))
    stated, due = plan.installed - kept, set()
    in_use = Counter(place[1:] for place in stated)
    for machine, row in plan.machines.items() if keep_molds else ():
        last = row.get("initial_mold")
        for day in plan.days:
            molds = [k for k in plan.held[machine][day] if (machine, k, day) in stated]
            if molds or (machine, last) not in plan.fits:
                last = molds[0] if len(molds) == 1 else None
            elif "copies" not in plan.molds[last] or in_use[last, day] < plan.molds[last]["copies"]:
                in_use[last, day] += 1
                due.add((machine, last, day))
            else:
                last = None
    require(kept == due <= plan.installed, "the kept molds are not those that the options give")
    return stated
