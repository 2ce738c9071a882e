"""The critical chain in dates and clock times: a sentence for each machine's turn."""

from collections.abc import Iterator, Sequence

from refinecheck.auditing.explain.wording import units
from refinecheck.auditing.runs.clock_words import day_name, duration, moment_name
from refinecheck.auditing.runs.run_evidence import RunEvidence
from refinecheck.model.numbers import Number
from refinecheck.refine.runs.campaigns import Task
from refinecheck.refine.runs.chain import CriticalChain, Link
from refinecheck.text import counted, listed

_MOST_STEPS_NAMED = 4


def chain_sentences(evidence: RunEvidence) -> tuple[str, ...]:
    """The last one is about the limit that is missed. With a timetable there are none."""
    chain = evidence.timing.chain
    return tuple(_Narrator(evidence, chain).sentences()) if chain else ()


def chain_scope(evidence: RunEvidence) -> str:
    """How far the chain is the cause: it follows one order of work, of perhaps many."""
    timing = evidence.timing
    if not timing.workload.resources or timing.chain is None:
        return ""
    if timing.chain.unavoidable:
        return "This is so even if no machine waits for a setter or a mold."
    if timing.refutation:
        return "If setters and molds go to the machines in another order, a limit is missed too."
    return "It is not known whether another order for the setters and molds would do."


class _Narrator:
    def __init__(self, evidence: RunEvidence, chain: CriticalChain) -> None:
        self._chain, self._plant = chain, evidence.plant
        self._instance, self._workload = evidence.plant.instance, evidence.timing.workload
        campaigns = self._workload.campaigns
        self._tasks: dict[str, Task] = {task.run: task for one in campaigns for task in one.tasks}
        self._mold_changes = {one.name for one in campaigns if one.setter_work}

    def sentences(self) -> Iterator[str]:
        links = self._chain.links
        firsts = [i for i, link in enumerate(links) if not i or link.waits_for != "machine"]
        for first, last in zip(firsts, [*firsts[1:], len(links)], strict=False):
            turn = links[first:last]
            opening = self._opening(turn[0], links[first - 1].end if first else None)
            yield f"{opening}." if turn[0].start is None else f"{opening}, {self._work(turn)}"
            if turn[-1].end is None:
                break
        yield self._miss(links[-1].end if links else None)

    def _opening(self, link: Link, freed: Number | None) -> str:
        machine, start = link.machine, link.start
        if link.waits_for in ("setter", "mold"):
            setter = "the setter" if self._instance.setters == 1 else "a setter"
            wanted = setter if link.waits_for == "setter" else f"mold {link.mold}"
            if freed is None:
                return f"{machine} waits for {wanted}, and the plant has none"
            waits = f"{machine} waits for {wanted} until {self._at(freed)}"
            if start is None or start == freed:
                return waits
            return f"{waits}, is off until {self._at(start, freed)}"
        if start is None:
            return f"{machine} has no working time for run {link.run}"
        if link.waits_for == "window":
            return f"{machine} cannot start run {link.run} before {self._at(start)}"
        return f"{machine} starts on {self._at(start)}"

    def _work(self, turn: Sequence[Link]) -> str:
        start, end = turn[0].start or 0, turn[-1].end
        steps = map(self._step, turn) if len(turn) <= _MOST_STEPS_NAMED else _totals(turn)
        needs = f"and then needs {listed(steps)}"
        if end is None:
            return f"{needs}, for which it never has the time."
        off = end - start - sum(link.work for link in turn)
        pauses = f" It is off for {duration(off)} in between." if off > 0 else ""
        return f"{needs}, until {self._at(end, start)}.{pauses}"

    def _step(self, link: Link) -> str:
        task = self._tasks[link.run]
        if link.step == "run":
            return f"{duration(link.work)} for run {link.run} ({task.order or task.product})"
        new = f"mold {link.mold}" if link.run in self._mold_changes else task.product
        return f"{duration(link.work)} to change to {new}"

    def _miss(self, end: Number | None) -> str:
        kind, limit, run, order, product, short = self._chain.miss
        if kind == "copies":
            return f"Run {run}'s mold is the initial_mold of more machines than it has copies."
        last_day = day_name(self._instance, int(limit) // 24)
        if kind == "deadline":
            is_due = self._plant.orders[str(order)].due * 24 == limit
            wanted = "is due" if is_due else "must be complete within the horizon,"
            lacks = f"{units(short or 0)} of {product}"
            return f"{order} {wanted} by the end of {last_day}, and lacks {lacks} then."
        missed = f"The horizon ends with {last_day}"
        if kind == "end":
            limit = self._workload.hours(self._tasks[str(run)].typed_end or 0)
            missed = f"Run {run} is to end by {self._at(limit)}"
        return (
            f"{missed}." if end is None else f"{missed}, which is {duration(end - limit)} sooner."
        )

    def _at(self, hours: Number, after: Number | None = None) -> str:
        return moment_name(self._instance, hours, after)


def _totals(turn: Sequence[Link]) -> Iterator[str]:
    for step in ("changeover", "run"):
        if links := [link for link in turn if link.step == step]:
            names = f" ({links[0].run} to {links[-1].run})" if step == "run" else ""
            work = duration(sum(link.work for link in links))
            yield f"{work} for {counted(len(links), step)}{names}"
