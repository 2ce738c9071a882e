"""Checks what the audit changed in the envelope that it was given: snapped values, kept molds."""

from collections import Counter, defaultdict
from collections.abc import Container
from typing import Any

from .basics import Key, Number, gap, number, require, totals
from .envelope_rules import place_of, violations
from .plan import Cells, Plan
from .tables import check_digits


def undo_moves(plan: Plan, moves: Any, tolerance: Number, summary: Any, passes: bool) -> Cells:
    """Check a snap, and return the values as they were before it."""
    cells = before_moves(plan, moves, tolerance, summary)
    if not moves:
        return cells
    missed = violations(plan.with_cells(cells, plan.open))
    require(missed or passes, "the snap mended nothing")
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


def before_moves(
    plan: Plan, moves: Any, tolerance: Number, summary: Any, as_runs: bool = False
) -> Cells:
    """Check each move and what the summary says of them, and take them back."""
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
    most_off = most_off_a_day(moves, plan.part_of, as_runs)
    stated = number(summary.get("most_off_a_day", most_off))
    require(stated == most_off, "the most taken off one day's work is wrong")
    for kind, values in cells.items():
        check_digits(f"the envelope has a {kind}", values.values())
    return cells


def most_off_a_day(moves: Any, with_parts: Container[str], as_runs: bool = False) -> Number:
    """The most units that the moves took off one day's jobs or, as runs, off its quotas."""
    taken = totals(
        ((move["day"],), max(0, number(move["from"]) - max(0, number(move["to"]))))
        for move in moves
        if move["what"] == ("quota" if as_runs else "fulfillment")
        or (move["what"] == "produced" and move["product"] in with_parts)
    )
    return max(taken.values(), default=0)


def undo_kept_molds(plan: Plan, kept_rows: Any, keep_molds: bool) -> set[Key]:
    """Check the rows that filled blank days, and return the molds as they were stated."""
    kept = set(plan.reader.table("installed", kept_rows))
    stated = plan.installed - kept
    # Bundles of the first release let the machines that are listed first keep their molds.
    due = (
        kept_molds(plan, stated, as_listed) if keep_molds else set() for as_listed in (False, True)
    )
    require(
        kept <= plan.installed and kept in due, "the kept molds are not those that the options give"
    )
    return stated


def kept_molds(plan: Plan, stated: set[Key], as_listed: bool = False) -> set[Key]:
    molds_on = defaultdict(list)
    for machine, mold, day in stated:
        molds_on[machine, day].append(mold)
    in_use, kept = Counter(place[1:] for place in stated), set()
    last: dict[str, Any] = {m: row.get("initial_mold") for m, row in plan.machines.items()}

    def next_need(machine: str, first: int) -> tuple[int, str]:
        """Its next day with that mold, or a blank one with a quota for it; never, after another."""
        for day in plan.days[first - 1 :]:
            molds, products = molds_on.get((machine, day), ()), plan.cavities[last[machine]]
            if molds and last[machine] not in molds:
                break
            if molds or any(plan.cells["quota"].get((machine, f, day), 0) > 0 for f in products):
                return day, machine
        return len(plan.days) + 1, machine

    for day in plan.days:
        idle = defaultdict(list)
        for machine, mold in last.items():
            if (molds := molds_on.get((machine, day), ())) or (machine, mold) not in plan.fits:
                last[machine] = molds[0] if len(molds) == 1 else None
            else:
                idle[mold].append(machine)
        for mold, machines in idle.items():
            spare = plan.molds[mold].get("copies", len(last)) - in_use[mold, day]
            if spare < len(machines) and not as_listed:
                machines = [machine for _, machine in sorted(next_need(m, day) for m in machines)]
            for rank, machine in enumerate(machines):
                if rank < spare:
                    kept.add((machine, mold, day))
                else:
                    last[machine] = None
    return kept
