"""One day's refinement problem, cut loose from the plan that it came from."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from refinecheck.model.envelope import Envelope
from refinecheck.model.groups import linked_groups
from refinecheck.model.numbers import Number
from refinecheck.model.options import Options, is_pooled
from refinecheck.model.tooling import Tooling


class Job(NamedTuple):
    """An order's fulfillment on a day, or the parts `produced` for the product called `name`."""

    kind: Literal["order", "accessory"]
    name: str
    product: str
    quantity: Number


class Route(NamedTuple):
    """A machine that can make a product on the day."""

    machine: str
    seconds_per_unit: Number
    quota: Number | None
    """`None` where work is pooled."""
    stable: bool


Assignment = dict[tuple[Job, str], Number]
"""The units of each job that each machine makes."""


@dataclass(frozen=True)
class Day:
    number: int
    jobs: tuple[Job, ...]
    """In the order that the greedy rule takes them."""
    routes: Mapping[str, tuple[Route, ...]]
    """By product, with machines as listed. A machine without a quota is no route, unless pooled."""
    seconds: Mapping[str, Number]
    """Each machine's time for work."""
    whole_units: bool = False
    no_split: bool = False

    @property
    def divisible(self) -> bool:
        return not (self.whole_units or self.no_split)

    def only(self, jobs: Iterable[Job]) -> "Day":
        return replace(self, jobs=tuple(jobs))

    def unmakeable_fractions(self) -> list[Job]:
        """The jobs that no number of whole units adds up to."""
        return [job for job in self.jobs if self.whole_units and job.quantity.denominator > 1]

    def machines(self) -> list[str]:
        """The machines that could take any of the day's work."""
        routes = (route for job in self.jobs for route in self.routes[job.product])
        return list(dict.fromkeys(route.machine for route in routes))

    def components(self) -> list["Day"]:
        """The day, split into parts that share no machine."""
        groups = linked_groups(self.jobs, lambda job: (r.machine for r in self.routes[job.product]))
        return [self.only(jobs) for jobs in groups]


def working_days(tooling: Tooling, envelope: Envelope, options: Options) -> list[Day]:
    """The days that have work. Negative quantities count as zero."""
    return days_for(jobs_by_day(tooling, envelope), tooling, envelope, options)


def days_for(
    jobs: Mapping[int, list[Job]], tooling: Tooling, envelope: Envelope, options: Options
) -> list[Day]:
    """The refinement problem of each day in `jobs`."""
    pooled = is_pooled(envelope, options)
    quotas = {(r.machine, r.product, r.day): r.quantity for r in envelope.production or ()}
    seconds = tooling.seconds_after(options.downtime)
    days = []
    for day in sorted(jobs):
        routes: dict[str, list[Route]] = {job.product: [] for job in jobs[day]}
        for machine, timeline in tooling.timelines.items():
            for product, stable in timeline[day].products.items():
                if product in routes:
                    quota = None if pooled else quotas.get((machine, product, day), 0)
                    if quota is None or quota > 0:
                        routes[product].append(
                            Route(machine, timeline[day].rates[product], quota, stable)
                        )
        days.append(
            Day(
                day,
                tuple(jobs[day]),
                {product: tuple(found) for product, found in routes.items()},
                {machine: max(0, by_day[day]) for machine, by_day in seconds.items()},
                options.whole_units,
                options.no_split,
            )
        )
    return days


def jobs_by_day(tooling: Tooling, envelope: Envelope) -> dict[int, list[Job]]:
    plant = tooling.plant
    by_urgency = sorted(plant.orders.values(), key=lambda o: (o.due, -(o.unmet_penalty or 0)))
    order_rank = {order.order: rank for rank, order in enumerate(by_urgency)}
    product_rank = {product: rank for rank, product in enumerate(plant.products)}
    jobs = defaultdict(list)
    for row in sorted(envelope.fulfillment, key=lambda row: order_rank[row.order]):
        if row.quantity > 0:
            product = plant.orders[row.order].product
            jobs[row.day].append(Job("order", row.order, product, row.quantity))
    for made in sorted(envelope.accessories or (), key=lambda row: product_rank[row.product]):
        if made.produced > 0 and made.product in plant.part_of:
            part = plant.part_of[made.product]
            jobs[made.day].append(Job("accessory", made.product, part, made.produced))
    return jobs
