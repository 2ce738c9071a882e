"""Checks how much an executable run list is said to survive."""

import math
from collections import defaultdict
from itertools import combinations
from typing import Any

from .basics import TooLarge, number, require, times
from .run_floats import Overruns
from .run_plan import RunPlan
from .run_steps import Steps
from .run_timetable import check_timetable

MAX_OUTAGES = 5_000_000


class RunMargins:
    def __init__(self, parsed: dict[str, Any], covers_orders: bool = True) -> None:
        """The runs of an envelope's schedule need not cover the orders: its own rules do."""
        self.parsed, self.covers_orders = parsed, covers_orders
        self.timetable = parsed["timetable.json"]["timetable"] if "timetable.json" in parsed else []
        self.busy = defaultdict[int, set[str]](set)  # by day, the machines with a step under way
        for row in self.timetable:
            for start, end in (("start", "end"), ("changeover_start", "changeover_end")):
                first, last = (number(row.get(name, 0)) for name in (start, end))
                for day in range(first // 24 + 1, -(-last // 24) + 1):
                    self.busy[day].add(row["machine"])

    def steps(self, more_downtime: list[Any]) -> Steps:
        options = self.parsed["options.json"]
        options = options | {"downtime": options["downtime"] + more_downtime}
        plan = RunPlan(self.parsed["instance.json"], self.parsed["envelope.json"], options)
        return Steps(plan, plan.orders.horizon)

    def overruns(self) -> Overruns:
        return Overruns(self.steps([]), self.timetable, self.parsed["summary.json"]["late_orders"])

    def check(self, claims: Any) -> None:
        overruns = self.overruns()
        listed = [(claim["run"], claim["machine"]) for claim in claims["runs"]]
        each = listed == [(run, row["machine"]) for run, row in overruns.rows.items()]
        require(
            each and not claims["machines"] + claims["days"], "the floats are not one for each run"
        )
        for claim in claims["runs"]:
            run, what = claim["run"], f"the float of run {claim['run']}"
            least, most = (
                times(number(claim[n]), overruns.steps.hour) for n in ("float", "at_most")
            )
            require(
                least >= 0 and not overruns.harms(run, least, beyond=False), f"{what} is too large"
            )
            harms = overruns.harms(run, most, beyond=True)
            require(most >= least and harms, f"{what} is too small")
            hit = {order for harm in harms for order in harm.orders}
            require(set(claim.get("orders", ())) == hit, f"{what} names the wrong orders")

    def check_outage(self, machines: Any, day: int, hours: Any, changed_rows: Any) -> None:
        after = self.steps([{"machine": m, "day": day, "hours": hours} for m in set(machines)])
        moved = {row["run"]: row for row in changed_rows}
        begins = check_timetable(after, [moved.get(row["run"], row) for row in self.timetable])
        short = self.covers_orders and after.is_short(after.outputs(begins))
        require(not short, "an outage's timetable leaves an order short")

    def check_survival(self, gate: Any) -> None:
        """A timetable for an outage serves for any part of it: more working time never hurts."""
        machines = sorted({row["machine"] for row in self.timetable})
        size, days = (
            min(gate["any"], len(machines)),
            range(1, self.parsed["instance.json"]["horizon"] + 1),
        )
        cases, busy = defaultdict[int, list[set[str]]](list), self.busy
        for case in gate["cases"]:
            self.check_outage(case["lost"], case["day"], gate["hours"], case["timetable"])
            cases[case["day"]].append(set(case["lost"]))
        for day in days if number(gate["hours"]) else ():
            if not busy[day] or set(machines) in cases[day]:
                continue
            if math.comb(len(machines), size) * len(days) > MAX_OUTAGES:
                raise TooLarge(f"the gate is beyond the limit of {MAX_OUTAGES:,} outages")
            shown = set(map(frozenset, cases[day]))
            for outage in combinations(machines, size):
                covered = busy[day].isdisjoint(outage) or frozenset(outage) in shown
                require(covered, f"nothing shows that the list survives {outage} on day {day}")
