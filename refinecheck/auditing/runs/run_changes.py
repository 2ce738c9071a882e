"""Single changes that might let an infeasible run list run. The chain says where to look."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from refinecheck.auditing.runs.clock_words import day_name, moment_name, to_the_minute
from refinecheck.auditing.runs.lateness import chains_to_tell
from refinecheck.auditing.runs.run_evidence import RunEvidence
from refinecheck.limits import MAX_HORIZON_DAYS
from refinecheck.model.clock import SECONDS_PER_DAY, Moment
from refinecheck.model.envelope import Shortfall
from refinecheck.model.instance import CalendarDay, Instance
from refinecheck.model.numbers import SECONDS_PER_HOUR, divide, show, show_hours
from refinecheck.model.options import Options
from refinecheck.model.plant import Plant
from refinecheck.model.run_list import RunList
from refinecheck.model.timetable_row import TimetableRow
from refinecheck.refine.runs.chain import CriticalChain
from refinecheck.text import counted

_MOST_OF_A_KIND = 2


class ChangedPlan(NamedTuple):
    text: str
    instance: Instance
    run_list: RunList
    options: Options


class Proposal(NamedTuple):
    """A change that may be made by any whole amount from `least` to `most`."""

    kind: str
    by: Callable[[int], ChangedPlan]
    most: int = 1
    least: int = 1


class Proposals:
    def __init__(self, evidence: RunEvidence, chain: CriticalChain) -> None:
        self._chain, self._timing, self._plant = chain, evidence.timing, evidence.plant
        self._instance, self._options = evidence.plant.instance, evidence.options
        self._run_list, self._of_quotas = evidence.run_list, evidence.envelope is not None
        self._runs = {run.run or str(n): run for n, run in enumerate(self._run_list.runs, 1)}
        rows = {row.run: row for row in self._timing.rows}
        self._links = [link for one in chains_to_tell(evidence) for link in one.links]
        names = dict.fromkeys(link.run for link in reversed(self._links))
        self._critical = [rows[name] for name in names if name in rows]
        """The runs of the chains, the last first."""
        self._machines = list(dict.fromkeys(link.machine for link in reversed(self._links)))
        self._ends = max((row.end for row in rows.values()), default=0)
        self._may_be_due_dates = chain.miss.kind == "deadline" or not chain.unavoidable

    def __iter__(self) -> Iterator[Proposal]:
        """The likeliest and cheapest first, as a large list has time for only a few."""
        yield from self._resources()
        yield from self._leniency()
        yield from self._dates()
        yield from self._lost_time()
        yield from self._fewer_units()
        yield from self._more_hours()
        yield from self._other_machines()
        yield from self._many_setters()

    def _resources(self) -> Iterator[Proposal]:
        if self._chain.unavoidable and self._chain.miss.kind != "copies":
            return
        workload = self._timing.workload
        if any(resource.kind == "setter" for resource in workload.resources):
            yield Proposal("more-setters", self._more_setters)
        waited = [link.mold for link in self._chain.links if link.waits_for == "mold"]
        contested = (one.holders[0] for one in workload.resources if one.kind == "mold")
        molds = dict.fromkeys([*waited, *(workload.campaigns[i].mold for i, _ in contested)])
        for mold in list(molds)[:_MOST_OF_A_KIND]:
            copies = (self._plant.copies[mold] or 0) + 1
            rows = _edited(self._instance.molds, self._plant.molds[mold], copies=copies)
            yield _just("more-copies", self._plan(f"another copy of mold {mold}", molds=rows))

    def _many_setters(self) -> Iterator[Proposal]:
        most = len(self._plant.machines) - (self._instance.setters or 0)
        is_contested = any(one.kind == "setter" for one in self._timing.workload.resources)
        if is_contested and most > 1 and not self._chain.unavoidable:
            yield Proposal("more-setters", self._more_setters, most, 2)

    def _more_setters(self, more: int) -> ChangedPlan:
        text = "one more setter" if more == 1 else f"{more} more setters"
        return self._plan(text, setters=(self._instance.setters or 0) + more)

    def _leniency(self) -> Iterator[Proposal]:
        options, overruns = self._options, self._timing.overruns
        has_late = not options.allow_late and self._timing.late_orders
        if overruns and options.slip != "all":
            most = math.ceil(max(overrun.hours for overrun in overruns) * 60)
            if most > options.slip:
                yield Proposal("slip", self._slip, most, math.floor(options.slip) + 1)
        has_ends = any(run.end or run.day for run in self._run_list.runs)
        if has_ends and options.slip != "all" and self._timing.workload.resources:
            # Another order for the setters and molds may pass ends that the forecast keeps.
            yield _just("slip", self._under("drop the typed ends (--slip all)", slip="all"))
        if has_late and self._may_be_due_dates:
            text = "let orders be late (--allow-late)"
            yield _just("allow-late", self._under(text, allow_late=True))
        if has_late and overruns and options.slip != "all":
            text = "let orders be late and drop the typed ends (--allow-late --slip all)"
            yield _just("allow-late", self._under(text, allow_late=True, slip="all"))

    def _slip(self, minutes: int) -> ChangedPlan:
        text = f"let runs end up to {counted(minutes, 'minute')} late (--slip {minutes})"
        return self._under(text, slip=minutes)

    def _dates(self) -> Iterator[Proposal]:
        miss, horizon = self._chain.miss, self._instance.horizon
        late = {one.order: one for one in self._timing.late_orders if one.finish and one.due > 0}
        orders = sorted(late, key=lambda name: name != miss.order)[:_MOST_OF_A_KIND]
        for order in orders if self._may_be_due_dates else ():
            days = (late[order].finish or 0) - late[order].due
            yield Proposal("later-due", partial(self._later_due, order), days)
        for run, hours in () if self._of_quotas else self._timing.overruns:
            if run == miss.run and miss.kind == "end":
                yield Proposal("later-end", partial(self._later_end, run), math.ceil(hours * 60))
        if horizon < (last := math.ceil(divide(self._ends, 24))) <= MAX_HORIZON_DAYS:
            yield Proposal("longer-horizon", self._longer_horizon, last - horizon)

    def _later_due(self, name: str, days: int) -> ChangedPlan:
        order = self._plant.orders[name]
        due = order.due + days
        text = f"make {name} due {counted(days, 'day')} later, on {day_name(self._instance, due)}"
        return self._plan(text, orders=_edited(self._instance.orders, order, due=due))

    def _later_end(self, name: str, minutes: int) -> ChangedPlan:
        run, clock = self._runs[name], self._instance.clock
        typed = clock.end(run.end or Moment(run.day or 0))
        hours = divide(typed + minutes * 60, SECONDS_PER_HOUR)
        start = run.start if run.day is None else Moment(run.day)
        end = to_the_minute(self._instance, hours)
        runs = _edited(self._run_list.runs, run, start=start, end=end, day=None)
        return self._listed(f"end run {name} at {moment_name(self._instance, hours)}", runs=runs)

    def _longer_horizon(self, days: int) -> ChangedPlan:
        horizon = self._instance.horizon + days
        return self._plan(f"a horizon of {counted(horizon, 'day')}", horizon=horizon)

    def _lost_time(self) -> Iterator[Proposal]:
        downtime, closures = self._options.downtime, self._instance.closures
        for machine in self._machines[:_MOST_OF_A_KIND]:
            if len(rest := tuple(r for r in downtime if r.machine != machine)) < len(downtime):
                yield _just("no-downtime", self._under(f"no downtime on {machine}", downtime=rest))
            if len(kept := tuple(r for r in closures if r.machine != machine)) < len(closures):
                text = f"cancel the closures that name {machine}"
                yield _just("no-closures", self._plan(text, closures=kept))

    def _fewer_units(self) -> Iterator[Proposal]:
        longest = sorted(self._critical[1:], key=lambda row: row.start - row.end)
        for row in (*self._critical[:1], *longest)[:_MOST_OF_A_KIND]:
            if row.quantity > 1:
                cut = partial(self._cut, row)
                yield Proposal("fewer-units", cut, math.ceil(row.quantity) - 1)

    def _cut(self, row: TimetableRow, amount: int) -> ChangedPlan:
        """The order that the run is for goes without those units."""
        miss, run, shortfall = self._chain.miss, self._runs[row.run], self._run_list.shortfall
        runs = _edited(self._run_list.runs, run, quantity=run.quantity - amount)
        text, order = f"{counted(amount, 'unit')} fewer in run {row.run}", row.order
        if order is None and miss.order and self._plant.orders[miss.order].product == row.product:
            order = miss.order
        if order:
            old = next((one for one in shortfall if one.order == order), Shortfall(order=order))
            wanted = self._plant.orders[order].quantity - old.outsourced - old.unmet
            if (unmet := min(amount, wanted)) > 0:
                new = old.model_copy(update={"unmet": old.unmet + unmet})
                shortfall = (*(one for one in shortfall if one is not old), new)
                text += f", with {show(unmet)} {'more ' * bool(old.unmet)}of {order} left unmet"
        return self._listed(text, runs=runs, shortfall=shortfall)

    def _more_hours(self) -> Iterator[Proposal]:
        """On the chain's last day that has hours to spare, and on its emptiest."""
        last_day = min(math.ceil(divide(self._chain.miss.limit, 24)), self._instance.horizon)
        for machine in self._machines[:_MOST_OF_A_KIND]:
            starts = (link.start or 0 for link in self._links if link.machine == machine)
            days = range(last_day, min(min(starts) // 24, last_day - 1), -1)
            had = {day: self._plant.seconds(machine, day) // SECONDS_PER_HOUR for day in days}
            spare = [day for day in days if day > 0 and had[day] < 24]
            for day in dict.fromkeys(spare and (spare[0], min(spare, key=had.__getitem__))):
                yield Proposal("more-hours", partial(self._hours, machine, day), 24, had[day] + 1)

    def _hours(self, machine: str, day: int, hours: int) -> ChangedPlan:
        """The text gives the clock times, as `calendar` may move the day's start too."""
        others = (r for r in self._instance.calendar if (r.machine, r.day) != (machine, day))
        row = CalendarDay(machine=machine, day=day, hours=hours)
        plan = self._plan("", calendar=(*others, row))
        opens, closes = (day - 1) * SECONDS_PER_DAY, day * SECONDS_PER_DAY
        time = Plant(plan.instance).working_time(machine)
        gained = time.on_day(day) - self._plant.seconds(machine, day)
        first = min(time.next_working(opens) or opens, closes)
        last = time.end_of(first, time.on_day(day)) or closes
        since, until = (divide(moment, SECONDS_PER_HOUR) for moment in (first, last))
        more = f"{show_hours(gained)} more" if gained > 0 else "other hours"
        return plan._replace(
            text=f"{more} on {machine}: work from {moment_name(self._instance, since)} to"
            f" {moment_name(self._instance, until, since)} ({hours} h in calendar)"
        )

    def _other_machines(self) -> Iterator[Proposal]:
        busy = Counter[str]()
        for row in self._timing.rows:
            busy[row.machine] += math.ceil(row.end - row.start)
        for row in () if self._of_quotas else self._critical[:_MOST_OF_A_KIND]:
            able = (
                m for m in self._plant.machines if row.product in self._plant.makes(m, row.mold)
            )
            others = sorted((m for m in able if m != row.machine), key=busy.__getitem__)
            for machine in others[:_MOST_OF_A_KIND]:
                run = self._runs[row.run]
                runs = _edited(self._run_list.runs, run, machine=machine, mold=row.mold)
                text = f"move run {row.run} to {machine}, with mold {row.mold}"
                yield _just("other-machine", self._listed(text, runs=runs))

    def _plan(self, text: str, **tables: Any) -> ChangedPlan:
        instance = self._instance.model_copy(update=tables)
        return ChangedPlan(text, instance, self._run_list, self._options)

    def _listed(self, text: str, **tables: Any) -> ChangedPlan:
        run_list = self._run_list.model_copy(update=tables)
        return ChangedPlan(text, self._instance, run_list, self._options)

    def _under(self, text: str, **settings: Any) -> ChangedPlan:
        options = self._options.model_copy(update=settings)
        return ChangedPlan(text, self._instance, self._run_list, options)


def _just(kind: str, plan: ChangedPlan) -> Proposal:
    return Proposal(kind, lambda _: plan)


def _edited(rows: tuple[Any, ...], edited: Any, **columns: Any) -> tuple[Any, ...]:
    return tuple(row.model_copy(update=columns) if row is edited else row for row in rows)
