"""The larger sample plants, with the results that their README publishes."""

import json
from collections import Counter

import pytest

from tests.support import SHARED, cli, needs_shared

pytestmark = needs_shared
PLANTED, SHOP = SHARED / "planted", SHARED / "public" / "optimoldiq"


def audited(tmp_path, instance, envelope, *options):
    """The terminal output, summary and day statuses of an audit whose bundle verifies."""
    bundle = tmp_path / "bundle"
    ran = cli("audit", instance, envelope, "--out", bundle, "--time-limit", 600, *options)
    assert cli("verify", bundle, "--instance", instance, "--envelope", envelope).code == 0
    summary = json.loads((bundle / "summary.json").read_text(encoding="utf-8"))
    return ran.out, summary, Counter(day["status"] for day in summary["days"])


def test_the_planted_plan_is_executable_as_it_stands(tmp_path):
    _, summary, days = audited(tmp_path, PLANTED / "instance.json", PLANTED / "envelope.json")
    assert (summary["verdict"], summary["snapped"], days) == ("executable", 0, {"greedy": 237})


def test_it_fails_with_both_accessory_machines_down(tmp_path):
    lost = [f"CNC-0{number},{day},24" for number in (1, 2) for day in range(1, 241)]
    (tmp_path / "down.csv").write_text("\n".join(["machine,day,hours", *lost]))
    files = PLANTED / "instance.json", PLANTED / "envelope.json"
    _, summary, days = audited(tmp_path, *files, "--downtime", tmp_path / "down.csv")
    assert (summary["verdict"], days) == ("infeasible", {"infeasible": 228, "greedy": 9})


@pytest.mark.parametrize(
    ("tolerance", "verdict", "rules"), [("0.01", "executable", 0), ("0", "invalid", 7)]
)
def test_a_solvers_raw_output_passes_only_when_snapped(tmp_path, tolerance, verdict, rules):
    files = PLANTED / "instance.json", PLANTED / "raw-solver-envelope.json"
    _, summary, _ = audited(tmp_path, *files, "--tolerance", tolerance)
    assert (summary["verdict"], len({v["rule"] for v in summary["violations"]})) == (verdict, rules)


def test_a_real_shops_history_breaks_four_rules_and_fits_on_two_screens(tmp_path):
    out, summary, days = audited(tmp_path, SHOP / "instance.json", SHOP / "history-envelope.json")
    broken = Counter(violation["rule"] for violation in summary["violations"])
    assert set(broken) == {"capacity", "one-mold", "window", "mold-copies"}
    assert (broken["one-mold"], broken["window"], days) == (
        75,
        94,
        {"greedy": 10, "infeasible": 65},
    )
    assert sum(len(line) // 80 + 1 for line in out.splitlines()) <= 2 * 24
