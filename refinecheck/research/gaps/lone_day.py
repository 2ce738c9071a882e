"""A day that stands alone: cut out of a plan, or put into one with any number of others."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from refinecheck.model.day import Job, working_days
from refinecheck.model.envelope import Envelope
from refinecheck.model.fields import Quantity
from refinecheck.model.instance import Instance
from refinecheck.model.numbers import SECONDS_PER_HOUR, divide
from refinecheck.model.options import Downtime, Options
from refinecheck.model.tooling import Tooling


class Press(NamedTuple):
    """A machine on the day."""

    name: str
    mold: str
    hours: Quantity
    lost_hours: Quantity
    stable: bool
    """Whether it held the mold the day before."""
    rates: dict[str, Quantity]
    quotas: dict[str, Quantity]


class Lot(NamedTuple):
    """An order's work for the day."""

    name: str
    product: str
    quantity: Quantity


class LoneDay(NamedTuple):
    presses: tuple[Press, ...]
    lots: tuple[Lot, ...]
    """In the order that the paper's rule takes them."""


class Plan(NamedTuple):
    instance: Instance
    envelope: Envelope
    downtime: tuple[Downtime, ...]


def case_of(
    tooling: Tooling, envelope: Envelope, number: int, downtime: Iterable[Downtime]
) -> LoneDay:
    """A day of the plan. Accessory work becomes orders for the parts."""
    days = working_days(tooling, envelope, Options(pool=True))
    day = next((day for day in days if day.number == number), None)
    if day is None:
        return LoneDay((), ())
    quotas = {
        (r.machine, r.product): r.quantity for r in envelope.production or () if r.day == number
    }
    lost, able = tooling.plant.seconds_lost(downtime), day.machines()
    presses = []
    for machine in (machine for machine in tooling.plant.machines if machine in able):
        state = tooling.at(machine, number)
        products = [product for product in state.products if product in day.routes]
        presses.append(
            Press(
                machine,
                state.molds[0],
                divide(day.seconds[machine], SECONDS_PER_HOUR),
                divide(lost[machine, number], SECONDS_PER_HOUR),
                any(state.products.values()),
                {product: tooling.plant.rates[machine, product] for product in products},
                {product: quotas.get((machine, product), 0) for product in products},
            )
        )
    return LoneDay(tuple(presses), tuple(_lots(day.jobs)))


def _lots(jobs: Sequence[Job]) -> Iterator[Lot]:
    """Accessory work is named for its product, and an order may have that name too."""
    taken = {job.name for job in jobs if job.kind == "order"}
    for job in jobs:
        name = job.name
        while job.kind == "accessory" and name in taken:
            name += "'"
        taken.add(name)
        yield Lot(name, job.product, job.quantity)


def plan_of(cases: Sequence[LoneDay]) -> Plan:
    """A plan whose working days are the cases, in order. They share nothing but machines' names.

    An idle day before each lets a machine hold its mold already, where any case needs that.
    """
    pace = 2 if any(press.stable for case in cases for press in case.presses) else 1
    tables: dict[str, dict[tuple[Any, ...], dict[str, Any]]] = defaultdict(dict)
    for turn, case in enumerate(cases, 1):
        for table, row in _rows(case, pace * turn, f"/{turn}" if len(cases) > 1 else ""):
            tables[table][tuple(row.values())] = row

    def take(*names: str) -> dict[str, Any]:
        return {name: list(tables.pop(name, {}).values()) for name in names}

    downtime = tuple(map(Downtime.model_validate, take("downtime")["downtime"]))
    envelope = Envelope(**take("installed", "production", "fulfillment", "accessories"))
    plant = take("machines", "molds", "products", "machine_molds", "product_molds", "rates")
    instance = Instance(horizon=pace * len(cases), **plant, **take("calendar", "orders"))
    return Plan(instance, envelope, downtime)


def _rows(case: LoneDay, day: int, suffix: str) -> Iterator[tuple[str, dict[str, Any]]]:
    for press in case.presses:
        machine, mold = {"machine": press.name}, {"mold": press.mold + suffix}
        yield "machines", {**machine, "hours_per_day": 24}
        yield "molds", mold
        yield "machine_molds", machine | mold
        for held in (day - 1, day) if press.stable else (day,):
            yield "installed", {**machine, "day": held, **mold}
        if press.hours != 24:
            yield "calendar", {**machine, "day": day, "hours": press.hours}
        if press.lost_hours:
            yield "downtime", {**machine, "day": day, "hours": press.lost_hours}
        for name, rate in press.rates.items():
            product = {"product": name + suffix}
            yield "products", product
            yield "product_molds", product | mold
            yield "rates", {**machine, **product, "seconds_per_unit": rate}
            if quota := press.quotas.get(name):
                yield "production", {**machine, **product, "day": day, "quantity": quota}
    for lot in case.lots:
        order, product = {"order": lot.name + suffix}, {"product": lot.product + suffix}
        yield "products", product
        yield "orders", {**order, **product, "quantity": lot.quantity, "release": day, "due": day}
        yield "fulfillment", {**order, "day": day, "quantity": lot.quantity}
