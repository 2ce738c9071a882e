"""What a heading, a sheet's name or a cell says, by the words in `vocabulary.toml`."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, NamedTuple

from refinecheck.files import catalog
from refinecheck.model.spelling import squashed, words

Phrase = tuple[str, ...]

_HAN = "\u3400-\u9fff"
_HAN_RUN = re.compile(f"[{_HAN}]+")
_BRACKETS = re.compile(r"[(\[【]([^()\[\]【】]*)[)\]】]")
_CORNER = re.compile(r"(.+?) ?[/\\] ?(.+)")
_LONGEST = 80
_MOST_UNIT_WORDS = 3
_BY_UNIT = {
    "h": ("hours_left", "h"),
    "h/day": ("hours_per_day", "h"),
    "min/day": ("hours_per_day", "min"),
    "ton": ("tonnage", None),
    "per hour": ("units_per_hour", None),
    "per minute": ("units_per_minute", None),
    "per day": ("units_per_day", None),
    "shots per hour": ("shots_per_hour", None),
    "s each": ("seconds_per_unit", "s"),
    "min each": ("seconds_per_unit", "min"),
    "h each": ("seconds_per_unit", "h"),
}
_AXES = {"machine", "mold", "product", "order", "day", "group"}
_LIMITING_NOTHING = ("note", "record", "label")
_MEASURES = (
    *("cycle_seconds", "seconds_per_unit", "units_per_hour", "units_per_day"),
    *("changeover_hours", "cavities"),
)
_AT_WORK = (("available",), ("working",), ("run",))
_TOLD_BY_UNIT = ("capacity", "hours", "hours_left", "cycle_seconds", "quantity")


class Meaning(NamedTuple):
    concept: str
    """One of our columns, or a key under `[headings]`."""
    unit: str | None = None
    """A key under `[units]`, or the heading's own words where they are none of those."""
    strength: int = 1
    """2 for our own name, and 0 for a second choice."""


class _Vocabulary:
    def __init__(self, data: Mapping[str, Any]) -> None:
        pairs = data["simplified"]
        self.simplified = str.maketrans(pairs[::2], pairs[1::2])
        self.same: dict[str, str] = {
            word: first for first, rest in data["same"].items() for word in _items(rest)
        }
        self.fillers, self.second_choice, self.prefixes, self.suffixes = (
            _items(data[key])
            for key in ("fillers", "second_choice", "chinese_prefixes", "chinese_suffixes")
        )
        self.units, self.headings, self.second_choices, self.settings = (
            {_key(self.phrase(item)): name for name, item in _entries(data[key])}
            for key in ("units", "headings", "second_choices", "settings")
        )
        self.keywords, self.sheets, self.cells = (
            {name: set(map(self.phrase, _items(text))) for name, text in data[key].items()}
            for key in ("keywords", "sheets", "cells")
        )

    def phrase(self, text: str) -> Phrase:
        text = unicodedata.normalize("NFKC", text).translate(self.simplified).strip()
        text = re.sub(r"(?<=[^\W\d])['’](?=[dDsS]\b)", "", text)  # req'd
        text = re.sub(r"^# ?(of )?(?=\w)", "number of ", text)
        text = _HAN_RUN.sub(r" \g<0> ", text).replace("/", " per ").replace("%", " percent ")
        return tuple(map(self._word, words(text)))

    def _word(self, word: str) -> str:
        is_plural = len(word) > 3 and word.endswith("s") and not word.endswith(("ss", "us"))
        singular = word[:-1] if is_plural else word
        return self.same.get(word) or self.same.get(singular, singular)

    def barer_forms(self, phrase: Phrase) -> Iterator[Phrase]:
        """The phrase, and then the phrase with less and less of what adds nothing."""
        yield phrase
        yield (bare := tuple(word for word in phrase if word not in self.fillers))
        if len(bare) == 1 and _HAN_RUN.fullmatch(word := bare[0]):
            stems = [word, *(word.removeprefix(prefix) for prefix in self.prefixes)]
            for stem in dict.fromkeys(stems):
                yield from ((stem.removesuffix(suffix),) for suffix in ("", *self.suffixes))

    def find(self, entries: Mapping[Phrase, str], phrase: Phrase) -> str | None:
        return next(filter(None, map(entries.get, map(_key, self.barer_forms(phrase)))), None)


def _items(text: str) -> list[str]:
    return [" ".join(item.split()) for item in text.split(",")]


def _entries(table: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    return ((name, item) for name, text in table.items() for item in _items(text))


def _key(phrase: Phrase) -> Phrase:
    return phrase if "per" in phrase else tuple(sorted(phrase))


@cache
def _vocabulary() -> _Vocabulary:
    text = (files(__package__) / "vocabulary.toml").read_text(encoding="utf-8")
    return _Vocabulary(tomllib.loads(text))


@cache
def _own_columns() -> dict[str, str]:
    tables = (table for table in catalog.TABLE_NAMES if table != "settings")
    names = {squashed(c): c for table in tables for c in catalog.accepted_columns(table)}
    return names | {"date": "day"}


@lru_cache(maxsize=10_000)
def meaning_of(heading: str) -> Meaning | None:
    """What a heading means, whatever table it stands in."""
    if len(heading) > _LONGEST:
        return None
    if "%" not in heading and (own := _own_columns().get(squashed(heading))):
        return Meaning(own, strength=2)
    heading = unicodedata.normalize("NFKC", heading)
    unit = next(filter(None, map(_bracketed_unit, _BRACKETS.findall(heading))), None)
    text = _BRACKETS.sub(" ", heading)
    found = _in_one_language(text, unit) or _in_two_languages(text, unit)
    if found is None and (corner := _CORNER.fullmatch(text.strip())):
        down, across = meaning_of(corner[1]), meaning_of(corner[2])
        if down and across and {down.concept, across.concept} <= _AXES:
            return down
    return found or _by_keyword(text, unit)


def _by_keyword(text: str, unit: str | None) -> Meaning | None:
    known = _vocabulary()
    phrase = known.phrase(text)
    unit = unit or known.units.get(phrase[-1:])
    concepts = [name for name, parts in known.keywords.items() if _mentions(phrase, parts)]
    is_time = unit in ("s", "min", "h") and "per" not in phrase
    return Meaning(concepts[0], unit) if is_time and len(concepts) == 1 else None


def _bracketed_unit(text: str) -> str | None:
    known = _vocabulary()
    phrase = known.phrase(text)
    if all(word in known.fillers for word in phrase):
        return None
    return known.find(known.units, phrase) or text.strip()


def _in_one_language(text: str, unit: str | None) -> Meaning | None:
    known = _vocabulary()
    phrase = known.phrase(text)
    if found := _in_words(phrase):
        return _with_unit(found, unit)
    for length in range(min(_MOST_UNIT_WORDS, len(phrase)), 0, -1):
        head, tail = phrase[:-length], phrase[-length:]
        if trailing := known.units.get(_key(tail)):
            found = _in_words(head[:-1] if head[-1:] == ("per",) else head)
            if not head or (head in _AT_WORK and trailing == "min/day"):
                found = Meaning("hours" if trailing == "min" else "capacity")
            if found and found.concept in _LIMITING_NOTHING and "per" in phrase:
                return None  # "Shifts per day"
            if found and (head or trailing == "min" or trailing in _BY_UNIT):
                return _with_unit(found, trailing if unit in (None, "plain", "count") else unit)
    if phrase[:1] == ("percent",) and (found := _in_words(phrase[1:])):
        return _with_unit(found, "%")
    return None


def _in_words(phrase: Phrase) -> Meaning | None:
    known = _vocabulary()
    for form in map(_key, known.barer_forms(phrase)):
        if concept := known.second_choices.get(form):
            return Meaning(concept, strength=0)
        if concept := known.headings.get(form) or _own_columns().get("".join(form)):
            return Meaning(concept)
    if concept := _own_columns().get("".join(phrase)):
        return Meaning(concept)
    for ending in known.second_choice:
        if phrase and phrase[-1].endswith(ending) and (stem := phrase[-1].removesuffix(ending)):
            shorter = (*phrase[:-1], stem) if _HAN_RUN.fullmatch(stem) else ()
        else:
            shorter = phrase[:-1] if phrase[-1:] == (ending,) else ()
        if shorter and (concept := known.find(known.headings, shorter)):
            return Meaning(concept if concept in _AXES else "note", strength=0)
    return None


def _in_two_languages(text: str, unit: str | None) -> Meaning | None:
    """ "机台 Press". One half will do, but the halves must not disagree."""
    halves = (" ".join(_HAN_RUN.findall(text)), _HAN_RUN.sub(" ", text).strip(" /\n"))
    if not all(halves):
        return None
    found = [meaning for half in halves if (meaning := _in_one_language(half, unit))]
    if len({meaning.concept for meaning in found}) != 1:
        return None
    return max(found, key=lambda meaning: (meaning.unit is not None, meaning.strength))


def _with_unit(meaning: Meaning, unit: str | None) -> Meaning:
    if unit in _BY_UNIT:
        concept, own_unit = _BY_UNIT[unit]
        is_told = meaning.concept == "capacity" or (
            meaning.concept in _TOLD_BY_UNIT and unit != "h"
        )
        if is_told or meaning.concept == concept:
            return meaning._replace(concept=concept, unit=own_unit)
    return meaning._replace(unit=None if unit in ("plain", "count", "ton") else unit)


def measure_in(text: str) -> Meaning | None:
    """What a title says that numbers are: "Cycle times (s) by press" gives a cycle, in seconds."""
    known = _vocabulary()
    unit = next(filter(None, map(_bracketed_unit, _BRACKETS.findall(text[:200]))), None)
    phrase = known.phrase(text[:200])
    runs = [phrase[at : at + n] for n in (4, 3, 2, 1) for at in range(len(phrase) - n + 1)]
    runs += [(word[:n],) for word in phrase if _HAN_RUN.fullmatch(word) for n in (5, 4, 3, 2)]
    unit = unit if unit in known.units.values() else None
    units = (known.units.get(_key(run)) for run in runs)
    unit = unit or next((one for one in units if one in (*_BY_UNIT, "min", "s")), None)
    if unit in _BY_UNIT and unit not in ("h", "ton", "h/day", "min/day"):
        return _with_unit(Meaning("capacity"), unit)
    for run in runs:
        if (found := _in_words(run)) and found.concept in _MEASURES:
            return Meaning(found.concept, unit)
    return Meaning("hours", unit) if unit in ("h", "min") else None


def is_unit(text: str) -> bool:
    known = _vocabulary()
    return _key(known.phrase(text[:_LONGEST])) in known.units


def setting_meant(label: str) -> str | None:
    known = _vocabulary()
    phrase = known.phrase(_BRACKETS.sub(" ", unicodedata.normalize("NFKC", label[:_LONGEST])))
    units = set(map(_bracketed_unit, _BRACKETS.findall(label[:_LONGEST])))
    if not units <= {None, "day", "count", "plain"}:
        return None
    return catalog.setting_named(label) or known.find(known.settings, phrase)


def topics_of(text: str) -> set[str]:
    """The keys under `[sheets]` that a name or a title mentions."""
    known = _vocabulary()
    phrase = known.phrase(text[:200])
    return {topic for topic, parts in known.sheets.items() if _mentions(phrase, parts)}


def says(text: str, what: str) -> bool:
    """Whether the whole text is one of the words under `[cells]` for `what`."""
    return len(text) <= _LONGEST and _phrase(text) in _vocabulary().cells[what]


def mentions(text: str, what: str) -> bool:
    return _mentions(_phrase(text[:200]), _vocabulary().cells[what])


def opens_with(text: str, what: str) -> bool:
    return says(re.split(r"[:： ]", text.strip(), maxsplit=1)[0], what)


@lru_cache(maxsize=10_000)
def _phrase(text: str) -> Phrase:
    return _vocabulary().phrase(text)


def _mentions(phrase: Phrase, parts: Iterable[Phrase]) -> bool:
    spaced = f" {' '.join(phrase)} "
    return any(
        (part[0] if _HAN_RUN.fullmatch(part[0]) else f" {' '.join(part)} ") in spaced
        for part in parts
    )
