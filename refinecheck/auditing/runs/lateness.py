"""What a planner asks first of a run list: which orders are late, by how many days and units."""

import math
from collections.abc import Iterable

from refinecheck.auditing.evidence import Evidence
from refinecheck.auditing.explain.wording import units
from refinecheck.auditing.runs.clock_words import day_name, duration
from refinecheck.auditing.runs.run_evidence import RunEvidence
from refinecheck.model.instance import Order
from refinecheck.model.late_orders import LateOrder
from refinecheck.model.numbers import Number
from refinecheck.model.plant import Plant
from refinecheck.refine.runs.chain import CriticalChain, deadline_miss, links_to
from refinecheck.refine.runs.deliveries import Deliveries
from refinecheck.text import counted, listed

_MOST_NAMED = 3


def latest_first(evidence: RunEvidence) -> list[LateOrder]:
    def lateness(one: LateOrder) -> tuple[object, ...]:
        return one.finish is None, (one.finish or one.due) - one.due, one.late_units

    return late_as_shown(evidence, sorted(evidence.timing.late_orders, key=lateness, reverse=True))


def chains_to_tell(evidence: RunEvidence) -> tuple[CriticalChain, ...]:
    """The chain to the first miss. If that is no order's, the chain to the latest order leads."""
    timing = evidence.timing
    if timing.chain is None:
        return ()
    if timing.chain.miss.kind != "deadline" and timing.late_orders:
        workload, ranks = (
            timing.workload,
            {o.order: n for n, o in enumerate(latest_first(evidence))},
        )
        if short := Deliveries(workload, evidence.claims, timing.starts).shortages():
            worst = min(short, key=lambda shortage: ranks.get(shortage.order, len(ranks)))
            miss = deadline_miss(workload, timing.starts, worst)
            if links := links_to(workload, timing.trace, miss):
                return CriticalChain(links, miss, unavoidable=False), timing.chain
    return (timing.chain,)


def whole_units(order: Order, lacking: Number) -> Number:
    """A piece that is half made cannot be shipped, where an order is for whole pieces."""
    return math.ceil(lacking) if order.quantity.denominator == 1 else lacking


def late_as_shown(evidence: Evidence | RunEvidence, late: Iterable[LateOrder]) -> list[LateOrder]:
    """Only by the clock can a day end in the middle of a piece."""
    if isinstance(evidence, Evidence):
        return list(late)
    orders = evidence.plant.orders
    return [one._replace(late_units=whole_units(orders[one.order], one.late_units)) for one in late]


def lateness_sentence(evidence: RunEvidence) -> str:
    """For a list with no timetable. It starts in lower case, to follow the verdict's word."""
    timing = evidence.timing
    if late := latest_first(evidence):
        briefs = listed(map(_brief, late), _MOST_NAMED)
        return f"{counted(len(late), 'order')} will be late: {briefs}."
    if timing.chain and timing.chain.miss.kind == "copies":
        return "no order will be late, but a mold starts on more machines than it has copies."
    if unfinished := runs_past_the_horizon(evidence):
        runs = counted(unfinished, "run")
        return f"no order will be late, but {runs} cannot end within the horizon."
    if not timing.overruns:
        return "no order will be late, but a limit is missed."
    most = duration(max(overrun.hours for overrun in timing.overruns))
    runs = counted(len(timing.overruns), "run")
    by = "by up to" if len(timing.overruns) > 1 else "by"
    return f"no order will be late. Only the typed times slip: {runs}, {by} {most}."


def runs_past_the_horizon(evidence: RunEvidence) -> int:
    timing, end = evidence.timing, evidence.plant.instance.horizon * 24
    every = sum(len(campaign.tasks) for campaign in timing.workload.campaigns)
    return every - sum(row.end <= end for row in timing.rows)


def late_order_sentence(plant: Plant, late: LateOrder) -> str:
    instance, lacking = plant.instance, units(late.late_units)
    due = day_name(instance, late.due)
    if late.finish is None:
        return f"{late.order} is due on {due}, lacks {lacking} then, and is never complete."
    return (
        f"{late.order} is due on {due} and complete on {day_name(instance, late.finish)}:"
        f" {counted(late.finish - late.due, 'day')} late for {lacking}."
    )


def _brief(late: LateOrder) -> str:
    by = f"by {counted(late.finish - late.due, 'day')}" if late.finish else "with no end in sight"
    return f"{late.order} {by} ({units(late.late_units)})"
