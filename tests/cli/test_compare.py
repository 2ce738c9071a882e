"""`refinecheck compare`, end to end on tiny plants."""

import json
import shutil
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from refinecheck import plan, save
from refinecheck.research.compare import experiment, schemes
from refinecheck.research.compare.schemes import SCHEMES
from tests.research.compare.plants import plant
from tests.research.support import local_cluster, table
from tests.support import TWO_PRESSES, cli, document, instance, rows

INSTANCE = TWO_PRESSES / "instance.json"


def written(tmp_path, **changes):
    path = tmp_path / "plant.json"
    path.write_text(json.dumps(document("instance", **changes)))
    return path


@pytest.fixture(scope="module")
def two_presses(tmp_path_factory):
    out = tmp_path_factory.mktemp("compare")
    return cli("compare", INSTANCE, "--out", out), out


def test_results_have_a_row_for_each_scheme_and_perturbation(two_presses):
    ran, out = two_presses
    results = table(out / "results.csv")
    keys = [(r["scheme"], float(r["demand_scale"]), float(r["changeover_scale"])) for r in results]
    scales = (0.8, 1, 1.2)
    assert ran.code == 0
    assert keys == [(scheme, d, c) for d in scales for c in scales for scheme in SCHEMES]
    assert {row["otd"] for row in results} == {"1"}
    assert [row["profit"] for row in results[2::27]] == ["3840", "4800", "5760"]
    assert (results[0]["cor"], results[0]["sync_acc"], results[1]["cor"]) == ("", "", "0")
    assert len(table(out / "by_group.csv")) == len(table(out / "by_machine.csv")) == 2 * 81
    assert [line.split()[0] for line in ran.out.splitlines()[3:12]] == list(SCHEMES)


def test_the_page_holds_each_figure_that_is_saved_beside_it(two_presses):
    page = (two_presses[1] / "index.html").read_text(encoding="utf-8")
    figures = {path.stem: path for path in (two_presses[1] / "figures").iterdir()}
    wanted = (
        "nominal-otd otd-by-demand otd-by-changeover load-sigma changeovers ablation cost-shares"
    )
    assert {*wanted.split(), *(f"gantt-{scheme.lower()}" for scheme in SCHEMES)} <= set(figures)
    for path in figures.values():
        assert ElementTree.parse(path).getroot().tag.endswith("svg")
        assert path.read_text(encoding="utf-8") in page


def test_the_results_say_what_made_each_plan(two_presses, tmp_path):
    def origins(out):
        return [(r["scheme"], r["planned_by"], r["windows"]) for r in table(out / "results.csv")]

    assert origins(two_presses[1])[5:9] == [
        ("NoPlan", "no plan", ""),
        ("A-MILP", "group MILP", ""),
        ("B-dispatch", "group MILP", ""),
        ("NoPlan-buy", "no plan", ""),
    ]
    choices = ("--formulation", "literal", "--envelope", TWO_PRESSES / "envelope.json")
    assert cli("compare", INSTANCE, "--out", tmp_path, *choices).code == 0
    literal = [("C", "Algorithm 1", "1 optimal")] * 4
    assert origins(tmp_path)[2::9] == [*literal, ("C", "given envelope", ""), *literal]


def test_an_envelope_that_cannot_run_is_no_scheme(tmp_path):
    (tmp_path / "e.json").write_text(json.dumps(document("envelope", installed=[])))
    ran = cli("compare", INSTANCE, "--out", tmp_path / "out", "--envelope", tmp_path / "e.json")
    assert ran.code == 1 and "the given envelope is invalid" in ran.out


def test_local_processes_give_the_same_rows(two_presses, tmp_path):
    assert cli("compare", INSTANCE, "--out", tmp_path, "--jobs", 2).code == 0
    for name in ("results.csv", "timetables.csv"):
        assert table(tmp_path / name) == table(two_presses[1] / name)


def test_a_local_cluster_gives_the_same_rows(two_presses, tmp_path):
    with local_cluster(tmp_path) as cluster:
        ran = cli("compare", INSTANCE, "--out", tmp_path, "--cluster", cluster.scheduler_address)
    assert ran.code == 0
    assert table(tmp_path / "results.csv") == table(two_presses[1] / "results.csv")


def test_an_interrupted_run_keeps_its_whole_plans_and_resumes(two_presses, tmp_path, monkeypatch):
    calls = []

    def fourth_is_cut_short(*arguments, **options):
        calls.append(options)
        return replace(plan(*arguments, **options), interrupted=len(calls) == 4)

    monkeypatch.setattr(experiment, "plan", fourth_is_cut_short)
    assert cli("compare", INSTANCE, "--out", tmp_path).code == 130
    assert not (tmp_path / "results.csv").exists()
    assert cli("compare", INSTANCE, "--out", tmp_path).code == 0
    assert len(calls) == 4 + 6
    assert table(tmp_path / "results.csv") == table(two_presses[1] / "results.csv")


def test_other_piece_rates_are_not_served_from_an_earlier_run(two_presses, tmp_path):
    out = shutil.copytree(two_presses[1], tmp_path / "out")
    assert cli("compare", INSTANCE, "--out", out, "--piece-rates", "1, 1, 1").code == 0
    assert {row["labor_cost"] for row in table(out / "results.csv")} == {"1920", "2400", "2880"}


def test_a_schedule_that_fails_the_check_is_our_fault(tmp_path, monkeypatch):
    def twice(floor, refined):
        return replace(refined, runs=refined.runs * 2)

    monkeypatch.setattr(schemes, "machine_level", twice)
    ran = cli("compare", INSTANCE, "--out", tmp_path)
    assert (ran.code, "scheme B fails its check" in ran.err) == (4, True)
    assert not (tmp_path / "results.csv").exists()


@pytest.mark.parametrize(
    ("changes", "otd", "in_house"),
    [
        ({"orders": []}, {""}, ""),
        ({"rates": []}, {"1"}, "0"),
        ({"material_lead_days": 5}, {"1"}, "0"),
        ({"machines": rows("machine hours_per_day", ("A", 0), ("B", 0))}, {"1", "0"}, "0"),
    ],
)
def test_a_plant_that_makes_nothing(tmp_path, changes, otd, in_house):
    assert cli("compare", written(tmp_path, **changes), "--out", tmp_path / "out").code == 0
    results = table(tmp_path / "out" / "results.csv")
    assert {row["in_house_otd"] for row in results} == {in_house}
    assert {row["otd"] for row in results} == otd


def test_names_stay_text_and_a_long_plant_with_parts_gets_every_figure(tmp_path):
    group = "=<script>&"
    shop = plant(
        ("R", "red", 900, 15, 16),
        horizon=30,
        machines_with={"M": {"group": group}},
        products_with={"red": {"accessory": "ring"}},
    )
    save(tmp_path / "plant.json", instance=shop.instance)
    assert cli("compare", tmp_path / "plant.json", "--out", tmp_path, "--time-limit", 1).code == 0
    page = (tmp_path / "index.html").read_text(encoding="utf-8")
    assert "<script>" not in page
    assert "=&lt;script&gt;&amp;" in page
    assert 'id="nominal-landscape"' in page
    assert 'id="gantt-b-dispatch-close-up"' in page
    assert {row["group"] for row in table(tmp_path / "by_group.csv")} == {"'" + group}


def test_no_figure_of_an_earlier_plant_is_left_among_the_new_ones(two_presses, tmp_path):
    out = tmp_path / "out"
    assert cli("compare", written(tmp_path, horizon=30), "--out", out).code == 0
    assert (out / "figures" / "gantt-b-dispatch-close-up.svg").exists()
    (out / "figures" / "mine.svg").write_text("mine")
    assert cli("compare", INSTANCE, "--out", out).code == 0
    used, fresh = ({p.name for p in (one / "figures").iterdir()} for one in (out, two_presses[1]))
    assert used == fresh | {"mine.svg"}


@pytest.mark.parametrize("rates", ["0.1,0.2", "0.1,x,0.3", "-1,0,0", "0,10,0,12,0,15"])
def test_bad_piece_rates_are_refused(tmp_path, rates):
    ran = cli("compare", INSTANCE, "--out", tmp_path, f"--piece-rates={rates}")
    assert (ran.code, f"--piece-rates, value '{rates}'" in ran.err) == (2, True)


def test_missing_money_is_refused(tmp_path):
    source = written(tmp_path, products=rows("product", ("red",), ("blue",)))
    ran = cli("compare", source, "--out", tmp_path / "out")
    assert (ran.code, "column unit_cost" in ran.err) == (2, True)


def test_the_output_goes_neither_into_a_file_nor_among_the_inputs_tables(tmp_path):
    save(tmp_path / "plant", instance=instance())
    assert cli("compare", INSTANCE, "--out", written(tmp_path)).code == 2
    assert cli("compare", tmp_path / "plant", "--out", tmp_path / "plant").code == 2
    assert not (tmp_path / "plant" / "results.csv").exists()


def test_a_plant_with_no_valid_plan_exits_1(tmp_path):
    machine = {"hours_per_day": 1, "changeover_hours": 5, "initial_mold": "K"}
    machines = [{"machine": name, **machine} for name in "AB"]
    source = written(tmp_path, machines=machines, molds=rows("mold copies", ("K", 1)))
    ran = cli("compare", source, "--out", tmp_path / "out")
    assert (ran.code, ran.out.startswith("NO PLAN: with demand × 0.8")) == (1, True)
