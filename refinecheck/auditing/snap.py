"""Takes solver noise out of an envelope: round what is nearly whole, then mend what is left."""

from fractions import Fraction

from refinecheck.auditing.evidence import Evidence, Move
from refinecheck.auditing.mend import mend
from refinecheck.model.envelope import Envelope
from refinecheck.model.numbers import Number
from refinecheck.model.shop import Shop
from refinecheck.refine.days import DayResult
from refinecheck.refine.proof import Farkas
from refinecheck.rules.evaluation import Evaluation
from refinecheck.rules.executability import day_system
from refinecheck.rules.linear import Key, Row, Values
from refinecheck.rules.quantities import stated_values, with_values
from refinecheck.solvers.deadline import Deadline

# A short time limit is meant for hard days, and should not turn noise into a violation.
_LEAST_SECONDS = 20
_FLOAT_NOISE = Fraction(1, 10**8)


def snap_to_valid(
    shop: Shop, given: Envelope, tolerance: Number, deadline: Deadline
) -> Envelope | None:
    """A valid envelope within the tolerance, if the given one misses no rule by more than that."""
    evaluation = Evaluation.of(shop, given)
    misses = map(evaluation.units_missed, evaluation.broken())
    if any(units is None or units > tolerance for units in misses):
        return None
    return _snap(shop, given, tolerance, [], deadline)


def snap_to_executable(evidence: Evidence, given: Envelope, deadline: Deadline) -> Envelope | None:
    """Another envelope worth auditing, where a valid one may have failed over noise alone."""
    tolerance = evidence.options.tolerance
    if evidence.verdict == "executable" or tolerance == 0:
        return None
    short = [d for d in evidence.days if d.proof and d.problem.divisible and not d.linked]
    if not all(_nearly_fits(day, tolerance) for day in short):
        return None
    rows = [row for day in short for row in _day_rows(day)]
    snapped = _snap(evidence.shop, given, tolerance, rows, deadline)
    return snapped if snapped and moves_between(evidence.envelope, snapped) else None


def moves_between(given: Envelope, snapped: Envelope) -> tuple[Move, ...]:
    before = stated_values(given)
    return tuple(
        Move(variable, before.get(variable, 0), after)
        for variable, after in stated_values(snapped).items()
        if after != before.get(variable, 0)
    )


def _snap(
    shop: Shop, given: Envelope, tolerance: Number, day_rows: list[Row], deadline: Deadline
) -> Envelope | None:
    stated = stated_values(given)
    rounded: Values = {
        variable: nearby
        for variable, value in stated.items()
        if value.denominator != 1 and (nearby := _rounded(value, tolerance)) != value
    }
    rows, values = Evaluation.of(shop, with_values(given, rounded))
    deadline = Deadline.after(max(_LEAST_SECONDS, deadline.seconds_left / 2))
    mended = mend([*rows, *day_rows], values, stated, tolerance, deadline)
    return None if mended is None else with_values(given, rounded | mended)


def _rounded(value: Number, tolerance: Number) -> Number:
    """A nearby whole number, or else the simple fraction that a float was printed from."""
    if -tolerance <= value - round(value) <= tolerance:
        return round(value)
    simple, float_noise = Fraction(value).limit_denominator(1000), min(tolerance, _FLOAT_NOISE)
    return simple if -float_noise <= value - simple <= float_noise else value


def _nearly_fits(day: DayResult, tolerance: Number) -> bool:
    """Whether moves within the tolerance could close the gap that the day's proof shows."""
    step = day.proof[-1]
    if len(day.proof) > 1 or not isinstance(step, Farkas):
        return False
    room: Number = 0
    for row in day.system.rows:
        give = 0 if row.name[0] == "time" else tolerance
        room += step.weights.get(row.name, 0) * (row.as_at_most().bound + give)
    return room >= 0


def _day_rows(result: DayResult) -> list[Row]:
    """The day's rows, with its jobs and quotas as the envelope's variables."""
    day = result.problem
    sizes: dict[str, str] = {"order": "fulfillment", "accessory": "produced"}
    flexible = {job: (sizes[job.kind], job.name, day.number) for job in day.jobs}
    rows = []
    for row in day_system(day, flexible).rows:
        quota: Key = row.name  # a quota's row has the name of its variable
        is_quota = row.name[0] == "quota"
        rows.append(Row(row.name, {**row.terms, quota: -1}, "<=", 0) if is_quota else row)
    return rows
