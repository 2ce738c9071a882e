"""`refinecheck.census` and `refinecheck.shrink`, which check what a caller gives them."""

import pickle
from collections.abc import Iterable, Mapping
from copy import deepcopy

from refinecheck.auditing.examine import examine
from refinecheck.errors import InputError
from refinecheck.limits import MAX_CENSUS_DAYS
from refinecheck.model.checks import check_inputs
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.options import Options, is_pooled
from refinecheck.model.plant import Plant
from refinecheck.refine.days.greedy import PAPER_POLICY, Policy
from refinecheck.research.gaps.census_result import Census
from refinecheck.research.gaps.census_settings import CensusSettings
from refinecheck.research.gaps.conditions import CONDITIONS, Condition, conditions_named
from refinecheck.research.gaps.day_plan import DayPlan, day_plan
from refinecheck.research.gaps.generated_census import generated_census
from refinecheck.research.gaps.lone_day import cut_out
from refinecheck.research.gaps.own_census import PlanGenerator, own_census
from refinecheck.research.gaps.policies import built_in_policies
from refinecheck.research.gaps.replayed_census import REPLAY_CONDITIONS, replayed_census
from refinecheck.research.gaps.shrinker import Shrinker
from refinecheck.research.workers import Workers
from refinecheck.solvers.deadline import Deadline, Progress, check_time_limit, quietly


def census(
    days: int,
    *,
    seed: int = 0,
    policies: Mapping[str, Policy] | None = None,
    conditions: Iterable[str] | None = None,
    jobs: int = 1,
    time_limit: float = 10,
    progress: Progress = quietly,
    generator: PlanGenerator | None = None,
    plan: tuple[Instance, Envelope] | None = None,
) -> Census:
    """Count the days on which the greedy rule fails though a schedule exists.

    Args:
        days: How many to classify under each condition. They are synthetic, unless a `generator`
            or a `plan` is given.
        seed: The same seed gives the same days.
        policies: Your own, by name, to run beside the built-in ones.
        conditions: Their names. By default all sixteen, or for a `plan` downtime and pool+downtime.
        jobs: How many processes to work in.
        time_limit: Seconds for each day.
        progress: Called with a few words as the work goes on.
        generator: A function from a `random.Random` to a valid plan: `(instance, envelope)`, or
            `(instance, envelope, downtime)`. It is called until it has given `days` working days.
        plan: An instance and an envelope, to replay whole under random breakdowns until they have
            given `days` working days.

    Raises:
        InputError: For bad input, and if a policy raises or makes a choice that it was not offered.
    """
    if type(days) is not int or not 1 <= days <= MAX_CENSUS_DAYS:
        raise InputError(f"days must be a whole number from 1 to {MAX_CENSUS_DAYS:,}, not {days!r}")
    check_time_limit(time_limit)
    if conditions is None and plan is not None:
        conditions = REPLAY_CONDITIONS
    chosen = CONDITIONS if conditions is None else conditions_named(conditions)
    everyone = with_built_in(policies or {}, travels=jobs > 1)
    settings = CensusSettings(seed, chosen, time_limit, everyone, Workers(jobs), None, progress)
    match generator, plan:
        case None, None:
            return generated_census(days, settings)
        case None, (Instance() as instance, Envelope() as envelope):
            return replayed_census(instance, envelope, days, settings)
        case _, None if callable(generator):
            return own_census(generator, days, settings)
    raise InputError(
        "give either a generator, which is a function, or a plan: (instance, envelope)"
    )


def shrink(
    instance: Instance,
    envelope: Envelope,
    options: Options | None = None,
    policy: Policy | None = None,
    *,
    time_limit: float = 10,
) -> DayPlan:
    """Shrink a plan to one small valid day that a policy fails on though a schedule exists.

    Args:
        instance: The plant and its orders.
        envelope: A plan with such a day. The one with the fewest jobs is tried first.
        options: The conditions that the plan is refined under.
        policy: By default, the paper's.
        time_limit: Seconds for each smaller day that is tried.

    Raises:
        InputError: If the plan has no such day, or the policy is faulty.
    """
    check_time_limit(time_limit)
    options = options or Options()
    if not (isinstance(instance, Instance) and isinstance(envelope, Envelope)) or options.as_runs:
        raise InputError("shrink takes an Instance and an Envelope, and no run list")
    check_inputs(instance, envelope, options.downtime)
    policy = PAPER_POLICY if policy is None else policy
    _check_policy("the policy", policy, travels=False)
    plant = Plant(instance, options.allow_late)
    audited = examine(plant, envelope, options, Deadline.after(time_limit), quietly)
    condition = Condition.of(options)._replace(pool=is_pooled(envelope, options))
    shrinker = Shrinker(condition, time_limit, policy)
    failed = [day for day in audited.days if shrinker.fails_on(day.problem)]
    may_run = [day.problem for day in failed if day.status != "infeasible"]
    for day in sorted(may_run, key=lambda day: len(day.jobs)):
        lone_day = cut_out(audited.tooling, audited.envelope, day.number, options.downtime)
        if shrunk := shrinker.shrunk(lone_day):
            return day_plan(shrunk, condition)
    if may_run:
        raise InputError(
            f"the policy fails on day {may_run[0].number}, but as a valid plan of its own that day"
            " is not shown to be a gap"
        )
    why = "every day that the policy fails on is infeasible" if failed else "the policy finishes it"
    raise InputError(f"the plan has no gap to shrink: {why}")


def with_built_in(policies: Mapping[str, Policy], travels: bool) -> dict[str, Policy]:
    """`travels` says that they will be sent to other processes."""
    if not isinstance(policies, Mapping):
        raise InputError("policies must be a dict from names to policies")
    for name, policy in policies.items():
        if not isinstance(name, str) or not name or name in built_in_policies():
            raise InputError(f"a policy needs a name of its own, which {name!r} is not")
        _check_policy(f"the policy '{name}'", policy, travels)
    return built_in_policies() | dict(policies)


def _check_policy(who: str, policy: object, travels: bool) -> None:
    if not isinstance(policy, Policy):
        raise InputError(f"{who} must be an instance of a subclass of Policy")
    try:
        if travels:
            pickle.dumps(policy)
        else:
            deepcopy(policy)
    except Exception as error:
        need = "pickled for other processes" if travels else "copied"
        raise InputError(f"{who} cannot be {need}: {error}") from error
