from itertools import cycle

import pytest

import refinecheck
from refinecheck import InputError, Options, Policy, ToolError
from refinecheck.refine.days.greedy import run_greedy
from refinecheck.research.gaps import referee
from refinecheck.research.gaps.classify import Classifier
from tests.support import envelope, instance

SIX_HOURS_DOWN = Options(downtime=[{"machine": "A", "day": 1, "hours": 6}])


def policy(**methods):
    return type("Mine", (Policy,), {"__module__": __name__, **methods})()


def try_out(mine):
    return next(Classifier(instance(), envelope(), 60).classify(SIX_HOURS_DOWN, {"mine": mine}))


def with_more_time(candidate):
    return candidate._replace(left=candidate.left._replace(seconds=10**6))


def with_no_work(candidate):
    return candidate._replace(left=candidate.left._replace(work=0))


def test_a_researchers_policy_runs_beside_ours():
    mine = policy(
        sequence=lambda _, day: sorted(day.jobs, key=lambda j: len(day.routes[j.product]))
    )
    census = refinecheck.census(12, conditions=["pool"], policies={"mine": mine})
    assert all(day.stranded["mine"] == day.stranded["least-flexible"] for day in census.days)
    assert any(day.stranded["mine"] != day.stranded["paper"] for day in census.days)


@pytest.mark.parametrize(
    ("methods", "complaint"),
    [
        ({"sequence": lambda _, day: day.jobs[:1]}, "leaves out O2"),
        ({"sequence": lambda _, day: cycle(day.jobs)}, "repeats, alters or invents"),
        ({"sequence": lambda _, day: [j._replace(quantity=1) for j in day.jobs]}, "alters"),
        ({"sequence": lambda _, day: None}, "raises TypeError"),
        ({"sequence": lambda _, day: day.seconds.update(A=10**6)}, "raises AttributeError"),
        ({"choose": lambda _, day, job, offered: with_more_time(offered[0])}, "no candidate"),
        ({"choose": lambda _, day, job, offered: with_no_work(offered[0])}, "no candidate"),
        ({"choose": lambda _, day, job, offered: offered.append(1) or 1}, "no candidate"),
        ({"choose": lambda _, day, job, offered: None}, "no candidate for O1"),
        ({"choose": lambda _, day, job, offered: offered[9]}, "raises IndexError"),
    ],
)
def test_a_faulty_policy_is_named_and_never_succeeds(methods, complaint):
    with pytest.raises(InputError, match=f"the policy 'mine', on day 1: .*{complaint}"):
        try_out(policy(**methods))


def test_the_kernel_reads_the_residual_and_checks_the_steps(monkeypatch):
    def cut_short(day, _):
        return run_greedy(day)._replace(steps=run_greedy(day).steps[:1], stranded={})

    def overdone(day, _):
        first, last = run_greedy(day).steps
        return run_greedy(day)._replace(steps=(first, last._replace(amount=1200)))

    monkeypatch.setattr(referee, "run_greedy", cut_short)
    assert try_out(policy()).stranded == {"mine": 1200}
    monkeypatch.setattr(referee, "run_greedy", overdone)
    with pytest.raises(ToolError, match="refused the trace of the policy 'mine'"):
        try_out(policy())


@pytest.mark.parametrize(
    ("policies", "complaint"),
    [
        ({"paper": Policy()}, "a name of its own"),
        ({"mine": Policy}, "an instance"),
        ([Policy()], "a dict"),
        ({"mine": policy()}, "cannot be pickled"),
    ],
)
def test_policies_that_cannot_run_are_refused_at_once(policies, complaint):
    with pytest.raises(InputError, match=complaint):
        refinecheck.census(1, policies=policies, jobs=2)
