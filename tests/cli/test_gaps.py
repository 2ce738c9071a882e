import json
from collections import Counter

import pytest

import refinecheck
from refinecheck.research.gaps import generated_census
from tests.research.support import table
from tests.support import TWO_PRESSES, cli, document, envelope, instance, rows

PLAN = (TWO_PRESSES / "instance.json", TWO_PRESSES / "envelope.json")
SMALL = ("--days", 55, "--seed", 4, "--condition", "downtime", "--condition", "pool")
TINY = ("--days", 2, "--condition", "none")


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {p.relative_to(folder): p.read_bytes() for p in files if ".progress" not in p.parts}


def replayed(tmp_path, plant, plan, *more):
    refinecheck.save(tmp_path / "plant.json", plant)
    refinecheck.save(tmp_path / "plan.json", envelope=plan)
    files = (tmp_path / "plant.json", tmp_path / "plan.json")
    return cli("gaps", *files, "--days", 12, "--out", tmp_path / "out", *more)


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    out = tmp_path_factory.mktemp("census")
    ran = cli("gaps", *SMALL, "--out", out)
    assert ran.code == 0, ran.err
    assert "55 days of a synthetic shop (seed 4), each under 2 conditions" in ran.out
    return out


def test_the_tables_add_up(small):
    days = table(small / "days.csv")
    assert Counter(day["condition"] for day in days) == {"downtime": 55, "pool": 55}
    for row in table(small / "rates.csv"):
        own = [day for day in days if day["condition"] == row["condition"]]
        own = [day for day in own if day.get(row["factor"], "") == row["level"]]
        hits = [float(day["stranded_paper"]) for day in own if day["class"] == row["class"]]
        assert (int(row["days"]), int(row["count"])) == (len(own), len(hits))
        assert float(row["low"]) <= len(hits) / len(own) <= float(row["high"])
        assert float(row["units_stranded"]) == pytest.approx(sum(hits), abs=0.001)
    for row in table(small / "policies.csv"):
        gaps = [d for d in days if (d["condition"], d["class"]) == (row["condition"], "gap")]
        closed = sum(day[f"stranded_{row['policy']}"] == "0" for day in gaps)
        assert (int(row["gaps"]), int(row["closed"])) == (len(gaps), closed)


@pytest.mark.parametrize("condition", ["downtime", "pool"])
def test_counterexamples_are_small_bundles_that_verify(small, condition):
    bundle = small / "counterexamples" / condition
    assert cli("verify", bundle).code == 0
    plant, summary, options = (
        json.loads((bundle / f"{name}.json").read_text())
        for name in ("instance", "summary", "options")
    )
    assert (len(plant["machines"]), len(plant["orders"])) == (2, 2)
    assert (summary["verdict"], [day["status"] for day in summary["days"]]) == (
        "executable",
        ["exact"],
    )
    assert [name for name in ("downtime", "pool") if options[name]] == [condition]


def test_an_interrupted_census_resumes_in_other_processes_with_the_same_files(
    small, tmp_path, monkeypatch
):
    classify = generated_census._classify

    def first_batch_only(numbers, settings):
        if numbers[0] > 1:
            raise KeyboardInterrupt
        return classify(numbers, settings)

    with monkeypatch.context() as patch:
        patch.setattr(generated_census, "_classify", first_batch_only)
        assert cli("gaps", *SMALL, "--out", tmp_path).code == 130
    (kept,) = tmp_path.rglob("*.json")
    written = kept.stat().st_mtime_ns
    assert cli("gaps", *SMALL, "--out", tmp_path, "--jobs", 2).code == 0
    assert kept.stat().st_mtime_ns == written
    assert contents(tmp_path) == contents(small)


def test_another_census_replaces_the_last_and_keeps_other_files(tmp_path):
    used, fresh = tmp_path / "used", tmp_path / "fresh"
    assert cli("gaps", *PLAN, "--days", 20, "--out", used).code == 0
    mine = [used / "figures/mine.svg", used / "fragile-days.csv", used / "mine.csv"]
    for path in mine:
        path.write_text("mine")
    assert (used / "counterexamples/downtime").is_dir()
    for out in (used, fresh):
        assert cli("gaps", *TINY, "--out", out).code == 0
    assert contents(used) == contents(fresh) | {path.relative_to(used): b"mine" for path in mine}
    assert not (used / "counterexamples/downtime").exists()
    assert cli("gaps", *TINY, "--out", used).code == 0


@pytest.mark.parametrize("name", ["days.csv", "index.html", "figures", "counterexamples/pool/a"])
def test_someone_elses_file_is_never_overwritten(tmp_path, name):
    (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / name).write_text("mine")
    assert cli("gaps", *TINY, "--out", tmp_path).code == 2
    assert list(contents(tmp_path).values()) == [b"mine"]


def test_a_counterexample_is_not_replaced_while_it_is_the_input(small):
    bundle = small / "counterexamples" / "pool"
    ran = cli("gaps", bundle / "instance.json", bundle / "envelope.json", "--out", small)
    assert ran.code == 2 and "would overwrite the input" in ran.err


@pytest.mark.parametrize(
    "arguments",
    [("--days", 0), ("--condition", "poool"), ("--jobs", 0), ("--keep-molds",), ("absent.json",)],
)
def test_bad_usage_writes_nothing(tmp_path, arguments):
    assert cli("gaps", "--out", tmp_path / "out", *arguments).code == 2
    assert not (tmp_path / "out").exists()


def test_two_presses_under_breakdowns(tmp_path):
    ran = cli("gaps", *PLAN, "--days", 40, "--condition", "none", "--out", tmp_path)
    assert ran.code == 0 and "Most fragile machines under downtime" in ran.out
    days = table(tmp_path / "days.csv")
    assert Counter(day["machine"] for day in days) == {"A": 20, "B": 20}
    lost_on_a = [int(day["lost_hours"]) for day in days if day["machine"] == "A"]
    for day in days:
        # A alone has time for everything, and blue needs 12 of its 24 hours.
        lost = int(day["lost_hours"]) if day["machine"] == "A" else 0
        assert (day["class"] == "infeasible") == (lost > 12)
        assert (day["class"] == "gap") == (0 < lost <= 8)  # the rule puts red on A
    first, second = table(tmp_path / "fragile-machines.csv")
    assert (first["machine"], second["machine"], second["infeasible"]) == ("A", "B", "0")
    assert float(first["mean_units_lost"]) == sum(100 * max(0, h - 12) for h in lost_on_a) / 20
    assert cli("verify", tmp_path / "counterexamples" / "downtime").code == 0


def test_a_day_that_fails_anyway_blames_no_machine(tmp_path):
    ran = replayed(
        tmp_path, instance(calendar=rows("machine day hours", ("A", 1, 2), ("B", 1, 2))), envelope()
    )
    assert ran.code == 0 and "The plan is invalid" in ran.out
    assert "failing even without a breakdown: day 1" in ran.out
    assert table(tmp_path / "out" / "fragile-machines.csv") == []


def test_open_tables_are_pooled(tmp_path):
    ran = replayed(tmp_path, instance(), envelope(production=None, accessories=None))
    assert ran.code == 0 and "work is pooled under every condition" in ran.out
    classes = [day["class"] for day in table(tmp_path / "out" / "days.csv")]
    assert len(classes) == 24 and classes[:12] == classes[12:]


@pytest.mark.parametrize("stated", [True, False])
def test_accessories_are_work_too(tmp_path, stated):
    plant = instance(
        products=[{"product": "red", "accessory": "blue"}, {"product": "blue"}],
        orders=document("instance")["orders"][:1],
    )
    made = rows("product day produced", ("red", 1, 1200)) if stated else None
    plan = envelope(fulfillment=document("envelope")["fulfillment"][:1], accessories=made)
    ran = replayed(tmp_path, plant, plan, "--condition", "downtime", "--days", 30)
    assert ran.code == 0, ran.err
    days = table(tmp_path / "out" / "days.csv")
    assert {day["class"] for day in days} >= {"greedy", "gap", "infeasible"}
    for day in days:
        parts_have_no_time = day["machine"] == "A" and int(day["lost_hours"]) > 12
        assert (day["class"] == "infeasible") == parts_have_no_time
        if stated or not parts_have_no_time:
            assert (day["stranded_paper"] == "0") == (day["class"] == "greedy")
    assert ("lacks only parts may show no units stranded" in ran.out) != stated


def test_a_plan_without_work_is_bad_input(tmp_path):
    ran = replayed(tmp_path, instance(), envelope(fulfillment=[]))
    assert ran.code == 2 and "no day with work" in ran.err


def test_a_machines_name_stays_text(tmp_path):
    for name in ("instance", "envelope"):
        text = json.dumps(document(name)).replace('"A"', '"=<b>A"')
        (tmp_path / f"{name}.json").write_text(text)
    files = (tmp_path / "instance.json", tmp_path / "envelope.json")
    assert cli("gaps", *files, "--days", 20, "--out", tmp_path).code == 0
    page = (tmp_path / "index.html").read_text(encoding="utf-8")
    assert "=&lt;b&gt;A" in page and "<b>" not in page
    assert table(tmp_path / "fragile-machines.csv")[0]["machine"] == "'=<b>A"
