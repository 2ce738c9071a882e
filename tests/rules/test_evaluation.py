"""An envelope as values, and how far those are from a rule."""

import pytest
from hypothesis import given

from refinecheck.model.plant import Plant
from refinecheck.model.tooling import Tooling
from refinecheck.rules.evaluation import Evaluation
from refinecheck.rules.linear import Row
from refinecheck.rules.quantities import stated_values, with_values
from tests.plants import damaged, models, random_plan, rngs
from tests.support import envelope, instance

SLOW, FAST, IDLE = (("quota", "A", product, 1) for product in ("slow", "fast", "idle"))
HELD = ("installed", "A", "K", 1)


@pytest.mark.parametrize(
    ("row", "units"),
    [
        (Row(("capacity", "A", 1), {SLOW: 10, FAST: 2, IDLE: 50}, "<=", -2), 2),
        (Row(("capacity", "A", 1), {IDLE: 50}, "<=", -1), None),
        (Row(("demand", "O1"), {FAST: 1}, "=", 7), 3),
        (Row(("mold-fit", "A", "K", 1), {HELD: 1}, "<=", 0), None),
        (Row(("mold-fit", "A", "K", 1), {HELD: 1, FAST: 1}, "<=", 0), None),
    ],
)
def test_a_miss_is_measured_in_the_fewest_units_that_would_mend_it(row, units):
    assert Evaluation([], {SLOW: 1, FAST: 4, IDLE: 0, HELD: 1}).units_missed(row) == units


def test_rows_that_read_alike_are_kept_once():
    case = Tooling(Plant(instance()), envelope().installed), envelope()
    names = [row.name[0] for row in Evaluation.distinct(*case).rows]
    assert (names.count("nonnegative"), names.count("demand")) == (1, 1)


def test_values_are_set_in_their_rows_or_in_new_ones_and_the_rest_stay():
    values = {
        ("quota", "A", "red", 1): 5,
        ("quota", "B", "blue", 2): 6,
        ("produced", "red", 1): 7,
        ("inventory", "red", 1): 8,
        ("unmet", "O1"): 9,
    }
    changed = stated_values(with_values(envelope(accessories=None), values))
    assert changed == stated_values(envelope()) | values | {("outsourced", "O1"): 0}


@given(rngs)
def test_every_row_reads_like_a_distinct_one(rng):
    def readings(evaluation):
        rows, values = evaluation
        return {(r.sense, r.bound, *r.terms.values(), *map(values.get, r.terms)) for r in rows}

    plant, plan = models(*damaged(rng, *random_plan(rng)))
    tooling = Tooling(Plant(plant), plan.installed)
    assert readings(Evaluation.distinct(tooling, plan)) == readings(Evaluation.of(tooling, plan))
