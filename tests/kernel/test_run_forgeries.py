"""A run list's bundle, altered as a forger would alter it: with the hashes recomputed."""

import pytest

from refinecheck import RunList
from refinecheck.files.writing.json_text import json_text
from refinecheck.kernel.basics import TooLarge
from refinecheck.kernel.verify import verify
from tests.forging import REMOVE, RUN_AUDITS, altered, forged, honest, opened, refusal
from tests.runs.small_shop import audited, order, plant, run
from tests.support import envelope

TABLE = "timetable/timetable"


def moved(row, hours, *columns):
    """Moves these times of a row, by default its run's."""
    return {
        f"{TABLE}/{row}/{column}": lambda b, column=column: (
            b["timetable"]["timetable"][row][column] + hours
        )
        for column in columns or ("start", "end")
    }


def status(name, verdict):
    return {"summary/runs/status": name, "summary/verdict": verdict}


CHANGEOVER = ("changeover_start", "changeover_end")
WHOLE = (*CHANGEOVER, "start", "end")


@pytest.mark.parametrize("kind", RUN_AUDITS)
def test_an_honest_bundle_verifies(kind):
    assert verify(altered(kind, {})) == opened(honest(kind))["summary"]["verdict"]


@pytest.mark.parametrize(
    ("kind", "changes", "reason"),
    [
        # The timetable. In "timed exactly", A changes in hours 4 to 8 and B in hours 0 to 4.
        ("timed exactly", moved(0, -1, *WHOLE), "more setters"),
        (
            "timed exactly",
            moved(0, -0.5, "changeover_start"),
            "changeover before run 1 does not take",
        ),
        ("timed exactly", moved(0, -0.5, "end"), "run 1 does not take"),
        ("timed exactly", moved(0, 0.5, "end"), "run 1 does not take"),
        ("timed exactly", moved(0, -0.5), "run 1 starts before"),
        ("timed exactly", moved(1, -1, *CHANGEOVER), "changeover before run 2 starts before"),
        ("timed exactly", moved(0, 0.25), "order short"),
        ("timed exactly", moved(0, 25), "outside its window"),
        ("timed exactly", {f"{TABLE}/0/quantity": 1599}, "changes run 1"),
        ("timed exactly", {f"{TABLE}/0/machine": "C"}, "changes run 1"),
        ("timed exactly", {f"{TABLE}/0/mold": "L"}, "changes run 1"),
        ("timed exactly", {f"{TABLE}/0/product": "lid"}, "changes run 1"),
        ("timed exactly", {f"{TABLE}/0/changeover_end": REMOVE}, "wrong columns"),
        ("timed exactly", {f"{TABLE}/0": REMOVE}, "each run once"),
        (
            "timed exactly",
            {f"{TABLE}/+": lambda b: b["timetable"]["timetable"][0]},
            "each run once",
        ),
        ("timed exactly", {"timetable": REMOVE}, "a timetable and the status"),
        ("timed exactly", {"summary/runs/status": "greedy"}, "not the trace's"),
        # In "timed greedily", A holds F from hour 0 to 9, and B then has it until hour 11.
        ("timed greedily", moved(0, -1) | moved(1, -1), "outside its window"),
        ("timed greedily", moved(1, 1), "does not begin together"),
        ("timed greedily", moved(2, -0.5), "run 3 starts before"),
        ("timed greedily", moved(3, -0.5, *CHANGEOVER), "run 4 starts before"),
        ("timed greedily", moved(4, -1, *CHANGEOVER), "more F than"),
        ("timed greedily", moved(4, -9, *WHOLE), "more F than"),
        ("timed greedily", moved(3, 0.5), "outside its window"),
        ("timed greedily", moved(4, 1), "not the trace's"),
        ("timed greedily", {f"{TABLE}/1/changeover_start": 0}, "wrong columns"),
        ("timed greedily", {"summary/runs/status": "exact"}, "misses nothing"),
        (
            "timed greedily",
            status("undecided", "undecided") | {"timetable": REMOVE},
            "misses nothing",
        ),
        ("timed greedily", {"summary/runs/status": "fine"}, "status is unknown"),
        ("timed greedily", {"summary/overruns": []}, "overruns"),
        ("timed greedily", {"summary/late_orders": []}, "late orders"),
        ("timed greedily", {"summary/late_orders/0/finish": 2}, "late orders"),
        (
            "timed greedily",
            {"summary/runs/certificate": "certificates/runs.json"},
            "a certificate and",
        ),
        ("timed greedily", {"stray-1": {}}, "a certificate and"),
        ("timed greedily", {"options/slip": 0}, "outside its window"),
        ("timed greedily", {"options/slip": "-1/100"}, "slip is negative"),
        # The trace
        ("timed greedily", {"trace/1/limit": "window"}, "trace"),
        ("timed greedily", {"trace/0/end": 8}, "trace"),
        ("timed greedily", {"trace/-1": REMOVE}, "trace"),
        # The certificate
        ("no timetable", {"runs": REMOVE}, "a certificate and"),
        ("no timetable", {"summary/runs/certificate": REMOVE}, "a certificate and"),
        ("no timetable", {"runs/proof/-1": REMOVE}, "no contradiction"),
        ("no timetable", {"runs/ticks_per_second": 2}, "other terms"),
        ("no timetable", {"runs/format": "refinecheck-certificate/1"}, "other terms"),
        ("no timetable", {"runs/campaigns/0": "9"}, "malformed"),
        ("no timetable", {"instance/orders/0/quantity": 1600}, "not refuted"),
        ("no timetable", {"summary/verdict": "undecided"}, "verdict infeasible"),
        ("no timetable", {"timetable": {"timetable": []}}, "a timetable and the status"),
        ("not timed", {"summary/verdict": "executable"}, "verdict undecided"),
        ("not timed", status("infeasible", "infeasible"), "a certificate and"),
        # Validity
        ("invalid runs", {"summary/verdict": "executable"}, "verdict invalid"),
        ("invalid runs", {"summary/violations/0": REMOVE}, "violations"),
        ("invalid runs", {"summary/violations/0/amount": 1}, "violations"),
        (
            "invalid runs",
            {"summary/violations/+": lambda b: b["summary"]["violations"][0]},
            "violations",
        ),
        # The inputs
        ("timed greedily", {"summary/format": "other"}, "format is unknown"),
        ("timed greedily", {"summary/snapped": 1}, "snapped is not empty"),
        ("timed greedily", {"chosen/production": []}, "chosen.json is not empty"),
        ("timed greedily", {"options/pool": True}, "for an envelope"),
        ("timed greedily", {"envelope/format": "refinecheck-runs/2"}, "format is unknown"),
        ("timed greedily", {"envelope/installed": []}, "unknown table"),
        ("timed greedily", {"envelope/runs/0/run": "2"}, "share a name"),
        ("timed greedily", {"envelope/runs/0/day": 1}, "unclear"),
        ("timed greedily", {"envelope/runs/4/day": 1, "envelope/runs/4/end": "day 1"}, "unclear"),
        ("timed greedily", {"envelope/runs/0/end": "day 1 03:59"}, "unclear"),
        ("timed greedily", {"envelope/runs/0/mold": REMOVE}, "unclear"),
        ("timed greedily", {"envelope/runs/1/order": "O"}, "unclear"),
        ("timed greedily", {"envelope/shortfall": [{"order": "O", "from_stock": 1}]}, "from_stock"),
    ],
)
def test_a_forgery_is_refused(kind, changes, reason):
    assert reason in refusal(altered(kind, changes))


@pytest.mark.parametrize(("limit", "reason"), [({"setters": 1}, "setters"), ({"copies": 1}, "K")])
def test_a_hold_is_counted_after_another_has_ended(limit, reason):
    runs = [run(name, "K", 1, changeover_hours=2) for name in "ABC"]
    files = audited(*runs, **limit).files
    assert f"more {reason} than" in refusal(forged(files, moved(2, -0.5, *WHOLE)))


def test_a_mold_that_stays_on_is_held_from_the_first_second():
    second = run("B", "K", 0, quantity="1/36")
    files = audited(
        run("A", "K", 1, day=2), second, copies=1, A={"initial_mold": "K"}, horizon=3
    ).files
    early = {f"{TABLE}/1/start": 0, f"{TABLE}/1/end": "1/3600"}
    assert "more K than" in refusal(forged(files, early))


def test_a_machine_is_busy_until_the_last_of_a_family_ends():
    files = audited(run("A", "F", 1), run("A", "F", 3, product="lid"), run("A", "K", 1)).files
    assert "run 3 starts before" in refusal(forged(files, moved(2, -1)))


def test_an_early_deadline_is_checked_before_a_later_one():
    orders = [order("O", "cap", 100, 1), order("P", "cap", 100, 8)]
    files = audited(run("A", "K", 2), orders=orders, horizon=9).files
    assert "misses nothing" in refusal(forged(files, {"summary/runs/status": "exact"}))
    hidden = status("undecided", "undecided") | {"runs": REMOVE, "summary/runs/certificate": REMOVE}
    late = audited(run("A", "K", 2, day=3), orders=orders, horizon=9).files
    assert refusal(forged(late, hidden)) is None


def test_a_tick_that_is_too_fine_is_beyond_the_limit():
    runs = [run("A", "K", 0, quantity=f"1/{10**400 + n}") for n in range(12)]
    with pytest.raises(TooLarge):
        verify(altered("invalid runs", {"envelope/runs": runs, "summary/violations": []}))


def test_no_initial_accessories_are_none():
    shop = {"orders": [order("O", "cap", 100, 1)], "cap": {"accessory": "ring"}}
    files = audited(run("A", "K", 1), **shop).files
    assert refusal(forged(files, {"instance/products/0/initial_accessories": REMOVE})) is None


def test_a_list_may_be_undecided_just_if_the_greedy_rule_misses_something():
    undecided = status("undecided", "undecided")
    mounted = {"initial_mold": "K"}
    runs = run("A", "K", 1), run("B", "K", 1), run("C", "L", 1)
    shop = {"A": mounted, "B": mounted, "C": {"initial_mold": "L"}}
    twice = audited(*runs, K={"copies": 1}, **shop).files
    assert (
        refusal(forged(twice, undecided | {"runs": REMOVE, "summary/runs/certificate": REMOVE}))
        is None
    )
    enough = audited(*runs, K={"copies": 2}, **shop).files
    assert "misses nothing" in refusal(forged(enough, undecided | {"timetable": REMOVE}))


def test_a_bundle_is_tied_to_its_inputs():
    files, result = honest("timed greedily"), RUN_AUDITS["timed greedily"]()

    def about(**documents):
        return refusal(files, **{name: json_text(one).encode() for name, one in documents.items()})

    assert about(instance=result.instance, envelope=result.run_list) is None
    thirds = audited(changeover="1/3")
    assert refusal(thirds.files, instance=json_text(thirds.instance).encode()) is None
    assert "another instance" in about(instance=plant())
    assert "about a run list" in about(envelope=envelope())
    assert "another run list" in about(envelope=RunList(runs=result.run_list.runs[1:]))
    excused = RunList(runs=result.run_list.runs, shortfall=[{"order": "O", "unmet": 1}])
    assert "another run list" in about(envelope=excused)
    assert about(envelope=RunList(runs=result.run_list.runs, shortfall=[{"order": "O"}])) is None
