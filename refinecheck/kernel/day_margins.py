"""Checks how much an executable envelope is said to survive."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from .basics import Key, Number, Refused, number, require, times, totals
from .day_work import Allocations
from .plan import Plan
from .run_margins import RunMargins
from .trials import Change, Shares, Trials, by_job, has_open_stock, read_shares


def after_loss(plan: Plan, machine: str, day: int, hours: Number) -> dict[Key, Number]:
    """A machine's time for work, from the day of a loss to the one that more of it would shorten.

    What the day cannot give delays a changeover, and so comes off the next days with that mold.
    """
    running, held, left = plan.time_of(machine, day)[1], plan.held[machine], {}
    lost = owed = min(times(hours, 3600), running)
    for later in range(day, len(plan.days) + 1):
        if held[later] != held[day]:
            break
        left[machine, later] = max(0, plan.available[machine][later] - owed)
        owed -= plan.available[machine][later]
        if owed < 0 or (owed == 0 and lost == running):
            break
    return left


class DayMargins:
    """`completed` is the plan with the values that were chosen for its open tables.

    Where the verdict needed a timetable, `clock` has it. A loss must then leave room for the same
    schedule, and that must be timed again.
    """

    def __init__(
        self,
        plan: Plan,
        completed: Plan,
        schedules: Mapping[int, Allocations],
        clock: RunMargins | None,
    ) -> None:
        base = {day: by_job(allocations) for day, allocations in schedules.items()}
        self.plan, self.trials = plan, Trials(plan, base, plan.days, has_open_stock(plan))
        self.clock = clock
        self.as_chosen = Trials(completed, base, plan.days, linked=False)

    def check(self, claims: Any) -> None:
        plan = self.plan
        places = [(machine, day) for machine in plan.machines for day in plan.days]
        listed = [(claim["machine"], claim["day"]) for claim in claims["machines"]]
        require(listed == places, "the margins are not one for each machine-day")
        working = [claim["day"] for claim in claims["days"]] == list(self.as_chosen.jobs)
        require(working and not claims["runs"], "the margins are not one for each working day")
        for check, table in ((self.check_hours, "machines"), (self.check_growth, "days")):
            for claim in claims[table]:
                try:
                    check(claim)
                except Refused as refusal:
                    place = f"{claim.get('machine', 'growth')} on day {claim['day']}"
                    raise Refused(f"the margin of {place}: {refusal}") from None

    def check_hours(self, claim: Any) -> None:
        plan, machine, day = self.plan, claim["machine"], claim["day"]
        hours, at_most = number(claim["hours"]), number(claim["at_most"])
        seconds, running, _ = plan.time_of(machine, day)
        require(
            hours >= 0 and hours <= at_most and times(at_most, 3600) <= seconds,
            "it is out of range",
        )
        if self.clock and hours:
            require("schedule" not in claim, "its timetable is not of its schedule")
            if machine in self.clock.busy[day]:
                self.clock.check_outage([machine], day, hours, claim["timetable"])
        if hours:
            change = Change(after_loss(plan, machine, day, hours))
            self.trials.check_enough(change, claim.get("schedule", []), plan.days)
        cited: set[Key] = set()
        if times(at_most, 3600) < seconds:
            left = after_loss(plan, machine, day, at_most)
            last = max(left)
            require(left[last] and times(at_most, 3600) < running, "more downtime changes nothing")
            cited = self.trials.check_needed(
                Change(left), [("time", *last)], claim["proof"], plan.days
            )
        for kind, column in (("order", "orders"), ("accessory", "accessories")):
            named = {name[2] for name in cited if name[:2] == ("work", kind)}
            require(
                set(claim.get(column, ())) == named, f"it names other {column} than its evidence"
            )

    def check_growth(self, claim: Any) -> None:
        """Work and quotas that grow together fit just as they would into hours that shrink."""
        day, growth = claim["day"], number(claim["growth"])
        days, available = range(day, day + 1), self.plan.available

        def shrunk(share: Number) -> Change:
            require(share >= 0, "it is out of range")
            return Change({(m, day): Fraction(s[day]) / (1 + share) for m, s in available.items()})

        require(not (growth and self.clock), "it has no timetable")
        self.as_chosen.check_enough(shrunk(growth), claim.get("schedule", []), days)
        if claim["at_most"] is not None:
            change = shrunk(number(claim["at_most"]))
            limits = [("time", *place) for place, seconds in change.seconds.items() if seconds]
            self.as_chosen.check_needed(change, limits, claim["proof"], days)

    def check_survival(self, gate: Any) -> None:
        """On each day, groups of machines make up for their own losses and touch no others."""
        plan, hours, groups = self.plan, number(gate["hours"]), defaultdict(list)
        if self.clock:
            require(not gate["groups"], "the gate's timetables are not of its schedules")
            self.clock.check_survival(gate)
        for group in gate["groups"]:
            groups[group["day"]].append(group)
        loads = self.loads({}, self.trials.base)
        for day in plan.days:
            losses = {machine: after_loss(plan, machine, day, hours) for machine in plan.machines}
            restocking = 0
            for group in groups[day]:
                own = {machine: losses.pop(machine) for machine in group["machines"]}
                restocking += self.check_group(group, own, gate["any"], loads)
            require(restocking < 2, f"on day {day}, two groups both move accessories")
            exposed = min(_exposed(losses, loads, {}), default=None)
            require(
                exposed is None, f"nothing shows that {exposed} can lose its hours on day {day}"
            )

    def check_group(
        self, group: Any, losses: dict[str, dict[Key, Number]], most: int, loads: dict[Key, Number]
    ) -> bool:
        """A schedule also serves for any more losses that it leaves room for. Each other one needs
        a case of its own. Returns whether any case moves open accessories.
        """
        trials = self.trials
        cases: dict[frozenset[str], Any] = {frozenset(): []}
        cases |= {frozenset(case["lost"]): case["schedule"] for case in group["cases"]}
        waiting, seen, restocks = [frozenset[str]()], set[frozenset[str]](), False
        for lost in waiting:
            where = f"{sorted(lost)} losing their hours on day {group['day']}"
            require(lost in cases, f"nothing shows that the plan survives {where}")
            left = {
                place: seconds for machine in lost for place, seconds in losses[machine].items()
            }
            trials.check_enough(Change(left), cases[lost], self.plan.days)
            amended = read_shares(cases[lost])
            moved = self.loads(trials.base, amended)
            require(
                {machine for machine, _ in moved} <= set(losses), f"{where} reach another group"
            )
            restocks |= trials.linked and any(row[0] == "accessory" for row in cases[lost])
            more = _exposed(losses, loads, moved) if len(lost) < most else ()
            waiting += (fresh := {lost | {machine} for machine in more} - seen)
            seen |= fresh
        return restocks

    def loads(self, before: Mapping[int, Shares], after: Mapping[int, Shares]) -> dict[Key, Number]:
        """The seconds that each machine-day gains, when these jobs move from where they were."""
        rates, product = self.plan.rates, self.trials.day(1).product
        return totals(
            ((machine, day), sign * times(units, rates[machine][day][product(job)]))
            for day, shares in after.items()
            for job, made in shares.items()
            for sign, placed in ((1, made), (-1, before.get(day, {}).get(job, {})))
            for machine, units in placed.items()
        )


def _exposed(
    losses: Mapping[str, dict[Key, Number]],
    loads: Mapping[Key, Number],
    moved: Mapping[Key, Number],
) -> Iterable[str]:
    """The machines whose work would not fit after their loss."""
    return [
        machine
        for machine, left in losses.items()
        if any(
            loads.get(place, 0) + moved.get(place, 0) > seconds for place, seconds in left.items()
        )
    ]
