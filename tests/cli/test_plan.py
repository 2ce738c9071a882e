import pytest

from refinecheck import load_instance, save
from refinecheck.research.generator import generate
from tests.planning.plants import AMPLE, orders, shop
from tests.support import cli, rows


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


def test_generate_writes_the_instance_into_the_folder(tmp_path):
    ran = cli("generate", "--seed", 4, "--load", 1.2, "--tightness", 2, "--out", tmp_path / "plant")
    assert (ran.code, "synthetic" in ran.out) == (0, True)
    assert load_instance(tmp_path / "plant/instance.json") == generate(4, load=1.2, tightness=2)
