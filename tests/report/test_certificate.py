from refinecheck import Options
from refinecheck.model.instance import Instance
from refinecheck.report.certificate import reasoning
from refinecheck.report.page.day_panels import day_entries
from refinecheck.rules.linear import Row, System
from refinecheck.solvers.exact.proofs import Branch, Farkas
from tests.report import audits
from tests.support import rows

UNDATED = Instance.model_construct()


def words(result, kind="certificate"):
    return day_entries(result)[0][kind]


def test_the_two_presses_weigh_an_order_against_a_machine():
    told = words(audits.two_presses(audits.down(14)))
    assert told["needs"] == [("O2 needs 1,200", "1 a unit", "1,200")]
    assert told["limits"] == [("A has 10 h", "100 an hour", "1,000")]
    assert "200 too little" in told["conclusion"]


def test_the_weights_are_the_proofs_own_and_unsplit_jobs_read_in_units():
    red, blue, time = ("work", "order", "R", 1), ("work", "order", "B", 1), ("time", "A", 1)
    system = System(
        (
            Row(red, {("r",): 1}, ">=", 1),
            Row(blue, {("b",): 1}, ">=", 1),
            Row(time, {("r",): 7200, ("b",): 3600}, "<=", 9000),
            Row(("time", "unused", 1), {}, "<=", 5),
        )
    )
    told = reasoning(
        (Farkas({red: 7200, blue: 3600, time: 1}),), system, {red: 100, blue: 200}, UNDATED
    )
    assert told.needs == [
        ("R needs 100, on one machine", "1 a unit", "100"),
        ("B needs 200, on one machine", "0.25 a unit", "50"),
    ]
    assert told.limits == [("A has 2.5 h", "50 an hour", "125")]
    assert told.totals == ("150", "125")


def test_a_proof_in_several_steps_gives_its_size_and_its_rows():
    result = audits.three_unsplit_orders()
    told = words(result)
    assert f"takes {len(result.days[0].proof)} steps" in told["opening"]
    assert "the 5 rows below" in told["opening"]
    assert [entry.text for entry in told["limits"]] == ["A has 16 h", "B has 16 h"]
    assert told["totals"] is None


def test_branches_are_counted_as_cases_and_rows_of_several_days_say_which():
    need, limit, units = ("work", "order", "O", 2), ("quota", "A", "red", 1), ("x",)
    system = System((Row(need, {units: 2}, ">=", 1), Row(limit, {units: 2}, "<=", 1)))
    proof = Branch({units: 1}, 0), Farkas({need: 1, 0: 2}), Farkas({limit: 1, 0: 2})
    told = reasoning(proof, system, {}, UNDATED)
    assert "takes 3 steps: it splits into 2 cases" in told.opening
    assert [entry.text for entry in told.limits] == ["Day 1: A has a quota of 1 red"]


def test_work_that_no_machine_may_take():
    held = rows("machine day mold", ("B", 1, "K"))
    told = words(audits.two_presses(Options(), installed=held))
    assert told["limits"] == []
    assert told["conclusion"].startswith("No machine may take this work")


def test_proofs_over_open_tables_weigh_accessories_against_hours():
    for told in (words(audits.rings_down()), words(audits.rings_in_conflict(), "conflict")):
        assert told["needs"][0].text.startswith("red uses 1,200 accessories")
        assert ("C has 10 h", "100 an hour", "1,000") in told["limits"]
