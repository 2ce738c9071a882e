"""A result's tables as plain records, for a data frame."""

from collections.abc import Iterable, Mapping
from datetime import date, datetime, time, timedelta
from enum import Enum
from fractions import Fraction
from typing import Any

from refinecheck.auditing.margins.results import Margins, Survival
from refinecheck.auditing.reportable import Tables
from refinecheck.auditing.result import AuditResult
from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.files import catalog
from refinecheck.model.clock import Moment
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, divide
from refinecheck.model.run_list import RunList
from refinecheck.model.timetable_row import TimetableRow
from refinecheck.planning.plan_result import PlanResult
from refinecheck.repairing.change_list import RunChange
from refinecheck.repairing.repair_result import RepairResult

Audit = AuditResult | RunListResult
Result = Audit | Margins | Survival | PlanResult | RepairResult
_Rows = dict[str, Iterable[Mapping[str, Any]]]

_DATE_OF = {"day": "date", "worst_day": "worst_date", "due": "due_date", "finish": "finish_date"}
_TIMES = ("start", "end", "changeover_start", "changeover_end")
_PLACE = ("machine", "mold", "product", "order", "day")


def audit_of(result: Result) -> Audit:
    return result if isinstance(result, AuditResult | RunListResult) else result.audit


def tables_of(result: Result) -> Tables:
    audit = audit_of(result)
    rows = _of_audit(audit)
    if isinstance(result, Margins):
        rows = {name: _named(getattr(result, name)) for name in ("machines", "days", "runs")}
    elif isinstance(result, Survival):
        rows["downtime"] = map(dict, result.downtime)
    elif isinstance(result, PlanResult):
        rows |= _of_plan(result.envelope) | {"short_orders": _named(result.short_orders)}
    elif isinstance(result, RepairResult):
        rows |= _of_plan(result.envelope) | _of_repair(result)
    rows["assumptions"] = (
        {"kind": one.kind, "message": one.message, "remedy": one.remedy} | one.place._asdict()
        for one in audit.assumptions
    )
    return {name: [_record(row, audit.instance) for row in table] for name, table in rows.items()}


def _named(rows: Iterable[Any]) -> Iterable[dict[str, Any]]:
    return (row._asdict() for row in rows)


def _place(place: Mapping[str, Any], *more: str) -> dict[str, Any]:
    return {name: place.get(name) for name in (*_PLACE, *more)}


def _of_audit(audit: Audit) -> _Rows:
    def findings() -> Iterable[dict[str, Any]]:
        yield from _named(audit.findings)  # a run list's take time, so only when they are read

    rows: _Rows = {
        "findings": findings(),
        "violations": (
            {"rule": one.rule, **_place(one.place, "run", "what"), "amount": one.amount}
            for one in audit.violations
        ),
        "late_orders": _named(audit.late_orders),
    }
    if isinstance(audit, RunListResult):
        return rows | {
            "timetable": (_timed(row, audit.instance) for row in audit.timetable or ()),
            "forecast": (_timed(row, audit.instance) for row in audit.forecast or ()),
            "overruns": _named(audit.overruns),
        }
    return rows | {
        "days": ({"day": one.day, "status": one.status} for one in audit.days),
        "allocations": map(dict, audit.schedule.allocations),
        "accessory_allocations": map(dict, audit.schedule.accessory_allocations),
        "orders_at_risk": _named(audit.at_risk.orders if audit.at_risk else ()),
    }


def _of_plan(plan: Envelope | RunList | None) -> _Rows:
    tables = ((name, getattr(plan, name, None)) for name in catalog.PLAN_TABLES)
    return {name: map(dict, rows) for name, rows in tables if rows is not None}


def _of_repair(result: RepairResult) -> _Rows:
    return {
        "changes": (
            {"kind": kind, **_place(place), "before": before, "after": after, "profit_lost": lost}
            for kind, place, before, after, lost in result.changes
        ),
        "mold_changes": _named(result.mold_changes),
        "run_changes": map(_run_change, result.run_changes),
        "short_orders": _named(result.short_orders),
    }


def _run_change(change: RunChange) -> dict[str, Any]:
    """The run's columns as they are, and each as it was."""
    columns = catalog.column_names("runs")[1:]
    return (
        {"kind": change.kind, "run": change.run, "split_from": change.split_from}
        | {name: change.after.get(name) for name in columns}
        | {f"{name}_before": change.before.get(name) for name in columns}
    )


def _timed(row: TimetableRow, instance: Instance) -> dict[str, Any]:
    record = row._asdict()
    for name in _TIMES:
        hours = record[name]
        record[name] = None if hours is None else _at(hours * SECONDS_PER_HOUR, instance)
    return record


def _record(row: Mapping[str, Any], instance: Instance) -> dict[str, Any]:
    record: dict[str, Any] = {}
    for name, value in row.items():
        if isinstance(value, Moment):
            place = instance.clock.end if name.startswith("end") else instance.clock.start
            value = _at(place(value), instance)
        record[name] = _plain(value)
        if name in _DATE_OF and instance.start_date:
            record[_DATE_OF[name]] = None if value is None else instance.date_of(value)
    return record


def _at(seconds: Number, instance: Instance) -> datetime | float | None:
    """A date and time to the second, or without a start date, hours since day 1 began."""
    if instance.start_date is None:
        return float(divide(seconds, SECONDS_PER_HOUR))
    moment = instance.clock.moment(round(seconds))
    if not isinstance(moment.day, date):  # beyond the calendar
        return None
    return datetime.combine(moment.day, time()) + timedelta(seconds=int(moment.seconds or 0))


def _plain(value: object) -> object:
    if isinstance(value, Fraction):
        return int(value) if value.denominator == 1 else float(value)
    if isinstance(value, Enum):
        return value.value
    return list(value) if isinstance(value, tuple) else value
