"""A researcher's own plans and policies, through the public functions."""

from fractions import Fraction

import pytest

import refinecheck
from refinecheck import Downtime, InputError, Options, Policy, audit, census, shrink
from tests.support import document, envelope, instance, rows


class Slowest(Policy):
    """Gives every step to the machine with the least time."""

    def choose(self, day, job, candidates):
        return min(candidates, key=lambda candidate: candidate.left.seconds)


def down(machine, hours):
    return Options(downtime=[Downtime(machine=machine, day=1, hours=hours)])


def breaking(random):
    return instance(), envelope(), down("A", random.choice([0, 6, 14])).downtime


def size_of(plan):
    return len(plan.instance.orders), len(plan.instance.machines)


@pytest.mark.parametrize(
    "source",
    [
        {"conditions": ["pool+downtime", "no-split"]},
        {"plan": (instance(), envelope())},
        {"plan": (instance(), envelope(production=None)), "conditions": ["downtime"]},
        {"generator": breaking, "conditions": ["downtime"]},
    ],
)
def test_each_day_is_a_plan_that_audits_as_its_class(source):
    found = census(10, seed=2, **source)
    assert len({day.day_class for day in found.days}) > 1
    for day in found.days:
        result = audit(*found.plan(day))
        assert not result.violations
        assert [one.status.replace("exact", "gap") for one in result.days] == [day.day_class]
        assert sum(result.days[0].trace.stranded.values()) == day.stranded["paper"]


def test_no_gap_is_below_the_bound():
    gaps = [d for d in census(40, conditions=["pool+downtime"]).days if d.day_class == "gap"]
    assert any(gap.ratio > 1 for gap in gaps)
    for gap in gaps:
        assert 1 - Fraction(gap.stranded["paper"], gap.units) >= 1 / Fraction(1 + gap.ratio)


@pytest.mark.parametrize(
    ("source", "complaint"),
    [
        ({"generator": lambda _: 1 / 0}, "plan 1: the generator raises ZeroDivisionError"),
        ({"generator": lambda _: instance()}, "is no .instance, envelope"),
        ({"generator": lambda _: (instance(), envelope(), 6)}, "is no downtime"),
        ({"generator": lambda _: (instance(), envelope(production=[]))}, "breaks production-cover"),
        ({"generator": lambda _: (instance(), envelope(fulfillment=[]))}, "no day with work"),
        ({"generator": breaking, "plan": (instance(), envelope())}, "either"),
        ({"plan": "plan.xlsx"}, "either"),
    ],
)
def test_a_bad_source_of_days(source, complaint):
    with pytest.raises(InputError, match=complaint):
        census(1, **source)


def test_a_gap_shrinks_for_a_policy_that_the_papers_rule_does_not_share():
    found = census(30, seed=1, conditions=["pool"], policies={"mine": Slowest()})
    day = next(
        d for d in found.days if d.day_class == "greedy" and d.stranded["mine"] and d.jobs > 4
    )
    plan = found.plan(day)
    with pytest.raises(InputError, match="the policy finishes it"):
        shrink(*plan)
    small = shrink(*plan, Slowest())
    assert size_of(small) == (2, 2) and audit(*small).verdict == "executable"
    again = census(1, generator=lambda _: small[:2], conditions=["pool"], policies={"m": Slowest()})
    assert again.days[0].stranded["m"] > 0


def test_a_shops_own_terms_shrink_to_plain_numbers():
    machines = [row | {"efficiency": 2} for row in document("instance")["machines"]]
    slower = [row | {"seconds_per_unit": 72} for row in document("instance")["rates"]]
    options = Options(downtime=rows("machine start end", ("A", "day 1 02:00", "day 1 08:00")))
    small = shrink(instance(machines=machines, rates=slower), envelope(), options)
    assert {rate.seconds_per_unit for rate in small.instance.rates} == {36}
    assert [day.status for day in audit(*small).days] == ["exact"]


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ((down("A", 14),), "infeasible"),
        ((down("A", 6), refinecheck.Policy), "an instance"),
        ((Options(as_runs=True),), "no run list"),
    ],
)
def test_what_cannot_be_shrunk(arguments, complaint):
    with pytest.raises(InputError, match=complaint):
        shrink(instance(), envelope(), *arguments)
