"""The main job: from an instance and a plan to a verdict that the kernel has checked."""

from dataclasses import replace
from typing import overload

from refinecheck.auditing.assumed import envelope_assumptions, stock_assumptions
from refinecheck.auditing.bundle.contents import check_with_kernel
from refinecheck.auditing.examine import examine
from refinecheck.auditing.explain.account import give_account
from refinecheck.auditing.result import AuditResult
from refinecheck.auditing.runs.run_auditor import audit_runs
from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.model.assumptions import carried_by, refuse_unsettled
from refinecheck.model.checks import check_inputs
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.options import Options
from refinecheck.model.plant import Plant
from refinecheck.model.run_list import RunList
from refinecheck.solvers.deadline import Deadline, Progress, check_time_limit, quietly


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
def audit(
    instance: Instance,
    envelope: Envelope | RunList,
    options: Options | None = None,
    *,
    time_limit: float = 60,
    progress: Progress = quietly,
    strict: bool = False,
) -> AuditResult | RunListResult:
    """Decide whether a plan can be run.

    Args:
        instance: The plant and its orders.
        envelope: The plan: an envelope, or a run list. With `as_runs` among the options, an
            envelope gets a run list's result.
        options: The conditions to audit it under.
        time_limit: Seconds for the search. A day or a run list that it cuts short is undecided.
        progress: Called with a few words as each stage begins.
        strict: Whether an assumption is bad input.

    Raises:
        InputError: For bad input.
        ToolError: Rather than give a verdict that is not checked.
    """
    options = options or Options()
    check_time_limit(time_limit)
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
        return audit_runs(instance, plan, options, deadline, progress)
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
    return AuditResult(evidence, account)
