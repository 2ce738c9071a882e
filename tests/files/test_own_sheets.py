"""A planner's own workbook is read as it is, or refused with the readings that it could have."""

from datetime import date, time
from fractions import Fraction

import pytest

import refinecheck
from refinecheck import InputError
from refinecheck.files.reading.choices import Reading
from refinecheck.files.reading.load import load_either_plan
from refinecheck.files.reading.raw import Log
from refinecheck.files.reading.sheets.profile import Feed, Profile, SheetProfile
from refinecheck.files.reading.sheets.understanding import Understanding
from refinecheck.files.reading.sheets.vocabulary import meaning_of
from refinecheck.files.reading.source import open_source
from refinecheck.files.template.writer import starter_plan
from refinecheck.model.assumptions import carried_by
from refinecheck.model.plant import Plant
from tests.files.shops import FACTS, FRI, MON, PLAIN, SHOPS, THU, TUE, WED, at, book, facts
from tests.support import FIXTURES, cli

CASES = FIXTURES / "sheets"
PRESSES, TOOLS, ORDERS, RUNS = (PLAIN[n] for n in ("Presses", "Tools", "Order book", "Schedule"))
UNSIZED = [row[:4] for row in TOOLS]


def load(*paths, **choices):
    return load_either_plan(*paths, reading=Reading(notify=lambda _: None, **choices))


def shop(tmp_path, sheets, **choices):
    return load(book(tmp_path, PLAIN | sheets), **choices)


def refusal(tmp_path, sheets):
    with pytest.raises(InputError) as refused:
        shop(tmp_path, sheets)
    [problem] = refused.value.problems
    return str(problem._replace(file=None))


def with_column(rows, heading, *cells):
    return [[*row, cell] for row, cell in zip(rows, (heading, *cells), strict=True)]


def kinds(instance):
    return {assumption.kind for assumption in carried_by(instance)}


def test_eight_presses_agrees_with_its_json():
    found, runs = load(CASES / "eight-presses.xlsx")
    stated, stated_runs = load(FIXTURES / "runs" / "eight-presses.json")
    assert set(runs.runs) == set(stated_runs.runs)
    assert dict(found) | {"horizon": stated.horizon} == dict(stated)
    ours, theirs = refinecheck.audit(found, runs), refinecheck.audit(stated, stated_runs)
    assert ours.verdict == theirs.verdict == "executable"
    assert {row[1:] for row in ours.timetable} == {row[1:] for row in theirs.timetable}
    assert {"sheet", "heading", "fit", "start-date", "horizon"} <= {
        a.kind for a in ours.assumptions
    }


@pytest.mark.parametrize("name", SHOPS)
def test_one_shop_in_many_words_is_the_same_shop(tmp_path, name):
    instance, runs = load(book(tmp_path, SHOPS[name]))
    assert facts(instance, runs) == FACTS
    assert refinecheck.audit(instance, runs).verdict == "executable"


@pytest.mark.parametrize("name", SHOPS)
def test_the_guessed_profile_reads_the_same_with_no_guess_about_a_heading(tmp_path, name):
    path, reading = book(tmp_path, SHOPS[name]), Reading(notify=lambda _: None)
    understanding = Understanding(open_source(path, None, Log(reading)), {}, reading)
    understanding.read(["instance", "envelope"], Log(reading))
    instance, runs = load(path, profile=understanding.profile)
    assert (instance, runs) == load(path)
    assert kinds(instance).isdisjoint(["sheet", "fit", "grid", "ignored-column", "ignored-table"])


def test_a_profile_reads_what_no_word_is_known_for(tmp_path):
    sheets = {"Presses": [["Anlage", "Kraft", "Rüsten"], ["P1", 100, 90], ["P2", 200, 90]]}
    columns = {"machine": "Anlage", "tonnage": "Kraft", "changeover_hours": "Rüsten"}
    feed = Feed("machines", columns, units={"changeover_hours": "min"})
    profile = Profile((SheetProfile(str(tmp_path / "shop.xlsx"), "Presses", (feed,)),))
    assert facts(*shop(tmp_path, sheets, profile=profile)) == FACTS


@pytest.mark.parametrize(
    "name", ["blank-means-ditto", "due-date", "footnote", "holiday-past-horizon", "qty"]
)
def test_the_template_in_other_words_is_the_template(name):
    assert load(CASES / f"{name}.xlsx") == starter_plan()


def test_the_template_in_other_layouts():
    instance, envelope = starter_plan()
    assert load(CASES / "two-rows-for-a-day.xlsx") == (instance, envelope)
    grid, _ = load(CASES / "calendar-as-grid.xlsx")
    assert [row.hours for row in grid.calendar] == [24] * 5 + [16] * 4 + [8]
    _, idle = load(CASES / "off-in-grid.xlsx")
    assert [row.day for row in idle.installed if row.machine == "A"] == [1, 2]
    assert [row.release for row in load(CASES / "no-release.xlsx")[0].orders] == [1, 1, 1]
    assert len(load(CASES / "identical-rows")[0].machine_molds) == 1


@pytest.mark.parametrize(
    ("heading", "concept", "unit"),
    [
        ("Changeover (min)", "changeover_hours", "min"),
        ("Mould change hrs", "changeover_hours", "h"),
        ("換模時間（分鐘）", "changeover_hours", "min"),
        ("机台 Press", "machine", None),
        ("# molds", "copies", None),
        ("Mold #", "mold", None),
        ("Cycle (sec/pc)", "seconds_per_unit", "s"),
        ("Rate (pcs/h)", "units_per_hour", None),
        ("Capacity (h/day)", "hours_per_day", "h"),
        ("Min tonnage", "min_tonnage", None),
    ],
)
def test_what_a_heading_means(heading, concept, unit):
    assert meaning_of(heading)[:2] == (concept, unit)


@pytest.mark.parametrize("heading", ["Setup cost", "Days per order", "Cycles run"])
def test_a_heading_that_only_shares_a_word_means_nothing(heading):
    assert meaning_of(heading) is None


@pytest.mark.parametrize(
    "sheets",
    [
        {"Holidays": [[WED], [date(2027, 5, 1)]]},
        {
            "Tools": UNSIZED,
            "Fit": [["Tool", "P1", "P2"], ["T1", "✓", "✓"], ["T2", "X", "✓"], ["T3", "✓", "✓"]],
        },
        {
            "Tools": [
                [*UNSIZED[0], "Fits press", None],
                [*[None] * 4, "P1", "P2"],
                [*UNSIZED[1], "○", "○"],
                [*UNSIZED[2], "×", "○"],
                [*UNSIZED[3], "○", "○"],
                "E1:F1",
            ]
        },
        {
            "Tools": [row[:3] for row in TOOLS],
            "Cycle (s)": [
                ["Press", "cap", "lid", "base"],
                ["P1", 20, None, 18],
                ["P2", 20, 30, 18],
            ],
        },
        {
            "Shifts": None,
            "Calendar": [["Date", "P1", "P2"], *([d, 16, 16] for d in (MON, TUE, THU, FRI))],
        },
        {
            "Shifts": [
                ["Press", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"],
                ["all", 16, 16, "off", 16, 16, 0],
            ]
        },
        {
            "Schedule": [
                ["Press", "Tool", "Qty", "Start"],
                ["P1", "T1", 8000, MON],
                ["P2", "T2", 3000, MON],
                ["P1", "T3", 2000, THU],
            ]
        },
        {
            "Presses": [
                ["Press", "Tonnage", "Setup"],
                ["-", "t", "min"],
                ["P1", "１００", 90],
                ["P2", 200, 90],
            ]
        },
        {"Holidays": [["Days off in 2027"], [WED, "Epiphany"]]},
        {
            "Holidays": None,
            "Maintenance": [["Press", "Date", "From", "To"], ["P1, P2", WED, time(6), time(22)]],
        },
        {
            "Shifts": [
                ["Days", "Hours"],
                ["Monday to Friday", "06:00-14:00"],
                ["Mon, Tue, Wed-Fri", "2pm - 10pm"],
            ]
        },
        {
            "Schedule": [
                RUNS[0],
                ["P1"],
                [None, *RUNS[1][1:]],
                [None, *RUNS[3][1:]],
                [None, None, 10_000],
                RUNS[2],
            ]
        },
        {"Schedule": [RUNS[0], RUNS[1], ['"', *RUNS[3][1:]], ["P1", "Subtotal", 10_000], RUNS[2]]},
        {
            "Schedule": [
                RUNS[0],
                *([*r[:3], *(f"{t:%d/%m/%Y %H:%M}" for t in r[3:])] for r in RUNS[1:]),
            ]
        },
        {"Schedule": with_column(RUNS, "Due date", TUE, TUE, FRI)},
        {"Prices": [["Part", "Price"], ["cap", 1]], "Notes": [["Who", "When"], ["Ann", MON]]},
        {"Tools": [row[:2] + row[3:] for row in TOOLS], "Cavities": [row[:3:2] for row in TOOLS]},
    ],
)
def test_other_layouts_of_the_same_shop(tmp_path, sheets):
    assert facts(*shop(tmp_path, sheets)) == FACTS


def test_a_plant_and_its_schedule_in_two_files(tmp_path):
    plant = book(tmp_path, PLAIN | {"Schedule": None})
    (tmp_path / "week.csv").write_text("\n".join(";".join(map(str, row)) for row in RUNS))
    assert facts(*load(plant, tmp_path / "week.csv")) == FACTS


def test_one_sheet_may_hold_everything(tmp_path):
    headings = ["Press", "Hours/day", "Tool", "Part", "Cav", "Cycle (s)", "Qty", "Due", "Start"]
    row = ["P1", 16, "T1", "cap", 4, 20, 8000, TUE, MON]
    instance, runs = load(book(tmp_path, {"Sheet1": [headings, row]}))
    assert Plant(instance).makes("P1", "T1") == {"cap": 5}
    assert refinecheck.audit(instance, runs).verdict == "executable"


def test_a_matrix_of_changeovers_goes_from_its_rows_to_its_columns(tmp_path):
    matrix = [["Changeover minutes"], ["From \\ To", "T1", "T3"], ["T1", "-", 30], ["T3", 45, "-"]]
    plant = Plant(shop(tmp_path, {"Changeovers": matrix})[0])
    assert [plant.mold_change_seconds("P1", *p) for p in (("T1", "T3"), ("T3", "T1"))] == [
        1800,
        2700,
    ]


def test_tonnage_narrows_a_list_of_what_fits(tmp_path):
    instance, _ = shop(tmp_path, {"Fits": [["Tool", "Press"], ["T1", "P1"], ["T2", "all"]]})
    assert {(row.machine, row.mold) for row in instance.machine_molds} == {
        ("P1", "T1"),
        ("P2", "T2"),
    }


def test_hours_from_the_number_and_the_length_of_shifts(tmp_path):
    presses = with_column(with_column(PRESSES, "Shifts/day", 2, 3), "Hours per shift", 7.5, 8)
    instance, _ = shop(tmp_path, {"Presses": presses, "Shifts": None})
    assert [row.hours_per_day for row in instance.machines] == [15, 24]
    presses = with_column(with_column(PRESSES, "shifts", 2, 3), "hours_per_day", 16, 24)
    assert "ignored-column" in kinds(shop(tmp_path, {"Presses": presses, "Shifts": None})[0])


def test_a_plan_by_days_in_grids_ends_on_its_last_day(tmp_path):
    days = ["Mon 4 Jan", "Tue 5 Jan"]
    sheets = {
        "Schedule": None,
        "Tool plan": [["Press", *days], ["P1", "T1", "T3"], ["P2", "T2", "OFF"]],
        "Output": [["SO #", *days], [501, 8000, "-"], [502, 3000], [503, None, 2000]],
    }
    instance, envelope = shop(tmp_path, sheets)
    assert (instance.start_date, instance.horizon, len(envelope.installed)) == (MON, 2, 3)
    assert refinecheck.audit(instance, envelope).verdict == "executable"


def test_a_blank_machine_below_a_named_one_is_the_whole_plant_and_is_said_to_be(tmp_path):
    stops = [["Press", "Date"], ["P1", THU], [None, FRI]]
    instance, _ = shop(tmp_path, {"Holidays": None, "Maintenance": stops})
    assert [row.machine for row in instance.closures] == ["P1", None]
    assert "whole-plant" in kinds(instance)


def test_a_weekday_beneath_a_date_must_be_its_own(tmp_path):
    grid = [["Press", "Part", MON, TUE], [None, None, "Mon", "Wed"], ["P1", "cap", 5, 5]]
    assert "2027-01-05 is a Tuesday" in refusal(tmp_path, {"Schedule": grid})


def test_a_note_that_may_tell_of_a_limit_is_quoted_first(tmp_path):
    plan = shop(tmp_path, {"Presses": with_column(PRESSES, "Notes", "down until Friday", None)})
    assert "says 'down until Friday'" in refinecheck.audit(*plan).assumptions[0].message


def test_ignoring_a_note_is_not_offered_as_a_way_to_apply_it(tmp_path):
    sheets = {"Presses": with_column(PRESSES, "Notes", "down until Friday", None)}
    printed = " ".join(cli("audit", book(tmp_path, PLAIN | sheets)).out.split())
    assert "and is ignored. If it limits nothing, add --ignore Presses.Notes." in printed


def headed(rows, heading):
    return [[heading if cell == "Part" else cell for cell in rows[0]], *rows[1:]]


@pytest.mark.parametrize("heading", ["Material", "Model", "型号"])
@pytest.mark.parametrize("sheets", [["Order book"], ["Order book", "Tools"]])
def test_products_may_go_by_a_heading_that_is_mostly_a_remark(tmp_path, heading, sheets):
    renamed = {name: headed(PLAIN[name], heading) for name in sheets}
    renamed["Presses"] = with_column(PRESSES, heading, "E-100", "E-200")
    assert facts(*shop(tmp_path, renamed)) == FACTS


def test_a_resin_is_not_taken_for_the_product(tmp_path):
    resins = {
        name: with_column(headed(PLAIN[name], "Description"), "Material", "PP", "ABS", "PP")
        for name in ("Order book", "Tools")
    }
    assert "'Order book' was not understood" in refusal(tmp_path, resins)


def test_scrap_and_lots_of_stock(tmp_path):
    sheets = {
        "Parts": [["Part", "Scrap %"], ["cap", 2], ["lid", 1]],
        "Inventory": [["Item", "Qty", "Location"], ["cap", 5, "A1"], ["cap", 50, "B7"]],
    }
    products = {row.product: row for row in shop(tmp_path, sheets)[0].products}
    assert [products[name].good_share for name in ("cap", "lid")] == [
        Fraction(98, 100),
        Fraction(99, 100),
    ]
    assert products["cap"].initial_stock == 55


def test_a_zero_for_no_changeover_does_not_make_one_free(tmp_path):
    _, plan = shop(tmp_path, {"Schedule": with_column(RUNS, "Setup (min)", 0, 30, 0)})
    assert [run.changeover_hours for run in plan.runs] == [None, Fraction(1, 2), None]


def test_undated_runs_go_by_their_sequence_and_need_a_start(tmp_path):
    runs = [["Press", "Seq", "SO #", "Qty"], ["P1", 2, 503, 2000], ["P1", 1, 501, 8000]]
    assert "does not tell on which date the plan starts" in refusal(tmp_path, {"Schedule": runs})
    _, plan = shop(tmp_path, {"Schedule": [["Plan start", MON], *runs]})
    assert [run.order for run in plan.runs] == ["501", "503"]


def test_order_lines_that_share_a_number_are_served_earliest_due_first(tmp_path):
    lines = [ORDERS[0], [7, "cap", 500, FRI], [7, "lid", 300, TUE], [7, "cap", 800, TUE]]
    runs = [["Press", "SO #", "Part", "Qty", "Date"], ["P1", 7, "cap", 500, THU]]
    runs += ["P1", 7, "cap", 800, MON], ["P2", 7, "lid", 300, MON]
    instance, plan = shop(tmp_path, {"Order book": lines, "Schedule": runs})
    assert [row.order for row in instance.orders] == ["7/1", "7/2", "7/3"]
    assert [run.order for run in plan.runs] == ["7/1", "7/3", "7/2"]
    unsaid = [RUNS[0], ["P1", 7, 500, at(MON, 6), at(MON, 9)]]
    assert "has several lines" in refusal(tmp_path, {"Order book": lines, "Schedule": unsaid})


@pytest.mark.parametrize(
    ("sheets", "readings"),
    [
        (
            {"Presses": [["Press", "Tonnage", "Setup"], ["P1", 100, 90], ["P2", 200, 90]]},
            "in hours or in minutes",
        ),
        (
            {"Order book": with_column(ORDERS, "Due date", FRI, FRI, FRI)},
            "'Ship date' and 'Due date'",
        ),
        (
            {"Schedule": [["January 2027"], ["Press", "Part", 4, 5], ["P1", "cap", 8000]]},
            "of the plan or of the month",
        ),
        ({"Presses": [*PRESSES, [], ["Setters:", 1]]}, "looks like a setting"),
        ({"Schedule (2)": RUNS}, "a second time, after 'Schedule'"),
        ({"Summer shifts": [["Days", "From", "To"], ["Sat", "6:00", "14:00"]]}, "a second time"),
        ({"Rates": [["Part", "P1", "P2"], ["cap", 720, 720]]}, "seconds a unit, or units an hour"),
        ({"Extra": [["Press", "Date", "Hours"], ["P1", WED, 8]]}, "hours lost or hours left"),
        (
            {"Extra": [["Press", "From", "To"], ["P1", at(WED, 6), at(WED, 9)]]},
            "time off or time at work",
        ),
        ({"Holidays": [["Date", "Note"], [WED, "Overtime"]]}, "days of work as well as days off"),
        (
            {"Presses": with_column(PRESSES, "Mold", "T1", "T2")},
            "on now, or the only one that fits",
        ),
        (
            {"Tools": [*TOOLS, ["T1", "cap", 2, 20, 100]]},
            "row 5, column cavities, value '2': contradicts row 2",
        ),
        ({"Stock": [["Part", "On hand"], ["CAP", 5]]}, "is spelled 'cap' elsewhere"),
        ({"Order book": [["SO #", "Part", "Qty (kg)", "Due"], *ORDERS[1:]]}, "is in 'kg'"),
    ],
)
def test_two_readings_are_refused_and_both_are_named(tmp_path, sheets, readings):
    assert readings in refusal(tmp_path, sheets)


@pytest.mark.parametrize(
    ("sheets", "name"),
    [
        ({"Presses": with_column(PRESSES, "Rüstzeit", 2, 2)}, "Rüstzeit"),
        ({"Presses": with_column(PRESSES, "Время", "8h", "8h")}, "Время"),
        ({"Presses": with_column(PRESSES, "Shifts", 1, 2)}, "Shifts"),
        ({"Presses": with_column(PRESSES, "Status", "OK", "Down")}, "Status"),
        ({"Presses": with_column(PRESSES, "Frei", None, THU)}, "Frei"),
        ({"Tools": with_column(TOOLS, "OEE", "80%", "80%", "80%")}, "OEE"),
        ({"Tools": with_column(TOOLS, "Gesperrt", "no", "yes", "no")}, "Gesperrt"),
        ({"Order book": with_column(ORDERS, "Materialtermin", TUE, TUE, TUE)}, "Materialtermin"),
        ({"Schedule": with_column(RUNS, "Cycle", 40, 30, 18)}, "Cycle"),
        ({"Wartung": [["Maschine", "Datum", "Stunden"], ["P1", MON, 8]]}, "Wartung"),
        ({"Feiertage": [["Datum", "Anlass"], [THU, "Fest"]]}, "Feiertage"),
        ({"Repairs": [["Tool", "From", "To"], ["T1", MON, FRI]]}, "Repairs"),
        ({"Summary": [["machine", "date", "hours"], ["P1", MON, 8]]}, "Summary"),
        ({"Settings": [["Start date", MON], ["Einrichter", 1]]}, "Einrichter"),
    ],
)
def test_what_could_be_a_limit_is_refused_until_it_is_ignored(tmp_path, sheets, name):
    advice = refusal(tmp_path, sheets).rpartition("--ignore ")[2].partition(" (cell")[0]
    assert advice.endswith(name)
    assert facts(*shop(tmp_path, sheets, ignore=(advice,))) == FACTS


@pytest.mark.parametrize(
    ("absent", "missing"),
    [
        ("Order book", "the orders"),
        ("Schedule", "the schedule"),
        ("Shifts", "when the machines work"),
        ("Tools", "which molds make which products"),
    ],
)
def test_a_workbook_that_cannot_be_used_gets_one_message(tmp_path, absent, missing):
    message = refusal(tmp_path, {absent: None, "Kram": [["eins", "zwei"], [1, 2]]})
    assert "'Presses' was taken for machines" in message
    assert "'Kram' was not understood (eins and zwei)" in message
    assert f"Missing: {missing}" in message
    assert "refinecheck " in message
    assert "instance" not in message
    assert "envelope" not in message


def test_a_fault_names_the_users_own_sheet_heading_and_cell(tmp_path):
    message = refusal(tmp_path, {"Order book": [*ORDERS, [504, "cpa", 5, FRI]]})
    assert message.startswith("table Order book, row 5, column Part, value 'cpa'")
    assert message.endswith("(cell B5)")
