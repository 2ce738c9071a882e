"""The kernel and the rest of refinecheck read seeded random plants alike. No solver takes part."""

import functools
import random
from collections import Counter
from types import SimpleNamespace

import pytest

from refinecheck import Options
from refinecheck.auditing.bundle.contents import trace_entries
from refinecheck.kernel import day_work as kernel_day
from refinecheck.kernel import systems
from refinecheck.kernel.changes import undo_kept_molds
from refinecheck.kernel.envelope_rules import place_of, violations
from refinecheck.model.day import Job, days_for, jobs_by_day, working_days
from refinecheck.model.molds import kept_molds
from refinecheck.model.plant import Plant
from refinecheck.model.tooling import Tooling
from refinecheck.refine.days.greedy import run_greedy
from refinecheck.rules.evaluation import Evaluation
from refinecheck.rules.executability import day_system
from refinecheck.rules.open_tables import open_jobs, open_rules
from tests import support
from tests.cases import TWO_MOLDS, fulfillment, installed, orders, quotas, with_rings
from tests.forging import kernel_plan
from tests.plants import damaged, models, random_options, random_plan

OPEN = [(), ("production",), (), ("accessories",), ("production", "accessories")]


def random_case(seed, broken):
    rng = random.Random(seed)
    data, plan = random_plan(rng)
    if broken:
        data, plan = damaged(rng, data, plan)
        plan["installed"] += [
            row | {"mold": "L"}
            for row in plan["installed"]
            if data["molds"][1:]
            and rng.random() < 0.2
            and row | {"mold": "L"} not in plan["installed"]
        ]
    instance, envelope = models(data, {t: plan[t] for t in plan if t not in OPEN[seed % 5]})
    return case_of(instance, envelope, random_options(rng, data))


def case_of(instance, envelope, options):
    tooling = Tooling(Plant(instance), envelope.installed)
    return SimpleNamespace(tooling=tooling, envelope=envelope, options=options)


def two_presses(plant, plan, **options):
    return case_of(support.instance(**plant), support.envelope(**plan), Options(**options))


RARE = [
    two_presses(
        {}, {"fulfillment": fulfillment(("O1", 1, "1/2"))}, whole_units=True, no_split=True
    ),
    two_presses({}, {"fulfillment": fulfillment(("O1", 2, 0))}),
    two_presses({}, {"fulfillment": fulfillment(("O1", 2, -1))}),
    two_presses(
        {},
        {
            "accessories": [{"product": "blue", "day": 1, "produced": -1}],
            "fulfillment": fulfillment(("O2", 2, 1)),
        },
    ),
    two_presses(
        {"rates": support.document("instance")["rates"][:1]},
        {"production": quotas(("A", "red", 1, 2401), ("A", "blue", 1, 1))},
    ),
    two_presses(*with_rings(accessories=None, orders=orders(("O1", "ring", 2400, 1, 3)))),
]
VALID = [random_case(seed, broken=False) for seed in range(40)]
BROKEN = [random_case(seed, broken=True) for seed in range(40, 100)] + RARE


def in_kernel(case, envelope=None):
    return kernel_plan(case.tooling.plant.instance, envelope or case.envelope, case.options)


def in_tens(cases):
    tens = [cases[start : start + 10] for start in range(0, len(cases), 10)]
    return pytest.mark.parametrize("cases", tens)


def at_most(system):
    rows = [row.as_at_most() for row in system.rows]
    assert {row.sense for row in rows} <= {"<="}
    return {row.name: (row.terms, row.bound) for row in rows}


def binding(rows):
    """Without the rows that any values satisfy, which either side may leave out."""
    return {name: row for name, row in rows.items() if row[0] or row[1] < 0}


@in_tens(BROKEN)
def test_violations(cases):
    for case in cases:
        listed = Evaluation.of(case.tooling, case.envelope).violations()
        assert Counter(violations(in_kernel(case))) == Counter(
            (v.rule, place_of(v.place | {"rule": v.rule}), v.left, v.right) for v in listed
        )


@in_tens(VALID + BROKEN)
def test_greedy_traces_and_the_rows_of_a_day(cases):
    for case in cases:
        plan, days = in_kernel(case), working_days(case.tooling, case.envelope, case.options)
        jobs = kernel_day.jobs_by_day(plan)
        assert list(jobs) == [day.number for day in days]
        for day in days:
            rebuilt, system = kernel_day.Day(plan, day.number, jobs[day.number]), day_system(day)
            assert systems.day_rows(rebuilt) == (at_most(system), system.integers)
            trace = run_greedy(day)
            ledger = kernel_day.check_trace(rebuilt, list(trace_entries(day.number, trace.steps)))
            stranded = {(job.kind, job.name): units for job, units in trace.stranded.items()}
            assert {job: units for job, units in ledger.work.items() if units} == stranded


@in_tens([case for case in VALID if case.envelope.open_tables])
def test_the_rows_of_open_tables(cases):
    for case in cases:
        rebuilt = binding(systems.open_rows(in_kernel(case)))
        assert rebuilt == binding(at_most(open_rules(case.tooling, case.envelope)))


@in_tens([case for case in VALID if case.envelope.accessories is None])
def test_the_rows_of_days_that_open_accessories_link(cases):
    for case in cases:
        plant, plan = case.tooling.plant, in_kernel(case)
        last = max(1, len(plant.days) - 1)
        parts = [Job("accessory", product, part, 0) for product, part in plant.part_of.items()]
        stated = jobs_by_day(case.tooling, case.envelope)
        jobs = {d: [*stated.get(d, ()), *parts] for d in plant.days[plan.lead_days : last]}
        days = days_for(jobs, case.tooling, case.envelope, case.options)
        expected = [day_system(day, open_jobs(day)) for day in days]
        rows = functools.reduce(dict.__or__, map(at_most, expected), systems.open_rows(plan))
        integers = {variable for system in expected for variable in system.integers}
        rebuilt, whole = systems.linked_rows(plan, kernel_day.jobs_by_day(plan), last)
        assert (binding(rebuilt), whole) == (binding(rows), integers)


@in_tens(BROKEN)
def test_kept_molds(cases):
    for case in cases:
        stated = case.envelope.installed[::2]
        kept = kept_molds(case.tooling.plant, stated)
        plan = in_kernel(case, case.envelope.model_copy(update={"installed": stated + kept}))
        undone = undo_kept_molds(plan, [dict(row) for row in kept], keep_molds=True)
        assert undone == {(row.machine, row.mold, row.day) for row in stated}


def test_another_policys_trace_is_held_to_the_invariants_alone():
    plan = in_kernel(two_presses({}, {}))
    day = kernel_day.Day(plan, 1, kernel_day.jobs_by_day(plan)[1])
    step = {"step": 1, "order": "O2", "machine": "A", "amount": 200, "limit": "order"}
    step["residual"] = {"fulfillment": 1000, "quota": 1000, "capacity": 79200}
    ledger = kernel_day.check_trace(day, [step], papers_rule=False)
    assert ledger.allocations == {(("order", "O2"), "A"): 200}


@pytest.mark.parametrize(("stays", "comes"), ["KL", "LK"])
def test_one_stable_mold_of_two_makes_a_machine_stable(stays, comes):
    held = installed(("A", 1, stays), ("A", 2, stays), ("A", 2, comes))
    plan = in_kernel(two_presses(TWO_MOLDS, {"installed": held}))
    assert [plan.makes["A"][day]["red"] for day in (1, 2)] == [False, True]
