"""The sixteen combinations of refinement options, and their names."""

from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

from refinecheck.errors import InputError, Problem
from refinecheck.model.options import Downtime, Options
from refinecheck.text import listed

_WORDS = ("pool", "whole-units", "no-split", "downtime")


class Condition(NamedTuple):
    pool: bool = False
    whole_units: bool = False
    no_split: bool = False
    downtime: bool = False

    @classmethod
    def of(cls, options: Options) -> "Condition":
        return cls(options.pool, options.whole_units, options.no_split, bool(options.downtime))

    @property
    def divisible(self) -> bool:
        return not (self.whole_units or self.no_split)

    @property
    def name(self) -> str:
        return "+".join(word for word, on in zip(_WORDS, self, strict=True) if on) or "none"

    @property
    def can_have_gaps(self) -> bool:
        """Otherwise the greedy rule is complete on a valid envelope of whole quantities."""
        return self.pool or self.no_split or self.downtime

    def options(self, downtime: Iterable[Downtime]) -> Options:
        return Options(
            pool=self.pool,
            whole_units=self.whole_units,
            no_split=self.no_split,
            tolerance=0,
            downtime=tuple(downtime) if self.downtime else (),
        )


CONDITIONS = tuple(
    Condition(pool, whole_units, no_split, downtime)
    for no_split, whole_units, pool, downtime in product((False, True), repeat=4)
)


def conditions_named(names: Iterable[str]) -> tuple[Condition, ...]:
    """The conditions with these names, each once and in the usual order."""
    wanted = {_named(name) for name in ([names] if isinstance(names, str) else names)}
    if not wanted:
        raise InputError("name at least one condition")
    return tuple(condition for condition in CONDITIONS if condition in wanted)


def _named(name: str) -> Condition:
    words = [] if name == "none" else name.split("+")
    if not set(words) <= set(_WORDS):
        message = f"is no condition: write none, or join any of {listed(_WORDS)} with +"
        raise InputError([Problem(message, "--condition", value=name)])
    return Condition(*(word in words for word in _WORDS))
