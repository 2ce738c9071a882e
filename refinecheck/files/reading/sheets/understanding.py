"""From a source's sheets to the cells of our tables: guess a profile, and then apply it."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from refinecheck.errors import InputError, Problem, refusal
from refinecheck.files import catalog
from refinecheck.files.reading.choices import Reading
from refinecheck.files.reading.headers import resembled
from refinecheck.files.reading.markings import assume_markings
from refinecheck.files.reading.raw import Given, Grid, Log, OtherFile, RawTable, Source
from refinecheck.files.reading.sheets.body import Body
from refinecheck.files.reading.sheets.dated_feeds import downtime_feed
from refinecheck.files.reading.sheets.extraction import extracted, is_own_heading
from refinecheck.files.reading.sheets.feeds import ignoring, lacking_columns
from refinecheck.files.reading.sheets.guess import Guesser
from refinecheck.files.reading.sheets.guesses_said import say_fit, say_guesses
from refinecheck.files.reading.sheets.header_row import laid_out
from refinecheck.files.reading.sheets.kinds import day_columns, weekday_columns
from refinecheck.files.reading.sheets.leftovers import Leftovers
from refinecheck.files.reading.sheets.profile import Feed, Fit, Profile, SheetProfile
from refinecheck.files.reading.sheets.setting_rows import as_cells, listed_settings, settings_above
from refinecheck.files.reading.sheets.sheet import KnownNames, Sheet, SheetColumn, UnclearError
from refinecheck.files.reading.sheets.shortcomings import (
    missing_from_plan,
    missing_from_plant,
    shortcomings,
)
from refinecheck.files.reading.sheets.stray_rows import judge_rows_above, refuse_split_numbers
from refinecheck.files.reading.sheets.vocabulary import topics_of
from refinecheck.model.assumptions import Rank
from refinecheck.model.checks import Contents
from refinecheck.model.spelling import squashed
from refinecheck.text import shortened

_TABLES_OF = {
    "instance": ("settings", *catalog.INSTANCE_TABLES),
    "envelope": tuple(catalog.PLAN_TABLES),
}
_OF_THE_REPORT = ({"machine", "product", "day", "quantity"}, {"machine", "day", "hours"})
_TEMPLATE = (
    "Add what is missing under such headings. For a workbook that works, run: "
    "refinecheck template example.xlsx --runs"
)


class Understanding:
    """What a workbook, a folder or several files hold. Nothing is said of it until it is `read`.

    Args:
        source: Its grids may come from several files.
        plant: The plant that a plan in the source is for, where that was read from elsewhere.
    """

    def __init__(self, source: Source, plant: Contents, reading: Reading) -> None:
        self._source, self._reading = source, reading
        self._stated = reading.profile or Profile()
        grids = [part for part in source.parts if isinstance(part, Grid)]
        self._ignored = [grid for grid in grids if reading.ignores(grid.name)]
        sheets = [self._sheet(grid) for grid in grids if not reading.ignores(grid.name)]
        self._sheets = _without_our_prose(sheets)
        self._known = KnownNames(self._sheets, plant)
        stated = {s: own.feeds for s in self._sheets if (own := self._profile_of(s))}
        self._guesser = Guesser(self._sheets, stated, self._known)
        self._guesser.guess()
        self._feeds = self._guesser.feeds
        self._unread: dict[Sheet, list[str]] = defaultdict(list)

    @property
    def held(self) -> tuple[str, ...]:
        """Which of the instance and the envelope it holds, whole or not."""
        tables = {feed.table for feeds in self._feeds.values() for feed in feeds}
        tables.update(sheet.own_table or "" for sheet in self._guesser.unclear)
        tables.difference_update(catalog.OPTIONAL_TABLES, ["settings"])
        return tuple(document for document, own in _TABLES_OF.items() if tables.intersection(own))

    @property
    def profile(self) -> Profile:
        """What was stated and what was guessed. After `read`, it has what is ignored too."""
        sheets = [SheetProfile(grid.file, grid.name) for grid in self._ignored]
        for sheet, feeds in self._feeds.items():
            left_out = [column.label for column in sheet.left_out]
            ignored = tuple(dict.fromkeys(left_out + self._unread[sheet]))
            guessed = SheetProfile(*sheet.grid[:2], tuple(feeds), sheet.header_row, ignored)
            stated = self._profile_of(sheet)
            if feeds or stated or sheet in self._unread:
                sheets.append(replace(stated, ignored=ignored) if stated else guessed)
        return Profile(tuple(sheets), self._stated.settings, self._fit())

    def read(self, documents: Collection[str], log: Log) -> Given:
        """The cells of the tables of `documents`, with everything else reported or refused."""
        wanted = [table for document in documents for table in _TABLES_OF[document]]
        self._refuse_unusable(documents, wanted)
        given = Given(self._source.file, fit=self._fit())
        leftovers = Leftovers(self._feeds, self._known, log)
        absent = [table for table in wanted if not self._guesser.feeding(table)]
        for sheet, feeds in self._feeds.items():
            if self._is_downtime(sheet):
                if sheet.rows and not self._is_applied(sheet):
                    log.leave_downtime(sheet.grid.file, sheet.grid.name)
            elif not feeds and not self._profile_of(sheet) and sheet not in self._guesser.unclear:
                if leftovers.judge_sheet(sheet, absent):
                    self._unread[sheet] = []
            elif not any(feed.table in wanted for feed in feeds):
                self._say_misplaced(sheet, feeds, log)
            else:
                self._apply(sheet, feeds, wanted, leftovers, given, log)
        self._say_left_out(absent, log)
        if "instance" in documents:
            if self._stated.fit is None and given.fit:
                say_fit(given.fit, self._source.file, log)
            self._add_settings(given, log)
        return given

    def judge(self, log: Log) -> None:
        """Say all that `read` would of each sheet, even where the whole cannot be used."""
        leftovers = Leftovers(self._feeds, self._known, log)
        for sheet, feeds in self._feeds.items():
            if error := self._guesser.unclear.get(sheet):
                log.refuse(sheet.where(error.message, error.column))
            if feeds:
                log.refuse(*self._lacking(sheet))
                self._apply(sheet, feeds, (), leftovers, Given(self._source.file), log)
            elif not error and leftovers.judge_sheet(sheet, ()):
                self._unread[sheet] = []

    def plan_cells(self) -> dict[str, list[RawTable]]:
        """The plan's cells, with nothing said of them, for its dates to tell the period by."""
        given, log = Given(self._source.file), Log(Reading(notify=lambda _: None))
        for sheet, feeds in self._feeds.items():
            if any(feed.table in catalog.PLAN_TABLES for feed in feeds) and not self._lacking(
                sheet
            ):
                self._extract(sheet, feeds, catalog.PLAN_TABLES, given, log)
        return given.tables

    def read_downtime(self, log: Log) -> Given:
        sheet = self._downtime_sheet()
        if sheet is None:
            message = "needs one table 'downtime', with the columns machine, day, hours"
            names = (sheet.grid.name for sheet in self._sheets)
            near = next((name for name in names if resembled(name, ["downtime"])), None)
            hint = f"; is that '{shortened(near)}'?" if near else ""
            raise refusal(self._source.file, message + hint)
        if not self._profile_of(sheet):
            try:
                self._feeds[sheet] = [downtime_feed(sheet)]
            except UnclearError as error:
                raise InputError([sheet.where(error.message, error.column)]) from None
        if lacking := self._lacking(sheet):
            raise InputError(lacking)
        given, leftovers = Given(self._source.file), Leftovers(self._feeds, self._known, log)
        self._apply(sheet, self._feeds[sheet], ["downtime"], leftovers, given, log)
        for other in self._sheets if not self.held else ():
            if other is not sheet and other.rows:
                remark = other.where("is not read as downtime")
                log.assume("ignored-table", remark, Rank.DECISIVE, f"add {ignoring(other)}", ())
        log.apply_downtime(sheet.grid.file, sheet.grid.name)
        return given

    def _sheet(self, grid: Grid) -> Sheet:
        stated = self._stated.of(grid.file, grid.name)
        sought = (
            [label for feed in stated.feeds for label in feed.columns.values()] if stated else []
        )
        sheet = laid_out(grid, stated.header_row if stated else None, sought)
        sheet.stated = stated.feeds if stated else None
        sheet.left_out = [
            column
            for column in sheet.columns
            if (stated and column.label in stated.ignored) or self._is_ignored(sheet, column)
        ]
        sheet.columns = [column for column in sheet.columns if column not in sheet.left_out]
        return sheet

    def _is_ignored(self, sheet: Sheet, column: SheetColumn) -> bool:
        if not self._reading.ignore:
            return False
        own = catalog.accepted_columns(sheet.own_table) if sheet.own_table else ()
        is_own = any(is_own_heading(column.label, name) for name in own)
        is_own = is_own or (column.concept is not None and column.concept == sheet.subject)
        return self._reading.ignores(sheet.grid.name, column.label, is_own=is_own)

    def _profile_of(self, sheet: Sheet) -> SheetProfile | None:
        return self._stated.of(sheet.grid.file, sheet.grid.name)

    def _fit(self) -> Fit | None:
        feeds = [feed for feeds in self._feeds.values() for feed in feeds]
        has_needs = any(feed.gives("min_tonnage") or feed.gives("max_tonnage") for feed in feeds)
        if "instance" in self.held and self._guesser.feeding("machine_molds"):
            return "listed"
        if self._stated.fit or "instance" not in self.held:
            return self._stated.fit
        if has_needs and any(feed.gives("tonnage") for feed in feeds):
            return "tonnage"
        rates = (feed for feed in feeds if feed.table == "rates")
        return "rates" if any(f.gives("machine") or f.gives("group") for f in rates) else "any"

    def _refuse_unusable(self, documents: Collection[str], wanted: Collection[str]) -> None:
        unclear = {
            sheet: error
            for sheet, error in self._guesser.unclear.items()
            if not self._is_downtime(sheet) and self._concerns(sheet, wanted)
        }
        if unclear:
            raise InputError(sheet.where(e.message, e.column) for sheet, e in unclear.items())
        read = [s for s, feeds in self._feeds.items() if any(f.table in wanted for f in feeds)]
        if lacking := [problem for sheet in read for problem in self._lacking(sheet)]:
            raise InputError(dict.fromkeys(lacking))
        feeds = [feed for feeds in self._feeds.values() for feed in feeds]
        of_plant = [*missing_from_plant(feeds)] if "instance" in documents else []
        of_plan = [*missing_from_plan(feeds)] if "envelope" in documents else []
        if not of_plant and not of_plan:
            return
        step = _TEMPLATE
        if of_plant and self._source.kind == "csv":
            step = "It is a single table: give the whole folder"
        elif of_plant and self.held == ("envelope",):
            step = "Give the file with the machines and the orders first, and this one after it"
        elif not of_plant and "envelope" not in self.held and "instance" in documents:
            step = "Add it as a sheet, give its file after this one, or use refinecheck plan"
        raise refusal(
            self._source.file,
            shortcomings(self._feeds, self._guesser.unclear, of_plant + of_plan, step),
        )

    def _concerns(self, sheet: Sheet, wanted: Collection[str]) -> bool:
        kind = self._guesser.kinds.get(sheet)
        if kind in catalog.PLAN_TABLES:
            return kind in wanted or "envelope" not in self.held
        return "machines" in wanted or "instance" not in self.held

    def _lacking(self, sheet: Sheet) -> list[Problem]:
        return [problem for feed in self._feeds[sheet] for problem in lacking_columns(sheet, feed)]

    def _apply(
        self,
        sheet: Sheet,
        feeds: Sequence[Feed],
        wanted: Collection[str],
        leftovers: Leftovers,
        given: Given,
        log: Log,
    ) -> None:
        if not sheet.columns and not self._profile_of(sheet):
            remark = sheet.where("is empty, and is read as a table with no rows")
            log.assume("empty-table", remark, Rank.READING, "give it its headings")
        elif not self._profile_of(sheet):
            say_guesses(sheet, feeds, log, is_named="downtime" in wanted)
        if (stated := self._profile_of(sheet)) is None or stated.header_row is None:
            judge_rows_above(sheet, feeds[0], log)
        refuse_split_numbers(sheet, log)
        for column in sheet.left_out if not self._profile_of(sheet) else ():
            log.leave_out(sheet.where("", column.label))
        grid, named = self._grid(sheet, feeds), _labels(feeds)
        unread = [c for c in sheet.columns if c.label not in named and c not in grid]
        self._unread[sheet] = [c.label for c in unread if leftovers.judge_column(sheet, c, grid)]
        sheet.unread = unread
        self._extract(sheet, feeds, wanted, given, log)

    def _extract(
        self, sheet: Sheet, feeds: Sequence[Feed], wanted: Collection[str], given: Given, log: Log
    ) -> None:
        grid = self._grid(sheet, feeds)
        rows = Body(sheet, feeds, grid, self._known).rows(log)
        for feed in (feed for feed in feeds if feed.table in wanted):
            raw = extracted(sheet, feed, rows, grid, self._known, len(feeds) == 1)
            assume_markings(sheet.grid, raw, log)
            given.tables.setdefault(feed.table, []).append(raw)

    def _grid(self, sheet: Sheet, feeds: Sequence[Feed]) -> list[SheetColumn]:
        across = next((feed.across for feed in feeds if feed.across), None)
        named = _labels(feeds)
        others = (
            [c for c in sheet.columns if c.is_headed and c.label not in named] if across else []
        )
        if self._profile_of(sheet) or across is None:
            return others
        if across in ("day", "due", "weekday"):
            return weekday_columns(sheet) if across == "weekday" else day_columns(sheet)
        return [column for column in others if column.concept is None]

    def _add_settings(self, given: Given, log: Log) -> None:
        for raw in given.tables.pop("settings", ()):
            given.settings |= listed_settings(raw, log)
        for sheet in (sheet for sheet in self._sheets if self._feeds[sheet]):
            for name, number, value in settings_above(sheet):
                if name not in given.settings and name not in self._stated.settings:
                    cells = RawTable(*sheet.grid[:2], "sheet", {name: [value]}, [number])
                    given.settings[name] = cells
                    remark = sheet.where(f"is read as the {name}", row=number)
                    log.assume("setting", remark, Rank.READING, "put it in a sheet 'settings'")
        given.settings |= as_cells(self._stated.settings, "the profile")

    def _downtime_sheet(self) -> Sheet | None:
        """The table named downtime, or else the only one that could be."""
        filled = [sheet for sheet in self._sheets if sheet.columns]
        named = [
            sheet for sheet, _ in self._guesser.feeding("downtime") if sheet.columns or self.held
        ]
        own = [sheet for sheet in named if sheet.own_table]
        if self._source.kind == "folder":
            found = own or named
        else:
            of_hours = [s for s in self._guesser.unclear if self._guesser.kinds.get(s) == "hours"]
            found = own or named or (filled if len(filled) == 1 else of_hours)
        return found[0] if len(found) == 1 else None

    def _is_downtime(self, sheet: Sheet) -> bool:
        is_named = any(feed.table == "downtime" for feed in self._feeds[sheet])
        return is_named or self._is_applied(sheet)

    def _is_applied(self, sheet: Sheet) -> bool:
        if sheet.grid.separator and self._reading.is_downtime(sheet.grid.file):
            return True
        return self._reading.is_downtime(self._source.file) and sheet is self._downtime_sheet()

    def _say_misplaced(self, sheet: Sheet, feeds: Sequence[Feed], log: Log) -> None:
        is_of_plan = any(feed.table in catalog.PLAN_TABLES for feed in feeds)
        home, words = (
            ("envelope", "the plan") if is_of_plan else ("instance", "the machines and the orders")
        )
        if not feeds or home in self.held:
            return
        if any(feed.table in catalog.OPTIONAL_TABLES for feed in feeds):
            log.refuse(
                sheet.where(
                    f"belongs in the file with {words}: move it there, or add {ignoring(sheet)}"
                )
            )
        else:
            remark = sheet.where(f"is read only from the file with {words}, and is ignored here")
            log.assume("ignored-table", remark, Rank.DECISIVE, f"add {ignoring(sheet)}", ())

    def _say_left_out(self, absent: Collection[str], log: Log) -> None:
        for grid in self._ignored:
            log.leave_out(Problem("", grid.file, shortened(grid.name)))
        for part in self._source.parts:
            if not isinstance(part, OtherFile) or self._reading.ignores(part.name):
                continue
            if meant := resembled(part.name, absent):
                message = f"is not read: if it is the table {meant}, save it as {meant}.csv"
                log.refuse(Problem(message + "; if not, move it away", part.file))
            elif topics_of(part.name) & {"closures", "calendar", "changeovers"}:
                message = "is not read, and may be a limit: save it as a CSV file, or move it away"
                log.refuse(Problem(message, part.file))


def _labels(feeds: Iterable[Feed]) -> set[str]:
    return {label for feed in feeds for label in feed.columns.values()}


def _without_our_prose(sheets: Sequence[Sheet]) -> list[Sheet]:
    """The template and the report add sheets for people, which name machines and days too."""
    if not {"machines", "fulfillment", "runs"} & {
        squashed(sheet.grid.name) for sheet in sheets if sheet.grid.name.islower()
    }:
        return list(sheets)
    return [
        sheet
        for sheet in sheets
        if squashed(sheet.grid.name) not in catalog.PROSE_SHEETS
        or {column.concept for column in sheet.columns} in _OF_THE_REPORT
    ]
