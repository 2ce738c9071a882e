"""Groups what an audit found, so that one cause is one finding however many days it touches."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from refinecheck.auditing.evidence import Evidence
from refinecheck.auditing.explain.account import Account
from refinecheck.auditing.explain.explanation import Cause
from refinecheck.rules.evaluation import Violation

_SUBJECTS = ("machine", "order", "product", "mold")


class Finding(NamedTuple):
    kind: str
    """A rule's name; a day status, `infeasible`, `undecided` or `exact`; or a kind of `Doubt`."""
    days: tuple[int, ...]
    worst_day: int | None
    text: str
    """About the worst day, as are the suggestions."""
    suggestions: tuple[str, ...] = ()
    machines: tuple[str, ...] = ()
    orders: tuple[str, ...] = ()
    products: tuple[str, ...] = ()
    cases: int = 1
    """How many violations, or causes on single days, it stands for."""


def findings(evidence: Evidence, account: Account) -> list[Finding]:
    """Rules in order, then infeasible, undecided and exact days; in each, the widest first."""
    found = [*_broken_rules(evidence, account), *_causes(evidence, account, "infeasible")]
    undecided = defaultdict(list)
    for day in evidence.days:
        if day.reason:
            undecided[day.reason].append(day.day)
    for reason, days in undecided.items():
        text = f"Neither a schedule nor a proof was found: {reason}."
        found.append(Finding("undecided", tuple(days), days[0], text, cases=len(days)))
    found += _doubts(evidence)
    found += _causes(evidence, account, "exact")
    kinds = _distinct(finding.kind for finding in found)
    return sorted(found, key=lambda finding: (kinds.index(finding.kind), -finding.cases))


def _broken_rules(evidence: Evidence, account: Account) -> Iterator[Finding]:
    groups: dict[tuple[str, str, str], list[tuple[Violation, str]]] = defaultdict(list)
    for violation, message in zip(evidence.violations, account.messages, strict=True):
        subject = next(column for column in _SUBJECTS if column in violation.place)
        groups[violation.rule, subject, violation.place[subject]].append((violation, message))
    for (rule, _, _), members in groups.items():
        worst, message = max(members, key=lambda member: member[0].amount)
        places = [violation.place for violation, _ in members]
        days = tuple(sorted({place["day"] for place in places if "day" in place}))
        machines, orders, products = (
            _distinct(place[column] for place in places if column in place)
            for column in ("machine", "order", "product")
        )
        day = worst.place.get("day")
        yield Finding(rule, days, day, message, (), machines, orders, products, len(members))
    if evidence.conflict and (cause := account.conflict):
        day = evidence.conflict.last_day
        names = cause.machines, cause.orders, cause.products
        yield Finding(evidence.conflict.rule, (day,), day, cause.text, (), *names)


def _doubts(evidence: Evidence) -> Iterator[Finding]:
    groups = defaultdict(list)
    for doubt in evidence.doubts:
        groups[doubt.machines if doubt.kind == "family" else doubt.message].append(doubt)
    for first, *others in groups.values():
        days = tuple(doubt.day for doubt in (first, *others) if doubt.day)
        yield Finding(
            first.kind, days, first.day, first.message, (), first.machines, cases=1 + len(others)
        )


def _causes(evidence: Evidence, account: Account, status: str) -> Iterator[Finding]:
    groups: dict[tuple[str, ...], list[tuple[int, Cause]]] = defaultdict(list)
    for day in evidence.days:
        for cause in account.days[day.day].causes if day.status == status else ():
            groups[cause.signature].append((day.day, cause))
    for members in groups.values():
        worst_day, worst = max(members, key=lambda member: member[1].units or 0)
        yield Finding(
            status,
            tuple(dict.fromkeys(day for day, _ in members)),
            worst_day,
            worst.text,
            tuple(suggestion.text for suggestion in account.days[worst_day].suggestions),
            _distinct(machine for _, cause in members for machine in cause.machines),
            _distinct(order for _, cause in members for order in cause.orders),
            _distinct(product for _, cause in members for product in cause.products),
            len(members),
        )


def _distinct(names: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(names))
