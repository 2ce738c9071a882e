"""The proofs restate the scheduler's loop and the shop's calendar. Here the real ones run."""

import random
from collections import Counter
from fractions import Fraction
from itertools import product

import pytest

from refinecheck import Options, Policy
from refinecheck.model.day import working_days
from refinecheck.model.plant import Plant
from refinecheck.model.tooling import Tooling
from refinecheck.refine.days.greedy import run_greedy
from refinecheck.research.proving import provers
from refinecheck.research.proving.greedy import any_day as restated
from refinecheck.research.proving.logic.claims import Claim, ClaimGroup
from refinecheck.research.proving.logic.symbols import Vocabulary
from refinecheck.rules.evaluation import Evaluation
from refinecheck.rules.executability import day_system, take
from refinecheck.solvers import smt
from tests.support import envelope, instance, rows

MACHINES, PRODUCTS, MOLDS, DAYS = "ABC", ("red", "blue"), "KL", (1, 2, 3)
SEEDS = range(60)


class AnyOrder(Policy):
    def __init__(self, rng):
        self.rng = rng

    def sequence(self, day):
        return self.rng.sample(day.jobs, len(day.jobs))

    def choose(self, day, job, candidates):
        return self.rng.choice(candidates)


class Busy:
    """A random valid plan in whole quantities, with little quota to spare."""

    def __init__(self, seed, products_a_machine=2):
        self.rng = rng = random.Random(seed)
        rates = {pair: rng.choice([360, 500, 1100]) for pair in product(MACHINES, PRODUCTS)}
        molds = {place: rng.choice(MOLDS) for place in product(MACHINES, DAYS)}
        quotas = {
            (machine, made, day): rng.randint(1, 18 * 3600 // rates[machine, made] // 2)
            for machine, day in molds
            for made in rng.sample(PRODUCTS, products_a_machine)
        }
        orders = []
        for made, day in product(PRODUCTS, DAYS):
            supply = sum(units for key, units in quotas.items() if key[1:] == (made, day))
            for units in (supply // 2, rng.choice([supply // 5, supply - supply // 2])):
                orders.append((f"O{len(orders)}", made, units, day, day))
        plant = instance(
            horizon=len(DAYS),
            machines=rows(
                "machine hours_per_day changeover_hours", *((m, 24, 6) for m in MACHINES)
            ),
            molds=rows("mold", *MOLDS),
            machine_molds=rows("machine mold", *product(MACHINES, MOLDS)),
            product_molds=rows("product mold", *product(PRODUCTS, MOLDS)),
            rates=rows("machine product seconds_per_unit", *((*k, v) for k, v in rates.items())),
            orders=rows("order product quantity release due", *orders),
        )
        self.envelope = envelope(
            installed=rows("machine day mold", *((*k, v) for k, v in molds.items())),
            production=rows("machine product day quantity", *((*k, v) for k, v in quotas.items())),
            fulfillment=rows("order day quantity", *((o[0], o[3], o[2]) for o in orders)),
        )
        self.tooling = Tooling(Plant(plant), self.envelope.installed)
        assert not Evaluation.of(self.tooling, self.envelope).violations()
        self.lost = {place: rng.choice([0, 0, 0, 15, Fraction(43, 2), 30]) for place in molds}
        self.downtime = rows("machine day hours", *((*k, v) for k, v in self.lost.items()))

    def days(self, **options):
        return working_days(self.tooling, self.envelope, Options(**options))


@pytest.mark.parametrize("setting", list(product((False, True), repeat=3)))
def test_runs_are_short_and_sound_under_any_options(setting):
    options = dict(zip(("pool", "whole_units", "no_split"), setting, strict=True))
    finished = 0
    for plan in map(Busy, SEEDS[:20]):
        for day in plan.days(downtime=plan.downtime, **options):
            trace = run_greedy(day, AnyOrder(plan.rng))
            assert len(trace.steps) <= len(day.jobs) + sum(map(len, day.routes.values()))
            if not trace.stranded:
                finished += 1
                lots = {
                    take(day, job, machine): Fraction(units, job.quantity if day.no_split else 1)
                    for (job, machine), units in trace.assignment().items()
                }
                assert day_system(day).holds(lots)
    assert finished


@pytest.mark.parametrize("whole_units", [False, True])
def test_a_valid_envelope_leaves_no_residual_in_any_order(whole_units):
    for plan in map(Busy, SEEDS):
        for day in plan.days(whole_units=whole_units):
            assert not run_greedy(day, AnyOrder(plan.rng)).stranded


def outcomes(products_a_machine):
    """How often greedy succeeds, and a schedule exists, after downtime."""
    counts = Counter()
    for seed in SEEDS:
        plan = Busy(seed, products_a_machine)
        for day in plan.days(downtime=plan.downtime):
            succeeds = not run_greedy(day, AnyOrder(plan.rng)).stranded
            counts[succeeds, smt.solve(day_system(day)) != "unsat"] += 1
    return counts


def test_with_one_product_a_machine_greedy_succeeds_whenever_a_schedule_exists():
    assert set(outcomes(1)) == {(True, True), (False, False)}


def test_with_two_products_a_machine_it_does_not():
    assert outcomes(2)[False, True] > 0


def test_the_restated_calendar_is_the_shops():
    names, m = Vocabulary(restated.NAMES), restated.m
    situations = {}
    for plan in map(Busy, SEEDS):
        left = plan.tooling.seconds_after(Options(downtime=plan.downtime).downtime)
        for machine in MACHINES:
            carried = 0
            for day in DAYS:
                state, lost = plan.tooling.at(machine, day), int(plan.lost[machine, day] * 3600)
                situation = (state.changes_over, lost, carried)
                carried = max(0, -left[machine][day])
                situations[situation] = (state.seconds, max(0, left[machine][day]), carried)
    assert any(carried and not changes for changes, _, carried in situations)
    for index, ((changes, lost, carried), real) in enumerate(situations.items()):
        inputs = (restated.working, restated.changeover, restated.lost, restated.carried_in)
        values = (24 * 3600, 6 * 3600, lost, carried)
        known = [symbol.defined_as(value) for symbol, value in zip(inputs, values, strict=True)]
        known.append(restated.changes_over.defined_as(changes))
        outputs = (restated.capacity, restated.available, restated.carried_out)
        same = (symbol(m) == value for symbol, value in zip(outputs, real, strict=True))
        claim = Claim(names.fact(f"same-{index}", "", [m], *same), [restated.CALENDAR])
        for obligation in ClaimGroup("calendar", names.replacing(known), [claim]).obligations():
            assert provers.z3_answer(obligation.text) == obligation.status
