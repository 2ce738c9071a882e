"""An audit keeps to its limits: of time, and of the evidence that the kernel reads."""

from fractions import Fraction

import pytest

from refinecheck import InputError, ToolError
from refinecheck.auditing.explain import bottlenecks
from refinecheck.kernel import bundle, proof
from refinecheck.refine.days import statuses as days
from refinecheck.refine.days import trial
from refinecheck.rules.linear import System
from refinecheck.solvers import deadline
from refinecheck.solvers.exact.outcome import OUT_OF_TIME, TOO_LARGE
from refinecheck.solvers.exact.proof_size import can_be_checked
from refinecheck.solvers.exact.proofs import Branch, Farkas
from tests.cases import down, fulfillment, orders, quotas, run, with_rings
from tests.support import rows

UNSPLIT = {"downtime": down(("A", 1, 14)), "pool": True, "no_split": True}
FINE = [Fraction(1, 10**470 + n) for n in range(12)]
DAYS = range(1, len(FINE) + 1)


@pytest.mark.parametrize(
    ("module", "limit", "value"),
    [(proof, "MAX_WORK", 100), (bundle, "MAX_BYTES", 100), (bundle, "MAX_VALUES", 10)],
)
def test_a_day_whose_proof_the_kernel_would_not_read_is_undecided(
    monkeypatch, module, limit, value
):
    assert run(**UNSPLIT).verdict == "infeasible"
    monkeypatch.setattr(module, limit, value)
    assert [(day.status, day.reason) for day in run(**UNSPLIT).days] == [
        ("undecided", TOO_LARGE.reason)
    ]


def test_so_is_a_conflict_over_open_tables(monkeypatch):
    plan = with_rings(production=None, accessories=None, material_lead_days=1)
    assert run(*plan).verdict == "invalid"
    monkeypatch.setattr(bundle, "MAX_VALUES", 10)
    assert run(*plan).verdict == "undecided"


def test_a_shrunk_proof_that_is_too_large_gives_way_to_the_first(monkeypatch):
    monkeypatch.setattr(days, "irreducible", lambda *_: (Farkas({("time", "A", 1): 10**4000}),))
    assert run(**UNSPLIT).verdict == "infeasible"


@pytest.mark.parametrize("step", [Branch({("x",): 10**5000}, 0), Branch({("x",): 1}, 10**5000)])
def test_a_branch_too_long_to_write_down_cannot_be_checked(step):
    assert not can_be_checked((step,), pytest.fail)


def test_a_wrong_proof_is_a_fault_and_not_a_matter_of_size():
    with pytest.raises(ToolError, match="no row of the model"):
        can_be_checked((Farkas({("invented",): 1}),) * 2, lambda: System(()))


def test_a_bundle_that_verify_would_not_read_is_not_written(monkeypatch, tmp_path):
    result = run()
    monkeypatch.setattr(bundle, "MAX_BYTES", 100)
    with pytest.raises(InputError, match="was not written: the bundle is beyond the limit"):
        result.save(tmp_path / "bundle")
    assert not list(tmp_path.iterdir())


LONG_SUMS = {
    "demand": ({"fulfillment": fulfillment(*(("O1", d, FINE[d - 1]) for d in DAYS))}, {}),
    "stock": (
        {"accessories": rows("product day produced", *(("red", d, FINE[d - 1]) for d in DAYS))},
        {},
    ),
    "downtime": ({}, {"downtime": down(*(("A", 1, fine) for fine in FINE))}),
    "downtime on an idle day": ({}, {"downtime": down(*(("A", 2, fine) for fine in FINE))}),
}


@pytest.mark.parametrize("name", LONG_SUMS)
def test_a_sum_too_long_for_the_evidence_is_bad_input_and_no_crash(name):
    plant = {
        "horizon": len(DAYS),
        "orders": orders(("O1", "red", 1, 1, 99), ("O2", "blue", 1, 1, 1)),
    }
    plan, options = LONG_SUMS[name]
    with pytest.raises(InputError, match="limit of 4,000 digits"):
        run(plant, plan, **options)


def test_an_explanation_sets_up_no_more_searches_once_its_time_is_over(monkeypatch):
    """Here each search takes a second, on a clock of the test's own."""
    searches, search = [], trial.bracket
    monkeypatch.setattr(deadline, "time", type("Clock", (), {"monotonic": searches.__len__}))
    monkeypatch.setattr(trial, "bracket", lambda *a: searches.append(a) or search(*a))
    names = [f"O{n}" for n in range(40)]
    plant = {"orders": orders(*((name, "blue", 100, 1, 1) for name in names))}
    plan = {"fulfillment": fulfillment(*((name, 1, 100) for name in names))}
    assert run(plant, plan, no_split=True).days[0].status == "infeasible"
    assert 0 < len(searches) <= 11


def test_a_day_has_only_bounds_on_its_shortfall_when_time_runs_out(monkeypatch):
    apart = {"production": quotas(("A", "blue", 1, 1200), ("B", "red", 1, 1200))}
    options = {"downtime": down(("A", 1, 14), ("B", 1, 5)), "whole_units": True}
    assert run({}, apart, **options).summary()["days"][0]["shortfall"] == 300
    monkeypatch.setattr(bottlenecks, "least_shortfall", lambda *_: trial.Amount())
    monkeypatch.setattr(bottlenecks, "solve_day", lambda *_: OUT_OF_TIME)
    (day,) = run({}, apart, **options).summary()["days"]
    assert (day["shortfall"], day["at_most"]) == (None, 300)
    assert "at most 100 units short" in day["causes"][0]["message"]
