"""From an instance and a run list to a verdict that the kernel has checked."""

from dataclasses import replace
from functools import partial

from refinecheck.auditing.bundle.contents import ask_kernel
from refinecheck.auditing.runs.change_trials import try_changes
from refinecheck.auditing.runs.quota_snap import snap_quotas
from refinecheck.auditing.runs.run_assumptions import run_list_assumptions
from refinecheck.auditing.runs.run_bundle import run_certificates, run_documents
from refinecheck.auditing.runs.run_changes import ChangedPlan
from refinecheck.auditing.runs.run_evidence import RunEvidence
from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.errors import InputError, Problem, ToolError
from refinecheck.kernel.basics import TooLarge
from refinecheck.kernel.bundle import check_size
from refinecheck.model.as_runs import quotas_as_runs
from refinecheck.model.assumptions import carried_by, carrying
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.molds import kept_molds
from refinecheck.model.options import Options
from refinecheck.model.order_claims import OrderClaims
from refinecheck.model.plant import Plant
from refinecheck.model.run_list import RunList
from refinecheck.model.run_sequence import batches_by_machine, full_runs
from refinecheck.refine.runs.timing import time_runs
from refinecheck.rules.evaluation import Violation
from refinecheck.rules.run_validity import RunRules
from refinecheck.solvers import smt
from refinecheck.solvers.deadline import Deadline, Progress, quietly

_FOR_ENVELOPES = ("pool", "whole_units", "no_split", "keep_molds")


def audit_runs(
    instance: Instance,
    plan: RunList | Envelope,
    options: Options,
    deadline: Deadline,
    progress: Progress = quietly,
) -> RunListResult:
    """For inputs that have passed `check_inputs`, as those from the readers have.

    An envelope is audited as `--as-runs` says.
    """
    plain = options.model_copy(update={"as_runs": False})
    if isinstance(plan, RunList):
        evidence = examine_runs(instance, plan, plain, deadline, progress)
    else:
        evidence = _examine_quotas(instance, plan, plain, deadline, progress)
    progress("Checking the evidence")
    evidence = _checked(evidence)
    return RunListResult(evidence, partial(try_changes, evidence, _passes, deadline.seconds_left))


def _examine_quotas(
    instance: Instance, given: Envelope, options: Options, deadline: Deadline, progress: Progress
) -> RunEvidence:
    plant, keep = Plant(instance), options.keep_molds
    plain = options.model_copy(update={"keep_molds": False})

    def examined(envelope: Envelope) -> RunEvidence:
        kept = kept_molds(plant, envelope.installed, envelope.production) if keep else ()
        runs = carrying(quotas_as_runs(plant, envelope, kept), carried_by(given))
        evidence = examine_runs(instance, runs, plain, deadline, progress)
        return replace(evidence, envelope=envelope, keep_molds=keep)

    found = examined(given)
    if found.verdict in ("invalid", "infeasible") and options.tolerance:
        return snap_quotas(given, found, examined) or found
    return found


def examine_runs(
    instance: Instance,
    run_list: RunList,
    options: Options,
    deadline: Deadline,
    progress: Progress = quietly,
) -> RunEvidence:
    """The evidence, which the kernel has not seen yet."""
    if flags := [
        f"--{name.replace('_', '-')}" for name in _FOR_ENVELOPES if getattr(options, name)
    ]:
        message = "is for an envelope: a run list says itself which machine and mold make what"
        raise InputError(Problem(message, flag) for flag in flags)
    plant = Plant(instance, options.allow_late)
    claims, runs = OrderClaims(plant, run_list.shortfall), full_runs(plant, run_list)
    progress("Checking the rules")
    rules = RunRules(claims, runs, run_list.shortfall)
    violations = _check_rules(rules)
    progress("Timing the runs")
    batches = batches_by_machine(plant, runs)
    timing = time_runs(claims, batches, options, deadline, progress)
    own = run_list_assumptions(claims, batches, options, timing)
    assumed = (*carried_by(instance, run_list, options), *own)
    return RunEvidence(claims, run_list, options, rules, violations, timing, assumed)


def _passes(plan: ChangedPlan, deadline: Deadline) -> bool:
    try:
        evidence = examine_runs(plan.instance, plan.run_list, plan.options, deadline)
        return evidence.verdict == "executable" and _checked(evidence).verdict == "executable"
    except (TooLarge, InputError):  # the change takes the plan past a limit on its size
        return False


def _checked(evidence: RunEvidence) -> RunEvidence:
    """A proof that is too large to check proves nothing."""
    certificates = run_certificates(evidence)
    try:
        check_size(certificates)
        ask_kernel(run_documents(evidence), dict(certificates))
    except (TooLarge, InputError) as error:
        if not certificates:
            raise
        reason = f"the search's proof cannot be checked, as {error.__cause__ or error}"
        timing = replace(evidence.timing, status="undecided", refutation=None, reason=reason)
        return _checked(replace(evidence, timing=timing))
    return evidence


def _check_rules(rules: RunRules) -> tuple[Violation, ...]:
    """Z3 decides validity, and exact evaluation of the same rows names each violation."""
    violations = rules.violations()
    if smt.all_hold(rules.distinct_rows(), rules.values) == bool(violations):
        raise ToolError("Z3 and exact evaluation disagree on whether the run list is valid")
    return violations
