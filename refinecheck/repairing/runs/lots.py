"""A run list under repair: each machine's lots, in order."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from refinecheck.model.numbers import Number
from refinecheck.model.run_sequence import FullRun


class Piece(NamedTuple):
    """A row of the repaired list."""

    product: str
    order: str | None
    quantity: Number
    source: FullRun | None = None
    """The run of the given list that its units come from."""
    is_added: bool = False
    """Whether it is a new row, and not its source's own."""
    made: Number = 0
    """The units that were made by the frozen moment."""

    @property
    def given(self) -> FullRun | None:
        """The row that it is, in the given list."""
        return None if self.is_added else self.source


@dataclass(frozen=True, eq=False, slots=True)
class Lot:
    """The runs that a machine begins together: one, or several on a family mold.

    Lots compare by identity, so that what was worked out for one is quick to look up.
    """

    pieces: tuple[Piece, ...]
    mold: str
    priority: int
    """The lower goes first where setters or molds are contested. It starts as the planned time."""
    stated_change: Number | None = None
    """In seconds."""
    keeps_start: bool = True
    """Whether it waits for its typed start."""
    begun: bool = False
    """By the frozen moment."""
    ended_at: int | None = None
    """When it ended, if that was by the frozen moment."""

    def movable(self, product: str) -> Number:
        return sum(piece.quantity - piece.made for piece in self.pieces if piece.product == product)

    @property
    def typed_start(self) -> Number | None:
        source = self.pieces[0].given
        return None if source is None else source.start

    def with_pieces(self, pieces: Iterable[Piece]) -> "Lot":
        return replace(self, pieces=tuple(piece for piece in pieces if piece.quantity > 0))


Lots = tuple[Lot, ...]
Arrangement = Mapping[str, Lots]
"""By machine."""
