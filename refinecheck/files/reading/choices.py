"""The user's choices about how files are read."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from refinecheck.model.input_files import Document, InputFile, read_from
from refinecheck.model.spelling import squashed

if TYPE_CHECKING:
    from refinecheck.files.profiles.shop_profile import ShopProfile
    from refinecheck.files.reading.sheets.profile import Profile

Notify = Callable[[str], None]


@dataclass(frozen=True)
class Reading:
    encoding: str | None = None
    ignore: tuple[str, ...] = ()
    """Sheets and columns to leave out. `Sheet.Column` is a column of that sheet alone."""
    strict: bool = False
    notify: Notify = warnings.warn
    announce: bool = True
    """Whether `notify` hears of assumptions too. A command whose verdict lists them says no."""
    downtime: Path | None = None
    """What `--downtime` names. A downtime table there is applied, and so is no assumption."""
    shop: ShopProfile | None = None
    """What `--profile` names."""
    profile: Profile | None = None
    """What that says of the sheets that have been opened."""
    drafts: Mapping[Path, bytes] | None = None
    """What to read in place of these files."""

    def is_downtime(self, file: str) -> bool:
        return self.downtime is not None and self.downtime.resolve() == Path(file).resolve()

    def accepts(self, file: str | None, sheet: str | None, kind: str) -> bool:
        """Whether the profile settles this kind of assumption for the sheet."""
        if (profile := self.profile) is None:
            return False
        stated = profile.of(file, sheet)
        return kind in profile.accepts or (stated is not None and kind in stated.accepts)

    def ignores(self, sheet: str, column: str | None = None, *, is_own: bool = False) -> bool:
        """A bare name spares a table whose own column it is, as `machine` is of `machines`."""
        names = [sheet] if column is None else [f"{sheet}.{column}", *[column] * (not is_own)]
        return any(_key(name) == _key(given) for name in names for given in self.ignore)


def as_read(document: Document, place: object, reading: Reading) -> Document:
    """The document, which then knows its file, if `place` is one, and how to read that again."""
    if not isinstance(place, str | PathLike):
        return document
    return read_from(document, InputFile(Path(place).absolute(), replace(reading, notify=_unsaid)))


def _unsaid(_: str) -> None:
    """Unlike the caller's own function, this can be pickled."""


def with_profile(reading: Reading, path: str | PathLike[str] | None) -> Reading:
    if path is None:
        return reading
    from refinecheck.files.profiles.parsing import load_profile

    shop = load_profile(path)
    strict = reading.strict or shop.options.get("strict", False)
    return replace(reading, shop=shop, encoding=reading.encoding or shop.encoding, strict=strict)


def _key(name: str) -> str:
    return squashed(name) or name.strip()
