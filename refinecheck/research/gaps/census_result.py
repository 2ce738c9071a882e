"""What a census returns."""

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from refinecheck.auditing.result import AuditResult
from refinecheck.errors import InputError
from refinecheck.model.instance import Instance
from refinecheck.research.gaps.conditions import conditions_named
from refinecheck.research.gaps.tally import CensusDay, grouped, score
from refinecheck.text import listed


class Replays(NamedTuple):
    """What the census of a real plan has besides."""

    instance: Instance
    times: int
    doomed: frozenset[tuple[str, int]]
    """Each condition and day that is infeasible, or undecided, even without a breakdown."""
    cautions: tuple[str, ...]


class Census:
    """Classified `days`, and the audits of minimal `counterexamples`. Other fields are internal."""

    def __init__(
        self,
        days: Sequence[CensusDay],
        seed: int,
        counterexamples: Mapping[str, AuditResult],
        replays: Replays | None = None,
    ) -> None:
        self.days = tuple(days)
        self.counterexamples = dict(counterexamples)
        self.seed, self.replays = seed, replays
        self.by_condition = grouped(days, lambda day: day.condition)
        self.policies = list(days[0].stranded)

    def __repr__(self) -> str:
        return f"<Census of {len(self.days):,} classified days>"

    def closed(self, policy: str, condition: str) -> tuple[int, int]:
        """How many of the paper rule's gaps the policy finishes, and how many there are."""
        name = conditions_named([condition])[0].name
        for asked, known in ((policy, self.policies), (name, list(self.by_condition))):
            if asked not in known:
                raise InputError(f"this census has no '{asked}', only {listed(known)}")
        hits, total = score(self.by_condition[name], policy).closed
        return hits, total

    def save(self, folder: str | PathLike[str]) -> None:
        """Write the tables, the page and the counterexamples, as `refinecheck gaps` does."""
        from refinecheck.research.gaps.census_files import write_census  # which reads this class

        write_census(Path(folder), self)
