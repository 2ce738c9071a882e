"""The margins themselves. One is exact if its `at_most` equals it, and otherwise an interval."""

from typing import Generic, NamedTuple, TypeVar

from refinecheck.model.numbers import Number
from refinecheck.model.timetable_row import TimetableRow
from refinecheck.refine.days.trial import Shares
from refinecheck.solvers.exact.proofs import Proof

Margin = TypeVar("Margin")


class MachineMargin(NamedTuple):
    """The hours that one machine can lose on one day, with the plan still executable."""

    machine: str
    day: int
    hours: Number
    at_most: Number
    orders: tuple[str, ...] = ()
    """Those that a longer loss would leave short, the one due last first."""
    accessories: tuple[str, ...] = ()
    """The products whose accessory work it would."""


class DayMargin(NamedTuple):
    """The share by which a day's work and quotas can grow together: 0.25 is a quarter more."""

    day: int
    growth: Number
    at_most: Number | None
    """`None` if time ran out before any limit was proved."""


class RunMargin(NamedTuple):
    """The working hours by which a run can overrun, with the timetable's order of steps kept."""

    run: str
    machine: str
    float: Number
    at_most: Number
    orders: tuple[str, ...] = ()
    """Those that a longer overrun would make later. With none, it is the horizon that ends."""


class Shown(NamedTuple, Generic[Margin]):
    """A margin with its evidence: a schedule that bears it, and proof that none bears more."""

    margin: Margin
    shares: Shares | None = None
    proof: Proof = ()
    timetable: list[TimetableRow] | None = None
    """The rows that change, where the verdict needs a timetable."""
