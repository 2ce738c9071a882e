"""Guessing which tables each sheet feeds, with the other sheets in view."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import combinations, product

from refinecheck.files import catalog
from refinecheck.files.catalog import PLANT_LISTS
from refinecheck.files.reading.sheets.contrary import refuse_contrary
from refinecheck.files.reading.sheets.dated_feeds import dated_feed
from refinecheck.files.reading.sheets.feeds import ignoring
from refinecheck.files.reading.sheets.kinds import (
    ATTRIBUTES,
    RATES,
    day_columns,
    kind_of_sheet,
    settle_label,
    settle_meanings,
)
from refinecheck.files.reading.sheets.plant_feeds import matrix_feeds, plant_feeds
from refinecheck.files.reading.sheets.product_headings import settle_products
from refinecheck.files.reading.sheets.profile import Feed
from refinecheck.files.reading.sheets.setting_rows import settings_feed
from refinecheck.files.reading.sheets.shapes import name_in
from refinecheck.files.reading.sheets.sheet import KnownNames, Sheet, UnclearError, cell_at
from refinecheck.model.spelling import squashed

_TELLING_ROWS_APART = {
    "orders": ("order",),
    "shortfall": ("order",),
    "fulfillment": ("order", "day"),
    "accessories": ("product", "day"),
    "installed": ("machine", "day"),
    "production": ("machine", "day"),
    "runs": ("machine", "day", "start"),
    "shifts": ("machine",),
    "settings": (),
}
"""Two sheets that feed a table and share these may be two versions of it, and not two parts."""
_DECLARED_BY: dict[str, list[tuple[str, ...]]] = {
    "machine": [("shifts", "calendar", "rates", "machine_molds")],
    "mold": [("product_molds",)],
    "product": [("product_molds",), ("rates", "machine_molds")],
}
"""Where there is no list of a kind of name, the first of these that there is stands for it."""
_LIKE_ATTRIBUTES = (RATES, ("tonnage", "min_tonnage"))


class Guesser:
    """After `guess`, each sheet has its `feeds`, or is `unclear`, or is no table of ours."""

    def __init__(
        self, sheets: Sequence[Sheet], stated: Mapping[Sheet, Sequence[Feed]], known: KnownNames
    ) -> None:
        self._sheets = [sheet for sheet in sheets if sheet not in stated]
        self._known = known
        self.feeds = {sheet: list(stated.get(sheet, ())) for sheet in sheets}
        self.kinds: dict[Sheet, str | None] = {}
        self.unclear: dict[Sheet, UnclearError] = {}

    def guess(self) -> None:
        for sheet in self._sheets:
            settle_label(sheet)
        settle_products(self._sheets, self._known)
        for sheet in self._sheets:
            settle_meanings(sheet, self._known)
        self.kinds = {sheet: kind_of_sheet(sheet, self._known) for sheet in self._sheets}
        for sheet in self._sheets:
            try:
                self.kinds[sheet] = self._among_the_others(sheet)
                self.feeds[sheet] = self._main_feeds(sheet)
            except UnclearError as error:
                self.unclear[sheet] = error
        is_all_in_one = not self._known.has_plant and any(s.has(*RATES) for s in self._sheets)
        if self.feeding(*PLANT_LISTS) or is_all_in_one:
            self._complete_the_plant()
        self._find_rivals()
        self._find_rival_weeks()

    def feeding(self, *tables: str) -> list[tuple[Sheet, Feed]]:
        pairs = ((sheet, feed) for sheet, feeds in self.feeds.items() for feed in feeds)
        return [(sheet, feed) for sheet, feed in pairs if feed.table in tables]

    def _among_the_others(self, sheet: Sheet) -> str | None:
        """Work by machine is a run list, unless the rest of an envelope stands beside it."""
        kind = self.kinds[sheet]
        others = {self.kinds[s]: s for s in self._sheets if s is not sheet}
        beside = others.get("fulfillment") or others.get("installed")
        is_dated = sheet.has("day", "start", "end") or bool(day_columns(sheet))
        if kind == "orders" and not sheet.has("due", "start", "end") and sheet.own_table is None:
            is_second = "orders" in others and "orders" not in sheet.topics and sheet.has("order")
            return "fulfillment" if is_second else kind
        if kind == "production" and beside is None:
            return "runs"
        if kind != "runs":
            return kind
        if sheet.has("due") and not is_dated and (beside or "runs" in others):
            return "orders"
        if beside is None:
            return kind
        if is_dated and sheet.has("product") and not sheet.has("order", "start", "end"):
            return "production"
        raise UnclearError(
            f"is a list of runs, and '{beside.grid.name}' is part of a plan by days: that makes "
            f"two plans. Leave one out, as with {ignoring(sheet)}"
        )

    def _main_feeds(self, sheet: Sheet) -> list[Feed]:
        kind = self.kinds[sheet]
        if kind is None:
            return []
        if not sheet.columns:
            return [Feed(kind)] if sheet.own_table else []
        if kind == "settings":
            return [settings_feed(sheet)]
        refuse_contrary(sheet, kind)
        if kind == "matrix":
            return matrix_feeds(sheet, self._known)
        if kind == "plant":
            return plant_feeds(sheet)
        if kind == "downtime":
            with suppress(UnclearError):  # it is read only if it is given to --downtime
                return [dated_feed(sheet, kind, self._known)]
            return [Feed(kind)]
        feeds = [dated_feed(sheet, kind, self._known)]
        is_list_of_machines = sheet.has("machine") and (
            sheet.own_table == "machines" or sheet.has(*ATTRIBUTES, "hours_per_day")
        )
        if kind in ("shifts", "week") and is_list_of_machines:
            feeds[:0] = plant_feeds(sheet)
        return feeds

    def _complete_the_plant(self) -> None:
        """A schedule may be the only place that has the orders, or a cycle time."""
        wanted = set(ATTRIBUTES).difference(["hours_per_day", "efficiency", "initial_mold"])
        for sheet in (s for s, kind in self.kinds.items() if kind not in ("orders", "runs")):
            given = {column.concept for column in sheet.columns if self.feeds[sheet]}
            wanted -= given.union(*(like for like in _LIKE_ATTRIBUTES if given.intersection(like)))
        if any(feed.across for _, feed in self.feeding("rates")):
            wanted -= set(RATES)
        if not self.feeding("product_molds"):
            wanted.add("mold")
        if not self.feeding("machines"):
            wanted.add("hours_per_day")
        has_orders = bool(self.feeding("orders"))
        for sheet, feed in self.feeding("orders", "runs"):
            if sheet not in self.kinds or feed.across:
                continue
            try:
                if not has_orders and sheet.has("due") and sheet.has("product"):
                    self.feeds[sheet].append(dated_feed(sheet, "orders", self._known))
                offered = wanted - {"changeover_hours"} if feed.table == "runs" else wanted
                if sheet.has(*offered):
                    self.feeds[sheet] += plant_feeds(sheet, offered)
            except UnclearError as error:
                self.unclear[sheet] = error
        for kind, sources in _DECLARED_BY.items():
            self._declare(kind, sources)
        if not any(feed.gives("mold") for feeds in self.feeds.values() for feed in feeds):
            self._give_each_product_a_mold()

    def _declare(self, kind: str, sources: Iterable[Collection[str]]) -> None:
        table = f"{kind}s"
        lists = [sheet for sheet, _ in self.feeding(table)]
        if any(s.own_table == table or s not in self.kinds or kind == "machine" for s in lists):
            return
        for tables in sources:
            found = [
                (s, f) for s, f in self.feeding(*tables) if kind in f.columns and s in self.kinds
            ]
            for sheet, feed in dict(found).items():
                if sheet not in lists:
                    self.feeds[sheet].insert(0, Feed(table, {kind: feed.columns[kind]}))
            if found:
                return

    def _give_each_product_a_mold(self) -> None:
        for sheet, feed in self.feeding("products"):
            if sheet in self.kinds and (label := feed.columns.get("product")):
                molds = Feed("molds", {"mold": label})
                self.feeds[sheet] += molds, Feed("product_molds", {"product": label, "mold": label})

    def _find_rival_weeks(self) -> None:
        """Hours by weekday become a calendar, which would replace shorter shifts."""
        weeks = [(s, f) for s, f in self.feeding("calendar") if self.kinds.get(s) == "week"]
        for (sheet, week), (other, shifts) in product(weeks, self.feeding("shifts")):
            ours, theirs = (_machines(s, f) for s, f in ((sheet, week), (other, shifts)))
            is_apart = ours.isdisjoint(theirs) and ours | theirs <= self._known.of("machine")
            if other.rows and not is_apart:
                self.unclear[sheet] = UnclearError(
                    f"gives the working week a second time, beside '{other.grid.name}': either "
                    f"may be meant. Delete its weekdays, or add {ignoring(other)}"
                )

    def _find_rivals(self) -> None:
        for table in catalog.TABLE_NAMES:
            guessed = [
                (s, f)
                for s, f in self.feeding(table)
                if s in self.kinds and (s.rows or s.own_table)
            ]
            if table == "downtime" or len(guessed) < 2:
                continue
            guessed.sort(key=lambda pair: (pair[0].own_table != table, "past" in pair[0].topics))
            keys = {sheet: _keys(sheet, feed) for sheet, feed in guessed}
            for (first, _), (second, _) in combinations(guessed, 2):
                is_twin = squashed(first.grid.name) == squashed(second.grid.name)
                is_past = "past" in second.topics and "past" not in first.topics
                if first is not second and (is_twin or is_past or keys[first] & keys[second]):
                    self.unclear[second] = UnclearError(
                        f"gives {table} a second time, after '{first.grid.name}': either may be "
                        f"meant. Leave one out, as with {ignoring(second)}"
                    )


def _machines(sheet: Sheet, feed: Feed) -> set[str]:
    """A blank among them is the whole plant."""
    column = sheet.labelled(feed.columns.get("machine", ""))
    return set(map(name_in, column.distinct)) if column else {""}


def _keys(sheet: Sheet, feed: Feed) -> set[tuple[str, ...]]:
    if feed.table not in _TELLING_ROWS_APART:
        return set()
    names = _TELLING_ROWS_APART[feed.table]
    columns = [sheet.labelled(feed.columns[name]) for name in names if name in feed.columns]
    fixed = tuple(name_in(feed.constants[name]) for name in names if name in feed.constants)
    keys = {
        (*fixed, *(name_in(cell_at(row, column.across)) for column in columns if column))
        for _, row in sheet.rows
    }
    keys = {key for key in keys if all(key)} or {()}
    if feed.across != "day":
        return keys
    days = [name_in(column.heading) for column in day_columns(sheet)]
    return {(*key, day) for key, day in product(keys, days)}
