"""A certificate in words: which needs it weighs against which limits."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from refinecheck.auditing.explain.wording import day_title, job_name
from refinecheck.model.day import Job
from refinecheck.model.instance import Instance
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, divide, show, show_hours
from refinecheck.rules.linear import Key, Row, System
from refinecheck.solvers.exact.proofs import Branch, Farkas, Proof, Round, cited_rows
from refinecheck.text import counted, listed

Lots = Mapping[Key, Number]
"""For each `work` row that counts an unsplit job as one lot, the units in that lot."""


class Entry(NamedTuple):
    text: str
    weight: str = ""
    worth: str = ""


class Reasoning(NamedTuple):
    """A proof with many steps has no single set of weights, so its entries have only text."""

    opening: str
    needs: list[Entry]
    limits: list[Entry]
    totals: tuple[str, str] | None
    conclusion: str


class _Reading(NamedTuple):
    text: str
    per: str = "a unit"
    size: Number = 1
    """One `per`, in the row's own measure."""


def reasoning(proof: Proof, system: System, lots: Lots, instance: Instance) -> Reasoning:
    cited = set(cited_rows(proof))
    rows = [row.as_at_most() for row in system.rows if row.name in cited]
    dated = len({row.name[-1] for row in rows}) > 1
    readings = {row.name: _read(row, lots, instance if dated else None) for row in rows}
    sides = [row for row in rows if row.bound < 0], [row for row in rows if row.bound >= 0]
    if len(proof) == 1 and isinstance(proof[0], Farkas):
        return _weighing(proof[0], *sides, readings)
    needs, limits = ([Entry(readings[row.name].text) for row in side] for side in sides)
    conclusion = "However the pieces are placed, these limits cannot meet all of these needs."
    return Reasoning(_size(proof, len(rows)), needs, limits, None, conclusion)


def _weighing(
    step: Farkas, needs: Sequence[Row], limits: Sequence[Row], readings: Mapping[Key, _Reading]
) -> Reasoning:
    # Any positive multiple of a certificate is one too. This one reads in units of work.
    scale = max(step.weights[row.name] * readings[row.name].size for row in needs)

    def worth(row: Row) -> Number:
        return divide(step.weights[row.name] * max(row.bound, -row.bound), scale)

    def entry(row: Row) -> Entry:
        text, per, size = readings[row.name]
        weight = divide(step.weights[row.name] * size, scale)
        return Entry(text, f"{show(weight, 4)} {per}", show(worth(row)))

    needed, allowed = sum(map(worth, needs)), sum(map(worth, limits))
    opening = (
        "The certificate weighs each need and each limit. Whichever machine makes a unit of this "
        "work, it uses up limits that are worth at least as much as that unit. So the limits must "
        "be worth at least as much as the needs."
    )
    conclusion = (
        f"The needs are worth {show(needed)} and the limits {show(allowed)}. "
        f"That is {show(needed - allowed)} too little, so the needs cannot all be met."
    )
    if not limits:
        opening = "The certificate weighs these needs against no limit at all."
        conclusion = "No machine may take this work, so the needs cannot be met."
    totals = show(needed), show(allowed)
    return Reasoning(opening, [*map(entry, needs)], [*map(entry, limits)], totals, conclusion)


def _size(proof: Proof, rows: int) -> str:
    branches, roundings = (sum(isinstance(s, kind) for s in proof) for kind in (Branch, Round))
    moves = []
    if roundings:
        moves.append(f"rounds {counted(roundings, 'sum')} down to a whole number")
    if branches:
        moves.append(f"splits into {counted(branches + 1, 'case')}")
    return (
        f"Work comes in whole pieces here, and the proof takes {counted(len(proof), 'step')}: "
        f"it {listed([*moves, 'weighs needs against limits'])}. "
        f"It rests on the {counted(rows, 'row')} below, and on nothing else."
    )


def _read(row: Row, lots: Lots, dated_by: Instance | None) -> _Reading:
    reading = _undated(row, lots)
    title = day_title(dated_by, int(row.name[-1])) if dated_by else ""
    return reading._replace(text=title + reading.text)


def _undated(row: Row, lots: Lots) -> _Reading:
    amount = show(max(row.bound, -row.bound))
    match row.name[:-1]:
        case ("time" | "capacity", machine):
            return _Reading(f"{machine} has {show_hours(row.bound)}", "an hour", SECONDS_PER_HOUR)
        case ("quota", machine, product):
            return _Reading(f"{machine} has a quota of {amount} {product}")
        case ("work" | "no-extra" as kind, job_kind, name):
            job = job_name(Job("order" if job_kind == "order" else "accessory", str(name), "", 0))
            verb = "needs" if kind == "work" else "takes no more than"
            if lot := lots.get(("work", *row.name[1:])):
                return _Reading(f"{job} {verb} {show(lot)}, on one machine", size=divide(1, lot))
            return _Reading(f"{job} {verb} {amount if row.bound else 'what is produced'}")
        case ("inventory", _, product):
            change = "uses" if row.bound < 0 else "has"
            moved = f"{change} {amount} accessories, and " if row.bound else ""
            return _Reading(f"{product} {moved}carries its stock over")
        case ("production-cover" | "accessory-supply", product) if row.bound < 0:
            return _Reading(f"{amount} {product} must be made")
        case ("production-cover" | "accessory-supply", product):
            spare = f"{amount} to spare" if row.bound else "to cover what is drawn from it"
            return _Reading(f"the quotas of {product} have {spare}")
        case ("one-machine", _, product):
            return _Reading(f"the accessory work for {product} goes to one machine", "a machine")
        case ("picked", _, product, machine):
            text = f"{machine} works on accessories for {product} only if it is that one machine"
            return _Reading(text, "an hour", SECONDS_PER_HOUR)
    return _Reading(" ".join(map(str, row.name[:-1])))
