"""The data behind the charts. Floats are for drawing; nothing is decided from them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from refinecheck.auditing.explain.day_facts import DayFacts
from refinecheck.auditing.result import AuditResult
from refinecheck.model.instance import Order
from refinecheck.model.metrics import on_time_units
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, show, simplify
from refinecheck.model.options import is_pooled
from refinecheck.model.tooling import MachineDay, Tooling
from refinecheck.report.cases import day_causes
from refinecheck.report.page.name_positions import Data, Positions
from refinecheck.rules.quantities import Quantities, stated_values
from refinecheck.rules.validity import stock_balances


def machine_rows(result: AuditResult) -> Iterator[Data]:
    setting, at = DayFacts(result.evidence), Positions(result.evidence.tooling.plant)
    plant, load, failing = setting.plant, _load(result, setting), _failing_days(result)
    downtime = defaultdict(list)
    for (machine, day), seconds in sorted(setting.lost_seconds.items()):
        if seconds:
            downtime[machine].append((day, _hours(seconds)))
    for machine, timeline in setting.tooling.timelines.items():
        capacity = {day: max(0, left) for day, left in setting.work_seconds[machine].items()}
        busy = {day: load.get((machine, day), 0) for day in plant.days}
        yield {
            "molds": list(_mold_runs(timeline, at)),
            "changeovers": [day for day, state in timeline.items() if state.changes_over],
            "closed": [day for day in plant.days if not plant.seconds(machine, day)],
            "downtime": downtime[machine],
            "failing": sorted(failing[machine]),
            "capacity": list(map(_hours, capacity.values())),
            "load": list(map(_hours, busy.values())),
            "over": [day for day in plant.days if busy[day] > capacity[day]],
            "note": f"{_total_hours(busy)} of {_total_hours(capacity)} h",
        }


def _mold_runs(
    timeline: Mapping[int, MachineDay], at: Positions
) -> Iterator[tuple[int, int, list[int]]]:
    """The first and last day of each stretch with the same molds, and those molds."""
    for molds, run in groupby(timeline, lambda day: timeline[day].molds):
        if molds:
            days = list(run)
            yield days[0], days[-1], [at.mold[mold] for mold in molds]


def _load(result: AuditResult, setting: DayFacts) -> dict[tuple[str, int], Number]:
    """Scheduled time. Without a schedule: the quotas' time, or what the greedy rule could place."""
    pooled = is_pooled(result.envelope, result.evidence.options)
    scheduled = {day.day for day in result.days if day.refined}
    load: dict[tuple[str, int], Number] = defaultdict(int)
    if not pooled:
        for (machine, number), seconds in setting.quota_seconds.items():
            if number not in scheduled:
                load[machine, number] = seconds
    for day in result.days:
        placed = day.trace.assignment() if pooled and not day.refined else day.assignment
        for (job, machine), units in placed.items():
            load[machine, day.day] += (
                units * setting.tooling.at(machine, day.day).rates[job.product]
            )
    return {place: seconds for place, seconds in load.items() if seconds > 0}


def _failing_days(result: AuditResult) -> dict[str, set[int]]:
    """The days on which each machine breaks a rule, or is a limit that makes the day infeasible."""
    tooling, failing = result.evidence.tooling, defaultdict(set)
    for violation in result.violations:
        place = violation.place
        if "machine" in place:
            failing[place["machine"]].add(place["day"])
        elif "mold" in place:
            for machine in holders(tooling, place["mold"], [place["day"]]):
                failing[machine].add(place["day"])
    for day, cause in day_causes(result, "infeasible"):
        for machine in cause.machines:
            failing[machine].add(day)
    return failing


def holders(tooling: Tooling, mold: str, days: Sequence[int]) -> list[str]:
    return [m for m in tooling.timelines if any(mold in tooling.at(m, day).molds for day in days)]


def stock_rows(result: AuditResult) -> Iterator[Data]:
    """Each product's closing stock on the days when it may move."""
    envelope, tooling = result.evidence.completed or result.envelope, result.evidence.tooling
    if envelope.accessories is None:
        return
    at, values = Positions(tooling.plant), stated_values(envelope)
    levels = defaultdict(list)
    for stock, balance in stock_balances(Quantities(tooling, dict(values))):
        values[stock] = level = simplify(balance.bound - balance.total(values))
        levels[str(stock[1])].append((stock[2], level))
    for product, by_day in levels.items():
        initial = tooling.plant.products[product].initial_accessories
        lowest, highest = (pick(initial, *(level for _, level in by_day)) for pick in (min, max))
        yield {
            "product": at.product[product],
            "levels": [(day, float(level)) for day, level in [(0, initial), *by_day]],
            "failing": lowest < 0,
            "note": f"up to {show(-lowest)} short" if lowest < 0 else f"peak {show(highest)}",
        }


def order_rows(result: AuditResult) -> list[Data]:
    """Orders that need attention come first, and each kind by its due day."""
    at = Positions(result.evidence.tooling.plant)
    on_time = on_time_units(result.instance, result.envelope, result.evidence.options.allow_late)
    outsourced = {row.order: row.outsourced for row in result.envelope.shortfall}
    made: dict[str, dict[int, Number]] = defaultdict(dict)
    for row in result.envelope.fulfillment:
        if row.quantity:
            made[row.order][row.day] = row.quantity
    blocked = defaultdict(list)
    for day, cause in day_causes(result, "infeasible"):
        for name in cause.orders:
            blocked[name].append(day)
    at_risk = {one.order: one for one in (result.at_risk.orders if result.at_risk else ())}
    rows: list[Data] = []
    for order in result.instance.orders:
        name, days = order.order, made[order.order]
        notes = ["cannot run"] if blocked[name] else []
        notes += _unit_notes(order, days, on_time[name], outsourced.get(name, 0))
        if risk := at_risk.get(name):
            blocked[name] = sorted({*blocked[name], *risk.days})
            notes = notes or ["at risk"]
        rows.append(
            {
                "order": at.order[name],
                "product": at.product[order.product],
                "release": order.release,
                "due": order.due,
                "days": sorted(days),
                "blocked": blocked[name],
                "failing": bool(notes),
                "note": ", ".join(notes) or f"{show(order.quantity)} on time",
            }
        )
    return sorted(rows, key=lambda row: (not row["failing"], row["due"]))


def _unit_notes(
    order: Order, made: Mapping[int, Number], on_time: Number, outsourced: Number
) -> list[str]:
    """What becomes of the units that are not simply made on time."""
    late = sum(units for day, units in made.items() if day > order.due)
    early = sum(units for day, units in made.items() if day < order.release)
    amounts = {
        "late": late,
        "early": early,
        "outsourced": outsourced,
        "short": order.quantity - on_time - late - early - outsourced,
        "too many": on_time + outsourced - order.quantity,
    }
    return [f"{show(units)} {word}" for word, units in amounts.items() if units > 0]


def _total_hours(seconds_by_day: Mapping[int, Number]) -> str:
    return show(round(sum(seconds_by_day.values()) / SECONDS_PER_HOUR))


def _hours(seconds: Number) -> float:
    hours = round(float(seconds) / SECONDS_PER_HOUR, 2)
    return int(hours) if hours.is_integer() else hours
