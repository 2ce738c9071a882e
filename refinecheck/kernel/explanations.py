"""Checks what a summary says in numbers about days that the greedy rule did not finish."""

import copy
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from .basics import Key, Number, Refused, number, require, times
from .day_work import Allocations, Ledger
from .plan import Plan
from .proof import check_proof
from .systems import day_rows, open_rows
from .trials import Change, Shares, Trials, by_job, has_open_stock, read_shares

_KEYS = {
    "exact": {"stranded", "causes"},
    "infeasible": {"shortfall", "at_least", "at_most", "causes", "suggestions"},
}
EXPLAINING = _KEYS["exact"] | _KEYS["infeasible"]
_OPTIONS = {
    "--pool": ("pool", True),
    "--no-split": ("no_split", False),
    "--whole-units": ("whole_units", False),
}


class Findings(NamedTuple):
    """What the checks of the verdict established."""

    schedules: Mapping[int, Allocations]
    ledgers: Mapping[int, Ledger]  # after the trace of each day that is not greedy
    cited: Mapping[str, set[Key]]  # by certificate


def check_explanations(plan: Plan, summary: Any, document: Any, found: Findings) -> None:
    require(
        document["format"] == "refinecheck-explanations/1", "the explanations' format is unknown"
    )
    for conflict in (v for v in summary["violations"] if "certificate" in v):
        _check_conflict(plan, conflict, document["conflict"], found.cited[conflict["certificate"]])
    statuses = {claim["day"]: claim["status"] for claim in summary["days"]}
    settled = {day for day, status in statuses.items() if status in ("greedy", "exact")}
    base = {
        day: by_job(found.schedules[day] if day in settled else found.ledgers[day].allocations)
        for day in statuses
    }
    alone = Trials(plan, base, settled, linked=False)
    linked = Trials(plan, base, settled, linked=True) if has_open_stock(plan) else None
    evidence = {entry["day"]: entry for entry in document["days"]}
    for claim in summary["days"]:
        day, status = claim["day"], claim["status"]
        try:
            stray = (set(claim) & EXPLAINING) - _KEYS.get(status, set())
            require(not stray, f"it is {status}, yet has {sorted(stray)[:1]}")
            if status == "exact":
                _check_stranded(claim, evidence[day], found.ledgers[day], base[day])
            elif status == "infeasible":
                _Failure(claim, alone, linked, found.cited[claim["certificate"]]).check(
                    evidence[day]
                )
        except Refused as refusal:
            raise Refused(f"day {day}: {refusal}") from None


def _check_conflict(plan: Plan, claim: Any, evidence: Any, cited: set[Key]) -> None:
    """Its shortfall is a lower bound on the units that must be let off the needs."""
    _check_names(claim, cited)
    if claim["shortfall"] is not None:
        rows, short = open_rows(plan), ("short", claim["day"])
        needs = [name for name in cited if rows[name][1] < 0]
        rows |= {n: (rows[n][0] | {("let off", *n): -1}, rows[n][1]) for n in needs}
        rows[short] = {("let off", *name): 1 for name in needs}, number(claim["shortfall"])
        check_proof(evidence["proof"], rows, (), [short])


def _check_stranded(claim: Any, evidence: Any, ledger: Ledger, schedule: Shares) -> None:
    """Each cause is a step that the schedule takes back, and jobs that the rule left unfinished."""
    left, steps = {job: n for job, n in ledger.work.items() if n}, list(ledger.allocations.items())
    require(number(claim["stranded"]) == sum(left.values()), "the stranded units are wrong")
    for cause, shown in zip(claim["causes"], evidence["causes"], strict=True):
        (job, machine), units = steps[shown["step"] - 1]
        require(
            schedule[job].get(machine, 0) < units, "a cause blames a step that the schedule keeps"
        )
        stranded = [tuple(one) for one in shown["stranded"]]
        require(set(stranded) <= set(left), "a cause names a job that is not stranded")
        total = sum(left.pop(one) for one in stranded)
        require(number(cause["stranded"]) == total, "a cause's stranded units are wrong")
        instead = (m for m, n in schedule[job].items() if n > ledger.allocations.get((job, m), 0))
        named = (_jobs(cause), set(cause["machines"])) == ({job, *stranded}, {machine, *instead})
        require(named, "a cause names other orders or machines than its evidence")
    require(not left, "stranded work has no cause")


class _Failure:
    """The claims about one infeasible day."""

    def __init__(self, claim: Any, alone: Trials, linked: Trials | None, cited: set[Key]) -> None:
        self.claim, self.day, self.cited = claim, claim["day"], cited
        self.alone, self.linked, self.plan = alone, linked, alone.plan

    def check(self, evidence: Any) -> None:
        self.check_shortfall(evidence)
        for claim, shown in zip(self.claim["suggestions"], evidence["suggestions"], strict=True):
            try:
                self.check_suggestion(claim, shown)
            except Refused as refusal:
                raise Refused(f"the suggestion {claim['text']!r:.100}: {refusal}") from None

    def trials(self, with_accessories: bool) -> tuple[Trials, range]:
        if with_accessories and self.linked:
            return self.linked, range(1, self.day + 1)
        return self.alone, range(self.day, self.day + 1)

    def check_shortfall(self, evidence: Any) -> None:
        """A schedule for a linked day is also the witness that the days before it can run."""
        linked = bool(self.claim.get("linked"))
        trials, days = self.trials(linked)
        jobs, short = trials.jobs[self.day], None
        if "schedule" in evidence:
            made = trials.base[self.day] | read_shares(evidence["schedule"])[self.day]
            short = {job: units - sum(made.get(job, {}).values()) for job, units in jobs.items()}
            require(min(short.values()) >= 0, "the shortfall's schedule makes more than is wanted")
            fewer = {(*job, self.day): units for job, units in short.items()}
            trials.check_enough(Change(fewer=fewer), evidence["schedule"], days)
        total: Number = 0
        free = set(jobs)  # no job is in two causes, so their amounts add up
        for cause, shown in zip(self.claim["causes"], evidence["causes"], strict=True):
            own, least, cited = set(jobs) if linked else _jobs(cause), _least(cause), self.cited
            require(own <= free, "a cause names work that is not the day's, or is another cause's")
            if least:
                change, row = Change(fewer={(): least}), ("short", self.day)
                needed = trials.check_needed(change, [row], shown["proof"], days, jobs)
                cited = cited if linked else {name for name in needed if name[0] != "picked"}
            elif "proof" in shown and not linked:
                cited = check_proof(shown["proof"], *day_rows(trials.day(self.day)))
            _check_names(cause, cited)
            _check_amount(cause, least, short and sum(short[job] for job in own))
            free, total = free - own, total + least
        _check_amount(self.claim, total, short and sum(short.values()))

    def check_suggestion(self, claim: Any, evidence: Any) -> None:
        trials, days = self.trials(not claim.get("before_accessories"))
        changes = claim["changes"] if claim["change"] == "together" else [claim]
        plan, change = self.applied(changes, "amount")
        trials.about(plan).check_enough(change, evidence["schedule"], days)
        if "at_least" not in claim:
            return
        require(number(claim["at_least"]) > 0, "its lower bound is not above zero")
        plan, change = self.applied([claim], "at_least")
        limits: list[Key] = [("short", self.day)] * (claim["change"] == "fewer-units")
        limits += [("time", *place) for place, seconds in change.seconds.items() if seconds]
        if claim["change"] == "more-quota":
            product = claim["product"]
            limits += (
                ("quota", claim["machine"], product, self.day),
                ("accessory-supply", product, self.day),
            )
        short = [job[:2] for job in change.fewer]
        trials.about(plan).check_needed(change, limits, evidence["proof"], days, short)

    def applied(self, changes: Iterable[Any], amount: str) -> tuple[Plan, Change]:
        plan, day, seconds, fewer = copy.copy(self.plan), self.day, {}, {}
        for change in changes:
            if change["change"] == "option":
                setattr(plan, *_OPTIONS[change["option"]])
                continue
            more = number(change[amount])
            require(more > 0, "its amount is not above zero")
            if change["change"] == "more-hours":
                _, running, left = plan.time_of(change["machine"], day)
                require(running + more * 3600 <= 24 * 3600, "it needs a day of over 24 hours")
                seconds[change["machine"], day] = max(0, left + times(more, 3600))
            elif change["change"] == "fewer-units":
                fewer["order", change["order"], day] = more
                require(more <= self.alone.jobs[day]["order", change["order"]], "it cuts too much")
            else:
                require(change["change"] == "more-quota", "its kind of change is unknown")
                place, quotas = (change["machine"], change["product"], day), plan.cells["quota"]
                plan.cells = plan.cells | {"quota": quotas | {place: quotas.get(place, 0) + more}}
        return plan, Change(seconds, fewer)


def _least(claim: Any) -> Number:
    return number(claim.get("at_least", 0) if claim["shortfall"] is None else claim["shortfall"])


def _check_amount(claim: Any, least: Number, most: Any) -> None:
    """Either a shortfall, or the bounds on one."""
    due = (least, None, None) if least == most else (None, least or None, most)
    stated = (claim.get(name) for name in ("shortfall", "at_least", "at_most"))
    same = tuple(n if n is None else number(n) for n in stated) == due
    require(same, f"a shortfall is wrong: its evidence gives at least {least}, and at most {most}")


def _jobs(cause: Mapping[str, Any]) -> set[Key]:
    return {("order", o) for o in cause["orders"]} | {
        ("accessory", f) for f in cause["accessories"]
    }


def _check_names(cause: Any, cited: set[Key]) -> None:
    jobs = {name[1:3] for name in cited if name[0] in ("work", "no-extra")}
    jobs |= {("accessory", name[2]) for name in cited if name[0] == "inventory"}
    machines = {name[1] for name in cited if name[0] in ("time", "quota", "capacity")}
    machines |= {name[3] for name in cited if name[0] == "picked"}
    named = (_jobs(cause), set(cause["machines"])) == (jobs, machines)
    require(named, "a cause names other orders or machines than its evidence")
