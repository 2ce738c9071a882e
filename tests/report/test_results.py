"""Results as tables, as files and in a notebook."""

import html
import pickle
import re
import shutil
from datetime import date, datetime
from xml.etree import ElementTree

import pytest

import refinecheck
from tests.support import FIXTURES

SHORT = FIXTURES / "runs" / "one-setter-short.json"
PRESSES = FIXTURES / "two-presses"


def loaded(path, plan=None):
    instance = refinecheck.load_instance(path, notify=print)
    return instance, refinecheck.load_envelope(plan or path, instance, notify=lambda _: None)


@pytest.fixture(scope="module")
def results():
    days = loaded(PRESSES / "instance.json", PRESSES / "envelope.json")
    return {
        "days": refinecheck.audit(*days),
        "runs": refinecheck.audit(SHORT),
        "plan": refinecheck.plan(days[0], time_limit=1),
        "repair": refinecheck.repair(*loaded(SHORT), time_limit=2),
        "margins": refinecheck.margins(*days),
        "no margins": refinecheck.margins(*loaded(SHORT)),
        "gate": refinecheck.survives(*days, machines=1, hours=24),
    }


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_every_table_is_plain_and_makes_a_frame(results, library):
    frame = pytest.importorskip(library).DataFrame
    plain = (str, int, float, bool, date, datetime, list, type(None))
    for result in results.values():
        for rows in result.tables().values():
            assert len(frame(rows)) == len(rows)
            assert len({tuple(row) for row in rows}) <= 1
            assert all(type(value) in plain for row in rows for value in row.values())


def test_tables_have_dates_beside_days(results):
    tables = results["runs"].tables()
    [late] = tables["late_orders"]
    assert (late["due"], late["due_date"]) == (1, date(2026, 3, 2))
    assert (late["finish"], late["finish_date"]) == (2, date(2026, 3, 3))
    assert not tables["timetable"]
    assert min(row["changeover_start"] for row in tables["forecast"]) == datetime(2026, 3, 2)
    assert "date" not in results["days"].tables()["allocations"][0]


def test_every_result_writes_both_reports_and_shows_its_page_in_a_sandbox(results, tmp_path):
    for result in results.values():
        assert result.write_report(tmp_path / "r.xlsx") == []
        result.write_report(str(tmp_path / "r.html"))
        frame = re.fullmatch(
            r'<iframe sandbox="allow-scripts" [^<>]*srcdoc="([^"<>]*)"[^<>]*></iframe>',
            result._repr_html_(),
        )
        page = html.unescape(frame[1]).replace('<base href="about:srcdoc">', "")
        assert page == (tmp_path / "r.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(("name", "fails"), [("days", False), ("runs", True), ("gate", True)])
def test_junit_fails_where_the_result_does(results, tmp_path, name, fails):
    results[name].write_junit(tmp_path / "junit.xml")
    assert (ElementTree.parse(tmp_path / "junit.xml").getroot().get("failures") != "0") == fails


def test_no_result_is_written_over_its_input(tmp_path):
    path = shutil.copy(SHORT, tmp_path / "plan.json")
    repaired = refinecheck.repair(*loaded(path), time_limit=2)
    for write in (refinecheck.audit(path).write_junit, repaired.write_plan):
        with pytest.raises(refinecheck.InputError, match="overwrite the input"):
            write(path)
    assert path.read_bytes() == SHORT.read_bytes()


def test_a_report_names_the_files_unless_the_plan_was_changed_since():
    instance, plan = loaded(PRESSES / "instance.json", PRESSES / "envelope.json")
    instance, plan = pickle.loads(pickle.dumps((instance, plan)))
    assert "instance.json and envelope.json" in refinecheck.audit(instance, plan)._repr_html_()
    changed = plan.model_copy(update={"fulfillment": plan.fulfillment[1:]})
    assert "envelope.json" not in refinecheck.audit(instance, changed)._repr_html_()
