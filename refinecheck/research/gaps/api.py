"""`refinecheck.census`: checks what a caller gives it, and runs the survey."""

import pickle
from collections.abc import Iterable, Mapping
from copy import deepcopy

from refinecheck.errors import InputError
from refinecheck.limits import MAX_CENSUS_DAYS
from refinecheck.refine.days.greedy import Policy
from refinecheck.research.gaps.census_result import Census
from refinecheck.research.gaps.conditions import CONDITIONS, conditions_named
from refinecheck.research.gaps.generated_census import survey
from refinecheck.research.gaps.policies import built_in_policies
from refinecheck.research.gaps.rounds import Run
from refinecheck.research.workers import Workers
from refinecheck.solvers.deadline import Progress, check_time_limit, quietly


def census(
    days: int,
    *,
    seed: int = 0,
    policies: Mapping[str, Policy] | None = None,
    conditions: Iterable[str] | None = None,
    jobs: int = 1,
    time_limit: float = 10,
    progress: Progress = quietly,
) -> Census:
    """Generate `days` days, and classify each under every condition (all sixteen by default).

    `policies` run beside the built-in ones. One that raises, or makes a choice that it was not
    offered, ends the census with an `InputError`. `time_limit` is in seconds for each day.
    """
    if type(days) is not int or not 1 <= days <= MAX_CENSUS_DAYS:
        raise InputError(f"days must be a whole number from 1 to {MAX_CENSUS_DAYS:,}, not {days!r}")
    check_time_limit(time_limit)
    chosen = CONDITIONS if conditions is None else conditions_named(conditions)
    everyone = built_in_policies() | _checked(policies or {}, travels=jobs > 1)
    return survey(days, Run(seed, chosen, time_limit, everyone, Workers(jobs), None, progress))


def _checked(policies: Mapping[str, Policy], travels: bool) -> dict[str, Policy]:
    if not isinstance(policies, Mapping):
        raise InputError("policies must be a dict from names to policies")
    for name, policy in policies.items():
        if not isinstance(name, str) or not name or name in built_in_policies():
            raise InputError(f"a policy needs a name of its own, which {name!r} is not")
        if not isinstance(policy, Policy):
            raise InputError(f"the policy '{name}' must be an instance of a subclass of Policy")
        try:
            if travels:
                pickle.dumps(policy)
            else:
                deepcopy(policy)
        except Exception as error:
            need = "pickled for other processes" if travels else "copied"
            raise InputError(f"the policy '{name}' cannot be {need}: {error}") from error
    return dict(policies)
