"""A shop's own terms and its run lists, in every format."""

import json
from datetime import date, datetime, time
from fractions import Fraction

import pytest

from refinecheck import (
    InputError,
    Moment,
    RunList,
    load_downtime,
    load_envelope,
    load_instance,
    save,
)
from refinecheck.files.template.writer import starter_plan
from tests.files.support import folder, plant, problems, read, refusal, workbook
from tests.support import cli, envelope, instance, rows

FORMS = ["plan.json", "plan.json.gz", "plan.xlsx", "plan"]
NO_ENVELOPE = dict.fromkeys(["installed", "production", "fulfillment", "accessories"])
MOMENTS = [
    *("2026-03-04", "2026-03-04T00:00", "2026-03-04T14:30", "2026-03-04T14:30:07"),
    *("2026-03-04T14:30:07.000125", "2026-03-04T24:00", "1899-01-01T06:00"),
    *("day 3", "day 3 02:30", "day 46083", "day 0 23:00"),
]


def every_term():
    return plant(
        format="refinecheck-instance/2",
        day_starts_at="05:30",
        setters=0,
        machines=rows(
            "machine group hours_per_day efficiency",
            ("A", "all", None, "17/3"),
            ("B", None, 8, 0.9),
        ),
        molds=[{"mold": "K", "cycle_seconds": 1.125, "changeover_hours": 0, "family": True}],
        products=rows("product initial_stock yield", ("red", 5, "2/3"), ("blue", 0, 1)),
        product_molds=rows("product mold cavities", ("red", "K", 4), ("blue", "K", 1)),
        rates=rows(
            "machine product mold seconds_per_unit", ("A", "red", "K", 3), ("A", "red", None, 4)
        ),
        calendar=rows("machine day hours", (None, 1, 2), ("all", 1, 3), ("A", 1, 4)),
        orders=[
            {"order": o, "product": "red", "quantity": 1, "due": 2, "late_penalty": 0}
            for o in ("O1", "O2")
        ],
        changeovers=[
            {"to_mold": "K", "hours": 30},
            {"machine": "all", "from_product": "red", "to_product": "blue", "hours": "1/3"},
        ],
        shifts=rows(
            "machine weekday start end",
            ("all", "fri-mon", "22:00", "06:00:30"),
            (None, "tue", "00:00", "24:00"),
        ),
        closures=rows("start end", *((moment, None) for moment in MOMENTS)),
    )


def run_list():
    timed = [{"machine": "A", "product": "red", "quantity": "7/3", "end": m} for m in MOMENTS]
    named = {"run": "007", "machine": "B", "order": "O1", "quantity": 1, "day": 2}
    twice = {"machine": "B", "order": "O2", "mold": "K", "quantity": 1, "changeover_hours": 0}
    return RunList(runs=[*timed, named, twice, twice], shortfall=[{"order": "O1", "unmet": 1}])


def both(path):
    notices = []
    found = load_instance(path, notify=notices.append)
    return found, load_envelope(path, found, notify=notices.append), notices


def runs_folder(tmp_path, runs, base=None):
    return folder(tmp_path, base, **NO_ENVELOPE, runs=runs)


@pytest.mark.parametrize("name", FORMS)
def test_every_term_and_a_run_list_come_back_exactly(tmp_path, name):
    save(tmp_path / name, every_term(), run_list())
    assert both(tmp_path / name)[:2] == (every_term(), run_list())


@pytest.mark.parametrize("name", FORMS)
def test_stock_in_an_envelope_comes_back(tmp_path, name):
    shortfall = rows("order from_stock", ("O1", 0), ("O2", None))
    plan = envelope(format="refinecheck-envelope/2", shortfall=shortfall)
    save(tmp_path / name, envelope=plan)
    assert load_envelope(tmp_path / name, plant()) == plan


@pytest.mark.parametrize(
    ("documents", "stated"),
    [
        ((instance(), envelope()), "plan/1"),
        ((instance(setters=1), envelope()), "plan/2"),
        ((instance(), RunList(runs=[])), "plan/2"),
        ((instance(format="refinecheck-instance/2"), None), "instance/1"),
        ((instance(setters=1), None), "instance/2"),
        ((None, RunList(runs=[])), "runs/1"),
    ],
)
def test_a_later_format_is_written_only_where_it_is_needed(tmp_path, documents, stated):
    save(tmp_path / "a.json", *documents)
    assert json.loads((tmp_path / "a.json").read_text())["format"] == f"refinecheck-{stated}"


def test_a_folder_keeps_no_table_of_the_plan_that_it_held_before(tmp_path):
    save(tmp_path, every_term(), run_list())
    save(tmp_path, plant(), envelope())
    assert both(tmp_path) == (plant(), envelope(), [])


def test_convert_takes_a_run_list(tmp_path):
    save(tmp_path / "a.json", every_term(), run_list())
    assert "the run list" in cli("convert", tmp_path / "a.json", tmp_path / "a.xlsx").out
    assert cli("convert", tmp_path / "a.xlsx", tmp_path / "r.json", "--only", "runs").code == 0
    assert cli("convert", tmp_path / "r.json", tmp_path / "alone").code == 0
    assert load_envelope(tmp_path / "alone", every_term()) == run_list()


@pytest.mark.parametrize("name", ["runs.xlsx", "runs.json", "runs"])
def test_the_template_of_a_run_list(tmp_path, name):
    assert cli("template", tmp_path / name, "--runs").code == 0
    assert both(tmp_path / name) == (*starter_plan(runs=True), [])


def test_two_plans_in_one_place_are_refused(tmp_path):
    assert "two plans" in refusal(folder(tmp_path, runs="machine,order,quantity\nA,O1,1"))


@pytest.mark.parametrize(
    ("text", "moment"),
    [
        ("2026-03-14 14:30", Moment(date(2026, 3, 14), 52_200)),
        ("14/03/2026 2:30 PM", Moment(date(2026, 3, 14), 52_200)),
        ("Sat 14 Mar 6am", Moment(date(2026, 3, 14), 21_600)),
        ("2026年3月14日 14:30", Moment(date(2026, 3, 14), 52_200)),
        ("20260314", Moment(date(2026, 3, 14))),
        ("Day 3 14:30", Moment(3, 52_200)),
        ("3", Moment(3)),
    ],
)
def test_a_moment_as_people_type_it(tmp_path, text, moment):
    assert read(folder(tmp_path, closures=f"start\n{text}"))[0].closures[0].start == moment


@pytest.mark.parametrize("text", ["14:30", "2026-03-14T14:30Z", "46095", "46095.5", "2.5", "soon"])
def test_what_is_no_moment(tmp_path, text):
    assert "column start" in refusal(folder(tmp_path, closures=f"start\n{text}"))


def test_an_end_at_midnight_is_not_the_end_of_that_day(tmp_path):
    closures = [["start", "end"], [1, datetime(2026, 3, 4)], [1, date(2026, 3, 4)]]
    found, *_ = read(workbook(tmp_path, closures=closures))
    assert [found.clock.end(row.end) // 3_600 for row in found.closures] == [48, 72]


@pytest.mark.parametrize("text", ["6:00", "06:00:00", "6 am", "6h00", "0600", "6"])
def test_a_time_of_day_as_people_type_it(tmp_path, text):
    found, *_ = read(folder(tmp_path, shifts=f"weekday,start,end\nMon-Friday,{text},24:00"))
    assert dict(found.shifts[0]) == {
        "machine": None,
        "weekday": "mon-fri",
        "start": time(6),
        "end": time(0),
    }


def test_a_day_with_times_of_day(tmp_path):
    text = "machine,order,quantity,day,start,end\nA,O1,1,2,22:00,06:00\nA,O2,1,4,,\nB,O1,1,1,,9:00"
    _, plan, _ = both(runs_folder(tmp_path, text))
    assert [(str(run.start), str(run.end), run.day) for run in plan.runs] == [
        ("day 2 22:00", "day 3 06:00", None),
        ("None", "None", 4),
        ("day 1", "day 1 09:00", None),
    ]


def test_downtime_by_the_clock(tmp_path):
    text = "machine,day,hours,start,end\nA,1,2,,\nA,,,2026-03-02 08:00,day 2 10:00"
    (tmp_path / "down.csv").write_text(text)
    by_day, by_clock = load_downtime(tmp_path / "down.csv", plant())
    assert (by_day.hours, by_clock.start.seconds, by_clock.end) == (2, 28_800, Moment(2, 36_000))


@pytest.mark.parametrize(
    ("text", "family"), [("Yes", True), ("1", True), ("no", False), ("", False)]
)
def test_yes_and_no(tmp_path, text, family):
    assert read(folder(tmp_path, molds=f"mold,family\nK,{text}"))[0].molds[0].family is family


def test_an_efficiency_is_a_share_or_a_percentage(tmp_path):
    machines = "machine,hours_per_day,efficiency\nA,24,85%\nB,16,"
    found, *_ = read(folder(tmp_path, machines=machines + "0.85"))
    assert {row.efficiency for row in found.machines} == {Fraction(17, 20)}
    assert "write 85% or 8500%" in refusal(folder(tmp_path, machines=machines + "85"))


def test_a_row_that_is_repeated_word_for_word_is_read_once(tmp_path):
    found, _, [notice] = read(folder(tmp_path, calendar="machine,day,hours\nA,2,8\nA,2,8"))
    assert len(found.calendar) == 1
    assert "row 3: repeats row 2, and is read once" in notice


@pytest.mark.parametrize(
    "tables",
    [
        {"calendar": "machine,day,hours\nA,2,8\nA,2,9"},
        {"fulfillment": "order,day,quantity\nO1,1,600\nO1,1,600"},
        {"products": "product,initial_stock\nred,5\nred,5\nblue,"},
    ],
)
def test_a_repeat_that_could_mean_more_is_refused(tmp_path, tables):
    assert "repeats the" in refusal(folder(tmp_path, **tables))


def test_a_refused_cell_is_one_problem(tmp_path):
    assert len(problems(folder(tmp_path, machines="machine,hours_per_day\nA,x\nB,16"))) == 1
    with pytest.raises(InputError, match="did you mean 'red'") as refused:
        both(runs_folder(tmp_path / "other", "machine,product,quantity\nA,redd,1"))
    assert len(refused.value.problems) == 1
