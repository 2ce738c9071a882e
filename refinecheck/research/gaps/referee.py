"""Runs any policy on a day, and lets the kernel say how many units it strands."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice
from types import MappingProxyType

from refinecheck.auditing.bundle.contents import trace_entries
from refinecheck.errors import InputError, ToolError
from refinecheck.kernel import day_work as kernel
from refinecheck.kernel.basics import Refused
from refinecheck.model.day import Day, Job
from refinecheck.model.numbers import Number, simplify
from refinecheck.refine.days.greedy import PAPER_POLICY, Candidate, Policy, Step, Trace, run_greedy
from refinecheck.refine.days.statuses import DayResult


class _Foul(Exception):
    """A policy made a choice that was not open to it."""


class _Refereed(Policy):
    """Passes on a policy's choices only if they are among those offered."""

    def __init__(self, policy: Policy, day: Day) -> None:
        self.policy = policy
        self.view = replace(
            day, routes=MappingProxyType(day.routes), seconds=MappingProxyType(day.seconds)
        )

    def sequence(self, day: Day) -> Sequence[Job]:
        waiting = {job: job for job in day.jobs}
        jobs = []
        for job in islice(self.policy.sequence(self.view), len(day.jobs) + 1):
            if job not in waiting:
                raise _Foul(f"sequence() repeats, alters or invents a job: {job!r:.200}")
            jobs.append(waiting.pop(job))
        if waiting:
            raise _Foul(f"sequence() leaves out {next(iter(waiting)).name}")
        return jobs

    def choose(self, day: Day, job: Job, candidates: Sequence[Candidate]) -> Candidate:
        choice = self.policy.choose(self.view, job, list(candidates))
        if choice not in candidates:
            raise _Foul(f"choose() returns what is no candidate for {job.name}: {choice!r:.200}")
        return candidates[candidates.index(choice)]


def stranded_by(
    policies: Mapping[str, Policy], result: DayResult, day: kernel.Day, place: str
) -> dict[str, Number]:
    """What each policy leaves unmade. `result` is the day as the kernel has verified it."""
    checked = {result.trace.steps: simplify(sum(result.trace.stranded.values()))}
    stranded = {}
    for name, policy in policies.items():
        who = f"the policy '{name}', on {place}"
        is_run = policy is PAPER_POLICY
        steps = (result.trace if is_run else refereed_run(policy, result.problem, who)).steps
        if steps not in checked:
            checked[steps] = _unmade(day, steps, who)
        stranded[name] = checked[steps]
    return stranded


def refereed_run(policy: Policy, day: Day, who: str) -> Trace:
    """`who` names the policy and the day in an error."""
    try:
        return run_greedy(day, _Refereed(policy, day))
    except Exception as error:
        what = str(error) if isinstance(error, _Foul) else f"it raises {error!r:.200}"
        ours = type(policy).__module__.startswith("refinecheck.")
        raise (ToolError if ours else InputError)(f"{who}: {what}") from error


def _unmade(day: kernel.Day, steps: Sequence[Step], who: str) -> Number:
    try:
        ledger = kernel.check_trace(day, list(trace_entries(day.day, steps)), papers_rule=False)
    except Refused as refusal:
        raise ToolError(f"the kernel refused the trace of {who}: {refusal}") from None
    return simplify(sum(ledger.work.values()))
