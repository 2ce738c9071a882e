"""Every verdict says what it assumed, and `--strict` takes none of it."""

import json
from xml.etree import ElementTree

import openpyxl
import pytest

import refinecheck
from tests.files.support import json_files
from tests.support import FIXTURES, cli, rows

CASES = FIXTURES / "sheets"
DOWNTIME = CASES / "downtime-sheet.xlsx"


def audited(*arguments):
    outcome = cli("audit", *arguments, "--json")
    summary = json.loads(outcome.out)
    return summary["verdict"], [one["kind"] for one in summary["assumptions"]]


def quietly(load, *arguments, **options):
    return load(*arguments, notify=lambda _: None, **options)


@pytest.mark.parametrize(
    ("name", "verdict", "kinds"),
    [
        ("setup-heading.xlsx", "invalid", ["heading"]),
        ("changeover-on-molds", "infeasible", []),
        ("downtime-sheet.xlsx", "executable", ["downtime-not-applied"]),
        ("copies-not-stated.xlsx", "executable", ["copies-not-stated"]),
    ],
)
def test_the_verdict_and_what_it_assumed(name, verdict, kinds):
    assert audited(CASES / name) == (verdict, kinds)
    assert (cli("audit", CASES / name, "--strict").code == 2) == bool(kinds)


def test_hours_by_day_are_refused_until_they_are_lost_or_ignored():
    path = CASES / "maintenance-sheet.xlsx"
    outcome = cli("audit", path)
    assert (outcome.code, "hours lost or hours left" in outcome.err) == (2, True)
    assert audited(path, "--downtime", path, "--strict") == ("infeasible", [])
    assert audited(path, "--ignore", "maintenance", "--strict") == ("executable", [])
    assert "Left out, as asked: 'Maintenance'." in cli("audit", path, "--ignore", "Maintenance").out


def test_a_machine_beside_a_delivery_is_not_dropped():
    path = CASES / "machine-in-fulfillment.xlsx"
    assert cli("audit", path).code == 2
    assert audited(path, "--ignore", "machine")[0] == "executable"


def test_downtime_that_is_applied_is_no_assumption():
    assert audited(DOWNTIME, "--downtime", DOWNTIME, "--strict") == ("infeasible", [])


def test_every_report_shows_an_unapplied_limit_beside_the_verdict(tmp_path):
    page, book, junit = (tmp_path / name for name in ("a.html", "a.xlsx", "a.xml"))
    outcome = cli("audit", DOWNTIME, "--report", page, "--report", book, "--junit", junit)
    assert outcome.out.splitlines()[1].startswith("Not applied: Table 'downtime'")
    assert "Not applied" in page.read_text(encoding="utf-8").partition("Do first")[0]
    cells = [row[0].value or "" for row in openpyxl.load_workbook(book).worksheets[0].iter_rows()]
    assert any(cell.startswith("Not applied") for cell in cells[:4])
    names = [one.get("name") for one in ElementTree.parse(junit).iter("property")]
    assert "assumption.downtime-not-applied" in names


def test_a_failure_names_first_what_could_explain_it(tmp_path):
    book = openpyxl.load_workbook(CASES / "setup-heading.xlsx")
    book["machines"]["D1"], book["orders"]["C1"] = "Setup", "Qty"
    book.save(path := tmp_path / "plan.xlsx")
    outcome = cli("audit", path, "--junit", tmp_path / "a.xml")
    assert outcome.out.splitlines()[1].startswith("This may be why: Column 'Setup'")
    assert audited(path) == ("invalid", ["unit", "heading"])
    failure = next(ElementTree.parse(tmp_path / "a.xml").iter("failure"))
    assert failure.get("message").startswith("This may be why")


def test_assumptions_reach_an_audit_from_python():
    instance = quietly(refinecheck.load_instance, DOWNTIME)
    envelope = quietly(refinecheck.load_envelope, DOWNTIME, instance)
    [assumption] = refinecheck.audit(instance.model_copy(), envelope).assumptions
    assert assumption.place[:2] == ("downtime-sheet.xlsx", "downtime")
    with pytest.raises(refinecheck.InputError, match="--strict"):
        refinecheck.audit(instance, envelope, strict=True)
    with pytest.raises(refinecheck.InputError, match="--strict"):
        refinecheck.load_instance(DOWNTIME, strict=True)
    assert refinecheck.load_instance(DOWNTIME, strict=True, ignore=["downtime"]) == instance
    options = refinecheck.Options(downtime=quietly(refinecheck.load_downtime, DOWNTIME, instance))
    result = refinecheck.audit(instance, envelope, options, strict=True)
    assert (result.verdict, "ignored" in result.summary()) == ("infeasible", False)


@pytest.mark.parametrize("name", ["starter.xlsx", "starter.json", "starter"])
@pytest.mark.parametrize("kind", [[], ["--runs"]])
def test_the_template_assumes_nothing(tmp_path, name, kind):
    cli("template", tmp_path / name, *kind)
    assert cli("audit", tmp_path / name, "--strict").code == 0


@pytest.mark.parametrize("command", ["plan", "repair", "convert", "compare", "gaps"])
def test_every_command_that_reads_a_plant_is_strict_on_request(tmp_path, command):
    out = [tmp_path / "out"] if command == "convert" else ["--out", tmp_path / "out"]
    outcome = cli(command, DOWNTIME, *out, "--strict")
    assert (outcome.code, "--strict allows no assumption" in outcome.err) == (2, True)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({"molds": rows("mold Rüstzeit", ("K", 2))}, "Rüstzeit"),
        ({"molds": rows("mold machine", ("K", "A"))}, "machine"),
        ({"service": rows("press date hours", ("A", 1, 2)), "calendar": []}, "service"),
    ],
)
def test_json_too_has_no_limit_ignored(tmp_path, changes, name):
    paths = json_files(tmp_path, changes)
    assert f"--ignore {name}" in cli("audit", *paths).err
    own = f"molds.{name}" if name == "machine" else name
    assert audited(*paths, "--ignore", own)[0] == "executable"
