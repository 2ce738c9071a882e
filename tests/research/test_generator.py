from collections import Counter

import pytest

from refinecheck import InputError
from refinecheck.model.checks import check_inputs
from refinecheck.model.plant import Plant
from refinecheck.planning.fleets import group_machines
from refinecheck.planning.search_plant import SearchPlant
from refinecheck.research.generator import generate


def units(instance):
    return sum(order.quantity for order in instance.orders)


def window_days(instance):
    return sum(order.due - order.release + 1 for order in instance.orders)


@pytest.mark.parametrize(("seed", "scale"), [(0, 1), (-7, 1), (1, 2)])
def test_a_plant_has_the_papers_figures(seed, scale):
    instance = generate(seed, scale=scale)
    check_inputs(instance)
    groups = {machine.machine: machine.group for machine in instance.machines}
    assert Counter(groups.values()) == {"GT150": 8 * scale, "GT130": 4 * scale, "CNC": 2 * scale}
    assert {(groups[r.machine], 86_400 / r.seconds_per_unit) for r in instance.rates} == {
        ("GT150", 4800),
        ("GT130", 3000),
        ("CNC", 4000),
        ("CNC", 2000),
    }
    assert len({order.product for order in instance.orders}) == 37 * scale
    assert (len(instance.orders), units(instance)) == (150 * scale, 8_320_000 * scale)
    months = Counter()
    for order in instance.orders:
        months[(order.due - 1) // 30] += order.quantity
    assert (min(months.values()), max(months.values())) == (600_000 * scale, 1_500_000 * scale)
    assert len(SearchPlant(Plant(instance)).demands) == len(instance.orders)


def test_the_seed_decides_the_plant():
    assert generate(1) == generate(1) != generate(-1)


def test_load_changes_only_the_quantities():
    plain, loaded = generate(1), generate(1, load=1.5)
    assert units(loaded) == pytest.approx(1.5 * units(plain), abs=150)
    assert (loaded.rates, window_days(loaded)) == (plain.rates, window_days(plain))


def test_tightness_shortens_the_windows():
    assert 0.5 < window_days(generate(1, tightness=2)) / window_days(generate(1)) < 0.56


def test_with_a_rate_spread_no_two_machines_are_alike():
    fleets = [group_machines(SearchPlant(Plant(generate(1, rate_spread=s)))) for s in (0, 0.2)]
    assert list(map(len, fleets)) == [3, 14]


@pytest.mark.parametrize(
    "settings",
    [{"scale": 0}, {"scale": 10**6}, {"load": float("nan")}, {"tightness": 0}, {"rate_spread": 1}],
)
def test_settings_out_of_range_are_bad_input(settings):
    with pytest.raises(InputError, match="must be from"):
        generate(**settings)
