"""What a planner reads is in dates, and says when an idle machine holds the mold."""

import json
import re

import refinecheck
from refinecheck import Instance, RunList
from refinecheck.report.terminal.audit_lines import audit_lines
from refinecheck.report.terminal.repair_lines import repair_lines
from tests.support import FIXTURES

PRESSES = FIXTURES / "two-presses"


def test_no_day_is_named_by_its_number_where_it_has_a_date(tmp_path):
    plant = json.loads((PRESSES / "instance.json").read_text()) | {"start_date": "2026-03-02"}
    instance = Instance.model_validate(plant)
    plan = refinecheck.load_envelope(PRESSES / "envelope.json", instance)
    options = refinecheck.Options(downtime=[{"machine": m, "day": 1, "hours": 9} for m in "AB"])
    audited, repaired = (
        job(instance, plan, options) for job in (refinecheck.audit, refinecheck.repair)
    )
    audited.write_junit(tmp_path / "junit.xml")
    texts = [
        "\n".join(line[0] for line in lines)
        for lines in (audit_lines(audited), repair_lines(repaired))
    ]
    page = re.sub(r"(?s)<(script|style).*?</\1>|<[^>]*>", " ", _page(audited, tmp_path))
    for text in (*texts, page, (tmp_path / "junit.xml").read_text()):
        assert "Mon 2026-03-02" in text
        assert not re.findall(r"(?i).{0,30}\bdays? \d.{0,20}", text)
    assert audited.summary()["days"][0]["day"] == 1


def _page(result, folder):
    result.write_report(folder / "report.html")
    return (folder / "report.html").read_text(encoding="utf-8")


def test_a_failure_from_a_mold_on_an_idle_machine_says_so_and_the_remedy_works():
    machine = {"hours_per_day": 24, "changeover_hours": 1}
    instance = Instance(
        horizon=3,
        machines=[machine | {"machine": "A", "initial_mold": "M"}, machine | {"machine": "B"}],
        molds=[{"mold": "M", "copies": 1, "cycle_seconds": 36}],
        products=[{"product": "cap"}],
        machine_molds=[{"machine": name, "mold": "M"} for name in "AB"],
        product_molds=[{"product": "cap", "mold": "M"}],
        orders=[],
    )
    run = {"product": "cap", "quantity": 100}
    early = run | {"machine": "B", "day": 1, "changeover_hours": 1}
    late = run | {"machine": "A", "day": 3}
    result = refinecheck.audit(instance, RunList(runs=[early, late]), strict=True)
    assert result.verdict == "infeasible"
    first = result.assumptions[0]
    assert (
        first.message
        == "Mold M is taken to stay on A while that stands idle for 48 h before run 2."
    )
    assert "give run 2 changeover_hours" in first.remedy
    freed = refinecheck.audit(instance, RunList(runs=[early, late | {"changeover_hours": 1}]))
    assert (freed.verdict, freed.assumptions) == ("executable", ())
