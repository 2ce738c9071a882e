"""Inputs that `repair` once got wrong, through the command."""

import json

from refinecheck import Options, audit, load_envelope, load_instance, repair
from tests.support import FIXTURES, cli, rows

CLAIMS, SEARCH = FIXTURES / "claims", FIXTURES / "search"


def repaired(tmp_path, *arguments):
    ran = cli("repair", *arguments, "--out", tmp_path / "new.json", "--json")
    assert ran.code == 0
    return json.loads(ran.out)


def claim(name):
    return CLAIMS / name / "instance.json", CLAIMS / name / "envelope.json"


def test_frozen_days_leave_the_shortfall_of_an_overdue_order_open(tmp_path):
    summary = repaired(tmp_path, *claim("frozen-days"), "--from-day", 2)
    plant = load_instance(claim("frozen-days")[0])
    better = load_envelope(CLAIMS / "frozen-days" / "better.json", plant)
    assert load_envelope(tmp_path / "new.json", plant).fulfillment == better.fulfillment
    assert (summary["units_lost"], summary["profit_lost"]) == (2, 6)


def test_a_broken_frozen_day_shows_no_fault_on_a_later_one():
    plant = load_instance(claim("not-least")[0])
    plant = plant.model_copy(
        update={"molds": (*plant.molds, plant.molds[0].model_copy(update={"mold": "L"}))}
    )
    plan = load_envelope(claim("not-least")[1], plant)
    held = (
        *plan.installed,
        *(plan.installed[0].model_copy(update={"day": 2, "mold": k}) for k in "KL"),
    )
    result = repair(plant, plan.model_copy(update={"installed": held}), from_day=3)
    assert result.status == "impossible"
    assert {violation.place["day"] for violation in result.audit.violations} == {2}


def test_a_kept_mold_may_go_on_its_next_machine_early(tmp_path):
    summary = repaired(tmp_path, *claim("not-least"), "--keep-molds")
    assert (summary["profit_lost"], summary["changes"]) == (0, [])


def test_it_may_go_on_earlier_still_where_both_machines_are_closed():
    plant = load_instance(claim("not-least")[0])
    data = plant.model_dump(by_alias=True, exclude_none=True)
    data["orders"] = [data["orders"][0] | {"release": 4, "due": 4}]
    closed = rows("machine day hours", ("A", 4, 0), ("B", 3, 0))
    plant = type(plant)(**data | {"horizon": 4, "calendar": closed})
    plan = type(load_envelope(claim("not-least")[1], plant))(
        installed=rows("machine day mold", ("A", 1, "K"), ("B", 4, "K")),
        fulfillment=rows("order day quantity", ("O1", 4, 6)),
    )
    options = Options(keep_molds=True)
    assert audit(plant, plan, options).verdict == "invalid"
    assert repair(plant, plan, options).profit_lost == 0


def test_an_order_ships_a_day_late_where_that_is_allowed(tmp_path):
    strict = repaired(tmp_path, SEARCH / "one-day-late.xlsx")
    assert strict["units_lost"] == 600
    assert strict["alternatives"] == [
        {"option": "--allow-late", "profit_lost": 0, "units_lost": 0, "late_units": 600}
    ]
    late = repaired(tmp_path, SEARCH / "one-day-late.xlsx", "--allow-late")
    assert late["units_lost"] == 0
    assert late["late_orders"] == [{"order": "A", "due": 1, "finish": 2, "late_units": 600}]


def test_quantities_stay_whole_and_the_better_way_is_named(tmp_path, stopped_clock):
    summary = repaired(tmp_path, SEARCH / "fractions.xlsx", "--keep-molds")
    assert all(type(change["after"]) is int for change in summary["changes"])
    assert len(summary["changes"]) <= 15
    assert summary["alternatives"][0]["option"] == "--remold"
    assert summary["least"] == []
