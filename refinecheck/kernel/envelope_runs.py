"""An envelope by the clock: its quotas as a run list, and its schedule's timetable."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from .basics import Key, gap, number, require
from .changes import before_moves, kept_molds
from .day_work import Allocations
from .plan import Plan
from .run_plan import RunPlan
from .run_steps import Steps
from .run_timetable import check_timetable
from .working_hours import DAY


def quotas_as_runs(instance: Any, envelope: Any, options: Any) -> dict[str, Any]:
    """The run list that `--as-runs` audits."""
    plan = Plan(instance, envelope, options)
    require("production" not in plan.open, "--as-runs needs the production to be stated")
    held, quotas = defaultdict(list), defaultdict(list)
    installed = [(row["machine"], row["mold"], row["day"]) for row in envelope.get("installed", ())]
    kept = kept_molds(plan, plan.installed) if options["keep_molds"] is True else ()
    for machine, mold, day in (*installed, *kept):
        held[machine, day].append(mold)
    for position, row in enumerate(envelope["production"], 1):
        machine, product, molds = row["machine"], row["product"], held[row["machine"], row["day"]]
        if row["quantity"] > 0:
            require(molds, f"quota {position} has no mold")
            fitting = (
                k for k in molds if (machine, k) in plan.fits and product in plan.cavities[k]
            )
            rates = {k: rate for k in fitting if (rate := plan.unit_seconds(machine, product, k))}
            mold = min(rates, key=rates.__getitem__) if rates else molds[0]
            quotas[machine, row["day"]].append(row | {"run": str(position), "mold": mold})
    runs = []
    for machine, row in plan.machines.items():
        on, meanwhile = row.get("initial_mold"), None  # the molds of the last day that it was off
        for day in plan.days:
            if not (today := quotas.get((machine, day))):
                meanwhile = meanwhile if on in held[machine, day] else held[machine, day]
                continue
            turns = [on] * (meanwhile is None) + [run["mold"] for run in today]
            turn = {mold: index for index, mold in enumerate(dict.fromkeys(turns))}
            today.sort(key=lambda run: turn[run["mold"]])
            if meanwhile is not None and today[0]["mold"] == on:
                old = meanwhile[0] if len(meanwhile) == 1 else None
                today[0]["changeover_hours"] = Fraction(plan.mold_change(machine, old, on), 3600)
            runs += today
            on, meanwhile = today[-1]["mold"], None
    rows = envelope.get("shortfall", ())
    shortfall = [{name: v for name, v in row.items() if name != "from_stock"} for row in rows]
    return {"format": "refinecheck-runs/1", "runs": runs, "shortfall": shortfall}


def unsnapped(parsed: dict[str, Any]) -> dict[str, Any]:
    """Check a snap under `--as-runs`, and return the envelope as it was before it."""
    names = ("instance", "envelope", "options", "summary", "changes")
    instance, envelope, options, summary, changes = (parsed[f"{name}.json"] for name in names)
    moves, tolerance = changes["moves"], number(options["tolerance"])
    require(all(m["what"] in ("quota", "outsourced", "unmet") for m in moves), "a move is no run's")
    cells = before_moves(Plan(instance, envelope, options), moves, tolerance, summary, True)
    if not moves:
        return dict(envelope)
    given = envelope | {
        "production": [
            row | {"quantity": cells["quota"][row["machine"], row["product"], row["day"]]}
            for row in envelope["production"]
        ],
        "shortfall": [
            row | {what: cells[what].get((row["order"],), 0) for what in ("outsourced", "unmet")}
            for row in envelope.get("shortfall", ())
        ],
    }
    runs = RunPlan(instance, quotas_as_runs(instance, given, options), options)
    missed = [gap(left, right) for _, _, left, right in runs.violations()]
    require(max(missed, default=0) <= tolerance, "a rule was missed by more than the tolerance")
    require(summary["verdict"] != "invalid", "the snapped envelope is not valid")
    require(missed or summary["verdict"] == "executable", "the snap mended nothing")
    return dict(given)


def check_timed_schedule(
    plan: Plan, runs: RunPlan, timetable: Any, schedules: Mapping[int, Allocations]
) -> None:
    """The runs are the allocations, each within its day, and the timetable keeps rules 1 to 4.

    The envelope's own rules cover the orders.
    """
    allocated = Counter[Key]()
    for day, allocations in schedules.items():
        for ((kind, name), machine), units in allocations.items():
            what = (
                (name, plan.orders[name]["product"])
                if kind == "order"
                else (None, plan.part_of[name])
            )
            allocated[machine, *what, *plan.held[machine][day], units, day] += 1
    listed = Counter[Key]()
    for run in runs.runs:
        day = (run.end or 0) // DAY
        require(
            (run.start, run.end) == ((day - 1) * DAY, day * DAY) and day in plan.days,
            f"run {run.name} has no day",
        )
        listed[run.machine, run.order, run.product, run.mold, run.quantity, day] += 1
        if run.stated_change is not None:
            held, since = plan.held[run.machine], day
            while since > 1 and held[since - 1] == held[since]:
                since -= 1
            seconds = plan.time_of(run.machine, since)[0] - plan.effective[run.machine][since]
            require(
                run.stated_change == seconds, f"run {run.name}'s changeover is not the envelope's"
            )
    require(listed == allocated, "the timetable's runs are not the schedule's allocations")
    check_timetable(Steps(runs, len(plan.days)), timetable)
