"""What a profile says, before it is matched with any files."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path, PurePosixPath
from typing import Any

from refinecheck.files.reading.sheets.profile import Feed, Fit

PROFILE_FORMAT = "refinecheck-profile/1"
UNKNOWN_UNIT = "?"
"""What `map` writes where it cannot tell, so that the profile is refused until the user does."""

Patterns = tuple[str, ...]


@dataclass(frozen=True)
class SheetRule:
    """One `[[sheet]]`. With no feeds, it leaves its sheets out.

    Attributes:
        files: Names below the shop's folder, in which `*` and `?` are wildcards.
        name: The sheet's name; by default, every sheet of those files.
        feeds: The tables that it gives rows to.
        header_row: The row of headings, from 1; by default it is found.
        ignored: The headings of the columns that are left out, in which `*` is a wildcard.
        accepts: Kinds of assumption that are settled.
        only: A row is read only if it has one of these values under each heading.
        skip: A row is left out if it has one of these values under any heading.
        replace: What a value under a heading is read as.
    """

    files: Patterns
    name: str | None = None
    feeds: tuple[Feed, ...] = ()
    header_row: int | None = None
    ignored: tuple[str, ...] = ()
    accepts: tuple[str, ...] = ()
    only: Mapping[str, tuple[object, ...]] = field(default_factory=dict)
    skip: Mapping[str, tuple[object, ...]] = field(default_factory=dict)
    replace: Mapping[str, Mapping[str, object]] = field(default_factory=dict)

    @property
    def headings(self) -> list[str]:
        """Those that its feeds read."""
        return list(dict.fromkeys(h for feed in self.feeds for h in feed.columns.values()))

    def is_for(self, sheet: str) -> bool:
        return self.name is None or self.name.strip().casefold() == sheet.strip().casefold()


@dataclass(frozen=True)
class ShopProfile:
    """A whole profile.

    Attributes:
        file: Where it was read from. As an input, it stands for all the files that it names.
        folder: Where the shop's files are, if a command names none.
        rules: Its `[[sheet]]` entries. The first that fits a sheet applies.
        settings: Values such as `setters`, which go before those in a sheet.
        options: Defaults for a command's options.
        fit: What tells which molds fit which machines.
        encoding: Of text files.
        accepts: Kinds of assumption that are settled for every sheet.
    """

    file: Path
    folder: Path
    rules: tuple[SheetRule, ...] = ()
    settings: Mapping[str, object] = field(default_factory=dict)
    options: Mapping[str, Any] = field(default_factory=dict)
    fit: Fit | None = None
    encoding: str | None = None
    accepts: tuple[str, ...] = ()

    def rules_by_files(self) -> dict[Patterns, list[SheetRule]]:
        groups: dict[Patterns, list[SheetRule]] = {}
        for rule in self.rules:
            groups.setdefault(rule.files, []).append(rule)
        return groups

    def files_in(self, folder: Path) -> list[Path]:
        return [path for patterns in self.rules_by_files() for path in matching(patterns, folder)]


def is_named(patterns: Patterns, path: Path) -> bool:
    """Case does not count, as it does not on Windows. A bracket is no wildcard."""
    names = (PurePosixPath(pattern).name.replace("[", "[[]").casefold() for pattern in patterns)
    return any(fnmatchcase(path.name.casefold(), name) for name in names)


def matching(patterns: Patterns, folder: Path) -> list[Path]:
    found: list[Path] = []
    for pattern in patterns:
        home = folder / PurePosixPath(pattern).parent
        paths = sorted(home.iterdir()) if home.is_dir() else []
        found += (p for p in paths if p.name[0] not in ".~" and is_named((pattern,), p))
    return [path for path in dict.fromkeys(found) if path.is_file()]
