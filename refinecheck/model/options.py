"""The conditions under which a plan is audited."""

from fractions import Fraction

from refinecheck.model.fields import Amount, DayNumber, Name, Record, TableRow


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
