"""What there is to say about a day that the greedy rule did not finish."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from refinecheck.model.day import Job
from refinecheck.model.numbers import Number
from refinecheck.refine.days.trial import Shares
from refinecheck.solvers.exact.proofs import Proof


class Cause(NamedTuple):
    """One reason why a day is infeasible, or one greedy choice that stranded work."""

    text: str
    orders: tuple[str, ...]
    accessories: tuple[str, ...]
    """The products whose accessory work is involved."""
    products: tuple[str, ...]
    machines: tuple[str, ...]
    units: Number | None
    """The least shortfall, or the units stranded. `None` where only bounds were found."""
    signature: tuple[str, ...]
    """The same on days that share this cause."""
    at_least: Number = 0
    at_most: Number | None = None
    proof: Proof = ()
    """Of `at_least`, or where that is zero, that the work cannot all run."""
    misstep: tuple[int, Sequence[Job]] | None = None
    """The number of the greedy step, and the jobs that it stranded."""

    @classmethod
    def about(
        cls,
        text: str,
        jobs: Sequence[Job],
        machines: Iterable[str],
        bounds: tuple[Number, Number | None],
        signature: tuple[str, ...],
    ) -> "Cause":
        return cls(
            text,
            tuple(dict.fromkeys(job.name for job in jobs if job.kind == "order")),
            tuple(dict.fromkeys(job.name for job in jobs if job.kind == "accessory")),
            tuple(dict.fromkeys(job.product for job in jobs)),
            tuple(machines),
            bounds[1] if bounds[0] == bounds[1] else None,
            signature,
            *bounds,
        )


class Suggestion(NamedTuple):
    """A change, or a set of changes made together, that is enough for the whole day."""

    text: str
    change: Literal["more-hours", "more-quota", "fewer-units", "option", "together"]
    amount: Number | None = None
    machine: str | None = None
    product: str | None = None
    order: str | None = None
    option: str | None = None
    changes: tuple["Suggestion", ...] | None = None
    at_least: Number | None = None
    """No smaller amount is enough. It equals `amount` where that is proved to be the least."""
    before_accessories: bool | None = None
    """Open accessories were not counted, as the audit does not while something else fails."""
    proof: Proof = ()
    shares: Shares | None = None
    """The schedule that runs with the change, where it is not the audit's own."""


class Explanation(NamedTuple):
    causes: tuple[Cause, ...]
    suggestions: tuple[Suggestion, ...] = ()
    at_most: Number | None = None
    shares: Shares | None = None
    """The schedule that leaves just `at_most` unmade, where it is not the greedy rule's."""

    @property
    def at_least(self) -> Number:
        return sum(cause.at_least for cause in self.causes)

    @property
    def units(self) -> Number | None:
        """The least shortfall, or the units stranded. `None` where only bounds were found."""
        return self.at_most if self.at_least == self.at_most else None
