"""Properties of the whole audit, over small random plants. Every audit also passes the kernel."""

import random
from collections import Counter
from fractions import Fraction

from hypothesis import given

from refinecheck import Options, audit
from refinecheck.auditing.bundle.contents import bundle_documents
from refinecheck.files.writing.json_text import json_line
from refinecheck.kernel.bundle import parse
from refinecheck.kernel.verify import verify
from refinecheck.rules.quantities import stated_values, with_values
from refinecheck.solvers import smt
from tests.oracle import Oracle
from tests.plants import damaged, models, random_options, random_plan, rngs


@given(rngs)
def test_a_valid_envelope_leaves_no_residual(rng):
    result = audit(*models(*random_plan(rng)), Options(tolerance=0))
    assert result.verdict == "executable"
    assert {day.status for day in result.days} <= {"greedy"}


@given(rngs)
def test_the_rule_rows_z3_and_the_kernel_agree_with_a_naive_reading(rng):
    instance, envelope = models(*damaged(rng, *random_plan(rng)))
    options = Options(tolerance=0)
    found = {violation.rule for violation in audit(instance, envelope, options).violations}
    assert found == Oracle(instance, envelope, options).broken_rules()


@given(rngs)
def test_a_day_has_a_schedule_or_a_certificate_and_never_both(rng):
    data, plan = random_plan(rng)
    if rng.random() < 0.3:
        data, plan = damaged(rng, data, plan)
    options = random_options(rng, data)
    result = audit(*models(data, plan), options)
    oracle = Oracle(*models(data, plan), options)
    for day in result.days:
        assert bool(day.assignment) != bool(day.proof)
        assert day.refined == oracle.day_runs(day.day) == (smt.solve(day.system) != "unsat")


@given(rngs)
def test_every_schedule_is_executable(rng):
    data, plan = random_plan(rng)
    instance, envelope = models(data, plan)
    options = random_options(rng, data)
    result, oracle = audit(instance, envelope, options), Oracle(instance, envelope, options)
    makes = {("order", row.order): row.product for row in instance.orders}
    makes |= {("accessory", row.product): row.accessory for row in instance.products}
    made, hours, quota_used, pieces = Counter(), Counter(), Counter(), Counter()
    allocations = [(("order", row.order), row) for row in result.schedule.allocations]
    allocations += [(("accessory", r.product), r) for r in result.schedule.accessory_allocations]
    for job, row in allocations:
        assert oracle.can_make(row.machine, makes[job], row.day)
        assert row.quantity.denominator == 1 or not options.whole_units
        made[job, row.day] += row.quantity
        pieces[job, row.day] += 1
        quota_used["quota", row.machine, makes[job], row.day] += row.quantity
        hours[row.machine, row.day] += Fraction(
            row.quantity * oracle.rate(row.machine, makes[job], row.day), 3600
        )
    refined = {day.day for day in result.days if day.refined}
    due = {(("order", r.order), r.day): r.quantity for r in envelope.fulfillment}
    due |= {(("accessory", r.product), r.day): r.produced for r in envelope.accessories}
    assert made == {
        (job, day): n for (job, day), n in due.items() if n and makes[job] and day in refined
    }
    assert all(used <= oracle.hours_for_work(*place) for place, used in hours.items())
    assert options.pool or all(n <= stated_values(envelope)[q] for q, n in quota_used.items())
    assert not options.no_split or set(pieces.values()) <= {1}


@given(rngs)
def test_open_tables_get_the_verdict_of_the_best_values(rng):
    data, plan = random_plan(rng)
    if rng.random() < 0.4:
        for product in data["products"]:
            product["initial_accessories"] = 0
        data["rates"] = [
            r | {"seconds_per_unit": Fraction(r["seconds_per_unit"]) + 300} for r in data["rates"]
        ]
        plan.pop("production")
    for table in rng.choice(
        [["production"], ["accessories"], ["accessories"], ["production", "accessories"]]
    ):
        plan.pop(table, None)
    instance, envelope = models(data, plan)
    options = random_options(rng, data)
    expected = Oracle(instance, envelope, options).verdict()
    result = audit(instance, envelope, options)
    if expected == "invalid" and result.verdict == "infeasible":
        # Too much work for open production: some day cannot run even without its accessories.
        orders_alone = Oracle(instance, envelope.model_copy(update={"accessories": ()}), Options())
        assert envelope.production is None
        assert not all(map(orders_alone.day_runs, instance.days))
    else:
        assert result.verdict == expected
    if result.verdict == "invalid":
        assert any(product.accessory for product in instance.products)


@given(rngs)
def test_the_files_say_what_the_kernel_checked(rng):
    data, plan = damaged(rng, *random_plan(rng)) if rng.random() < 0.5 else random_plan(rng)
    plan.pop(rng.choice(["production", "accessories", "shortfall", "neither"]), None)
    result = audit(*models(data, plan), random_options(rng, data, keep_molds=rng.random() < 0.5))
    assert verify(result.files) == result.verdict
    for name, document in bundle_documents(result.evidence, result.account).items():
        assert parse(name, result.files[name]) == parse("document", json_line(document).encode())


@given(rngs)
def test_noise_on_a_valid_envelope_is_snapped_away(rng):
    instance, envelope = models(*random_plan(rng))
    size = rng.choice([Fraction(1, 10**12), Fraction(1, 10**7), Fraction(1, 10**5)])
    noisy = {
        cell: value + size * rng.randint(-9, 9) for cell, value in stated_values(envelope).items()
    }
    result = audit(instance, with_values(envelope, noisy))
    assert result.verdict == "executable"
    assert not Oracle(instance, result.envelope, Options()).broken_rules()
    assert result.evidence.largest_move <= Fraction(1, 100)


def test_an_audit_does_not_depend_on_those_before_it():
    """On this plant, Z3 chose other open values once it had been used for a while."""
    rng = random.Random(1175)
    data, plan = random_plan(rng)
    rng.random(), rng.random()
    inputs = (
        *models(data, plan | {"accessories": None, "production": None}),
        random_options(rng, data),
    )
    first, *others = (audit(*inputs).files for _ in range(8))
    assert all(files == first for files in others)
