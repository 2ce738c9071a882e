"""What the Coq checker covers, as lists. Whatever a bundle holds beyond them is named."""

from collections.abc import Iterable, Iterator
from typing import Any

RULES = {
    rule: rule.title().replace("-", "")
    for rule in (
        *("nonnegative", "one-mold", "mold-fit", "mold-copies", "compatibility", "capacity"),
        *("production-cover", "window", "demand", "inventory", "accessory-supply"),
        *("material-lead", "stock"),
    )
}
"""Each rule of validity, with its name in `Spec.v`."""

# A field is listed if Plan.v accounts for it, or if no verdict on an envelope depends on it.
_INPUTS = {
    "instance.json": {
        "": "format horizon start_date material_lead_days day_starts_at setters",
        "machines": "machine group hours_per_day changeover_hours initial_mold efficiency",
        "molds": "mold copies cycle_seconds changeover_hours family",
        "products": "product unit_cost accessory_per_unit initial_accessories accessory"
        " initial_stock yield",
        "machine_molds": "machine mold",
        "product_molds": "product mold cavities",
        "rates": "machine product mold seconds_per_unit",
        "calendar": "machine day hours",
        "orders": "order product quantity release due unit_revenue outsourcing_cost"
        " unmet_penalty late_penalty",
        "changeovers": "machine hours from_mold to_mold from_product to_product",
        "shifts": "machine weekday start end",
        "closures": "machine start end",
    },
    "envelope.json": {
        "": "format",
        "installed": "machine mold day",
        "production": "machine product day quantity",
        "fulfillment": "order day quantity",
        "accessories": "product day produced inventory",
        "shortfall": "order outsourced unmet from_stock",
    },
    "options.json": {
        "": "pool whole_units no_split keep_molds tolerance allow_late slip as_runs",
        "downtime": "machine day hours start end",
    },
}
_FORMATS = [
    f"refinecheck-{kind}/{version}" for kind in ("instance", "envelope") for version in "12"
]
_FILES = "manifest instance envelope options changes chosen schedule summary"
_CLAIMS = {
    "summary": "format verdict open_tables violations days",
    "violations": "rule certificate",
    "days": "day status certificate linked",
}
_WORDS = {
    name: words
    for words, names in {
        "the places and sizes of violations": "what machine mold product order day"
        " left right amount",
        "messages": "message reason doubts",
        "the explanations": "explanations.json shortfall stranded causes suggestions at_least"
        " at_most at_risk orders accessories machines",
        "the margins": "margins.json downtime.csv",
        "the timetable": "timetable.json schedule_runs.json runs",
        "the late orders": "late_orders",
        "the assumptions": "assumptions",
        "the snapping": "snapped largest_move most_off_a_day",
        "the kept molds": "kept_molds",
    }.items()
    for name in names.split()
}


class NotCovered(Exception):
    """The Coq checker has no rule for this. The text completes "Coq does not cover"."""


def require_known_plan(documents: dict[str, Any]) -> None:
    """Raise `NotCovered` unless `Plan.v` can say all that the plan does."""
    plan, options = documents.get("envelope.json"), documents["options.json"]
    if plan is None or "runs" in plan or options.get("as_runs"):
        raise NotCovered("run lists")
    instance = documents["instance.json"]
    if unknown := [d["format"] for d in (instance, plan) if d["format"] not in _FORMATS]:
        raise NotCovered(f"the format {unknown[0]}")
    for file, tables in _INPUTS.items():
        for name, rows in documents[file].items():
            if name in tables[""].split():
                continue
            if not name or name not in tables:
                raise NotCovered(f"{name} in {file}")
            if columns := _beyond(tables[name], (column for row in rows for column in row)):
                raise NotCovered(f"the column {columns[0]} of {name}")
    passes = documents["summary.json"]["verdict"] == "executable"
    if not passes and any(row.get("family") for row in instance["molds"]):
        raise NotCovered("a failure in a plant with family molds, whose work it overstates")


def timetable_terms(documents: dict[str, Any]) -> Iterator[str]:
    """What days cannot show, where no rule and no day fails, so that the verdict rests on it."""
    instance, summary = documents["instance.json"], documents["summary.json"]
    statuses = {claim["status"] for claim in summary["days"]}
    if not summary["violations"] and statuses <= {"greedy", "exact"}:
        if "setters" in instance:
            yield "the timetable that setters need"
        if any("to_product" in row for row in instance.get("changeovers", ())):
            yield "the timetable that product changes need"


def side_claims(documents: dict[str, Any], files: Iterable[str], proved: str) -> list[str]:
    """What else the bundle says, beside the `proved` verdict, which does not rest on it."""
    summary = documents["summary.json"]
    entries = {"summary": [summary], "violations": summary["violations"], "days": summary["days"]}
    names = [
        name
        for kind, found in entries.items()
        for name in _beyond(_CLAIMS[kind], (k for entry in found for k in entry if entry[k]))
    ]
    known = " ".join(f"{name}.json" for name in _FILES.split()) + " trace.jsonl"
    names += _beyond(known, (name for name in files if not name.startswith("certificates/")))
    words = [_WORDS.get(name, name) for name in names]
    if documents["chosen.json"] and proved != "executable":
        words.append("the values chosen for open tables")
    if documents["trace.jsonl"]:
        words.append("the limits and residuals in the trace")
    return list(dict.fromkeys(words))


def _beyond(known: str, names: Iterable[str]) -> list[str]:
    return [name for name in dict.fromkeys(names) if name not in known.split()]
