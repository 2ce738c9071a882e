"""A repair's changes in a planner's words, by topic, and in each the largest first."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from refinecheck.auditing.explain.wording import day_list, units
from refinecheck.auditing.runs.lateness import late_as_shown
from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.model.instance import Instance
from refinecheck.model.late_orders import LateOrder
from refinecheck.model.numbers import Number, show
from refinecheck.repairing.change_list import Change, MoldChange
from refinecheck.repairing.repair_result import RepairResult
from refinecheck.report.repair_run_changes import run_sections
from refinecheck.report.sections import Section
from refinecheck.text import counted, listed

_MOST_DAYS_SPELLED_OUT = 3


def change_sections(result: RepairResult, every_day: bool = False) -> list[Section]:
    """A line per order or machine. Unless `every_day`, a change over many days is summed."""
    instance = result.audit.instance
    most_days = instance.horizon if every_day else _MOST_DAYS_SPELLED_OUT

    def lines(kind: str, word: Callable[[Instance, list[Change], int], str]) -> list[str]:
        return [word(instance, group, most_days) for group in _by_subject(result.changes, kind)]

    shortfalls = [change for change in result.changes if change.kind in ("outsourced", "unmet")]
    shortfalls.sort(key=lambda change: (change.profit_lost, _size(change)), reverse=True)
    timetable = result.audit.timetable if isinstance(result.audit, RunListResult) else None
    late_orders = late_as_shown(result.audit.evidence, result.late_orders)
    sections = [
        Section("Outsourced and unmet", [_shortfall(one, result) for one in shortfalls]),
        Section("Late orders", [_late(instance, late) for late in late_orders]),
        *run_sections(instance, result.run_changes, timetable or ()),
        Section("From stock", lines("from_stock", _from_stock)),
        Section("Deliveries", lines("fulfillment", _deliveries)),
        Section("Molds", list(_molds(instance, result.mold_changes))),
        Section("Quotas", lines("quota", _quotas)),
        Section("Accessories", lines("produced", _accessories) + lines("inventory", _inventory)),
    ]
    return [section for section in sections if section.lines]


def _by_subject(changes: Sequence[Change], kind: str) -> list[list[Change]]:
    groups: dict[tuple[object, ...], list[Change]] = defaultdict(list)
    for change in changes:
        if change.kind == kind:
            subject = tuple(value for name, value in change.place.items() if name != "day")
            groups[subject].append(change)
    return sorted(groups.values(), key=lambda group: sum(map(_size, group)), reverse=True)


def _shortfall(change: Change, result: RepairResult) -> str:
    rises = change.after > max(0, change.before)
    amount = units(_size(change))
    if change.before < 0 or change.before == change.after:
        action = f"set {change.kind} to {show(change.after)}"
    elif change.kind == "outsourced":
        action = f"outsource {amount}" if rises else f"stop outsourcing {amount}"
    else:
        action = f"leave {amount} unmet" if rises else f"stop counting {amount} as unmet"
    total = f", for {show(change.after)} in all" if rises and change.before > 0 else ""
    order = change.place["order"]
    why = "".join(f" ({one.reason})" for one in result.short_orders if one.order == order and rises)
    is_costed = result.profit_lost is not None and (rises or change.profit_lost)
    cost = f" Profit lost: {show(change.profit_lost)}." if is_costed else ""
    return f"{order}: {action}{total}{why}.{cost}"


def _late(instance: Instance, late: LateOrder) -> str:
    if late.finish is None:
        return f"{late.order}: {units(late.late_units)} not made within the plan."
    days = counted(late.finish - late.due, "day")
    finish = instance.day_name(late.finish)
    return f"{late.order}: {units(late.late_units)} late, and complete on {finish}, {days} late."


def _from_stock(instance: Instance, group: list[Change], _: int) -> str:
    [change] = group
    return f"{change.place['order']}: take {units(change.after)} (was {show(change.before)})."


def _deliveries(instance: Instance, group: list[Change], most_days: int) -> str:
    fewer, more = _falls_and_rises(group)
    if len(fewer) == len(more) == 1 and _size(fewer[0]) == _size(more[0]):
        days = f"from {_days(instance, [fewer[0]])} to {_days(instance, [more[0]])}"
        return f"{group[0].place['order']}: move {units(_size(more[0]))} {days}."
    return f"{group[0].place['order']}: make {_fewer_and_more(instance, group, most_days)}."


def _quotas(instance: Instance, group: list[Change], most_days: int) -> str:
    subject = f"{group[0].place['product']} on {group[0].place['machine']}"
    if len(group) > most_days:
        return f"{subject}: {_fewer_and_more(instance, group, 0)}."
    return f"{subject}: set {listed(_set_to(instance, change) for change in group)}."


def _accessories(instance: Instance, group: list[Change], most_days: int) -> str:
    return (
        f"For {group[0].place['product']}: produce {_fewer_and_more(instance, group, most_days)}."
    )


def _inventory(instance: Instance, group: list[Change], _: int) -> str:
    return f"For {group[0].place['product']}: the stock is restated on {_days(instance, group)}."


def _molds(instance: Instance, changes: Sequence[MoldChange]) -> Iterator[str]:
    def run_of(numbered: tuple[int, MoldChange]) -> tuple[object, ...]:
        position, (machine, day, before, after) = numbered
        return machine, day - position, sorted(before), after

    runs = [[change for _, change in run] for _, run in groupby(enumerate(changes), run_of)]
    for run in sorted(runs, key=lambda run: run[0].day):
        machine, _, before, after = run[0]
        others = listed(mold for mold in before if mold != after)
        if after is None:
            action = f"leave off {others}"
        elif after in before:
            action = f"keep {after} and leave off {others}"
        else:
            action = f"hold {after} in place of {others}" if others else f"hold {after}"
        yield f"{machine}, {day_list(instance, [change.day for change in run])}: {action}."


def _fewer_and_more(instance: Instance, group: list[Change], most_days: int) -> str:
    phrases = []
    for word, changes in zip(("fewer", "more"), _falls_and_rises(group), strict=True):
        if len(changes) > max(1, most_days):
            total = show(sum(map(_size, changes)))
            phrases.append(
                f"{total} {word} over {counted(len(changes), 'day')}{_span(instance, changes)}"
            )
        elif changes:
            phrases.append(
                listed(f"{show(_size(c))} {word} on {_days(instance, [c])}" for c in changes)
            )
    return "; ".join(phrases)


def _falls_and_rises(group: list[Change]) -> tuple[list[Change], list[Change]]:
    return [c for c in group if c.after < c.before], [c for c in group if c.after > c.before]


def _set_to(instance: Instance, change: Change) -> str:
    return f"{_days(instance, [change])} to {show(change.after)} (was {show(change.before)})"


def _span(instance: Instance, changes: list[Change]) -> str:
    return f" between {_days(instance, [changes[0]])} and {_days(instance, [changes[-1]])}"


def _days(instance: Instance, changes: list[Change]) -> str:
    return day_list(instance, (int(change.place["day"]) for change in changes))


def _size(change: Change) -> Number:
    return max(change.after - change.before, change.before - change.after)
