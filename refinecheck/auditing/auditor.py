"""The main job: from an instance and a plan to a verdict that the kernel has checked."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from typing import TYPE_CHECKING, Any, overload

from refinecheck.auditing.assumed import envelope_assumptions, stock_assumptions
from refinecheck.auditing.bundle.contents import check_with_kernel
from refinecheck.auditing.examine import examine
from refinecheck.auditing.explain.account import give_account
from refinecheck.auditing.result import AuditResult
from refinecheck.model.assumptions import carried_by, refuse_unsettled
from refinecheck.model.checks import check_inputs
from refinecheck.model.envelope import Envelope
from refinecheck.model.input_files import input_files
from refinecheck.model.instance import Instance
from refinecheck.model.options import Options
from refinecheck.model.plant import Plant
from refinecheck.model.run_list import RunList
from refinecheck.solvers.deadline import Deadline, Progress, check_time_limit, quietly

if TYPE_CHECKING:
    from refinecheck.auditing.runs.run_result import RunListResult

Location = str | PathLike[str] | Mapping[str, Any]


@overload
def audit(
    instance: Instance,
    envelope: Envelope,
    options: Options | None = None,
    *,
    time_limit: float = 60,
    progress: Progress = quietly,
    strict: bool = False,
) -> AuditResult: ...
@overload
def audit(
    instance: Instance,
    envelope: RunList,
    options: Options | None = None,
    *,
    time_limit: float = 60,
    progress: Progress = quietly,
    strict: bool = False,
) -> RunListResult: ...
@overload
def audit(
    instance: Instance | Location,
    envelope: Envelope | RunList | Location | None = None,
    options: Options | None = None,
    *,
    time_limit: float = 60,
    progress: Progress = quietly,
    strict: bool = False,
    profile: str | PathLike[str] | None = None,
) -> AuditResult | RunListResult: ...
def audit(
    instance: Instance | Location,
    envelope: Envelope | RunList | Location | None = None,
    options: Options | None = None,
    *,
    time_limit: float = 60,
    progress: Progress = quietly,
    strict: bool = False,
    profile: str | PathLike[str] | None = None,
) -> AuditResult | RunListResult:
    """Decide whether a plan can be run.

    Args:
        instance: The plant and its orders, or whatever `load_instance` takes.
        envelope: The plan: an envelope, a run list, or whatever `load_envelope` takes. Leave it
            out where `instance` is a path or tables that hold it too. With `as_runs` among the
            options, an envelope gets a run list's result.
        options: The conditions to audit it under; by default, the profile's.
        time_limit: Seconds for the search. A day or a run list that it cuts short is undecided.
        progress: Called with a few words as each stage begins.
        strict: Whether an assumption is bad input.
        profile: A TOML file, as `refinecheck map` writes, that says how the sheets are read.

    Raises:
        InputError: For bad input.
        ToolError: Rather than give a verdict that is not checked.
    """
    check_time_limit(time_limit)
    if profile or not (isinstance(instance, Instance) and isinstance(envelope, Envelope | RunList)):
        from refinecheck.auditing.inputs import read_inputs

        instance, envelope, options, strict = read_inputs(
            instance, envelope, options, profile, strict=strict
        )
    options = options or Options()
    check_inputs(instance, envelope, options.downtime)
    if strict:
        refuse_unsettled(carried_by(instance, envelope, options))
    result = audit_either(instance, envelope, options, Deadline.after(time_limit), progress)
    if strict:
        refuse_unsettled(result.assumptions)
    return result


def audit_either(
    instance: Instance,
    plan: Envelope | RunList,
    options: Options,
    deadline: Deadline,
    progress: Progress,
) -> AuditResult | RunListResult:
    """For inputs straight from the readers, which make the same checks."""
    if isinstance(plan, RunList) or options.as_runs:
        from refinecheck.auditing.runs.run_auditor import audit_runs

        result = audit_runs(instance, plan, options, deadline, progress)
        result.files_read = input_files(instance, plan)
        return result
    return audit_loaded(instance, plan, options, deadline, progress)


def audit_loaded(
    instance: Instance, envelope: Envelope, options: Options, deadline: Deadline, progress: Progress
) -> AuditResult:
    """The same, for an envelope."""
    plant = Plant(instance, options.allow_late)
    evidence = examine(plant, envelope, options, deadline, progress)
    assumed = (
        *carried_by(instance, envelope, options),
        *envelope_assumptions(instance, evidence.envelope),
        *stock_assumptions(plant, evidence.envelope),
    )
    evidence = replace(evidence, assumed=(*assumed, *evidence.assumed))
    account = give_account(evidence, deadline, progress)
    progress("Checking the evidence")
    check_with_kernel(evidence, account)
    result = AuditResult(evidence, account)
    result.files_read = input_files(instance, envelope)
    return result
