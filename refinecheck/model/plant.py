"""An instance, indexed for the questions that rules and planners ask of it."""

from refinecheck.model.instance import Instance
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, simplify


class Plant:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.days = instance.days
        self.machines = {row.machine: row for row in instance.machines}
        self.products = {row.product: row for row in instance.products}
        self.orders = {row.order: row for row in instance.orders}
        self.copies = {row.mold: row.copies for row in instance.molds}
        self.rates = {(row.machine, row.product): row.seconds_per_unit for row in instance.rates}
        self.fits = {(row.machine, row.mold) for row in instance.machine_molds}
        self.part_of = {row.product: row.accessory for row in instance.products if row.accessory}
        self._calendar = {(row.machine, row.day): row.hours for row in instance.calendar}
        self._products_of: dict[str, list[str]] = {mold: [] for mold in self.copies}
        for row in instance.product_molds:
            self._products_of[row.mold].append(row.product)

    def seconds(self, machine: str, day: int) -> Number:
        """The machine's working time on a day, before changeovers and downtime."""
        hours = self._calendar.get((machine, day), self.machines[machine].hours_per_day)
        return simplify(hours * SECONDS_PER_HOUR)

    def changeover_seconds(self, machine: str) -> Number:
        return simplify(self.machines[machine].changeover_hours * SECONDS_PER_HOUR)

    def makes(self, machine: str, mold: str) -> list[str]:
        """The products that the machine can make while it holds the mold."""
        if (machine, mold) not in self.fits:
            return []
        return [product for product in self._products_of[mold] if (machine, product) in self.rates]
