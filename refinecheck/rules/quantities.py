"""An envelope as variables with values, which is how the rules see it."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeVar

from refinecheck.model.envelope import Envelope
from refinecheck.model.numbers import Number
from refinecheck.model.tooling import Tooling
from refinecheck.rules.linear import Key, Values

Place = TypeVar("Place")

# Each kind of variable: its table, its column, and the columns that follow the kind in its key.
CELLS = {
    "quota": ("production", "quantity", ("machine", "product", "day")),
    "fulfillment": ("fulfillment", "quantity", ("order", "day")),
    "produced": ("accessories", "produced", ("product", "day")),
    "inventory": ("accessories", "inventory", ("product", "day")),
    "outsourced": ("shortfall", "outsourced", ("order",)),
    "unmet": ("shortfall", "unmet", ("order",)),
    "from_stock": ("shortfall", "from_stock", ("order",)),
}


def stated_values(envelope: Envelope) -> Values:
    values: Values = {}
    for quota in envelope.production or ():
        values["quota", quota.machine, quota.product, quota.day] = quota.quantity
    for made in envelope.fulfillment:
        values["fulfillment", made.order, made.day] = made.quantity
    for stock in envelope.accessories or ():
        values["produced", stock.product, stock.day] = stock.produced
        if stock.inventory is not None:
            values["inventory", stock.product, stock.day] = stock.inventory
    for short in envelope.shortfall:
        values["outsourced", short.order] = short.outsourced
        values["unmet", short.order] = short.unmet
        if short.from_stock is not None:
            values["from_stock", short.order] = short.from_stock
    return values


def with_values(envelope: Envelope, values: Mapping[Key, Number]) -> Envelope:
    """The envelope with these cells set, and rows added where they are missing."""
    tables: dict[str, dict[Key, dict[str, Any]]] = {}
    for variable, value in values.items():
        table, column, columns = CELLS[str(variable[0])]
        if table not in tables:
            stated = map(dict, getattr(envelope, table) or ())
            tables[table] = {tuple(row[name] for name in columns): row for row in stated}
        place = variable[1:]
        tables[table].setdefault(place, dict(zip(columns, place, strict=True)))[column] = value
    changed = {table: list(rows.values()) for table, rows in tables.items()}
    return Envelope.model_validate(dict(envelope) | changed)


class Quantities:
    """The plan's variables, stated and open, grouped as the rules sum them."""

    def __init__(
        self, tooling: Tooling, stated: Values, open_variables: Iterable[Key] = ()
    ) -> None:
        self.tooling = tooling
        self.plant = tooling.plant
        self.stated = stated
        self.of_kind: dict[str, list[Any]] = {kind: [] for kind in CELLS}
        for variable in (*stated, *open_variables):
            self.of_kind[str(variable[0])].append(variable)
        self.installed = [("installed", *held) for held in tooling.installations()]
        # Where no row states `from_stock`, the audit hands the stock out.
        self.from_stock: list[Any] = self.of_kind["from_stock"] or [
            ("handed", name)
            for name, order in self.plant.orders.items()
            if self.plant.products[order.product].initial_stock
        ]
        # These three are by product and day.
        self.quotas: dict[tuple[str, int], list[Key]] = defaultdict(list)
        self.fulfillment: dict[tuple[str, int], list[Key]] = defaultdict(list)
        self.drawn: dict[tuple[str, int], list[Key]] = defaultdict(list)  # from a part
        for variable in self.of_kind["quota"]:
            self.quotas[variable[2:]].append(variable)
        for variable in self.of_kind["fulfillment"]:
            self.fulfillment[self.plant.orders[variable[1]].product, variable[2]].append(variable)
        for variable in self.of_kind["produced"]:
            if part := self.plant.part_of.get(variable[1]):
                self.drawn[part, variable[2]].append(variable)

    def places(self, readings: Mapping[Place, Hashable]) -> Iterable[Place]:
        """Where to state a rule whose row, once it has its values, follows from a reading."""
        return readings

    def stock_days(self) -> dict[str, list[int]]:
        """For each product, the days on which its accessory stock may move."""
        days = defaultdict(set)
        for _, product, day in self.of_kind["produced"]:
            days[product].add(day)
        users = {name for name, row in self.plant.products.items() if row.accessories_used}
        for product, day in self.fulfillment:
            if product in users:
                days[product].add(day)
        return {
            product: sorted(days[product]) for product in self.plant.products if product in days
        }


class SampledQuantities(Quantities):
    """States a rule at one place for each reading, since the others would say the same."""

    def places(self, readings: Mapping[Place, Hashable]) -> Iterable[Place]:
        return dict(zip(readings.values(), readings, strict=True)).values()
