"""From a command's arguments to the models that it works on. Import it inside the command."""

from dataclasses import replace
from pathlib import Path

from refinecheck.errors import InputError, Problem
from refinecheck.files.reading.choices import Reading
from refinecheck.files.reading.load import with_downtime
from refinecheck.model.instance import Instance
from refinecheck.model.numbers import Number, exact
from refinecheck.model.options import Options


def for_a_verdict(reading: Reading, downtime_path: Path | None = None) -> Reading:
    """The verdict lists the assumptions, so they are not announced as they are made."""
    return replace(reading, announce=False, downtime=downtime_path)


def read_options(
    instance: Instance,
    reading: Reading,
    *,
    pool: bool,
    whole_units: bool,
    no_split: bool,
    keep_molds: bool,
    tolerance: str,
    allow_late: bool = False,
    slip: str = "1",
    as_runs: bool = False,
) -> Options:
    options = Options(
        pool=pool,
        whole_units=whole_units,
        no_split=no_split,
        keep_molds=keep_molds,
        tolerance=_amount(tolerance, "--tolerance"),
        allow_late=allow_late,
        as_runs=as_runs,
        slip="all" if slip.strip().lower() == "all" else _amount(slip, "--slip"),
    )
    if reading.downtime is None:
        return options
    return with_downtime(options, reading.downtime, instance, reading)


def _amount(text: str, flag: str) -> Number:
    try:
        amount = exact(text)
        if amount < 0:
            raise ValueError("must not be negative")
    except ValueError as error:
        raise InputError([Problem(str(error), file=flag, value=text)]) from None
    return amount
