"""The systems that days and open tables become, and the way back from their solutions."""

import pytest

from refinecheck import Options
from refinecheck.model.day import Job, working_days
from refinecheck.model.plant import Plant
from refinecheck.model.tooling import Tooling
from refinecheck.rules.executability import assignment_from, cell_of, take
from refinecheck.rules.open_tables import accessory_days, linked_system, open_jobs, open_rules
from tests.cases import fulfillment, with_rings
from tests.support import envelope, instance, rows


def shop_and_envelope(plant=None, plan=None):
    given = envelope(**plan or {})
    return Tooling(Plant(instance(**plant or {})), given.installed), given


@pytest.mark.parametrize(
    ("no_split", "is_open", "units"), [(False, False, 1), (True, False, 1200), (True, True, 1)]
)
def test_a_variable_counts_units_unless_it_stands_for_a_whole_job(no_split, is_open, units):
    (day,) = working_days(*shop_and_envelope(), Options(no_split=no_split))
    red, blue = day.jobs
    values = {take(day, red, "B"): 1, take(day, blue, "A"): 0}
    assert assignment_from(day, values, {red: ("size",)} if is_open else {}) == {(red, "B"): units}


@pytest.mark.parametrize(("shared", "on_day_2"), [(False, ["red"]), (True, ["O1", "red"])])
def test_open_accessories_are_scheduled_with_the_orders_on_their_machines(shared, on_day_2):
    plant, plan = with_rings(production=None, accessories=None, material_lead_days=1)
    plant["rates"] += rows("machine product seconds_per_unit", ("B", "red", 36)) * shared
    days = accessory_days(*shop_and_envelope(plant, plan), Options())
    assert {day.number: [job.name for job in day.jobs] for day in days} == {2: on_day_2, 3: ["red"]}
    assert open_jobs(days[0]) == {("accessory", "red", "ring", 0): ("produced", "red", 2)}


def test_linked_days_replace_the_rows_about_open_quotas():
    case = shop_and_envelope(*with_rings(production=None, accessories=None))
    days = accessory_days(*case, Options(whole_units=True))
    system = linked_system(open_rules(*case), days)
    assert {row.name[0] for row in system.rows} == {"inventory", "work", "no-extra", "time"}
    assert system.integers == {("take", "accessory", "red", "B", day) for day in (1, 2, 3)}


def test_a_stated_quota_still_limits_linked_days():
    case = shop_and_envelope(*with_rings(accessories=None))
    supply = linked_system(open_rules(*case), []).rows[0]
    assert supply.as_at_most()[1:] == ({("produced", "red", 1): 1}, "<=", 1600)


def test_open_accessories_get_no_rows_for_lead_days_or_stated_quotas():
    plant, plan = with_rings(horizon=4, accessories=None, material_lead_days=1)
    system = open_rules(*shop_and_envelope(plant, plan))
    assert {row.name[0] for row in system.rows} == {"inventory", "accessory-supply"}
    assert {row.name[-1] for row in system.rows} == {2, 3, 4}


def test_a_stated_zero_asks_nothing_of_open_quotas():
    plan = {"installed": [], "production": None, "fulfillment": fulfillment(("O1", 1, 0))}
    assert open_rules(*shop_and_envelope({}, plan)).rows == ()


def test_a_job_takes_its_size_from_fulfillment_or_from_accessories_produced():
    assert cell_of(Job("order", "O1", "red", 5), 2) == ("fulfillment", "O1", 2)
    assert cell_of(Job("accessory", "red", "ring", 5), 2) == ("produced", "red", 2)
