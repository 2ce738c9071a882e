"""The most hours that a machine can lose on a day."""

from refinecheck.auditing.margins.outages import Outage
from refinecheck.auditing.margins.rows import MachineMargin, Shown
from refinecheck.auditing.margins.run_outages import Retimed, TimedRuns
from refinecheck.auditing.margins.running_plan import RunningPlan, Seconds
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, divide
from refinecheck.refine.days.trial import Amount, Shares, changed
from refinecheck.solvers.deadline import NEVER, Deadline
from refinecheck.solvers.exact.proofs import Farkas, Proof, cited_rows

_TIMINGS = 6  # each halves the interval


def machine_margin(
    plan: RunningPlan, machine: str, day: int, deadline: Deadline
) -> Shown[MachineMargin]:
    """A loss takes the day's time for work, and then, by delaying a changeover, the next days'."""
    whole_day, running = plan.plant.seconds(machine, day), plan.running(machine, day)
    emptied: dict[tuple[str, int], Number] = {}
    taken: Number = 0
    shares: Shares = {}
    for later in plan.campaign_from(machine, day):
        if taken >= running:
            break
        available = plan.available(machine, later)
        load = plan.loads.get((machine, later), 0) + plan.gains(shares).get((machine, later), 0)
        needed = Amount(at_most=load, shares=shares)
        if load:
            needed = _least_time(plan, {**emptied, (machine, later): available}, needed, deadline)
        shares, kept = needed.shares or {}, needed.at_most or 0
        if kept and (enough := taken + available - kept) < running:
            limit = taken + available - needed.at_least
            if needed.at_least and limit < running:
                return _shown(plan, (machine, day), (enough, limit), shares, needed.proof)
            return _shown(plan, (machine, day), (enough, whole_day), shares, ())
        emptied[machine, later] = 0
        taken += available
    return _shown(plan, (machine, day), (whole_day, whole_day), shares, ())


def with_timetable(
    by_days: Shown[MachineMargin], plan: RunningPlan, timed: TimedRuns, deadline: Deadline
) -> Shown[MachineMargin]:
    """With setters or product changes, a loss counts only if the schedule can still be timed."""
    machine, day, most, *_ = by_days.margin
    if by_days.shares:
        spare: Number = 0
        for later in plan.campaign_from(machine, day):
            spare += plan.available(machine, later) - plan.loads.get((machine, later), 0)
            if plan.loads.get((machine, later)):
                break
        most = min(most, divide(spare, SECONDS_PER_HOUR))
    best = Shown(by_days.margin._replace(hours=0), None, by_days.proof)
    hours = most
    for _ in range(_TIMINGS if most else 0):
        found = timed.after(Outage(day, (machine,)), hours, deadline.share(0.5))
        if isinstance(found, Retimed):
            best = best._replace(margin=best.margin._replace(hours=hours), timetable=found.rows)
        else:
            most = hours
        if best.margin.hours == most:
            break
        hours = divide(best.margin.hours + most, 2)
    return best


def _least_time(plan: RunningPlan, seconds: Seconds, best: Amount, deadline: Deadline) -> Amount:
    """What the last of these machine-days must keep. `best` is known to be enough."""
    place = list(seconds)[-1]
    if len(seconds) == 1 and (known := plan.known_needs.get(place)):
        best = best._replace(at_least=known.at_least, proof=known.proof)
    for rework in plan.reworks(seconds) if best.at_least != best.at_most else ():
        trial = rework.trial
        # Work that can be divided needs no search, so the time limit does not cut it short.
        divisible = all(day.divisible for day in trial.days)
        patient = divisible and trial.stock is None
        if deadline.passed and not patient:
            break
        found = trial.least_needed(
            {("time", *place): 1}, NEVER if patient else deadline, best.at_most
        )
        if found.shares is not None and (found.at_most or 0) < (best.at_most or 0):
            best = best._replace(at_most=found.at_most, shares=changed(found.shares, plan.shares))
        holds = rework.proves(found.proof)
        if holds and found.at_least > best.at_least:
            best = best._replace(at_least=found.at_least, proof=found.proof)
            if trial.stock and divisible and len(seconds) == 1:
                _remember(plan, place, found)
        if best.at_least == best.at_most or (holds and found.at_least):
            break
    return best


def _remember(plan: RunningPlan, place: tuple[str, int], found: Amount) -> None:
    """Prices across days are dear to find, and bound every machine-day that has one."""
    (step,) = found.proof
    prices = step.weights if isinstance(step, Farkas) else {}
    spare = prices["time", *place] * (plan.available(*place) - found.at_least)
    for row, price in prices.items():
        match row:
            case ("time", str(machine), int(day)):
                needed = plan.available(machine, day) - divide(spare, price)
                if needed > plan.known_needs.get((machine, day), Amount()).at_least:
                    plan.known_needs[machine, day] = Amount(needed, found.proof)


def _shown(
    plan: RunningPlan,
    place: tuple[str, int],
    seconds: tuple[Number, Number],
    shares: Shares,
    proof: Proof,
) -> Shown[MachineMargin]:
    hours, at_most = (divide(one, SECONDS_PER_HOUR) for one in seconds)
    jobs = dict.fromkeys(row[1:3] for row in cited_rows(proof) if row[0] == "work")
    orders = [str(name) for kind, name in jobs if kind == "order"]
    orders.sort(key=lambda order: -plan.plant.orders[order].due)
    accessories = tuple(str(name) for kind, name in jobs if kind == "accessory")
    return Shown(MachineMargin(*place, hours, at_most, tuple(orders), accessories), shares, proof)
