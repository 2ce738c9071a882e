"""What `audit` is given, as models: paths and frames are read, and a profile is followed."""

from dataclasses import replace
from os import PathLike

from refinecheck.files.reading import load
from refinecheck.files.reading.choices import Reading, with_profile
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.options import Options
from refinecheck.model.run_list import RunList


def read_inputs(
    instance: Instance | load.Location,
    plan: Envelope | RunList | load.Location | None,
    options: Options | None,
    profile: str | PathLike[str] | None,
    *,
    strict: bool,
) -> tuple[Instance, Envelope | RunList, Options, bool]:
    """Also whether the audit is strict. Its result lists the assumptions, so none is announced."""
    reading = with_profile(Reading(strict=strict, announce=False), profile)
    defaults = dict(reading.shop.options) if reading.shop and options is None else {}
    reading = replace(reading, downtime=defaults.pop("downtime", None))
    if isinstance(plan, Envelope | RunList):
        if not isinstance(instance, Instance):
            instance = load.read_plant(instance, reading)
    elif not isinstance(instance, Instance):
        instance, plan = load.load_either_plan(instance, plan, reading)
    elif plan is None:
        raise TypeError("audit needs a plan to go with an Instance")
    else:
        plan = load.read_either_plan(plan, instance, reading)
    options = options or Options(**{n: v for n, v in defaults.items() if n in Options.model_fields})
    if reading.downtime is not None:
        options = load.with_downtime(options, reading.downtime, instance, reading)
    return instance, plan, options, reading.strict
