"""A plan's days as trials, where open accessories may be made on any day before they are used."""

from collections.abc import Mapping
from functools import cached_property

from refinecheck.auditing.evidence import Evidence
from refinecheck.model.day import Day, Job, days_for, jobs_by_day
from refinecheck.model.options import Options
from refinecheck.refine.days.trial import Stock
from refinecheck.rules.open_tables import open_jobs, open_rules


def has_open_stock(evidence: Evidence) -> bool:
    return evidence.envelope.accessories is None and bool(evidence.tooling.plant.part_of)


class OpenStock:
    def __init__(self, evidence: Evidence, options: Options) -> None:
        self.evidence, self.options = evidence, options

    @cached_property
    def days(self) -> Mapping[int, Day]:
        """Every day after the lead time, with its orders and an accessory job for each product."""
        tooling, envelope = self.evidence.tooling, self.evidence.envelope
        plant, orders = tooling.plant, jobs_by_day(tooling, envelope)
        parts = [Job("accessory", product, part, 0) for product, part in plant.part_of.items()]
        numbers = plant.days[plant.instance.material_lead_days :]
        jobs = {day: [*orders.get(day, ()), *parts] for day in numbers}
        return {day.number: day for day in days_for(jobs, tooling, envelope, self.options)}

    @cached_property
    def accessory_parts(self) -> Mapping[int, Day]:
        """Of each day, the accessory jobs and the orders that compete with them."""
        return {
            number: day.only(j for part in day.components() if open_jobs(part) for j in part.jobs)
            for number, day in self.days.items()
        }

    @cached_property
    def stock(self) -> Stock:
        """Open quotas need no rows: a schedule's own quantities will serve as quotas."""
        tooling, envelope = self.evidence.tooling, self.evidence.envelope
        rules = ["inventory"] + ["accessory-supply"] * (envelope.production is not None)
        rows = open_rules(tooling, envelope).rows
        return Stock(
            tuple(row.as_at_most() for row in rows if row.name[0] in rules),
            {name: row.accessories_used for name, row in tooling.plant.products.items()},
        )

    def stock_up_to(self, last: int) -> Stock:
        rows = tuple(row for row in self.stock.rows if int(row.name[-1]) <= last)
        return self.stock._replace(rows=rows)
