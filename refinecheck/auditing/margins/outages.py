"""Whether a plan has a schedule whichever few machines lose the same hours on the same day."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

from refinecheck.auditing.margins.running_plan import RunningPlan, Seconds
from refinecheck.model.groups import linked_groups
from refinecheck.model.numbers import Number
from refinecheck.model.options import Downtime, Options
from refinecheck.refine.days.trial import Shares, changed
from refinecheck.solvers.deadline import Deadline, Progress
from refinecheck.solvers.exact.outcome import OUT_OF_TIME, TOO_LARGE, Refuted, Undecided

_MOST_CASES = 200_000  # which a bundle still has room for


class Outage(NamedTuple):
    day: int
    machines: tuple[str, ...]

    def added_to(self, options: Options, hours: Number) -> Options:
        lost = (Downtime(machine=machine, day=self.day, hours=hours) for machine in self.machines)
        return options.model_copy(update={"downtime": (*options.downtime, *lost)})


class Group(NamedTuple):
    """Machines that make up for one another's losses on a day, with a schedule for each case."""

    day: int
    machines: list[str]
    cases: dict[tuple[str, ...], Shares]


class OutageSearch:
    def __init__(self, plan: RunningPlan, most: int, seconds: Number, deadline: Deadline) -> None:
        self.plan, self.most, self.seconds, self.deadline = plan, most, seconds, deadline
        self.cases = 0

    def run(self, progress: Progress) -> list[Group] | Outage | Undecided:
        """Single machines come first, so that an outage that is named is a small one."""
        found: list[Group] | Outage | Undecided = []
        for most in dict.fromkeys((1, self.most)):
            if isinstance(found := self._every_day(most, progress), Outage):
                break
        return found

    def _every_day(self, most: int, progress: Progress) -> list[Group] | Outage | Undecided:
        plan, groups, unsettled = self.plan, [], None
        for day in plan.plant.days:
            progress(f"Trying outages on day {day}")
            losses = {m: plan.after_loss(m, day, self.seconds) for m in plan.plant.machines}
            if not (exposed := set(self._exposed(losses, {}))):
                continue
            for machines in self._groups({later for left in losses.values() for _, later in left}):
                if exposed.isdisjoint(machines):
                    continue
                found = self._cases(day, {machine: losses[machine] for machine in machines}, most)
                if isinstance(found, Outage):
                    return found
                if isinstance(found, Undecided):
                    unsettled = found
                else:
                    groups.append(found)
        return unsettled or groups

    def _cases(
        self, day: int, losses: Mapping[str, Seconds], most: int
    ) -> Group | Outage | Undecided:
        """A schedule serves for any more losses that it has room for, so few cases are needed."""
        group, unsettled = Group(day, list(losses), {}), None
        if min(most, len(losses)) > 1 and isinstance(shares := self._rework(losses.values()), dict):
            group.cases[()] = shares
            return group
        waiting: list[tuple[str, ...]] = [(machine,) for machine in self._exposed(losses, {})]
        seen = set(waiting)
        for lost in waiting:
            self.cases += 1
            if self.deadline.passed or self.cases > _MOST_CASES:
                return OUT_OF_TIME if self.deadline.passed else TOO_LARGE
            shares = self._rework(losses[machine] for machine in lost)
            if isinstance(shares, Refuted):
                return Outage(day, lost)
            if isinstance(shares, Undecided):
                unsettled = shares
                continue
            group.cases[lost] = shares
            for more in self._exposed(losses, shares) if len(lost) < most else ():
                if (case := tuple(m for m in losses if m in (*lost, more))) not in seen:
                    seen.add(case)
                    waiting.append(case)
        return unsettled or group

    def _rework(self, losses: Iterable[Seconds]) -> Shares | Refuted | Undecided:
        seconds = {place: left for one in losses for place, left in one.items()}
        outcome: Shares | Refuted | Undecided = OUT_OF_TIME
        for rework in self.plan.reworks(seconds):
            outcome = rework.trial.run(self.deadline.share(0.5))
            if isinstance(outcome, dict):
                return changed(outcome, self.plan.shares)
            if isinstance(outcome, Refuted) and rework.proves(outcome.proof):
                break
        return outcome

    def _exposed(self, losses: Mapping[str, Seconds], amended: Shares) -> Iterator[str]:
        """The machines whose work would not fit after their loss."""
        loads, gains = self.plan.loads, self.plan.gains(amended)
        for machine, left in losses.items():
            if any(loads.get(at, 0) + gains.get(at, 0) > seconds for at, seconds in left.items()):
                yield machine

    def _groups(self, days: Iterable[int]) -> list[list[str]]:
        links: dict[str, list[Hashable]] = defaultdict(list)
        for day in days:
            for machine, part in self.plan.parts(day).items():
                links[machine].append(id(part))
        for machine in self._tied_by_stock:
            links[machine].append("stock")
        return linked_groups(list(self.plan.plant.machines), links.__getitem__)

    @cached_property
    def _tied_by_stock(self) -> set[str]:
        parts = self.plan.open_stock.accessory_parts.values() if self.plan.open_stock else ()
        return {machine for part in parts for machine in part.machines()}
