"""The conditions under which a plan is audited."""

from fractions import Fraction
from typing import Any, Self

from pydantic import ModelWrapValidatorHandler, model_validator

from refinecheck.model.assumptions import Assumption, carry
from refinecheck.model.envelope import Envelope
from refinecheck.model.fields import Amount, DayNumber, Name, Record, Slip, TableRow, When, added


class Downtime(TableRow):
    """Time lost after the plan was made: either `day` and `hours`, or `start` and `end`.

    Attributes:
        machine: The machine that is down.
        day: The day on which it loses hours. Rows for the same machine and day add up.
        hours: How many of that day's first working hours it loses.
        start: When it stops.
        end: When it goes on.
    """

    machine: Name
    day: DayNumber | None = None
    hours: Amount | None = None
    start: When | None = added(None)
    end: When | None = added(None)


class LoadedDowntime(tuple[Downtime, ...]):
    """Rows with what was assumed in reading them, which `Options` takes on to the verdict."""

    assumptions: tuple[Assumption, ...] = ()


class Options(Record):
    """Everything beside the instance and the plan that a verdict depends on.

    Attributes:
        pool: Drop the quotas: any machine that can make a product may take the work.
        whole_units: Allocate whole units only.
        no_split: Give an order's work for a day to one machine.
        keep_molds: Read a blank day as "the mold stays on".
        tolerance: The largest miss, in units, that is taken for a solver's noise and snapped.
        downtime: Time lost after the plan was made.
        allow_late: Let every order be late, up to the end of the horizon.
        slip: The minutes by which a run may overrun its stated end, or "all" to drop the ends.
        as_runs: Audit an envelope as a run list.
    """

    pool: bool = False
    whole_units: bool = False
    no_split: bool = False
    keep_molds: bool = False
    tolerance: Amount = Fraction(1, 100)
    downtime: tuple[Downtime, ...] = ()
    allow_late: bool = added(False)
    slip: Slip = added(1)
    as_runs: bool = added(False)

    @model_validator(mode="wrap")
    @classmethod
    def _keep_assumptions(cls, given: Any, build: ModelWrapValidatorHandler[Self]) -> Self:
        options = build(given)
        rows = given.get("downtime") if isinstance(given, dict) else None
        if isinstance(rows, LoadedDowntime):
            carry(options, rows.assumptions)
        return options


def is_pooled(envelope: Envelope, options: Options) -> bool:
    """Open production implies `--pool`."""
    return options.pool or envelope.production is None
