"""A day that stands alone: cut out of a plan, or put into one with any number of others."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from refinecheck.model.day import Job, days_for, jobs_by_day
from refinecheck.model.envelope import Envelope
from refinecheck.model.fields import Quantity
from refinecheck.model.instance import Instance
from refinecheck.model.numbers import SECONDS_PER_HOUR, divide
from refinecheck.model.options import Downtime, Options
from refinecheck.model.tooling import Tooling


class DayMachine(NamedTuple):
    """A machine on the day."""

    name: str
    mold: str
    hours: Quantity
    lost_hours: Quantity
    stable: bool
    """Whether it held the mold the day before."""
    rates: dict[str, Quantity]
    quotas: dict[str, Quantity]


class DayOrder(NamedTuple):
    """An order's work for the day."""

    name: str
    product: str
    quantity: Quantity


class LoneDay(NamedTuple):
    machines: tuple[DayMachine, ...]
    orders: tuple[DayOrder, ...]
    """In the order that the paper's rule takes them."""
    open_quotas: bool = False
    """Whether its plan has no production table."""


class PlanWithDowntime(NamedTuple):
    instance: Instance
    envelope: Envelope
    downtime: tuple[Downtime, ...]


def cut_out(
    tooling: Tooling, envelope: Envelope, number: int, downtime: Iterable[Downtime]
) -> LoneDay:
    """A day of the plan. Accessory work becomes orders for the parts."""
    jobs = jobs_by_day(tooling, envelope).get(number)
    if not jobs:
        return LoneDay((), ())
    (day,) = days_for({number: jobs}, tooling, envelope, Options(pool=True))
    quotas = {
        (r.machine, r.product): r.quantity for r in envelope.production or () if r.day == number
    }
    left, able = tooling.seconds_after(downtime), day.machines()
    machines = []
    for machine in (machine for machine in tooling.plant.machines if machine in able):
        state = tooling.at(machine, number)
        products = [product for product in state.products if product in day.routes]
        machines.append(
            DayMachine(
                machine,
                state.molds[0],
                divide(day.seconds[machine], SECONDS_PER_HOUR),
                divide(day.seconds[machine] - max(0, left[machine][number]), SECONDS_PER_HOUR),
                any(state.products.values()),
                {product: state.rates[product] for product in products},
                {product: quotas.get((machine, product), 0) for product in products},
            )
        )
    return LoneDay(tuple(machines), tuple(_orders(day.jobs)), envelope.production is None)


def _orders(jobs: Sequence[Job]) -> Iterator[DayOrder]:
    """Accessory work is named for its product, and an order may have that name too."""
    taken = {job.name for job in jobs if job.kind == "order"}
    for job in jobs:
        name = job.name
        while job.kind == "accessory" and name in taken:
            name += "'"
        taken.add(name)
        yield DayOrder(name, job.product, job.quantity)


def plan_of(lone_days: Sequence[LoneDay]) -> PlanWithDowntime:
    """A plan whose working days are these, in order. They share nothing but machines' names.

    An idle day before each lets a machine hold its mold already, where any of them needs that.
    """
    pace = 2 if any(machine.stable for one in lone_days for machine in one.machines) else 1
    tables: dict[str, dict[tuple[Any, ...], dict[str, Any]]] = defaultdict(dict)
    for turn, lone_day in enumerate(lone_days, 1):
        for table, row in _rows(lone_day, pace * turn, f"/{turn}" if len(lone_days) > 1 else ""):
            tables[table][tuple(row.values())] = row

    def take(*names: str) -> dict[str, Any]:
        return {name: list(tables.pop(name, {}).values()) for name in names}

    downtime = tuple(map(Downtime.model_validate, take("downtime")["downtime"]))
    quotas = {} if any(one.open_quotas for one in lone_days) else take("production")
    envelope = Envelope(**quotas, **take("installed", "fulfillment", "accessories"))
    plant = take("machines", "molds", "products", "machine_molds", "product_molds", "rates")
    instance = Instance(horizon=pace * len(lone_days), **plant, **take("calendar", "orders"))
    return PlanWithDowntime(instance, envelope, downtime)


def _rows(lone_day: LoneDay, day: int, suffix: str) -> Iterator[tuple[str, dict[str, Any]]]:
    for machine in lone_day.machines:
        named, mold = {"machine": machine.name}, {"mold": machine.mold + suffix}
        yield "machines", {**named, "hours_per_day": 24}
        yield "molds", mold
        yield "machine_molds", named | mold
        for held in (day - 1, day) if machine.stable else (day,):
            yield "installed", {**named, "day": held, **mold}
        if machine.hours != 24:
            yield "calendar", {**named, "day": day, "hours": machine.hours}
        if machine.lost_hours:
            yield "downtime", {**named, "day": day, "hours": machine.lost_hours}
        for name, rate in machine.rates.items():
            product = {"product": name + suffix}
            yield "products", product
            yield "product_molds", product | mold
            yield "rates", {**named, **product, "seconds_per_unit": rate}
            if quota := machine.quotas.get(name):
                yield "production", {**named, **product, "day": day, "quantity": quota}
    for order in lone_day.orders:
        ordered, product = {"order": order.name + suffix}, {"product": order.product + suffix}
        yield "products", product
        work = {**ordered, "quantity": order.quantity}
        yield "orders", {**work, **product, "release": day, "due": day}
        yield "fulfillment", {**work, "day": day}
