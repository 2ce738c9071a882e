import pytest
from hypothesis import given

from refinecheck import InputError, audit
from refinecheck.model.day import Day, Job, Route
from refinecheck.refine.days.cut import cut_proof
from refinecheck.refine.days.exact import is_cited, solve_day
from refinecheck.solvers import smt
from refinecheck.solvers.deadline import NEVER
from refinecheck.solvers.exact import settling as search
from refinecheck.solvers.exact.outcome import Refuted
from refinecheck.solvers.exact.proofs import Farkas, cited_rows
from tests.cases import down, run, statuses
from tests.plants import models, random_options, random_plan, rngs


@given(rngs)
def test_a_certificate_rests_on_an_irreducible_set_of_jobs_and_their_machines(rng):
    data, plan = random_plan(rng)
    for day in audit(*models(data, plan), random_options(rng, data)).days:
        cited = set(cited_rows(day.proof))
        jobs = [job for job in day.problem.jobs if is_cited(day.problem, job, cited)]
        assert bool(jobs) == (day.status == "infeasible")
        for spared in jobs:
            fewer = day.problem.only(job for job in jobs if job != spared)
            assert isinstance(solve_day(fewer, NEVER), dict)
        limited = {name[1] for name in cited if name[0] in ("time", "quota")}
        assert limited <= set(day.problem.only(jobs).machines())


def test_the_worked_examples_certificate_is_the_plain_cut():
    (day,) = run(downtime=down(("A", 1, 14))).days
    assert day.proof == (Farkas({("work", "order", "O2", 1): 36, ("time", "A", 1): 1}),)


def test_rates_that_no_cut_captures_still_get_a_farkas_certificate():
    jobs = (Job("order", "O1", "fast", 10), Job("order", "O2", "slow", 10))
    routes = {"fast": (Route("A", 1, None, False),), "slow": (Route("A", 5, None, False),)}
    day = Day(1, jobs, routes, {"A": 59})
    assert cut_proof(day) is None
    assert isinstance(solve_day(day, NEVER), Refuted)


@pytest.mark.parametrize("seconds", [-1, float("nan")])
def test_a_time_limit_that_is_no_length_of_time_is_bad_input(seconds):
    with pytest.raises(InputError, match="time limit"):
        run(time_limit=seconds)


def test_a_day_is_undecided_when_time_runs_out():
    result = run(downtime=down(("A", 1, 6)), time_limit=0)
    assert (result.verdict, result.days[0].reason) == ("undecided", "time ran out")


@pytest.mark.parametrize(
    ("answer", "reason"),
    [("unsat", "a solver said no and gave no certificate"), ("unknown", "a solver gave no answer")],
)
def test_a_solvers_word_alone_leaves_a_day_undecided(monkeypatch, answer, reason):
    monkeypatch.setattr(smt, "solve", lambda *_: answer)
    result = run(downtime=down(("A", 1, 6)), tolerance=0)
    assert (statuses(result), result.days[0].reason) == ({1: "undecided"}, reason)


@pytest.mark.parametrize(("hours", "status"), [(6, "exact"), (14, "infeasible")])
def test_large_days_take_the_floating_point_route_to_the_same_answer(monkeypatch, hours, status):
    monkeypatch.setattr(search, "_MOST_VARIABLES_FOR_Z3", 0)
    assert statuses(run(downtime=down(("A", 1, hours)))) == {1: status}


@pytest.mark.parametrize(
    ("option", "shortfall"),
    [("keep_molds", "1400/3"), ("no_split", "1400/3"), ("whole_units", 467)],
)
def test_a_large_days_least_shortfall_is_exact_too(monkeypatch, option, shortfall):
    monkeypatch.setattr(search, "_MOST_VARIABLES_FOR_Z3", 0)
    (day,) = run(downtime=down(("A", 1, "50/3")), **{option: True}).summary()["days"]
    assert (day["status"], day["shortfall"]) == ("infeasible", shortfall)
