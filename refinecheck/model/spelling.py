"""Telling when one name is probably a slip for another."""

import re
import unicodedata
from collections.abc import Collection
from difflib import get_close_matches

from refinecheck.text import shortened

_MOST_COMPARED = 500
_LONGEST_COMPARED = 60


def words(label: str) -> list[str]:
    """The words of a heading, whatever its case and spacing: `HoursPerDay` has three."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", label[:200]))
    return re.findall(r"[^\W_]+", spaced.casefold())


def squashed(label: str) -> str:
    return "".join(words(label))


class Speller:
    """Suggests the nearest of some names."""

    def __init__(self, names: Collection[str]) -> None:
        self._names = {_outline(name): name for name in reversed(list(names))}

    def hint(self, name: str) -> str:
        """A clause to end a message with, or nothing where no name is near."""
        outline = _outline(name)
        if outline not in self._names:
            rivals = list(self._names)
            if len(rivals) > _MOST_COMPARED:
                rivals = [r for r in rivals if r[:2] == outline[:2] or r[-2:] == outline[-2:]]
            near = get_close_matches(outline, rivals[:_MOST_COMPARED], n=1)
            if not near:
                return ""
            outline = near[0]
        return f"; did you mean '{shortened(self._names[outline])}'?"


def _outline(name: str) -> str:
    """What is left of a name once a spreadsheet, or haste, has had its way with it."""
    return squashed(name).lstrip("0")[:_LONGEST_COMPARED] or name[:_LONGEST_COMPARED]
