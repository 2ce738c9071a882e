"""The census of generated days."""

import pickle
from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import deepcopy
from functools import partial
from itertools import chain

from refinecheck.errors import InputError, ToolError
from refinecheck.limits import MAX_CENSUS_DAYS
from refinecheck.refine.days import Progress, quietly
from refinecheck.refine.greedy import Policy
from refinecheck.solvers.time_limit import check_time_limit
from refinecheck.study.gaps.case import Case, plan_of
from refinecheck.study.gaps.classify import Classifier
from refinecheck.study.gaps.conditions import CONDITIONS, Condition, conditions_named
from refinecheck.study.gaps.grid import cell_of, generate_day
from refinecheck.study.gaps.policies import built_in_policies
from refinecheck.study.gaps.result import Census
from refinecheck.study.gaps.run import Run, smallest_gaps
from refinecheck.study.gaps.tally import CensusDay
from refinecheck.study.runner import Task
from refinecheck.study.workers import Workers

_DAYS_PER_TASK = 50
_FURTHER_DAYS = 1_000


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


def survey(count: int, run: Run) -> Census:
    numbers = range(1, count + 1)
    batches = (numbers[at : at + _DAYS_PER_TASK] for at in range(0, count, _DAYS_PER_TASK))
    tasks = [Task(str(batch), partial(_classify, batch, run.portable())) for batch in batches]
    days = run.classify(tasks, "generated", f"batches of {_DAYS_PER_TASK} days")
    starts = {
        condition: partial(_starts, condition, run.seed, smallest_gaps(days, condition), count)
        for condition in run.conditions
    }
    return Census(days, run.seed, run.shrink(starts, "generated", count))


def _classify(numbers: range, run: Run) -> list[CensusDay]:
    instance, envelope, downtime = plan_of([generate_day(run.seed, day) for day in numbers])
    classifier = Classifier(instance, envelope, run.seconds_per_day)
    if classifier.violations:
        raise ToolError(f"a generated day is invalid: {classifier.violations[0]}")
    number_of = dict(zip(sorted({row.day for row in envelope.fulfillment}), numbers, strict=True))
    rows = []
    for condition in run.conditions:
        places = {day: f"day {n} under {condition.name}" for day, n in number_of.items()}
        options = condition.options(downtime)
        for found in classifier.classify(options, run.policies, places.__getitem__):
            number = number_of[found.day]
            cell = cell_of(run.seed, number)
            cell = cell if condition.downtime else cell._replace(downtime_percent=0)
            rows.append(found.as_row(condition.name, number, cell._asdict()))
    return rows


def _starts(
    condition: Condition, seed: int, gaps: Sequence[CensusDay], count: int
) -> Iterator[Case]:
    """The census's gaps, then further small days, so that a short census has examples too."""
    further = range(count + 1, count + _FURTHER_DAYS) if condition.can_have_gaps else ()
    small = (day for day in further if cell_of(seed, day).machines == 2)
    return (generate_day(seed, day) for day in chain((gap.day for gap in gaps), small))
