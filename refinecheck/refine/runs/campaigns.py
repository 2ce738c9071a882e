"""A run list as the search sees it: campaigns, and the setters and molds that they compete for.

Inside a campaign nothing is contested, so each step is best done as early as it can be, and all
its times follow from the campaign's *start*. Starts are read on the machine's `WorkClock`.
"""

from typing import Literal, NamedTuple

from refinecheck.model.numbers import Number
from refinecheck.refine.runs.work_clock import WorkClock


class Lag(NamedTuple):
    """A point in a campaign: `work` after its start, and never before `floor`."""

    work: int
    floor: int

    def at(self, start: int) -> int:
        return max(start + self.work, self.floor)

    def plus(self, work: int) -> "Lag":
        return Lag(self.work + work, self.floor + work)

    def later_of(self, other: "Lag") -> "Lag":
        return Lag(max(self.work, other.work), max(self.floor, other.floor))


class Task(NamedTuple):
    """A run, with its times in ticks."""

    run: str
    order: str | None
    product: str
    quantity: Number
    begins: Lag
    work: int
    changeover_begins: Lag
    changeover: int
    opens: int
    """The first moment at which its work is allowed."""
    typed_end: int | None
    closes: int
    """Its typed end with the slip, or the horizon's end if that is sooner."""

    def ends(self, start: int) -> int:
        return self.begins.at(start) + self.work


class Campaign(NamedTuple):
    machine: str
    mold: str
    clock: WorkClock
    tasks: tuple[Task, ...]
    follows: bool
    """Whether the campaign before it in the list is on the same machine."""
    stays_on: bool
    """Its mold is the machine's initial mold, and is held from hour 0."""
    earliest: int
    latest: int
    """The last start that keeps its runs inside their windows."""
    setter_work: int
    end: Lag

    @property
    def name(self) -> str:
        return self.tasks[0].run


class Holder(NamedTuple):
    """A campaign's hold on a setter, a mold or its machine, from its start until `release`."""

    campaign: int
    release: Lag


class Resource(NamedTuple):
    kind: Literal["setter", "mold"]
    capacity: int
    holders: tuple[Holder, ...]
