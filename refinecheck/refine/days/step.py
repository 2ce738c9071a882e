"""The arithmetic of one greedy step.

It is written once: the scheduler runs it on exact numbers, and the proofs run it on Z3 terms.
So it never branches on a value, only on the options.
"""

from typing import Any, NamedTuple, Protocol

from refinecheck.model.numbers import Number, divide

Value = Any  # an exact number, or a solver's term


class Arithmetic(Protocol):
    def least(self, left: Value, right: Value) -> Value: ...
    def divide(self, dividend: Value, divisor: Value) -> Value: ...
    def floor(self, value: Value) -> Value: ...


class ExactArithmetic:
    def least(self, left: Number, right: Number) -> Number:
        return left if left <= right else right

    def divide(self, dividend: Number, divisor: Number) -> Number:
        return divide(dividend, divisor)

    def floor(self, value: Number) -> Number:
        return value // 1


class Residuals(NamedTuple):
    """What is left of a job, of a machine's quota for its product, and of the machine's time."""

    work: Value
    quota: Value | None  # None where work is pooled
    seconds: Value


class StepRule(NamedTuple):
    whole_units: bool
    no_split: bool
    arithmetic: Arithmetic = ExactArithmetic()

    def room(self, left: Residuals, seconds_per_unit: Value) -> Value:
        """The units that the machine could still take."""
        by_time = self.arithmetic.divide(left.seconds, seconds_per_unit)
        return by_time if left.quota is None else self.arithmetic.least(left.quota, by_time)

    def amount(self, left: Residuals, seconds_per_unit: Value) -> Value:
        amount = self.arithmetic.least(left.work, self.room(left, seconds_per_unit))
        return self.arithmetic.floor(amount) if self.whole_units else amount

    def is_candidate(self, left: Residuals, seconds_per_unit: Value) -> Value:
        moves_work = self.amount(left, seconds_per_unit) > 0
        if self.no_split:
            return moves_work & (self.room(left, seconds_per_unit) >= left.work)
        return moves_work

    def step(self, left: Residuals, seconds_per_unit: Value) -> tuple[Value, Residuals]:
        """The amount that the machine takes, and the residuals after it."""
        amount = self.amount(left, seconds_per_unit)
        return amount, Residuals(
            left.work - amount,
            None if left.quota is None else left.quota - amount,
            left.seconds - amount * seconds_per_unit,
        )
