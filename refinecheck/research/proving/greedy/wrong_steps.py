"""Deliberately wrong versions of the scheduler's step, which the proofs must refute."""

from refinecheck.refine.days.step import Residuals, StepRule, Value


def _limit_dropped(limit: str) -> type[StepRule]:
    class Rule(StepRule):
        def amount(self, left: Residuals, seconds_per_unit: Value) -> Value:
            # Raised to a level at which it never binds.
            lifted = {
                "work": self.room(left, seconds_per_unit),
                "quota": None,
                "seconds": left.work * seconds_per_unit,
            }
            return super().amount(left._replace(**{limit: lifted[limit]}), seconds_per_unit)

    return Rule


def _not_updated(residual: str) -> type[StepRule]:
    class Rule(StepRule):
        def step(self, left: Residuals, seconds_per_unit: Value) -> tuple[Value, Residuals]:
            taken, after = super().step(left, seconds_per_unit)
            return taken, after._replace(**{residual: getattr(left, residual)})

    return Rule


def _as_if(**options: Value) -> type[StepRule]:
    class Rule(StepRule):
        def __new__(cls, *fields: Value) -> "Rule":
            return super().__new__(cls, *StepRule(*fields)._replace(**options))

    return Rule


class _Halved(StepRule):
    def amount(self, left: Residuals, seconds_per_unit: Value) -> Value:
        return self.arithmetic.divide(super().amount(left, seconds_per_unit), 2)


WRONG_STEPS: dict[str, tuple[str, type[StepRule]]] = {
    "no-work-limit": ("the work left is dropped from the minimum", _limit_dropped("work")),
    "no-quota-limit": ("the quota left is dropped from the minimum", _limit_dropped("quota")),
    "no-time-limit": ("the time left is dropped from the minimum", _limit_dropped("seconds")),
    "stale-work": ("the work left is not updated", _not_updated("work")),
    "stale-quota": ("the quota left is not updated", _not_updated("quota")),
    "stale-time": ("the time left is not updated", _not_updated("seconds")),
    "never-rounds": ("the step ignores --whole-units", _as_if(whole_units=False)),
    "always-splits": ("the step ignores --no-split", _as_if(no_split=False)),
    "never-splits": ("the step acts as if --no-split were on", _as_if(no_split=True)),
    "halved": ("the step takes half of what it could", _Halved),
}
"""By name: what is wrong, and the rule."""
