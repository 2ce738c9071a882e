"""Z3's counterexamples, tried on the whole audit."""

import pytest

from refinecheck import audit
from refinecheck.refine.days.step import StepRule
from refinecheck.research.proving import provers
from refinecheck.research.proving.greedy.live_step import LiveStep
from refinecheck.research.proving.sharpness import weakenings as cases
from refinecheck.research.proving.sharpness.replay import ReplayFailed, replay
from refinecheck.research.proving.sharpness.small_day import Size

RULES = ["nonnegative", "capacity", "production-cover", "compatibility", "accessory-supply"]
OPTIONS = {
    "downtime": "exact",
    "pool": "exact",
    "no-split": "exact",
    "whole-units": "infeasible",
}
ONE_UNIT = {"planned.1": 1, "is-order.1": 1, "makes.1.1": 1, "quota.1.1": 1, "can-make.1.1": 1}


@pytest.fixture(scope="module")
def found():
    obligations = cases.counterexamples(LiveStep.read())
    replays = [obligation.replay(provers.z3_model(obligation.text)) for obligation in obligations]
    return {replayed.case: replayed for replayed in replays}


def audited(replayed):
    summary = audit(replayed.instance, replayed.envelope, replayed.options).summary()
    return {v["rule"] for v in summary["violations"]}, [day["status"] for day in summary["days"]]


def test_every_case_is_tested(found):
    assert list(found) == [*RULES, *OPTIONS]


@pytest.mark.parametrize("rule", RULES)
def test_a_dropped_rule_is_the_only_one_broken(found, rule):
    broken, statuses = audited(found[rule])
    assert broken == {rule}
    assert statuses in (["infeasible"], ["exact"])


@pytest.mark.parametrize("option", OPTIONS)
def test_an_option_defeats_greedy_on_a_valid_envelope(found, option):
    assert audited(found[option]) == (set(), [OPTIONS[option]])
    assert found[option].options.model_dump(exclude_defaults=True).keys() == {
        option.replace("-", "_")
    }


def test_smaller_means_fewer_things_in_all():
    assert Size(1, 1, 1).smaller() == []
    assert Size(1, 2, 1).smaller() == [Size(1, 1, 1)]
    assert len(Size(2, 2, 2).smaller()) == 10
    assert Size(1, 1, 3) in Size(2, 2, 2).smaller()


def test_a_counterexample_that_is_not_smallest_is_caught(monkeypatch):
    monkeypatch.setattr(cases, "CASES", [cases.Weakening("no-split", Size(1, 3, 1))])
    obligations = (o for s in cases.sections(LiveStep.read()) for o in s.obligations())
    refuted = [o.name for o in obligations if provers.z3_answer(o.text) != o.status]
    assert refuted == ["no-split.no-residual-at-1x2x1"]


def test_a_replay_refuses_a_plan_that_refines():
    with pytest.raises(ReplayFailed, match="is valid, and the residual is 0"):
        replay("downtime", Size(1, 1, 1), set(), ONE_UNIT | {"hours.1": 1})


def test_a_replay_refuses_a_plan_that_breaks_another_rule():
    with pytest.raises(ReplayFailed, match="breaks capacity"):
        replay("compatibility", Size(1, 1, 1), {"compatibility"}, ONE_UNIT)


def test_a_replay_refuses_an_infeasible_day_as_a_true_gap():
    model = ONE_UNIT | {"hours.1": 1, "lost.1": 1}
    with pytest.raises(ReplayFailed, match="the day is infeasible, and no true gap"):
        replay("downtime", Size(1, 1, 1), set(), model, has_schedule=True)


def test_a_true_gap_that_is_not_smallest_is_caught(monkeypatch):
    too_large = cases.Weakening("no-split", Size(2, 2, 2), has_schedule=True)
    monkeypatch.setattr(cases, "CASES", [too_large])
    obligations = (o for s in cases.sections(LiveStep.read()) for o in s.obligations())
    refuted = [o.name for o in obligations if provers.z3_answer(o.text) != o.status]
    assert refuted == ["no-split.no-residual-at-2x2x1"]


def test_a_replay_stops_a_scheduler_that_never_ends(monkeypatch):
    monkeypatch.setattr(StepRule, "step", lambda self, left, rate: (1, left))
    with pytest.raises(ReplayFailed, match="more steps than theorem 3 allows"):
        replay("downtime", Size(1, 1, 1), set(), ONE_UNIT | {"hours.1": 1})
