"""From a plan that cannot run to one that the audit passes, or to proof that there is none."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date, datetime

from refinecheck.auditing.runs.lateness import late_as_shown
from refinecheck.model.as_runs import quotas_as_runs
from refinecheck.model.assumptions import carried_by, carrying
from refinecheck.model.checks import check_inputs
from refinecheck.model.clock import day_at
from refinecheck.model.envelope import Envelope
from refinecheck.model.input_files import input_files
from refinecheck.model.instance import Instance
from refinecheck.model.molds import kept_molds
from refinecheck.model.numbers import simplify
from refinecheck.model.options import Options
from refinecheck.model.plant import Plant
from refinecheck.model.run_list import RunList
from refinecheck.repairing.days.envelope_repairer import repair_envelope
from refinecheck.repairing.days.repair_task import Leeway, RepairTask
from refinecheck.repairing.from_when import frozen_seconds
from refinecheck.repairing.repair_result import Alternative, RepairResult
from refinecheck.repairing.runs.run_repairer import repair_runs
from refinecheck.repairing.runs.task import RunRepairTask
from refinecheck.solvers.deadline import Deadline, Progress, check_time_limit, quietly

_SHARE_FOR_ALTERNATIVES = 0.2
_MOST_SECONDS_FOR_AN_ALTERNATIVE = 10
_CLEARLY_LESS = 0.9


def repair(
    instance: Instance,
    envelope: Envelope | RunList,
    options: Options | None = None,
    *,
    from_day: int | date | str = 1,
    remold: bool = False,
    time_limit: float = 60,
    progress: Progress = quietly,
    from_moment: datetime | date | str | None = None,
    fractions: bool = False,
) -> RepairResult:
    """Find a small change that makes a plan executable under the options.

    Args:
        instance: The plant and its orders.
        envelope: The plan: an envelope, or a run list.
        options: The conditions under which the new plan must be executable.
        from_day: A day's number or a date. What was made before it stays as it is.
        remold: Let an envelope's molds change where no rule forces it.
        time_limit: Seconds for the search. A short one gives a dearer repair rather than none.
        progress: Called with a few words as each stage begins.
        from_moment: In place of `from_day`, a moment such as `2026-03-04T14:30` or `day 3 14:30`.
        fractions: Allow fractions of a unit where the given quantities are whole.

    Raises:
        InputError: For bad input.
        ToolError: Rather than return a plan that the audit has not passed.
    """
    check_time_limit(time_limit)
    deadline, given = Deadline.after(time_limit), options or Options()
    check_inputs(instance, envelope, given.downtime)
    files = input_files(instance, envelope)
    if given.as_runs:
        envelope, given = _as_runs(instance, envelope, given)
    frozen = frozen_seconds(instance, from_day, from_moment, isinstance(envelope, RunList))

    def repaired_with(flag: str | None, deadline: Deadline) -> RepairResult:
        added = {"--allow-late": {"allow_late": True}, "--pool": {"pool": True}}.get(flag or "", {})
        options = given.model_copy(update=added)
        plant, show = Plant(instance, options.allow_late), quietly if flag else progress
        if isinstance(envelope, RunList):
            task = RunRepairTask(plant, envelope, options, frozen, fractions)
            return repair_runs(task, deadline, show)
        leeway = Leeway(day_at(frozen), remold or flag == "--remold", fractions, bool(flag))
        return repair_envelope(RepairTask(plant, envelope, options, leeway), deadline, show)

    flags = list(_options_not_given(instance, envelope, given, remold))
    spared = min(
        time_limit * _SHARE_FOR_ALTERNATIVES, _MOST_SECONDS_FOR_AN_ALTERNATIVE * len(flags)
    )
    result = repaired_with(None, Deadline(deadline.at - spared))
    result.audit.files_read = files
    if result.status == "impossible":
        # Quotas can be changed anyway, so pooling helps only where they are frozen.
        can_pool = isinstance(envelope, Envelope) and not given.pool and bool(frozen)
        flags = [flag for flag in flags if flag != "--remold"] + ["--pool"] * can_pool
    elif not result.loss:
        return result
    found = tuple(_alternatives(result, flags, repaired_with, deadline, progress))
    if result.mold_changes and any(one.option == "--remold" for one in found):
        # Molds had to change anyway, so "with the molds as they are" would promise nothing.
        result = result.least_in((), "other changes of mold lose less")
    return replace(result, alternatives=found)


def _as_runs(
    instance: Instance, plan: Envelope | RunList, options: Options
) -> tuple[RunList, Options]:
    """The repair is then a run list, since an envelope could not hold its times."""
    plain = options.model_copy(update={"as_runs": False})
    if isinstance(plan, RunList):
        return plan, plain
    plant = Plant(instance)
    kept = kept_molds(plant, plan.installed, plan.production) if options.keep_molds else ()
    runs = carrying(quotas_as_runs(plant, plan, kept), carried_by(plan))
    return runs, plain.model_copy(update={"keep_molds": False})


def _options_not_given(
    instance: Instance, plan: Envelope | RunList, options: Options, remold: bool
) -> Iterator[str]:
    if isinstance(plan, Envelope) and not remold:
        yield "--remold"
    could_be_late = (o for o in instance.orders if o.due < instance.horizon)
    if not options.allow_late and any(order.late_penalty is None for order in could_be_late):
        yield "--allow-late"


def _alternatives(
    result: RepairResult,
    flags: list[str],
    repaired_with: Callable[[str, Deadline], RepairResult],
    deadline: Deadline,
    progress: Progress,
) -> Iterator[Alternative]:
    for turn, flag in enumerate(deadline.during(flags)):
        progress(f"Trying what {flag} would lose")
        share = deadline.share(1 / (len(flags) - turn), _MOST_SECONDS_FOR_AN_ALTERNATIVE)
        other = repaired_with(flag, share)
        is_better = result.envelope is None or other.loss <= _CLEARLY_LESS * result.loss
        if other.envelope is not None and is_better:
            late = late_as_shown(other.audit.evidence, other.late_orders)
            late_units = simplify(sum(one.late_units for one in late))
            yield Alternative(flag, other.profit_lost, other.units_lost, late_units)
