"""Finding the files that a profile speaks of, and opening them as one source."""

import glob
import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path

from refinecheck.errors import InputError, Problem, refusal
from refinecheck.files import catalog
from refinecheck.files.cells import BLANK, shown
from refinecheck.files.names import tidied, trimmed
from refinecheck.files.profiles.shop_profile import (
    Patterns,
    SheetRule,
    ShopProfile,
    is_named,
    matching,
)
from refinecheck.files.reading.frames import IN_MEMORY
from refinecheck.files.reading.raw import Allowance, Grid, Log, OtherFile, Part, Source
from refinecheck.files.reading.sheets.header_row import laid_out
from refinecheck.files.reading.sheets.profile import Profile, SheetProfile
from refinecheck.files.reading.sheets.sheet import Sheet, cell_at
from refinecheck.files.reading.source import WORKBOOK_SUFFIXES, open_source
from refinecheck.model.assumptions import Rank
from refinecheck.model.numbers import exact
from refinecheck.model.spelling import Speller
from refinecheck.text import counted, listed

_MOST_FILES_NAMED = 6
_PADDED = re.compile(r"0\d")


class Gathering:
    """The sheets of some inputs, each with the rule that the profile has for it.

    A file that is given stands for the profile's file of that name, or else for the one whose
    sheets and headings it has. The profile's other files are looked for beside it.
    """

    def __init__(self, shop: ShopProfile, log: Log) -> None:
        self._shop, self._log = shop, log
        self._groups = shop.rules_by_files()
        self._parts: list[Part] = []
        self._files: dict[Patterns, list[str]] = {}
        self._allowance = Allowance(str(shop.file))

    def add(self, source: Source) -> bool:
        """Take in a file or tables in memory, if the profile speaks of them."""
        if source.kind in ("json", "folder"):
            return False
        named = [patterns for patterns in self._groups if is_named(patterns, Path(source.file))]
        for patterns in (groups := named or self._alike(source)):
            self._files.setdefault(patterns, []).append(source.file)
        if groups:
            self._keep(source.parts)
        return bool(groups)

    def add_folder(self, source: Source) -> None:
        """Its CSV files are read as ever, and of its workbooks those that the profile names."""
        folder = Path(source.file)
        named = {str(path) for path in self._shop.files_in(folder)}
        given = {Path(part.file).resolve() for part in self._parts}
        for part in source.parts:
            if part.file in named or Path(part.file).resolve() in given:
                continue
            if isinstance(part, OtherFile) and Path(part.file).suffix.lower() in WORKBOOK_SUFFIXES:
                remark = Problem("is not named in the profile, and is not read", part.file)
                remedy = "give it a [[sheet]] in the profile, with ignore = true"
                if not self._log.reading.ignores(part.name):
                    self._log.assume("ignored-file", remark, Rank.DECISIVE, remedy, explains=())
            else:
                self._keep([part])
        self.look_in(folder, [part for part in source.parts if isinstance(part, Grid)])

    def look_in(self, folder: Path, opened: Sequence[Grid] = ()) -> list[str]:
        """Add the files that no input stands for, and return their names."""
        found: dict[str, None] = {}
        for patterns, rules in self._groups.items():
            if patterns not in self._files:
                self._files[patterns] = list(map(str, matching(patterns, folder)))
                if rules[0].feeds or rules[0].name is not None:  # else the whole file is left out
                    found |= dict.fromkeys(self._files[patterns])
        known = {Path(part.file).resolve() for part in self._parts}
        for file in (file for file in found if Path(file).resolve() not in known):
            self._keep([g for g in opened if g.file == file] or self._open(file))
        return [Path(file).name for file in found]

    def source(self, file: str, wanted: Collection[str]) -> Source:
        """All that was added. `wanted` are the tables whose sheets must not be missing."""
        parts: list[Part] = []
        stated, used = [], set()
        for part in self._parts:
            rule = self.rule_for(part) if isinstance(part, Grid) else None
            if rule is not None and isinstance(part, Grid):
                used.add((id(rule), part.file))
                rule = _as_headed(rule, part)
                part = _edited(part, rule, self._log)
                stated.append(_stated(part, rule))
            parts.append(part)
        missing = [
            self._missing(rule, name)
            for rule in self._shop.rules
            if any(feed.table in wanted for feed in rule.feeds)
            for name in self._files.get(rule.files) or [""]
            if (id(rule), name) not in used and not self._is_overruled(rule, name)
        ]
        if missing:
            raise InputError(dict.fromkeys(missing))
        _follow(self._shop, stated, self._log)
        return Source(file, "workbook", parts)

    def rule_for(self, grid: Grid) -> SheetRule | None:
        rules = (r for r in self._shop.rules if grid.file in self._files.get(r.files, ()))
        return next((rule for rule in rules if grid.separator or rule.is_for(grid.name)), None)

    def _open(self, file: str) -> Sequence[Part]:
        source = open_source(Path(file), self._log.reading.encoding, self._log)
        if source.kind == "json":
            raise refusal(file, "is JSON, and the profile takes it for a sheet")
        return source.parts

    def _keep(self, parts: Iterable[Part]) -> None:
        self._parts += self._allowance.counting(parts)

    def _alike(self, source: Source) -> list[Patterns]:
        grids = [part for part in source.parts if isinstance(part, Grid)]
        scores = {
            patterns: sum(
                len(rule.headings) for rule in rules if any(_has(grid, rule) for grid in grids)
            )
            for patterns, rules in self._groups.items()
        }
        best = [patterns for patterns, score in scores.items() if score == max(scores.values()) > 0]
        if len(best) > 1:
            names = listed((patterns[0] for patterns in best), joiner="or")
            raise refusal(source.file, f"may stand for {names} of the profile: name it as there")
        return best

    def _is_overruled(self, rule: SheetRule, file: str) -> bool:
        """Whether the file has the rule's sheet, and an earlier rule took it."""
        return any(part.file == file and rule.is_for(part.name) for part in self._parts)

    def _missing(self, rule: SheetRule, file: str) -> Problem:
        if not file:
            names = listed(rule.files, joiner="or")
            return Problem(f"names {names}, and there is no such file", str(self._shop.file))
        hint = Speller([p.name for p in self._parts if p.file == file]).hint(rule.name or "")
        return Problem(f"has no sheet '{rule.name}', which the profile names{hint}", file)


def by_profile(shop: ShopProfile, source: Source, documents: Collection[str], log: Log) -> Source:
    """The source with the profile's other files, or as it is if the profile names none of it."""
    if whole := gathered(shop, [source], documents, log):
        return whole
    _follow(replace(shop, fit=None), (), log)
    if "instance" in documents and source.kind == "json" and shop.settings:
        remark = Problem("is JSON, so the profile's settings are not applied", source.file)
        log.assume("profile-not-applied", remark, Rank.UNAPPLIED, "put them in the file")
    elif "instance" in documents and source.kind != "json" and shop.rules:
        remark = Problem("has none of the profile's sheets, and is read without them", source.file)
        log.assume("profile-not-applied", remark, Rank.UNAPPLIED, "leave out --profile")
    return source


def gathered(
    shop: ShopProfile, inputs: Sequence[Source], documents: Collection[str], log: Log
) -> Source | None:
    """The inputs as one source, or `None` unless the profile speaks of each of them."""
    gathering, (first, *others) = Gathering(shop, log), inputs
    if not all(map(gathering.add, others)):
        return None
    if first.kind == "folder" and (shop.files_in(Path(first.file)) or not _has_tables(first)):
        gathering.add_folder(first)
    elif not gathering.add(first):
        return None
    elif documents and first.file != IN_MEMORY:
        found = gathering.look_in(Path(first.file).parent)
        if found:
            message = f"is read with {listed(found, _MOST_FILES_NAMED)}, as the profile says"
            log.notice(Problem(message, first.file))
    tables = {"instance": catalog.TABLES_OF["instance"], "envelope": tuple(catalog.PLAN_TABLES)}
    return gathering.source(first.file, [t for document in documents for t in tables[document]])


def _has_tables(folder: Source) -> bool:
    return any(isinstance(part, Grid) for part in folder.parts)


def _follow(shop: ShopProfile, sheets: Iterable[SheetProfile], log: Log) -> None:
    earlier = log.reading.profile.sheets if log.reading.profile else ()
    profile = Profile((*sheets, *earlier), shop.settings, shop.fit, shop.accepts)
    log.reading = replace(log.reading, profile=profile)


def _as_headed(rule: SheetRule, grid: Grid) -> SheetRule:
    """The rule with its headings in the case and spacing that this sheet has them in."""
    labels = [column.label for column in laid_out(grid, rule.header_row, rule.headings).columns]

    def own(heading: str) -> str:
        alike = [
            label for label in labels if label.casefold().split() == heading.casefold().split()
        ]
        return alike[0] if len(alike) == 1 else heading

    feeds = (replace(f, columns={c: own(h) for c, h in f.columns.items()}) for f in rule.feeds)
    return replace(
        rule,
        feeds=tuple(feeds),
        ignored=tuple(map(own, rule.ignored)),
        only={own(heading): values for heading, values in rule.only.items()},
        skip={own(heading): values for heading, values in rule.skip.items()},
        replace={own(heading): values for heading, values in rule.replace.items()},
    )


def _has(grid: Grid, rule: SheetRule) -> bool:
    if not rule.feeds or not (grid.separator or rule.is_for(grid.name)):
        return False
    rule = _as_headed(rule, grid)
    return all(map(laid_out(grid, rule.header_row, rule.headings).labelled, rule.headings))


def _stated(grid: Grid, rule: SheetRule) -> SheetProfile:
    tested = (heading for heading in (*rule.only, *rule.skip) if heading not in rule.headings)
    ignored = (*rule.ignored, *tested)
    if wild := [glob.escape(name).replace("[*]", "*") for name in rule.ignored if "*" in name]:
        labels = (column.label for column in laid_out(grid, rule.header_row, rule.headings).columns)
        others = (label for label in labels if label not in rule.headings)
        ignored += tuple(label for label in others if any(fnmatchcase(label, w) for w in wild))
    return SheetProfile(grid.file, grid.name, rule.feeds, rule.header_row, ignored, rule.accepts)


def _edited(grid: Grid, rule: SheetRule, log: Log) -> Grid:
    """With values replaced, and the rows that are left out made blank, so that numbers stay."""
    if not (rule.only or rule.skip or rule.replace):
        return grid
    sheet = laid_out(grid, rule.header_row, rule.headings)
    tests = [
        (_across(sheet, heading), set(map(_key, values)), keeps)
        for listing, keeps in ((rule.only, True), (rule.skip, False))
        for heading, values in listing.items()
    ]
    changes = {
        _across(sheet, heading): {_key(old): new for old, new in values.items()}
        for heading, values in rule.replace.items()
    }
    rows, skipped = list(grid.rows), 0
    for number, row in sheet.rows:
        if all((_key(cell_at(row, across)) in keys) == keeps for across, keys, keeps in tests):
            cells = [*row, *[BLANK] * (max(changes, default=0) + 1 - len(row))]
            for across, new in changes.items():
                cells[across] = new.get(_key(cells[across]), cells[across])
            rows[number - 1] = cells
        else:
            rows[number - 1], skipped = [], skipped + 1
    if skipped:
        brief = f"{counted(skipped, 'row')} of '{grid.name}' in {Path(grid.file).name}"
        remark = sheet.where("has rows that the profile leaves out")
        log.assume("skipped-rows", remark, Rank.SETTLED, brief=brief)
    return grid._replace(rows=rows)


def _across(sheet: Sheet, heading: str) -> int:
    if column := sheet.labelled(heading):
        return column.across
    hint = Speller([column.label for column in sheet.columns]).hint(heading)
    raise InputError([sheet.where(f"has no column '{heading}', which the profile names{hint}")])


def _key(cell: object) -> str:
    """Alike for 1, 1.0 and 1E0, as exports differ. A leading zero marks a name, and stays."""
    text = unicodedata.normalize("NFKC", trimmed(shown(cell))).casefold()
    with suppress(ValueError):
        return text if _PADDED.match(text) else str(exact(tidied(text)))
    return text
