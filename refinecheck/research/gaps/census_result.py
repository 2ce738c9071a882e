"""What a census returns."""

from os import PathLike
from pathlib import Path

from refinecheck.errors import InputError
from refinecheck.research.gaps.census_files import write_census
from refinecheck.research.gaps.census_record import CensusRecord
from refinecheck.research.gaps.conditions import conditions_named
from refinecheck.research.gaps.tally import score
from refinecheck.text import listed


class Census(CensusRecord):
    """What `census` returns. Its other attributes are internal.

    Attributes:
        days: A row for each condition and day.
        counterexamples: The audit of a minimal gap of the paper's rule, by condition.
    """

    def __repr__(self) -> str:
        return f"<Census of {len(self.days):,} classified days>"

    def closed(self, policy: str, condition: str) -> tuple[int, int]:
        """How many of the paper rule's gaps the policy finishes, and how many there are.

        Args:
            policy: Its name in the census.
            condition: One of the census's conditions.
        """
        name = conditions_named([condition])[0].name
        for asked, known in ((policy, self.policies), (name, list(self.by_condition))):
            if asked not in known:
                raise InputError(f"this census has no '{asked}', only {listed(known)}")
        hits, total = score(self.by_condition[name], policy).closed
        return hits, total

    def save(self, folder: str | PathLike[str]) -> None:
        """Write the tables, the page and the counterexamples, as `refinecheck gaps` does.

        Args:
            folder: Where to write.
        """
        write_census(Path(folder), self)
