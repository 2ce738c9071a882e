"""The facts around a day that explanations draw on, each worked out only if it is needed."""

from collections import defaultdict
from functools import cached_property

from refinecheck.auditing.evidence import Evidence
from refinecheck.auditing.open_stock import OpenStock
from refinecheck.model.day import Day, working_days
from refinecheck.model.molds import kept_molds
from refinecheck.model.numbers import Number
from refinecheck.model.tooling import Tooling
from refinecheck.refine.days.trial import Shares, shares_of


class DayFacts:
    def __init__(self, evidence: Evidence) -> None:
        self.evidence, self.tooling, self.plant = evidence, evidence.tooling, evidence.tooling.plant

    @cached_property
    def lost_seconds(self) -> dict[tuple[str, int], Number]:
        return self.plant.seconds_lost(self.evidence.options.downtime)

    def running_seconds(self, machine: str, day: int) -> Number:
        """The day's time after downtime, for work and changeovers alike."""
        seconds = self.plant.seconds(machine, day) - self.lost_seconds[machine, day]
        return seconds if seconds > 0 else 0

    @cached_property
    def work_seconds(self) -> dict[str, dict[int, Number]]:
        """Negative where a changeover is still unfinished when the day ends."""
        return self.tooling.seconds_after(self.evidence.options.downtime)

    @cached_property
    def open_stock(self) -> OpenStock:
        return OpenStock(self.evidence, self.evidence.options)

    @cached_property
    def shares(self) -> Shares:
        """The audit's own schedules, and where a day has none, what the greedy rule placed."""
        shares: Shares = {}
        for day in self.evidence.days:
            shares |= shares_of(
                day.problem, day.assignment if day.refined else day.trace.assignment()
            )
        return shares

    @cached_property
    def pooled_days(self) -> dict[int, Day]:
        options = self.evidence.options.model_copy(update={"pool": True})
        return {
            day.number: day for day in working_days(self.tooling, self.evidence.envelope, options)
        }

    @cached_property
    def quotas(self) -> dict[tuple[str, str, int], Number]:
        rows = self.evidence.envelope.production or ()
        return {(row.machine, row.product, row.day): row.quantity for row in rows}

    @cached_property
    def quota_seconds(self) -> dict[tuple[str, int], Number]:
        """The time that each machine-day's quotas take."""
        seconds: dict[tuple[str, int], Number] = defaultdict(int)
        for row in self.evidence.envelope.production or ():
            rate = self.tooling.quota_rate(row.machine, row.product, row.day)
            seconds[row.machine, row.day] += row.quantity * rate
        return seconds

    @cached_property
    def _with_molds_kept(self) -> Tooling:
        installed, production = self.evidence.envelope.installed, self.evidence.envelope.production
        kept = (
            ()
            if self.evidence.options.keep_molds
            else kept_molds(self.plant, installed, production)
        )
        return Tooling(self.plant, (*installed, *kept)) if kept else self.tooling

    @cached_property
    def days_with_molds_kept(self) -> dict[int, Day]:
        evidence = self.evidence
        if self._with_molds_kept is self.tooling:
            return {day.day: day.problem for day in evidence.days}
        days = working_days(self._with_molds_kept, evidence.envelope, evidence.options)
        return {day.number: day for day in days}

    def blank_costs_a_changeover(self, machine: str, day: int) -> bool:
        state = self.tooling.at(machine, day)
        return state.changes_over and self._with_molds_kept.at(machine, day).seconds > state.seconds

    def blank_stops(self, machine: str, product: str, day: int) -> bool:
        """Whether the machine could make the product, had its last mold stayed on."""
        blank = not self.tooling.at(machine, day).molds
        return blank and product in self._with_molds_kept.at(machine, day).products

    @cached_property
    def _spare_quota(self) -> dict[str, dict[int, Number]]:
        """By product and day, the quotas less the fulfillment."""
        spare: dict[str, dict[int, Number]] = defaultdict(lambda: defaultdict(int))
        for (_, product, day), units in self.quotas.items():
            spare[product][day] += units
        for row in self.evidence.envelope.fulfillment:
            spare[self.plant.orders[row.order].product][row.day] -= row.quantity
        return spare

    def is_made_ahead(self, product: str, day: int) -> bool:
        """Whether the quotas up to that day cover the fulfillment up to that day."""
        return sum(units for on, units in self._spare_quota[product].items() if on <= day) >= 0
