"""What every repair keeps to, on random plans that break every rule."""

import random

import pytest

from refinecheck import audit, repair
from refinecheck.repairing.days import least_draft
from tests.repairing.plants import messy_case
from tests.repairing.shops import shop_case

MOLD_RULES = {"one-mold", "mold-fit", "mold-copies"}


def check(seed, time_limit=600, case=messy_case, **changes):
    instance, given, options, arguments = case(random.Random(seed))
    arguments |= changes
    result = repair(instance, given, options, time_limit=time_limit, **arguments)
    before = audit(instance, given, options)
    if result.envelope is None:
        assert result.status == "impossible"
        assert result.audit.verdict in ("invalid", "infeasible")
        assert before.verdict != "executable"
        faults = [(violation.rule, violation.place) for violation in before.violations]
        assert all((one.rule, one.place) in faults for one in result.audit.violations)
        return result
    after = audit(instance, result.envelope, options.model_copy(update={"tolerance": 0}))
    assert after.verdict == "executable"
    assert result.envelope.open_tables == given.open_tables
    first_day = arguments["from_day"]
    for table in ("installed", "production", "fulfillment", "accessories"):
        old, new = (getattr(one.envelope, table) or () for one in (before, after))
        assert {r for r in old if r.day < first_day} == {r for r in new if r.day < first_day}
    rules = {violation.rule for violation in before.violations}
    unfit_changeover = any(v.rule == "capacity" and v.right < 0 for v in before.violations)
    if not (arguments["remold"] or rules & MOLD_RULES or unfit_changeover):
        assert result.envelope.installed == given.installed
    return result


@pytest.mark.parametrize("seed", range(20))
def test_a_repair_runs_and_touches_only_what_it_may(seed):
    result = check(seed)
    assert result.envelope is None or result.least == result.goals or result.alternatives


@pytest.mark.parametrize("seed", range(8))
def test_so_does_one_on_a_shop_s_own_terms(seed):
    result = check(seed, case=shop_case)
    assert result.envelope is None or result.least == result.goals or result.alternatives


def test_a_solver_s_answer_that_is_not_a_number_is_tried_again():
    assert check(263, case=lambda rng: shop_case(rng, timed=True)).status == "repaired"


@pytest.mark.parametrize("seed", range(30, 90))
def test_there_is_a_repair_even_with_no_time_to_search(seed):
    check(seed, time_limit=0)


@pytest.mark.parametrize("seed", [25, 42, 85])
def test_so_there_is_where_only_a_solver_can_fill_in_the_accessories(seed):
    result = check(seed, time_limit=0, case=lambda rng: shop_case(rng, timed=True))
    assert (result.status, result.envelope.accessories) == ("repaired", None)


@pytest.mark.parametrize("seed", range(90, 95))
def test_remolding_by_windows_runs_and_is_no_worse_than_cutting(seed, monkeypatch):
    monkeypatch.setattr(least_draft, "_FEW_ENOUGH_TO_TRY_AT_ONCE", -1)
    monkeypatch.setattr(least_draft, "_TOO_MANY_TO_TRY_AT_ONCE", -1)
    cut = check(seed, time_limit=0)
    assert check(seed, remold=True).profit_lost <= cut.profit_lost or cut.envelope is None
