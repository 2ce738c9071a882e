"""The conditions under which a plan is audited."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction

from refinecheck.model.envelope import Envelope
from refinecheck.model.fields import Amount, DayNumber, Name, Record, TableRow
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, simplify


class Downtime(TableRow):
    """Hours lost after the plan was made. Rows for the same machine and day add up."""

    machine: Name
    day: DayNumber
    hours: Amount


class Options(Record):
    """Everything beside the instance and the envelope that a verdict depends on."""

    pool: bool = False
    whole_units: bool = False
    no_split: bool = False
    keep_molds: bool = False
    tolerance: Amount = Fraction(1, 100)
    downtime: tuple[Downtime, ...] = ()


def seconds_lost(downtime: Iterable[Downtime]) -> defaultdict[tuple[str, int], Number]:
    """By machine and day."""
    lost: defaultdict[tuple[str, int], Number] = defaultdict(int)
    for row in downtime:
        lost[row.machine, row.day] += simplify(row.hours * SECONDS_PER_HOUR)
    return lost


def is_pooled(envelope: Envelope, options: Options) -> bool:
    """Open production implies `--pool`."""
    return options.pool or envelope.production is None
