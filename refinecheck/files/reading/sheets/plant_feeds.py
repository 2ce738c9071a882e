"""What a flat list or a matrix about machines, molds and products gives each table."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace

from refinecheck.files.catalog import PLANT_LISTS
from refinecheck.files.reading.sheets.feeds import Choices, as_named, feed_of, own_feed
from refinecheck.files.reading.sheets.kinds import ATTRIBUTES, RATES, matrix_kind
from refinecheck.files.reading.sheets.profile import Feed
from refinecheck.files.reading.sheets.shapes import is_amount, is_filled, items_in, name_in, tick_in
from refinecheck.files.reading.sheets.sheet import KnownNames, Sheet, UnclearError, cell_at
from refinecheck.files.reading.sheets.vocabulary import measure_in

_OF_A_MACHINE = ("group", "hours_per_day", "initial_mold", "efficiency", "tonnage")
_OF_A_PRODUCT = (
    *("initial_stock", "yield", "scrap", "unit_cost"),
    *("accessory", "accessory_per_unit", "initial_accessories"),
)
_TONNAGE = {"min_tonnage": ("min_tonnage", "tonnage"), "max_tonnage": ("max_tonnage",)}


def plant_feeds(sheet: Sheet, offered: Collection[str] | None = None) -> list[Feed]:
    """With `offered`, the sheet is mainly something else, and gives only those attributes."""
    return list(_FlatList(sheet, offered).feeds())


class _FlatList:
    def __init__(self, sheet: Sheet, offered: Collection[str] | None) -> None:
        self.sheet, self.offered = sheet, offered
        self.own = sheet.own_table if sheet.own_table in PLANT_LISTS else None
        self.machine, self.mold, self.product = map(sheet.has, ("machine", "mold", "product"))
        self.is_alone = self.machine + self.mold + self.product == 1

    def has(self, *concepts: str) -> bool:
        return self.sheet.has(*(c for c in concepts if self.offered is None or c in self.offered))

    def feed(self, table: str, names: Choices, attributes: Choices | None = None) -> Feed:
        given = {
            ours: meanings for ours, meanings in (attributes or {}).items() if self.has(*meanings)
        }
        return feed_of(self.sheet, table, {**names, **given})

    def is_about(self, kind: str) -> bool:
        """Whether the sheet is the list of this kind, even if it says nothing more of them."""
        if self.own:
            return self.own == f"{kind}s"
        return (
            self.offered is None and self.sheet.subject == kind and f"{kind}s" in self.sheet.topics
        )

    def feeds(self) -> Iterator[Feed]:
        if self.own and not all(map(self.sheet.has, _names_needed(self.own, self.sheet))):
            yield own_feed(self.sheet, self.own)
            return
        of_machines = self.machine and (
            self.is_alone or self.sheet.subject == "machine" or self.has("hours_per_day")
        )
        if of_machines and (
            self.is_about("machine") or self.has(*_OF_A_MACHINE[1:]) or self.is_alone
        ):
            yield self.machines()
        else:
            of_machines = False
        has_rates = (self.mold or self.product) and self.has(*RATES)
        is_cycle_of_mold = has_rates and self.has_one_cycle_a_mold()
        if self.mold:
            yield from self.molds(is_cycle_of_mold, of_machines)
        if self.product:
            yield from self.products(of_machines)
        yield from self.pairs(has_rates and not is_cycle_of_mold)
        if not self.is_alone or self.product:
            yield from self.changeovers(of_machines)

    def machines(self) -> Feed:
        attributes = as_named(*_OF_A_MACHINE, "changeover_hours")
        if self.offered is None:
            attributes["hours_per_day"] = ("hours_per_day", "hours_left", "hours")
        if not self.has("hours_per_day") and self.has("hours_per_shift"):
            attributes |= as_named("shifts_per_day", "hours_per_shift")
        if self.mold and self.is_about("machine") and not self.has("initial_mold"):
            column = self.sheet.meaning("mold")[0]
            if not any(len(items_in(name_in(cell))) > 1 for cell in column.cells):
                raise UnclearError(
                    "may be the mold that is on now, or the only one that fits; did you mean "
                    "'initial_mold'? Head it so, or list what fits in a sheet of its own",
                    column.label,
                )
        return self.feed("machines", as_named("machine"), attributes)

    def molds(self, with_cycle: bool, of_machines: bool) -> Iterator[Feed]:
        attributes = as_named("copies", "family") | ({} if of_machines else _TONNAGE)
        if self.is_alone:
            attributes["copies"] = ("copies", "quantity")
        if with_cycle:
            attributes |= as_named("cycle_seconds")
        if not self.machine and self.sheet.subject == "mold":
            attributes |= as_named("changeover_hours")
        feed = self.feed("molds", as_named("mold"), attributes)
        if len(feed.columns) > 1 or self.is_about("mold"):
            yield feed

    def products(self, of_machines: bool) -> Iterator[Feed]:
        attributes = as_named(*_OF_A_PRODUCT) | ({} if self.mold or of_machines else _TONNAGE)
        if "stock" in self.sheet.topics and self.offered is None:
            attributes["initial_stock"] = ("initial_stock", "quantity", "open_quantity")
        feed = self.feed("products", as_named("product"), attributes)
        if len(feed.columns) > 1 or self.is_about("product"):
            yield feed

    def pairs(self, has_rates: bool) -> Iterator[Feed]:
        is_listed = self.offered is None
        has_cavities = self.has("cavities") and (self.mold or self.product)
        if has_rates or self.own == "rates":
            measures = as_named(*RATES, "cavities")
            places = as_named("machine", "product", "mold", *["group"] * (not self.machine))
            yield self.feed("rates", places, measures)
        elif is_listed and self.sheet.has("machine", "group") and (self.mold or self.product):
            what = "mold" if self.mold else "product"
            if self.machine or self.own == "machine_molds":
                yield self.feed("machine_molds", as_named("machine", "group", what))
        is_pair = self.mold and self.product and (is_listed or "mold" in (self.offered or ()))
        if self.own != "rates" and (is_pair or (has_cavities and (self.mold or not has_rates))):
            yield self.feed("product_molds", as_named("product", "mold"), as_named("cavities"))

    def changeovers(self, of_machines: bool) -> Iterator[Feed]:
        if of_machines or not self.has("changeover_hours"):
            return
        if not self.machine and self.sheet.subject == "mold":
            return
        if self.own == "rates" and not self.mold and self.sheet.labelled("changeover_hours"):
            return  # our word for a mold change, where only a product change could be read
        to = {"to_mold": ("mold",)} if self.mold else {"to_product": ("product",)}
        yield self.feed("changeovers", as_named("machine") | to, {"hours": ("changeover_hours",)})

    def has_one_cycle_a_mold(self) -> bool:
        others = (rate for rate in RATES if rate != "cycle_seconds")
        if self.machine or not self.mold or self.has(*others) or self.own == "rates":
            return False
        mold, cycle = (self.sheet.meaning(c)[0].across for c in ("mold", "cycle_seconds"))
        rows = ((cell_at(row, mold), cell_at(row, cycle)) for _, row in self.sheet.rows)
        pairs = {pair for pair in rows if all(map(is_filled, pair))}
        return len(pairs) == len(dict(pairs))


def _names_needed(table: str, sheet: Sheet) -> list[str]:
    """What a sheet named as `table` must have, for it to be more than a faulty copy of ours."""
    if table == "rates":
        return [next((rate for rate in RATES if sheet.has(rate)), RATES[0])]
    names = table.removesuffix("s").split("_")
    return [
        name for name in names if name != "machine" or len(names) == 1 or not sheet.has("group")
    ]


def matrix_feeds(sheet: Sheet, known: KnownNames) -> list[Feed]:
    across = matrix_kind(sheet, known) or ""
    grid = [column for column in sheet.columns if column.concept is None and column.is_headed]
    cells = [cell for column in grid for cell in column.cells]
    down = [kind for kind in ("mold", "product", "machine") if sheet.has(kind)]
    others = plant_feeds(sheet) if len(down) > 1 or sheet.has(*ATTRIBUTES) else []
    corner = sheet.columns[0].label
    texts = (*dict.fromkeys(column.above for column in grid), sheet.title, sheet.grid.name, corner)
    measures = [measure for text in texts if (measure := measure_in(text))]
    measure = max(measures, key=lambda measure: measure.unit is not None, default=None)
    if across == down[0]:
        return [_changeover_matrix(sheet, across, measure and measure.unit)]
    measured: tuple[str, ...]
    if "machine" not in (across, *down):
        table, measured = "product_molds", ("cavities",)
    else:
        table, measured = "machine_molds", (*RATES, "changeover_hours")
    names = as_named(*down[:1], *["machine"] * ("machine" in down))
    is_timed = measure is not None and measure.concept in measured
    if not is_timed and not any(is_amount(cell) and tick_in(cell) is None for cell in cells):
        return [*others, feed_of(sheet, table, names, across)]
    if measure is None or not is_timed or measure.concept == "changeover_hours":
        meanings = "cavities" if table == "product_molds" else "seconds a unit, or units an hour"
        raise UnclearError(
            f"has numbers that may be {meanings}, or something else: say which in its name or in "
            "a title above it, as in 'Cycle (s)', 'Pcs per hour' or 'Cavities'"
        )
    if table == "machine_molds":
        table, names = "rates", as_named(*down, "cavities")
    feed = feed_of(sheet, table, names, across, measure.concept)
    return [*others, replace(feed, units={measure.concept: measure.unit} if measure.unit else {})]


def _changeover_matrix(sheet: Sheet, kind: str, unit: str | None) -> Feed:
    """Rows are what comes off and columns what goes on, unless the corner has "to" first."""
    first = sheet.meaning(kind)[0].label.casefold()
    down, across = ("to", "from") if re.match(r"to\b|[到至]", first) else ("from", "to")
    choices = {f"{down}_{kind}": (kind,), **as_named("machine")}
    feed = feed_of(sheet, "changeovers", choices, f"{across}_{kind}", "hours")
    return replace(feed, units={"hours": unit} if unit else {})
