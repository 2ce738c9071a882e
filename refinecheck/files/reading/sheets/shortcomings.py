"""The one message for sheets that cannot be used: what each was taken for, and what is missing."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from refinecheck.files.reading.sheets.profile import Feed
from refinecheck.files.reading.sheets.sheet import Sheet
from refinecheck.text import listed, shortened

IN_WORDS = {
    "machine_molds": "which molds fit which machines",
    "product_molds": "which molds make which products",
    "calendar": "hours by day",
    "closures": "time off",
    "changeovers": "changeover times",
    "installed": "molds by day",
    "production": "quotas by day",
    "fulfillment": "deliveries by day",
}
_MOST_SHEETS = 12
_MOST_HEADINGS = 4


def tables_in_words(feeds: Sequence[Feed]) -> str:
    return listed(IN_WORDS.get(table, table) for table in dict.fromkeys(f.table for f in feeds))


def missing_from_plant(feeds: Sequence[Feed]) -> Iterator[str]:
    tables = {feed.table for feed in feeds}

    def is_given(table: str, column: str) -> bool:
        return any(f.table == table and (f.gives(column) or not f.columns) for f in feeds)

    has_hours = is_given("machines", "hours_per_day") or is_given("machines", "hours_per_shift")
    if "machines" not in tables:
        yield "the machines (Machine, Hours per day)"
    elif not has_hours and tables.isdisjoint(["shifts", "calendar"]):
        yield "when the machines work (Hours per day, or a sheet of Days, From, To)"
    if not (is_given("product_molds", "product") and is_given("product_molds", "mold")):
        yield "which molds make which products (Mold, Product)"
    if "rates" not in tables and not is_given("molds", "cycle_seconds"):
        yield (
            "how long a unit takes (Cycle (s) for each mold, or a table 'rates' of Machine, "
            "Product, Pcs per hour)"
        )
    if "orders" not in tables:
        yield "the orders (Order, Product, Quantity, Due date)"
    has_need = is_given("molds", "min_tonnage") or is_given("products", "min_tonnage")
    is_unsized = "machines" in tables and not is_given("machines", "tonnage")
    if (
        has_need
        and is_unsized
        and "machine_molds" not in tables
        and any(f.gives("min_tonnage") for f in feeds)
    ):
        yield "each machine's size (Tonnage), which tells what fits it"


def missing_from_plan(feeds: Sequence[Feed]) -> Iterator[str]:
    tables = {feed.table for feed in feeds}
    if "runs" in tables:
        return
    if tables.isdisjoint(["installed", "fulfillment", "production"]):
        yield "the schedule (Machine, Order or Product, Quantity, Start, End)"
        return
    if "installed" not in tables:
        yield "a table 'installed' of molds by day (Machine, Date, Mold)"
    if "fulfillment" not in tables:
        yield "a table 'fulfillment' of deliveries by day (Order, Date, Quantity)"


def shortcomings(
    feeds: Mapping[Sheet, Sequence[Feed]],
    unclear: Collection[Sheet],
    missing: Sequence[str],
    next_step: str,
) -> str:
    own = [s.grid.name for s, its in feeds.items() if [f.table for f in its] == [s.grid.name]]
    taken = [f"It has {listed(own)}."] if own else []
    for sheet, its in feeds.items():
        name = f"'{shortened(sheet.grid.name)}'"
        headings = (shortened(column.label, 24) for column in sheet.columns if column.is_headed)
        if [feed.table for feed in its] == [sheet.grid.name]:
            continue
        if its:
            taken.append(f"{name} was taken for {tables_in_words(its)}.")
        elif sheet in unclear:
            taken.append(f"{name} has two readings.")
        elif sheet.columns:
            taken.append(
                f"{name} was not understood ({listed(headings, _MOST_HEADINGS) or 'no headings'})."
            )
    if len(taken) > _MOST_SHEETS:
        taken[_MOST_SHEETS:] = [f"There are {len(taken) - _MOST_SHEETS:,} more sheets."]
    return " ".join(
        ["cannot be used as it is.", *taken, f"Missing: {'; '.join(missing)}.", next_step]
    )
