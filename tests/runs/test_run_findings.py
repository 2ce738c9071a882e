"""What a run list's audit says: who is late, why, and what would be enough."""

import json

import pytest

from refinecheck import Instance, Options, RunList, audit, verify
from refinecheck.auditing.runs import change_trials
from refinecheck.files.writing.json_text import json_text
from refinecheck.report.run_headlines import what_to_do
from tests.runs.small_shop import audited, order, run
from tests.runs.twin import small_list
from tests.support import FIXTURES, cli

RUNS = FIXTURES / "runs"


@pytest.fixture(autouse=True)
def unhurried(monkeypatch):
    """So that a slow machine tries the same changes."""
    monkeypatch.setattr(change_trials, "_MOST_SECONDS", 60)


def test_late_orders_come_first_then_the_chain_then_the_changes():
    lines = [line.strip() for line in cli("audit", RUNS / "one-setter-short.json").out.splitlines()]
    assert lines[0] == "INFEASIBLE: 1 order will be late: O2 by 1 day (400 units)."
    expected = [
        "O2 is due on Mon 2026-03-02 and complete on Tue 2026-03-03: 1 day late for 400 units.",
        "From Mon 2026-03-02 00:00, A needs 4 h to change to mold K, until 04:00.",
        "B waits for the setter until Mon 2026-03-02 04:00, and then needs 4 h to change to mold L"
        " and 20 h for run 2 (O2), until Tue 2026-03-03 04:00.",
        "One more setter.",
        "100 units fewer in run 1, with 100 of O1 left unmet.",  # B then goes first
    ]
    assert [line for line in lines if line in expected] == expected


def test_where_only_typed_times_slip_it_says_so_and_by_how_much():
    result = audited(
        run("A", "K", 10, order="O", end="day 1 08:00"), orders=[order("O", "cap", 1000, 1)]
    )
    assert result.summary()["message"] == (
        "No order will be late. Only the typed times slip: 1 run, by 2 h."
    )
    [finding] = result.findings
    assert (finding.kind, finding.machines) == ("infeasible", ("A",))
    assert finding.suggestions == (
        "let runs end up to 120 minutes late (--slip 120)",
        "end run 1 at day 1 10:00",
        "200 units fewer in run 1, with 200 of O left unmet",
    )


def test_work_past_the_horizon_is_not_called_a_slip():
    summary = audited(run("A", "K", 50)).summary()
    assert summary["message"] == "No order will be late, but 1 run cannot end within the horizon."
    assert {"kind": "longer-horizon", "text": "a horizon of 3 days"} in summary["suggestions"]


def test_the_chain_leads_to_the_late_order_though_a_typed_end_is_missed_first():
    result = audited(
        run("A", "K", 10, end="day 1 09:00"),
        run("B", "L", 20, order="O"),
        orders=[order("O", "lid", 2000, 1)],
        closures=[{"machine": "B", "start": "day 1 02:00", "end": "day 1 04:00"}],
        options={"downtime": [{"machine": "B", "start": "day 1 10:00", "end": "day 1 13:00"}]},
    )
    assert result.summary()["chain"] == [
        "From day 1 00:00, B needs 20 h for run 2 (O), until day 2 01:00. In between it is down"
        " for 3 h and is closed for 2 h.",
        "O is due by the end of day 1, and lacks 100 units of lid then.",
        "From day 1 00:00, A needs 10 h for run 1 (cap), until 10:00.",
        "Run 1 is to end by day 1 09:00, and misses that by 1 h.",
    ]
    assert result.findings[-1].suggestions == (
        "let orders be late and drop the typed ends (--allow-late --slip all)",
    )


def test_a_forecast_that_the_search_can_better_says_so():
    result = audited(
        run("A", "K", 4, end="day 1 08:00"),
        run("B", "L", 20, order="O"),
        orders=[order("O", "lid", 2000, 1)],
        **{machine: {"initial_mold": "R"} for machine in "AB"},
        changeover=4,
        setters=1,
    )
    assert result.summary()["chain"][-1].endswith("meets every deadline.")


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("one-mold", "another copy of mold K"),
        ("one-mold", "make O2 due 1 day later, on Tue 2026-03-03"),
        ("over-the-weekend", "cancel the closures that name A"),
        (
            "over-the-weekend",
            "2 h more on A: work from Wed 2026-03-04 06:00 to 16:00 (10 h in calendar)",
        ),
    ],
)
def test_changes_to_the_worked_examples(name, change):
    assert change in audit(RUNS / f"{name}.json").findings[-1].suggestions


def test_a_run_may_move_to_an_idle_machine():
    result = audited(run("A", "K", 30), run("A", "L", 30))
    assert "move run 2 to B, with mold L" in result.findings[-1].suggestions


def test_every_change_is_good_input_and_passes_when_it_is_read_again():
    kinds = set()
    for seed in range(60):
        plant, runs = small_list(seed)
        result = audit(Instance.model_validate(plant), RunList.model_validate(runs))
        assert bool(result.account.sentences) == (result.timetable is None)
        for kind, (_, *documents) in result.account.changes.enough:
            models = zip((Instance, RunList, Options), documents, strict=True)
            again = (model.model_validate(json.loads(json_text(one))) for model, one in models)
            assert audit(*again).verdict == "executable", (seed, kind)
            kinds.add(kind)
    assert kinds >= {"more-setters", "more-copies", "more-hours", "later-due", "fewer-units"}


def test_a_list_too_large_to_try_changes_on_says_that_none_was_tried(monkeypatch):
    monkeypatch.setattr(change_trials, "_MOST_RUNS_TIMED", 1)
    result = audit(RUNS / "one-mold.json")
    assert result.findings[-1].suggestions == ()
    assert "No single change was confirmed in the time" in what_to_do(result).lines[0]


def test_no_change_is_tried_once_the_time_limit_has_passed():
    result = audited(run("A", "K", 50), time_limit=0)
    assert result.summary()["suggestions"] == []


def test_verify_says_that_it_checks_neither_the_chain_nor_the_changes(tmp_path):
    result = audit(RUNS / "one-mold.json")
    result.save(tmp_path / "bundle")
    assert json.loads((tmp_path / "bundle" / "summary.json").read_text()) == result.summary()
    assert set(verify(tmp_path / "bundle").unchecked) == {
        "the wording of messages",
        "the chain that is given as the cause",
        "that the suggested changes are enough",
    }
