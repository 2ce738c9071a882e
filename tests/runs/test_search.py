"""The exact search against a naive twin, against Z3, and on lists that need each of its rules."""

import json
import random
from collections import Counter

import pytest
import z3

from benchmarks.run_lists import as_run_list, plain_z3, random_list
from refinecheck import Instance, Options, RunList, audit
from refinecheck.auditing.runs.run_queries import write_run_smt
from tests.runs.small_shop import audited, run
from tests.runs.twin import small_list, twin_verdict


def rules_in(result):
    def names(steps):
        for rule, *given in steps:
            yield rule
            yield from names(given[1]) if rule == "suppose" else ()

    return set(names(json.loads(result.files["certificates/runs.json"])["proof"]))


def test_the_audit_agrees_with_trying_every_timetable():
    seen = Counter()
    for seed in range(200):
        plant, runs = small_list(seed)
        result = audit(
            Instance.model_validate(plant), RunList.model_validate(runs), Options(slip=0)
        )
        if result.status != "greedy" or seed % 5 == 0:  # the kernel checks every timetable anyway
            assert result.verdict == twin_verdict(plant, runs), seed
        seen[result.verdict, result.status, bool(result.chain and result.chain.unavoidable)] += 1
    assert len(seen) == 5
    assert min(seen.values()) >= 3


def test_z3_gives_the_same_answer_to_the_emitted_query(tmp_path):
    statuses = Counter()
    for seed in range(40):
        result = audit(*random_list(seed, 3, 3))
        write_run_smt(tmp_path, result.evidence)
        solver = z3.Solver()
        solver.from_file(str(tmp_path / "runs.smt2"))
        assert solver.check() == (z3.unsat if result.timetable is None else z3.sat), seed
        statuses[result.status] += 1
    assert set(statuses) == {"greedy", "exact", "infeasible"}


@pytest.mark.parametrize("seed", range(3))
def test_a_job_shop_is_settled_on_both_sides_of_its_makespan(seed):
    rng = random.Random(seed)
    jobs = [
        [(machine, rng.randint(1, 30)) for machine in rng.sample(range(6), 6)] for _ in range(6)
    ]
    minutes = 1000
    while rows := audit(*as_run_list(jobs, minutes), Options(slip=0)).timetable:
        minutes = int(max(row.end for row in rows) * 60) - 1
    assert plain_z3(jobs, minutes, 60) == "infeasible"
    assert plain_z3(jobs, minutes + 1, 60) == "executable"


def crowded(presses, setters, days):
    """Each press needs a setter for 4 of the day's 8 hours, and then makes one unit."""
    names = [f"P{number}" for number in range(presses)]
    shop = {
        "machines": [{"machine": name, "hours_per_day": 8} for name in names],
        "machine_molds": [{"machine": name, "mold": "K"} for name in names],
    }
    runs = [run(name, "K", 0, quantity=1, changeover_hours=4) for name in names]
    return audited(*runs, horizon=days, setters=setters, **shop)


def test_overload_counts_working_hours_and_spares_trying_every_order():
    assert crowded(presses=27, setters=3, days=5).verdict == "executable"
    result = crowded(presses=30, setters=3, days=5)
    assert (result.verdict, rules_in(result)) == ("infeasible", {"overload"})


def test_the_proof_cites_only_the_part_of_a_long_list_that_fails():
    runs = [
        run(name, "K", 5, day=day, changeover_hours=0) for day in range(1, 301) for name in "AB"
    ]
    runs[400:402] = [one | {"quantity": 1300} for one in runs[400:402]]
    result = audited(*runs, horizon=300, copies=1)
    assert result.verdict == "infeasible"
    assert sorted(result.evidence.timing.refutation.campaigns) == ["401", "402"]
