"""From a command's arguments to the models that it works on. Import it inside the command."""

from pathlib import Path

from refinecheck.cli.console import notice
from refinecheck.errors import InputError, Problem
from refinecheck.files.reading.choices import Reading
from refinecheck.files.reading.load import load_downtime, load_plan
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.numbers import Number, exact
from refinecheck.model.options import Downtime, Options


def read_plan(
    instance_path: Path, envelope_path: Path | None, encoding: str | None
) -> tuple[Instance, Envelope]:
    return load_plan(instance_path, envelope_path, Reading(encoding, notify=notice))


def read_options(
    instance: Instance,
    downtime_path: Path | None,
    encoding: str | None,
    *,
    pool: bool,
    whole_units: bool,
    no_split: bool,
    keep_molds: bool,
    tolerance: str,
) -> Options:
    downtime: tuple[Downtime, ...] = ()
    if downtime_path is not None:
        downtime = load_downtime(downtime_path, instance, encoding=encoding, notify=notice)
    return Options(
        pool=pool,
        whole_units=whole_units,
        no_split=no_split,
        keep_molds=keep_molds,
        tolerance=_tolerance(tolerance),
        downtime=downtime,
    )


def _tolerance(text: str) -> Number:
    try:
        units = exact(text)
        if units < 0:
            raise ValueError("must not be negative")
    except ValueError as error:
        raise InputError([Problem(str(error), file="--tolerance", value=text)]) from None
    return units
