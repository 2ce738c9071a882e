import json

import highspy
import pytest

from refinecheck import load_envelope, load_instance, save
from refinecheck.research.generator import generate
from tests.planning.conftest import brief_search as brief_search
from tests.planning.plants import AMPLE, orders, shop
from tests.support import FIXTURES, cli, rows


@pytest.fixture
def source(tmp_path):
    path = tmp_path / "instance.json"
    save(path, shop(orders=orders(("O1", "red", 10, 1, 1), ("O\x1b2", "blue", 20, 1, 3))))
    return path


@pytest.mark.parametrize("name", ["envelope.json", "envelope.xlsx", "tables"])
def test_the_written_plan_passes_an_audit_with_no_tolerance(source, name):
    out = source.parent / name
    assert cli("plan", source, "--out", out).code == 0
    assert cli("audit", source, out, "--tolerance", "0", "--whole-units").code == 0


def test_it_reports_the_figures_and_each_short_order(source):
    ran = cli("plan", source, "--out", source.parent / "out.json", "--time-limit", AMPLE)
    assert [" ".join(line.split()) for line in ran.out.splitlines()[1:14]] == [
        "Goal: the most profit, then the least lateness, then the fewest changeovers.",
        "Found by: construction.",
        "",
        "Profit 144",
        "Upper bound 145",
        "Gap 0.69%",
        "On-time orders 1 of 2",
        "Changeovers 1",
        "Outsourced units 2",
        "Unmet units 0",
        "",
        "Outsourced or unmet: 1 order",
        "O\\x1b2, due day 3: 2 of 20 outsourced (beaten by other work)",
    ]


def test_it_writes_a_report(source):
    report = source.parent / "report.html"
    out = source.parent / "out.json"
    assert cli("plan", source, "--out", out, "--report", report, "--time-limit", AMPLE).code == 0
    page = report.read_text(encoding="utf-8")
    assert "No plan earns more than 145" in page
    assert "2 of 20 outsourced (beaten by other work)" in page


@pytest.mark.parametrize(
    "arguments",
    [
        ["--out", "instance.json"],
        ["--out", "out.csv"],
        [],
        ["--export-model", "model.txt"],
        ["--out", "out.json", "--margin", "-1"],
        ["--out", "out.json", "--margin", "lots"],
        ["--out", "out.xlsx", "--report", "out.xlsx"],
        ["--out", "out.json", "--window", "2", "--step", "3"],
        ["--out", "out.json", "--time-limit", "nan"],
    ],
)
def test_bad_usage_exits_2_and_writes_nothing(source, arguments, monkeypatch):
    monkeypatch.chdir(source.parent)
    before = source.read_bytes()
    assert cli("plan", source, *arguments).code == 2
    assert (list(source.parent.iterdir()), source.read_bytes()) == ([source], before)


def test_a_plant_with_no_valid_plan_exits_1_and_writes_nothing(source):
    machines = rows("machine hours_per_day changeover_hours initial_mold", ("A", 1, 2, "R"))
    save(source, shop(machines=machines, molds=rows("mold copies", ("R", 0), ("B", 1))))
    ran = cli("plan", source, "--out", source.parent / "out.json")
    assert (ran.code, list(source.parent.iterdir())) == (1, [source])
    assert ran.out.startswith("NO PLAN: machine A starts with mold R, which has 0 copies")


def planned(name, tmp_path, *flags):
    source, out = FIXTURES / "search" / name, tmp_path / "out.json"
    ran = cli("plan", source, "--out", out, "--time-limit", AMPLE, *flags)
    assert ran.code == cli("audit", source, out, "--tolerance", "0", *flags).code == 0
    return " ".join(ran.out.split()), load_envelope(out, load_instance(source))


def test_a_lot_a_day_meets_every_order(tmp_path, brief_search):
    assert "On-time orders 90 of 90" in planned("one-lot-a-day.json", tmp_path)[0]


def test_odd_quantities_leave_no_dust(tmp_path):
    _, envelope = planned("dust", tmp_path)
    assert not envelope.shortfall
    assert min(row.quantity for row in (*envelope.fulfillment, *envelope.production)) >= 1
    assert sum(row.quantity.denominator > 1 for row in envelope.fulfillment) == 3  # one an order


def test_an_overdue_order_is_called_so_and_is_made_if_it_may_be_late(tmp_path):
    said, _ = planned("overdue", tmp_path)
    assert "all 4,000 unmet (overdue before the plan begins)" in said
    said, envelope = planned("overdue", tmp_path, "--allow-late")
    assert "due Tue 2026-06-30: 4,000 of 4,000 late, until Wed 2026-07-08 (8 days)" in said
    assert not envelope.shortfall


def test_a_changeover_longer_than_any_day_is_named(tmp_path):
    assert (
        "changeover to its mold is longer than any day" in planned("long-changeover", tmp_path)[0]
    )


def test_without_prices_the_goal_is_named_and_no_profit_is_shown(source):
    wanted = rows("order product quantity due", ("O1", "red", 35, 3))
    save(source, shop(products=rows("product", ("red",), ("blue",)), orders=wanted))
    said = " ".join(cli("plan", source, "--out", source.parent / "out.json").out.split())
    assert "Goal: the fewest units lost (no prices are given)" in said
    assert "Units delivered 30" in said
    assert "Profit" not in said


def test_what_was_assumed_stands_beside_the_verdict(source):
    data = json.loads(source.read_text(encoding="utf-8"))
    data["orders"][0]["customer"] = "Acme"
    source.write_text(json.dumps(data), encoding="utf-8")
    assert "customer" in cli("plan", source, "--out", source.parent / "out.json").out


def test_the_timetable_is_a_run_list_that_audits_in_its_turn(source):
    runs = source.parent / "runs.xlsx"
    assert cli("plan", source, "--out", source.parent / "out.json", "--timetable", runs).code == 0
    assert cli("audit", source, runs).code == 0


def test_a_margin_passes_the_gate_that_the_plain_plan_fails(source):
    out, gate = source.parent / "out.json", ("--any", 1, "--hours", 1.5)
    for flags, code in (((), 1), (("--margin", 1.5), 0)):
        assert cli("plan", source, "--out", out, *flags).code == 0
        assert cli("margins", source, out, *gate).code == code


@pytest.mark.parametrize("name", ["model.lp", "model.mps"])
def test_another_solver_finds_the_same_profit_in_the_exported_model(source, name):
    assert cli("plan", source, "--export-model", source.parent / name).code == 0
    solver = highspy.Highs()
    solver.silent()
    solver.readModel(str(source.parent / name))
    solver.run()
    assert solver.getObjectiveValue() == pytest.approx(144)


def test_generate_writes_the_instance_into_the_folder(tmp_path):
    ran = cli("generate", "--seed", 4, "--load", 1.2, "--tightness", 2, "--out", tmp_path / "plant")
    assert (ran.code, "synthetic" in ran.out) == (0, True)
    assert load_instance(tmp_path / "plant/instance.json") == generate(4, load=1.2, tightness=2)
