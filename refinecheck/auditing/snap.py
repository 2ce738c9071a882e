"""Takes solver noise out of an envelope: round what is nearly whole, then mend what is left."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from refinecheck.auditing.evidence import Evidence, Move
from refinecheck.auditing.mend import Mender
from refinecheck.model.day import Day
from refinecheck.model.envelope import Envelope
from refinecheck.model.numbers import Number
from refinecheck.model.tooling import Tooling
from refinecheck.refine.days.optimum import least_let_off, least_shortfall
from refinecheck.refine.days.statuses import DayResult
from refinecheck.rules.evaluation import Evaluation
from refinecheck.rules.executability import cell_of, day_system
from refinecheck.rules.linear import Row, Values
from refinecheck.rules.open_tables import waiting_rows
from refinecheck.rules.quantities import stated_values, with_values
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.exact.proofs import Farkas

# A short time limit is meant for hard days, and should not turn noise into a violation.
_LEAST_SECONDS = 20
_FLOAT_NOISE = Fraction(1, 10**8)


def snap_to_valid(
    tooling: Tooling, given: Envelope, tolerance: Number, deadline: Deadline
) -> Envelope | None:
    """A valid envelope within the tolerance, if the given one misses no rule by more than that."""
    evaluation = Evaluation.distinct(tooling, given)
    misses = map(evaluation.units_missed, evaluation.broken())
    if any(units is None or units > tolerance for units in misses):
        return None
    return _snap(tooling, given, tolerance, deadline)


def snap_to_executable(evidence: Evidence, given: Envelope, deadline: Deadline) -> Envelope | None:
    """Another envelope worth auditing, where a valid one may have failed over noise alone."""
    tolerance = evidence.options.tolerance
    if evidence.passes_on_days or tolerance == 0:
        return None
    short = [d for d in evidence.days if d.proof and d.problem.divisible and not d.linked]
    if any(_plainly_short(day, tolerance) for day in short):
        return None
    shortfalls = [least_shortfall(day.problem, deadline.share(0.25)).at_most for day in short]
    rows = [row for day in short for row in _day_rows(day.problem)]
    if conflict := evidence.conflict:
        let_off = least_let_off(conflict.system, conflict.last_day, deadline.share(0.25))
        shortfalls.append(let_off.at_most)
        rows += _open_rows(evidence)
    small = [units for units in shortfalls if units is not None and units <= tolerance]
    if len(small) < len(shortfalls):
        return None
    snapped = _snap(evidence.tooling, given, tolerance, deadline, rows, max(small, default=0))
    return snapped if snapped and moves_between(evidence.envelope, snapped) else None


def moves_between(given: Envelope, snapped: Envelope) -> tuple[Move, ...]:
    before = stated_values(given)
    return tuple(
        Move(variable, before.get(variable, 0), after)
        for variable, after in stated_values(snapped).items()
        if after != before.get(variable, 0)
    )


def rounded_values(stated: Values, tolerance: Number) -> Values:
    """Only those that rounding changes."""
    return {
        variable: nearby
        for variable, value in stated.items()
        if value.denominator != 1 and (nearby := _rounded(value, tolerance)) != value
    }


def _snap(
    tooling: Tooling,
    given: Envelope,
    tolerance: Number,
    deadline: Deadline,
    more_rows: Sequence[Row] = (),
    shortfall: Number = 0,
) -> Envelope | None:
    stated = stated_values(given)
    rounded = rounded_values(stated, tolerance)
    rows, values = Evaluation.of(tooling, with_values(given, rounded))
    deadline = deadline.share(0.5, at_least=_LEAST_SECONDS)
    mended = Mender(values, stated, tolerance, shortfall).mend([*rows, *more_rows], deadline)
    return None if mended is None else with_values(given, rounded | mended)


def _rounded(value: Number, tolerance: Number) -> Number:
    """A nearby whole number, or else the simple fraction that a float was printed from."""
    if -tolerance <= value - round(value) <= tolerance:
        return round(value)
    simple, float_noise = Fraction(value).limit_denominator(1000), min(tolerance, _FLOAT_NOISE)
    return simple if -float_noise <= value - simple <= float_noise else value


def _plainly_short(result: DayResult, tolerance: Number) -> bool:
    """Whether the day's certificate already shows a shortfall beyond the tolerance."""
    step, rows = result.proof[-1], result.system.rows
    if len(result.proof) > 1 or not isinstance(step, Farkas):
        return False
    gap = -sum(step.weights.get(row.name, 0) * row.as_at_most().bound for row in rows)
    return gap > tolerance * max(step.weights.get(row.name, 0) for row in rows if row.sense == ">=")


def _day_rows(day: Day) -> Iterator[Row]:
    """The day's rows, with its jobs and quotas as the envelope's variables."""
    flexible = {job: cell_of(job, day.number) for job in day.jobs}
    for row in day_system(day, flexible).rows:
        is_quota = row.name[0] == "quota"  # such a row has the name of its variable
        yield Row(row.name, {**row.terms, row.name: -1}, "<=", 0) if is_quota else row


def _open_rows(evidence: Evidence) -> Iterator[Row]:
    """The rules that wait for open tables, whose values are as free as a schedule's."""
    stated = stated_values(evidence.envelope)
    for row in waiting_rows(evidence.tooling, evidence.envelope):
        yield row._replace(
            terms={v if v in stated else ("take", *v): c for v, c in row.terms.items()}
        )
