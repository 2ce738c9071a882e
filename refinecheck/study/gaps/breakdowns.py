"""Random breakdowns for a real plan, and one of its days cut loose with its breakdown."""

import math
from collections.abc import Iterator
from random import Random

from refinecheck.model.day import working_days
from refinecheck.model.envelope import Envelope
from refinecheck.model.numbers import SECONDS_PER_HOUR, divide
from refinecheck.model.options import Downtime, Options
from refinecheck.model.shop import Shop
from refinecheck.study.gaps.case import Case, Lot, Press


def breakdowns(shop: Shop, envelope: Envelope, seed: int, replay: int) -> Iterator[Downtime]:
    """Each day, one machine with work loses from an hour to all of its working time.

    A day's machines take turns, in a random order. No breakdown eats into a changeover, so none
    spills into the next day, and a day that fails has one machine to blame.
    """
    seconds = shop.seconds_after(())
    with_quota = {(row.machine, row.day) for row in envelope.production or () if row.quantity > 0}
    for day in shop.plant.days:
        machines = [
            machine
            for machine in shop.plant.machines
            if seconds[machine][day] > 0 and shop.at(machine, day).products
            if envelope.production is None or (machine, day) in with_quota
        ]
        if machines:
            lap, turn = divmod(replay, len(machines))
            machine = Random(f"turns {seed} {day} {lap}").sample(machines, len(machines))[turn]
            hours = divide(seconds[machine][day], SECONDS_PER_HOUR)
            lost = Random(f"hours {seed} {day} {replay}").randint(1, math.ceil(hours))
            yield Downtime(machine=machine, day=day, hours=min(lost, hours))


def case_of(shop: Shop, envelope: Envelope, number: int, breakdown: Downtime | None) -> Case:
    """The day, standing alone. Accessory work becomes orders for the parts."""
    days = working_days(shop, envelope, Options(pool=True))
    day = next((day for day in days if day.number == number), None)
    if day is None:
        return Case((), ())
    quotas = {
        (r.machine, r.product): r.quantity for r in envelope.production or () if r.day == number
    }
    presses = []
    for machine in filter(set(day.machines()).__contains__, shop.plant.machines):
        state = shop.at(machine, number)
        products = [product for product in state.products if product in day.routes]
        presses.append(
            Press(
                machine,
                state.molds[0],
                divide(day.seconds[machine], SECONDS_PER_HOUR),
                breakdown.hours if breakdown and breakdown.machine == machine else 0,
                any(state.products.values()),
                {product: shop.plant.rates[machine, product] for product in products},
                {product: quotas.get((machine, product), 0) for product in products},
            )
        )
    names = {job.name for job in day.jobs if job.kind == "order"}
    lots = []
    for job in day.jobs:
        name = job.name
        while job.kind == "accessory" and name in names:
            name += "'"
        names.add(name)
        lots.append(Lot(name, job.product, job.quantity))
    return Case(tuple(presses), tuple(lots))
