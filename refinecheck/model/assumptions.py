"""What a verdict depends on, and the user did not state."""

from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple, TypeVar

from pydantic import BaseModel

from refinecheck.errors import InputError, Problem

Document = TypeVar("Document", bound=BaseModel)

MOLD_LEFT_ON = "mold-left-on"
"""Said only to explain a failure. The rules settle it, so `--strict` does not refuse it."""


class Rank(IntEnum):
    """How much an assumption matters. The lowest is shown first."""

    UNAPPLIED = 0
    """A limit that the user wrote down, and that the verdict does not reflect."""
    DECISIVE = 1
    """A choice that could turn the verdict."""
    READING = 2
    """A likely reading of the user's words."""
    QUIET = 3
    """Something left out that limits nothing."""
    SETTLED = 4
    """Left out at the user's request, and so no longer an assumption."""


class Place(NamedTuple):
    """Where in the files, or in the plant, an assumption applies."""

    file: str | None = None
    table: str | None = None
    row: int | None = None
    column: str | None = None
    machine: str | None = None
    mold: str | None = None
    order: str | None = None
    day: int | None = None

    def stated(self) -> dict[str, str | int]:
        return {name: value for name, value in self._asdict().items() if value is not None}


class Assumption(NamedTuple):
    """Something that a verdict depends on, and the user did not state.

    Attributes:
        kind: A short fixed name, such as `ignored-column`.
        message: A sentence that stands alone.
        place: Where it applies.
        rank: How much it matters.
        remedy: How to state it, as a clause: "give the mold its copies".
        explains: The rules, and `infeasible`, whose failure it could be the cause of.
        brief: A few words for a line that gathers several of its kind.
        source: The table that it is about, by its whole path. A settled one with the same source
            settles it.
    """

    kind: str
    message: str
    place: Place = Place()
    rank: Rank = Rank.DECISIVE
    remedy: str = ""
    explains: tuple[str, ...] = ()
    brief: str = ""
    source: str = ""


def carry(document: BaseModel, assumptions: Iterable[Assumption]) -> None:
    """They are kept as a cached property would be, so they are not saved and not compared."""
    if every := tuple(dict.fromkeys((*vars(document).get("_assumptions", ()), *assumptions))):
        vars(document)["_assumptions"] = every


def carrying(document: Document, assumptions: Iterable[Assumption]) -> Document:
    """A copy that takes these assumptions with it, to any audit of it or of a copy of it."""
    copy = document.model_copy()
    carry(copy, assumptions)
    return copy


def carried_by(*documents: BaseModel | None) -> tuple[Assumption, ...]:
    """What was assumed in reading these documents."""
    held = (vars(document).get("_assumptions", ()) for document in documents if document)
    return tuple(dict.fromkeys(one for assumptions in held for one in assumptions))


def unsettled(assumptions: Iterable[Assumption]) -> list[Assumption]:
    """Each assumption once, the weightiest first."""
    every = list(assumptions)
    settled = {one.source for one in every if one.rank == Rank.SETTLED and one.source}
    distinct = dict.fromkeys(o for o in every if o.rank < Rank.SETTLED and o.source not in settled)
    return sorted(distinct, key=lambda one: one.rank)


def refuse_unsettled(assumptions: Iterable[Assumption]) -> None:
    """What `--strict` does: raise `InputError` if anything was assumed."""
    guesses = (one for one in unsettled(assumptions) if one.kind != MOLD_LEFT_ON)
    if problems := list(map(_as_problem, guesses)):
        raise InputError(problems)


def _as_problem(one: Assumption) -> Problem:
    remedy = f": {one.remedy}" if one.remedy else ""
    return Problem(f"{one.message} --strict allows no assumption{remedy}.", one.place.file)
