"""Which column a heading names, and what to do about a heading that names none."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from difflib import SequenceMatcher
from functools import cache
from typing import TYPE_CHECKING

from refinecheck.errors import Problem
from refinecheck.files import catalog
from refinecheck.files.reading.raw import Log
from refinecheck.model.assumptions import Rank
from refinecheck.model.spelling import squashed, words
from refinecheck.text import listed, shell_word, shortened

if TYPE_CHECKING:
    from refinecheck.files.reading.sheets.vocabulary import Meaning

HEADER_SEARCH_ROWS = 30
"""How many rows that are not empty may stand above a header."""

_NEAR = 0.75
_VAGUE_WORDS = {"unit", "per", "day", "hour", "time", "initial"}


def match_columns(headings: Sequence[object], table: str) -> dict[str, int]:
    """Where each of the table's columns stands, whatever the heading's case and spacing."""
    index_of: dict[str, int] = {}
    for index, heading in enumerate(headings):
        if isinstance(heading, str) and heading:
            index_of.setdefault(squashed(heading), index)
    if "date" in index_of:
        index_of.setdefault("day", index_of["date"])
    accepted = {column: squashed(column) for column in catalog.accepted_columns(table)}
    return {column: index_of[key] for column, key in accepted.items() if key in index_of}


def known_headings(row: Iterable[str]) -> int:
    """How many of the cells name a column of any table."""
    return len(_every_column().intersection(map(squashed, row)))


@cache
def _every_column() -> frozenset[str]:
    columns = (c for table in catalog.TABLE_NAMES for c in catalog.accepted_columns(table))
    return frozenset(map(squashed, columns))


def missing_columns(found: Collection[str], table: str) -> list[str]:
    absent = absent_columns(found, table)
    return [column for column in catalog.required_columns(table) if column in absent]


def absent_columns(found: Collection[str], table: str) -> list[str]:
    """The columns that are not given, either by themselves or by a stand-in."""
    stand_ins = catalog.STAND_INS.get(table, {})
    given = {stand_ins.get(column, column) for column in found}
    return [c for c in catalog.accepted_columns(table) if stand_ins.get(c, c) not in given]


def check_columns(
    found: Collection[str], unknown: Mapping[str, bool], table: str, where: Problem, log: Log
) -> bool:
    """Report unknown and missing columns, and say whether the table can be read.

    `unknown` tells, for each heading that is none of ours, whether it has numbers beneath.
    """
    missing, absent = missing_columns(found, table), absent_columns(found, table)
    stand_ins = catalog.STAND_INS.get(table, {})
    explained = set()
    is_plant = table not in ("orders", *catalog.PLAN_TABLES)
    for heading, has_numbers in unknown.items():
        here = where._replace(column=shortened(heading))
        flag = f"--ignore {shell_word(heading)}"
        meaning = _meaning(heading)
        is_harmless = meaning is not None and meaning.concept in ("record", "label")
        is_ours = _is_limit_of_another_table(heading, table)
        if any(squashed(heading) == squashed(column) for column in found):
            log.refuse(here._replace(message="this column is given twice: keep one"))
        elif meant := resembled(heading, absent):
            explained.add(stand_ins.get(meant, meant))
            message = f"is not a column; did you mean '{meant}'? If not, add {flag}"
            log.refuse(here._replace(message=message))
        elif is_ours or (is_plant and has_numbers and not is_harmless):
            message = f"is not a column of {table}, and may be a limit: if it is none, add {flag}"
            log.refuse(here._replace(message=message))
        else:
            remark = here._replace(message="is not a known column, and is ignored")
            brief = f"'{here.column}' in '{where.table}'"
            log.assume("ignored-column", remark, Rank.QUIET, f"add {flag}", brief=brief)
    for column in missing:
        if column not in explained:
            choices = [column, *(other for other, own in stand_ins.items() if own == column)]
            message = f"needs a column {listed(map(repr, choices), joiner='or')}"
            log.refuse(where._replace(message=message))
    return not missing


def _meaning(heading: str) -> "Meaning | None":
    from refinecheck.files.reading.sheets.vocabulary import meaning_of

    return meaning_of(heading)


def _is_limit_of_another_table(heading: str, table: str) -> bool:
    is_implied = squashed(heading) == "product" and table in ("fulfillment", "shortfall")
    meaning = _meaning(heading)
    return meaning is not None and meaning.strength == 2 and not is_implied


def resembled(label: str, names: Iterable[str]) -> str | None:
    """The name of ours that `label` is most likely meant as, if it is near any."""
    likeness = {name: _likeness(label, name) for name in names}
    nearest = max(likeness, key=likeness.__getitem__, default=None)
    return nearest if nearest is not None and likeness[nearest] >= _NEAR else None


def _stems(label: str) -> list[str]:
    return [
        word[:-3] + "y" if word.endswith("ies") else word.removesuffix("s") or word
        for word in words(label)
    ]


def _likeness(label: str, name: str) -> float:
    ratio = SequenceMatcher(None, squashed(label), squashed(name)).ratio()
    theirs, ours = _stems(label), _stems(name)
    telling = [word for word in theirs if word not in _VAGUE_WORDS]
    says_more = set(ours) <= set(theirs)
    says_less = bool(telling) and all(any(_shortens(w, o) for o in ours) for w in telling)
    splits_a_word = "".join(telling) in ours
    return max(ratio, _NEAR) if says_more or says_less or splits_a_word else ratio


def _shortens(short: str, word: str) -> bool:
    """Whether it is the word, its start, or three of its letters in order, as `qty` is."""
    if len(short) != 3:
        return len(short) > 3 and word.startswith(short)
    letters = iter(word)
    return short[0] == word[0] and all(letter in letters for letter in short)
