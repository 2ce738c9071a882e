"""What there is to say about a day that the greedy rule did not finish."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from refinecheck.model.day import Job
from refinecheck.model.numbers import Number


class Cause(NamedTuple):
    """One reason why a day is infeasible, or one greedy choice that stranded work."""

    text: str
    orders: tuple[str, ...]
    accessories: tuple[str, ...]
    """The products whose accessory work is involved."""
    products: tuple[str, ...]
    machines: tuple[str, ...]
    units: Number | None
    """The least shortfall, or the units stranded. `None` if time ran out before it was found."""
    signature: tuple[str, ...]
    """The same on days that share this cause."""

    @classmethod
    def about(
        cls,
        text: str,
        jobs: Sequence[Job],
        machines: Iterable[str],
        units: Number | None,
        signature: tuple[str, ...],
    ) -> "Cause":
        return cls(
            text,
            tuple(dict.fromkeys(job.name for job in jobs if job.kind == "order")),
            tuple(dict.fromkeys(job.name for job in jobs if job.kind == "accessory")),
            tuple(dict.fromkeys(job.product for job in jobs)),
            tuple(machines),
            units,
            signature,
        )


class Suggestion(NamedTuple):
    """A single change that is enough for the whole day."""

    text: str
    change: Literal["more-hours", "more-quota", "fewer-units", "option"]
    amount: Number | None = None
    machine: str | None = None
    product: str | None = None
    order: str | None = None
    option: str | None = None


class Explanation(NamedTuple):
    causes: tuple[Cause, ...]
    suggestions: tuple[Suggestion, ...] = ()

    @property
    def units(self) -> Number | None:
        known = [cause.units for cause in self.causes if cause.units is not None]
        return sum(known) if len(known) == len(self.causes) else None
