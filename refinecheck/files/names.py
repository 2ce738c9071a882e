"""Names in spreadsheets: tidied as people type them, and kept exactly where they are marked."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from refinecheck.files.cells import SPACES, Verbatim

_FORMULA_STARTS = tuple("=+-@＝＋－＠")
_WHOLE_FLOAT = re.compile(r"(0|[1-9]\d*)[.,]0+", re.ASCII)
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
_TOTAL = re.compile(
    r"((grand|sub) ?)?totals?|sum|summe|gesamt|totaal|totale|合计|总计|合計", re.IGNORECASE
)
_ERROR_VALUE = re.compile(
    r"#(REF!|DIV/0!|VALUE!|NAME\?|N/A|NUM!|NULL!|SPILL!|CALC!|BEZUG!|WERT!|NV|#{2,})|Err:5\d\d"
)


def trimmed(text: str) -> str:
    return text.strip(SPACES)


def tidied(text: str) -> str:
    """The name that was meant: no stray spaces, and 1001 for the 1001.0 of a spreadsheet."""
    text = trimmed(text)
    whole = _WHOLE_FLOAT.fullmatch(text)
    return whole[1] if whole else text


def likeness(name: str) -> str:
    """Equal for names that look the same in a cell."""
    return unicodedata.normalize("NFC", tidied(name)).replace("\xa0", " ")


def by_likeness(names: Iterable[str]) -> dict[str, str]:
    """Each name under its likeness, where no other name shares that."""
    alike = defaultdict(list)
    for name in names:
        alike[likeness(name)].append(name)
    return {key: group[0] for key, group in alike.items() if len(group) == 1}


def is_total(text: str) -> bool:
    return _TOTAL.fullmatch(trimmed(text).rstrip(":： ")) is not None


def is_error_value(text: str) -> bool:
    return _ERROR_VALUE.fullmatch(text.strip()) is not None


def needs_marking(name: str) -> bool:
    """Whether a reader would take the bare name for something else."""
    return tidied(name) != name or is_total(name) or is_error_value(name)


def guarded(text: str) -> str:
    """Text for a CSV file, with an apostrophe before what would run as a formula or be tidied."""
    return f"'{text}" if _needs_guard(text) else text


def unguarded(text: str) -> str | Verbatim:
    """The inverse of `guarded`. It also reads ="007", the way that other programs keep zeros."""
    if formula := _TEXT_FORMULA.fullmatch(text):
        return formula[1]
    return Verbatim(text[1:]) if text.startswith("'") and _needs_guard(text) else text


def _needs_guard(text: str) -> bool:
    bare = text.lstrip("'")
    return bare.startswith(_FORMULA_STARTS) or needs_marking(bare)
