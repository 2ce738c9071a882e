"""A limit in an unexpected place, or under an unexpected name, is read or refused."""

import json
from datetime import time

import pytest

import refinecheck
from refinecheck import InputError
from refinecheck.files.reading.sheets.vocabulary import meaning_of
from refinecheck.model.assumptions import Rank, carried_by
from refinecheck.model.plant import Plant
from tests.files.shops import FACTS, MON, PLAIN, facts
from tests.files.test_own_sheets import ORDERS, PRESSES, TOOLS, refusal, shop, with_column

WEEKLY = [["Press", "Days", "From", "To"], ["P1", "Mon", "10:00", "14:00"]]
PAIRS = [["Tool", "Press"], ["T1", "P1"], ["T2", "P2"], ["T3", "P1"]]
ALL_DAY = with_column(PRESSES, "Hours per day", 16, 16)
BARE_CYCLES = [["Tool", "Part", "Cavities", "Cycle", "Min tonnage"], *TOOLS[1:]]


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ({"Breaks": WEEKLY}, "time off or time at work"),
        ({"Weekly maintenance": WEEKLY}, "time off or time at work"),
        ({"Not allowed": PAIRS}, "what cannot be used"),
        ({"Safety stock": [["Part", "Qty"], ["cap", 500]]}, "what cannot be used"),
        ({"Tools in repair": [["Tool", "Reason"], ["T1", "crack"]]}, "what cannot be used"),
        ({"Out of service": [["Press"], ["P1"]]}, "what cannot be used"),
        ({"Days off": [["Weekday"], ["Monday"]]}, "what cannot be used"),
        ({"Parameters": [["Parameter", "Value"], ["Plant efficiency", 0.8]]}, "may be limits"),
        ({"Order book": [["Quantities in thousands"], [], *ORDERS]}, "in thousands"),
        ({"Order book": [["Orders ('000)"], [], *ORDERS]}, "in thousands"),
        ({"Order book": with_column(ORDERS, "UoM", "pcs", "box", "pcs")}, "says 'box'"),
        ({"Order book": with_column(ORDERS, "Due time", *[time(12)] * 3)}, "times of day"),
        ({"Tools": with_column(BARE_CYCLES, "Unit", *["min"] * 3)}, "says 'min'"),
        ({"Tools": [["Cycle times in minutes"], [], *BARE_CYCLES]}, "seconds or in minutes"),
        ({"Presses": with_column(PRESSES, "Verfügbar", "nein", "ja")}, "yes and no"),
        ({"Presses": with_column(PRESSES, "Day off", "Mon", "Sun")}, "weekdays"),
        ({"Presses": with_column(PRESSES, "Holidays", MON, None)}, "dates"),
        ({"Presses": with_column(ALL_DAY, "Working days", "Mon-Fri", "Mon-Fri")}, "second time"),
        ({"Presses": with_column(ALL_DAY, "Days per week", 4, 5), "Shifts": None}, "which days"),
        ({"Shifts": with_column(PLAIN["Shifts"], "Type", "Break")}, "says 'Break'"),
        ({"Stock": [["Part", "Location", "On hand"], ["cap", "Quarantine", 9]]}, "Quarantine"),
        ({"Stock": [["Part", "Week", "On hand"], ["cap", 1, 9], ["cap", 2, 8]]}, "several times"),
    ],
)
def test_what_could_be_a_limit_is_refused(tmp_path, sheets, words):
    assert words in refusal(tmp_path, sheets)


@pytest.mark.parametrize(
    "sheets",
    [
        {"Order book": with_column(ORDERS, "UoM", "pcs", "EA", "件")},
        {"Order book": [["Target 10,000 a week"], [], *ORDERS]},
        {"Presses": with_column(ALL_DAY, "Days per week", 5, 5), "Shifts": None},
        {"Presses": with_column(PRESSES, "Available minutes per day", 960, 960), "Shifts": None},
        {"Shifts": with_column(PLAIN["Shifts"], "Shift", "1st")},
        {"Shifts": with_column(PLAIN["Shifts"], "Shift", "PM")},
    ],
)
def test_its_ordinary_twin_is_read(tmp_path, sheets):
    assert facts(*shop(tmp_path, sheets)) == FACTS


def test_a_week_of_five_days_has_its_weekend_off(tmp_path):
    sheets = {"Presses": with_column(ALL_DAY, "Days per week", 5, 6), "Shifts": None}
    instance, _ = shop(tmp_path, sheets | {"settings": [["name", "value"], ["horizon", 7]]})
    off = {(row.machine, row.day) for row in instance.calendar if not row.hours}
    assert off == {("P1", 6), ("P1", 7), ("P2", 7)}


def test_a_setup_listed_by_part_applies_to_a_first_run_that_needs_its_mold(tmp_path):
    sheets = {
        "Presses": with_column(PRESSES, "Mold on now", "T3", "T2"),
        "Parts": [["Part", "Setup (h)"], ["cap", 6], ["lid", 1], ["base", 1]],
    }
    plant = Plant(shop(tmp_path, sheets)[0])
    assert plant.mold_change_seconds("P1", "T3", "T1") == 6 * 3600
    assert plant.mold_change_seconds("P1", "T1", "T3") == 1.5 * 3600


def test_a_remark_that_a_machine_is_down_is_seen_first(tmp_path):
    instance, _ = shop(tmp_path, {"Notes": [["Notes"], ["P1 is down on Monday"]]})
    [said] = [a for a in carried_by(instance) if a.kind == "ignored-table"]
    assert "P1 is down" in said.message
    assert said.rank == Rank.DECISIVE


def test_choosing_among_the_machines_that_fit_is_no_look_up(tmp_path):
    rates = [["Press", "Part", "Pcs/hour"]]
    rates += [[press, part, 100] for press in ("P1", "P2") for part in ("cap", "lid", "base")]
    sheets = {"Rates": rates, "Order book": with_column(ORDERS, "Press", "P2", "P2", "P2")}
    assert "means machine" in refusal(tmp_path, sheets)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"arrets": [{"presse": "A", "jour": 1, "heures": 8}]}, "has machines or molds"),
        ({"machines": [{"machine": "A", "hours_per_day": 8, "pauses": "5h"}]}, "may be a limit"),
    ],
)
def test_json_hides_no_limit_under_a_foreign_name(tmp_path, tables, words):
    empty = ("molds", "products", "machine_molds", "product_molds", "rates", "orders")
    plant = {"format": "refinecheck-instance/1", "horizon": 1} | {name: [] for name in empty}
    plant["machines"] = [{"machine": "A", "hours_per_day": 8}]
    (tmp_path / "plant.json").write_text(json.dumps(plant | tables))
    with pytest.raises(InputError, match=words):
        refinecheck.load_instance(tmp_path / "plant.json")


@pytest.mark.parametrize(
    ("heading", "concept"),
    [
        *[(h, "due") for h in ("Req'd Date", "Del. Date", "Cust Req Date", "Prom Date")],
        *[(h, "changeover_hours") for h in ("Chg over hrs", "S/U Hrs", "Mold Chg Hrs")],
        *[(h, "open_quantity") for h in ("Bal Qty", "Qty O/S")],
        ("Qty req'd", "ordered"),
        ("Basic start date", "start"),
        ("acquisitionDate", "record"),
    ],
)
def test_abbreviations_and_the_words_of_an_erp(heading, concept):
    assert meaning_of(heading).concept == concept
