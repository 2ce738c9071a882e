"""A first profile for some files, from what the reader guesses about them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from os.path import commonpath
from pathlib import Path
from string import digits

from refinecheck.errors import InputError, Problem, refusal
from refinecheck.files.profiles.shop_profile import (
    UNKNOWN_UNIT,
    Patterns,
    SheetRule,
    ShopProfile,
    matching,
)
from refinecheck.files.reading.choices import Reading
from refinecheck.files.reading.load import load_any
from refinecheck.files.reading.raw import Grid, Log, Source
from refinecheck.files.reading.sheets.extraction import is_own_heading
from refinecheck.files.reading.sheets.header_row import laid_out
from refinecheck.files.reading.sheets.profile import Feed, SheetProfile
from refinecheck.files.reading.sheets.understanding import Understanding
from refinecheck.files.reading.source import WORKBOOK_SUFFIXES, open_source
from refinecheck.files.reading.units import unit_of
from refinecheck.model.assumptions import Assumption, Rank, carried_by

HABITS = {
    "start-date": "day 1 is the first date of the plan",
    "horizon": "the horizon runs to the last date",
    "total": "rows of totals are left out",
    "note": "notes between or below the rows are left out",
    "ditto": "a blank at the start of a row means as above",
    "order-lines": "lines that share an order number are separate orders",
    "date-order": "the horizon settles a date's order or its year",
    "outside-horizon": "calendar days outside the horizon are left out",
}
"""The kinds of assumption that follow from how a shop writes, and hold from week to week."""

_AMBIGUOUS_TIMES = ("changeover_hours", "cycle_seconds", "seconds_per_unit")


@dataclass
class DraftedSheet:
    """A rule, and what its reader should know.

    Attributes:
        rule: What was guessed.
        doubts: What the user should check.
        open_headings: The columns that are neither read nor ignored.
        is_understood: If not, the rule is only a form to fill in.
    """

    rule: SheetRule
    doubts: list[str] = field(default_factory=list)
    open_headings: list[str] = field(default_factory=list)
    is_understood: bool = True


@dataclass
class Draft:
    """`problems` are what keeps the files from being read with `profile` as it stands."""

    profile: ShopProfile
    sheets: list[DraftedSheet]
    problems: Sequence[Problem] = ()
    unsettled: Sequence[Assumption] = ()


def draft_profile(paths: Sequence[Path], target: Path, reading: Reading) -> Draft:
    """`paths` are workbooks, CSV files or folders of them, and `target` is the profile's place."""
    reading = replace(reading, strict=False, announce=False)
    grids = _grids(paths, Log(reading))
    folder = _common_folder(grids)
    families = _families(grids)
    firsts = [family[0] for family in families]
    understanding = Understanding(Source(str(folder), "workbook", firsts), {}, reading)
    log = Log(replace(reading, notify=lambda _: None))
    understanding.judge(log)
    guessed = understanding.profile
    sheets = [
        _drafted(family, guessed.of(*family[0][:2]), _patterns(family, folder), log)
        for family in families
    ]
    sheets = [sheet for sheet in sheets if sheet.is_understood or sheet.doubts]
    rules = tuple(sheet.rule for sheet in sheets if sheet.is_understood)
    fit = guessed.fit if guessed.fit in ("tonnage", "rates") else None
    profile = ShopProfile(target, folder, rules, fit=fit, encoding=reading.encoding)
    return _tried(Draft(profile, sheets), reading)


def _grids(paths: Iterable[Path], log: Log) -> list[Grid]:
    grids: dict[tuple[Path, str], Grid] = {}
    for path in paths:
        source = open_source(path, log.reading.encoding, log)
        if source.kind == "json":
            raise refusal(
                path, "is JSON, which has no sheets to map: give it to a command as it is"
            )
        for part in source.parts:
            if isinstance(part, Grid):
                grids[Path(part.file).resolve(), part.name] = part
            elif Path(part.file).suffix.lower() in WORKBOOK_SUFFIXES:
                grids |= {
                    (Path(g.file).resolve(), g.name): g for g in _grids([Path(part.file)], log)
                }
    filled = [grid for grid in grids.values() if any(map(any, grid.rows))]
    if not filled:
        raise InputError("there are no sheets to map: name workbooks, CSV files or their folder")
    return filled


def _common_folder(grids: Sequence[Grid]) -> Path:
    try:
        return Path(commonpath([Path(grid.file).resolve().parent for grid in grids]))
    except ValueError:
        raise InputError("the files are on different drives: put them in one folder") from None


def _families(grids: Iterable[Grid]) -> list[list[Grid]]:
    """Sheets with one name and the same headings, in files whose names differ only by digits."""
    families = defaultdict(list)
    without_digits = str.maketrans("", "", digits)
    for grid in grids:
        headings = tuple(column.label for column in laid_out(grid).columns if column.is_headed)
        name = "" if grid.separator else grid.name
        families[grid.file.translate(without_digits), name, headings].append(grid)
    return list(families.values())


def _patterns(family: Sequence[Grid], folder: Path) -> Patterns:
    paths = [Path(grid.file).resolve() for grid in family]
    names = tuple(path.relative_to(folder).as_posix() for path in paths)
    if len(names) == 1:
        return names
    wild = re.sub(r"\d+", "*", names[0])
    return (wild,) if set(matching((wild,), folder)) == set(paths) else names


def _drafted(
    family: Sequence[Grid], guess: SheetProfile | None, files: Patterns, log: Log
) -> DraftedSheet:
    grid = family[0]
    problems = [p for p in log.problems if (p.file, p.table) == (grid.file, grid.name)]
    place = Path(grid.file).name, grid.name
    doubts = [
        a.message for a in log.assumptions if a.place[:2] == place and a.rank <= Rank.DECISIVE
    ]
    doubts += (_doubt(p) for p in problems if not (p.column and "not understood" in p.message))
    if len(family) > 1:
        doubts.insert(0, f"The rows of {len(family)} files are read one after another.")
    rule = SheetRule(files, None if grid.separator else grid.name)
    if guess is None or (problems and not guess.feeds):
        headings = [column.label for column in laid_out(grid).columns]
        return DraftedSheet(rule, doubts, headings, is_understood=False)
    refused = {problem.column for problem in problems if "may be in" in problem.message}
    feeds = tuple(_with_units(feed, refused) for feed in guess.feeds)
    rule = replace(rule, feeds=feeds, ignored=guess.ignored if feeds else ())
    found = laid_out(grid, None, rule.headings)
    if feeds and found.header_row != guess.header_row:
        rule = replace(rule, header_row=guess.header_row)
    is_grid = any(feed.across for feed in feeds)
    taken = (*rule.headings, *rule.ignored)
    others = [c.label for c in found.columns if feeds and not is_grid and c.label not in taken]
    return DraftedSheet(rule, doubts, others)


def _doubt(problem: Problem) -> str:
    message = problem.message.partition(" If it limits nothing")[0]
    return f"Column '{problem.column}' {message}" if problem.column else f"It {message}"


def _with_units(feed: Feed, refused: set[str | None]) -> Feed:
    """A unit that was assumed is written out, where the user can see it and change it."""
    units = dict(feed.units)
    for ours in (*feed.columns, *filter(None, [feed.cells])):
        heading = feed.columns.get(ours)
        is_time = ours in _AMBIGUOUS_TIMES or (feed.table, ours) == ("changeovers", "hours")
        if is_time and ours not in units and not is_own_heading(heading or "", ours):
            units[ours] = UNKNOWN_UNIT if heading in refused else unit_of(ours) or UNKNOWN_UNIT
    return replace(feed, units=units)


def _gaps(sheet: DraftedSheet) -> Iterator[Problem]:
    where = Problem("", sheet.rule.files[0], sheet.rule.name)
    if not sheet.is_understood:
        yield where._replace(message="was not understood: fill in its table")
    if any(UNKNOWN_UNIT in feed.units.values() for feed in sheet.rule.feeds):
        yield where._replace(message=f'has a unit "{UNKNOWN_UNIT}" to fill in')


def _tried(draft: Draft, reading: Reading) -> Draft:
    """Read the files with the draft, and accept the likely readings that remain."""
    profile = draft.profile
    draft.problems = [problem for sheet in draft.sheets for problem in _gaps(sheet)]
    if draft.problems:
        return draft
    assumed: Sequence[Assumption] = ()
    try:
        documents = load_any(profile.file, replace(reading, shop=profile, notify=lambda _: None))
        assumed = carried_by(*documents)
    except InputError as error:
        draft.problems = error.problems
    likely = {one.kind for one in assumed if one.kind in HABITS}
    likely -= {one.kind for one in assumed if one.rank <= Rank.DECISIVE}
    draft.unsettled = [one for one in assumed if one.rank < Rank.SETTLED and one.kind not in likely]
    draft.profile = replace(profile, accepts=tuple(sorted(likely)))
    return draft
