"""A census as lines for the terminal."""

from collections.abc import Iterator
from pathlib import Path

from refinecheck.research.folder import PAGE
from refinecheck.research.gaps import census_wording as wording
from refinecheck.research.gaps.census_files import EXAMPLES
from refinecheck.research.gaps.census_record import CensusRecord
from refinecheck.research.gaps.tally import of_class
from refinecheck.text import counted

_MOST_NAMED = 3


def census_lines(census: CensusRecord, out: Path) -> Iterator[str]:
    yield wording.headline(census)
    yield from census.replays.cautions if census.replays else ()
    tables = [wording.class_table(census), wording.policy_table(census)]
    notes: list[str] = []
    for condition in census.by_condition if census.replays else ():
        tables += wording.fragility_tables(census, condition, _MOST_NAMED)
        notes += wording.fragility_notes(census, condition)
    for table in tables:
        if table.rows:
            yield from ("", table.title, *(f"  {line}" for line in table.lines()))
    yield from ("", *notes)
    if undecided := of_class(census.days, "undecided"):
        yield f"{counted(len(undecided), 'day')} undecided: a longer --time-limit may settle more."
    if census.counterexamples:
        found = counted(len(census.counterexamples), "minimal counterexample")
        yield f"Wrote {found} to {out / EXAMPLES}"
    yield f"Wrote {out / PAGE}, with its tables as CSV and LaTeX beside it"
