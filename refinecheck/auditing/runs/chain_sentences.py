"""The critical chain in dates and clock times: a sentence for each machine's turn."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from refinecheck.auditing.explain.wording import units
from refinecheck.auditing.runs.clock_words import day_name, duration, moment_name
from refinecheck.auditing.runs.lateness import whole_units
from refinecheck.auditing.runs.run_evidence import RunEvidence
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, divide
from refinecheck.model.plant import Plant
from refinecheck.refine.runs.chain import CriticalChain, Link, Miss
from refinecheck.text import counted, listed

_MOST_STEPS_NAMED = 4


def chain_sentences(evidence: RunEvidence, chains: Sequence[CriticalChain]) -> Iterator[str]:
    """Each chain, and the limit that it misses. One that lies within the first is not retold."""
    narrator = _Narrator(evidence)
    for position, (links, miss, _) in enumerate(chains):
        if not (position and set(links) <= set(chains[0].links)):
            yield from narrator.turns(links)
        yield narrator.miss(miss, links[-1].end if links else None)
    if evidence.timing.workload.resources and evidence.timing.chain:
        if evidence.timing.chain.unavoidable:
            yield "That limit is missed even with no waiting for a setter or a mold."
        elif evidence.timing.refutation:
            yield "Whoever gets the setters and molds first, some limit is missed."
        else:
            yield "It is not known whether another order for the setters and molds would do."


class _Narrator:
    def __init__(self, evidence: RunEvidence) -> None:
        self._plant = evidence.plant
        self._instance, self._workload = evidence.plant.instance, evidence.timing.workload
        campaigns = self._workload.campaigns
        self._tasks = {task.run: task for one in campaigns for task in one.tasks}
        self._mold_changes = {one.name for one in campaigns if one.setter_work}

    def turns(self, links: Sequence[Link]) -> Iterator[str]:
        firsts = [i for i, link in enumerate(links) if not i or link.waits_for != "machine"]
        for first, last in zip(firsts, [*firsts[1:], len(links)], strict=False):
            turn = links[first:last]
            opening = self._opening(turn[0], links[first - 1].end if first else None)
            yield f"{opening}." if turn[0].start is None else f"{opening} {self._work(turn)}"
            if turn[-1].end is None:
                return

    def miss(self, miss: Miss, end: Number | None) -> str:
        kind, limit, run, order, product, short = miss
        if kind == "copies":
            return f"Run {run}'s mold is the initial_mold of more machines than it has copies."
        last_day = day_name(self._instance, int(limit) // 24)
        if kind == "deadline":
            row = self._plant.orders[str(order)]
            wanted = "is due" if row.due * 24 == limit else "must be complete within the horizon,"
            lacks = f"{units(whole_units(row, short or 0))} of {product}"
            return f"{order} {wanted} by the end of {last_day}, and lacks {lacks} then."
        missed = f"Run {run} must end within the horizon, on {last_day}"
        if kind == "end":
            limit = self._workload.hours(self._tasks[str(run)].typed_end or 0)
            missed = f"Run {run} is to end by {self._at(limit)}"
        by = "never ends" if end is None else f"misses that by {duration(end - limit)}"
        return f"{missed}, and {by}."

    def _opening(self, link: Link, freed: Number | None) -> str:
        """A whole sentence if the step never starts, and otherwise one that its work completes."""
        machine, start = link.machine, link.start
        if link.waits_for in ("setter", "mold"):
            setter = "the setter" if self._instance.setters == 1 else "a setter"
            wanted = setter if link.waits_for == "setter" else f"mold {link.mold}"
            if freed is None:
                return f"{machine} waits for {wanted}, and the plant has none"
            waits = f"{machine} waits for {wanted} until {self._at(freed)}"
            if start is None:
                return f"{waits}, and has no working time after that"
            off = "" if start == freed else f", is off until {self._at(start, freed)}"
            return f"{waits}{off}, and then"
        if start is None:
            return f"{machine} has no working time for run {link.run}"
        if link.waits_for == "window":
            return f"{machine} cannot start run {link.run} before {self._at(start)}, and then"
        return f"From {self._at(start)}, {machine}"

    def _work(self, turn: Sequence[Link]) -> str:
        start, end = turn[0].start or 0, turn[-1].end
        steps = map(self._step, turn) if len(turn) <= _MOST_STEPS_NAMED else _totals(turn)
        needs = f"needs {listed(steps)}"
        if end is None:
            return f"{needs}, for which it never has the time."
        off = end - start - sum(link.work for link in turn)
        pauses = f" In between it {self._pauses(turn[0].machine, start, end, off)}." if off else ""
        return f"{needs}, until {self._at(end, start)}.{pauses}"

    def _pauses(self, machine: str, start: Number, end: Number, off: Number) -> str:
        span = start * SECONDS_PER_HOUR, end * SECONDS_PER_HOUR
        usual, planned = (
            divide(plant.working_time(machine).between(*span), SECONDS_PER_HOUR)
            for plant in (self._never_closed, self._plant)
        )
        reasons = {
            "is down for": planned - (end - start - off),
            "is closed for": usual - planned,
            "is off shift for": end - start - usual,
        }
        return listed(f"{words} {duration(hours)}" for words, hours in reasons.items() if hours)

    @cached_property
    def _never_closed(self) -> Plant:
        return Plant(self._instance.model_copy(update={"closures": ()}))

    def _step(self, link: Link) -> str:
        task = self._tasks[link.run]
        if link.step == "run":
            return f"{duration(link.work)} for run {link.run} ({task.order or task.product})"
        new = f"mold {link.mold}" if link.run in self._mold_changes else task.product
        return f"{duration(link.work)} to change to {new}"

    def _at(self, hours: Number, after: Number | None = None) -> str:
        return moment_name(self._instance, hours, after)


def _totals(turn: Sequence[Link]) -> Iterator[str]:
    for step in ("changeover", "run"):
        if links := [link for link in turn if link.step == step]:
            names = f" ({links[0].run} to {links[-1].run})" if step == "run" else ""
            work = duration(sum(link.work for link in links))
            yield f"{work} for {counted(len(links), step)}{names}"
