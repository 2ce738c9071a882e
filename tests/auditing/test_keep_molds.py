import pytest

from tests.cases import TWO_MOLDS, down, fulfillment, installed, machines, orders, quotas, run
from tests.support import FIXTURES, cli

IDLE_DAY = (
    {"horizon": 3, "orders": orders(("O1", "red", 4400, 1, 3))},
    {
        "installed": installed(("A", 1, "K"), ("A", 3, "K")),
        "production": quotas(("A", "red", 1, 2400), ("A", "red", 3, 2000)),
        "fulfillment": fulfillment(("O1", 1, 2400), ("O1", 3, 2000)),
    },
)


def kept(plant, *held):
    plan = {"installed": installed(*held), "production": [], "fulfillment": []}
    result = run({"horizon": 4, "orders": []} | TWO_MOLDS | plant, plan, keep_molds=True)
    return [(row.machine, row.day, row.mold) for row in result.evidence.kept_molds]


def test_a_blank_day_costs_a_changeover_and_the_finding_says_so():
    (finding,) = run(*IDLE_DAY).findings[:1]
    assert (finding.kind, finding.days) == ("capacity", (3,))
    assert "--keep-molds" in finding.text
    assert run(*IDLE_DAY, keep_molds=True).verdict == "executable"


def test_the_hint_is_given_only_where_keeping_the_mold_would_help():
    plant, plan = IDLE_DAY
    other_mold = plan | {"installed": installed(("A", 1, "K"), ("A", 3, "L"))}
    assert all("--keep-molds" not in f.text for f in run(plant | TWO_MOLDS, other_mold).findings)
    assert (
        "--keep-molds"
        not in run(*IDLE_DAY, keep_molds=True, downtime=down(("A", 3, 9))).findings[0].text
    )


def test_work_on_a_blank_day_points_to_the_option_too():
    plant, plan = IDLE_DAY
    result = run(plant, plan | {"installed": installed(("A", 1, "K"))})
    hinted = {finding.kind for finding in result.findings if "--keep-molds" in finding.text}
    assert hinted == {"compatibility", "infeasible"}


@pytest.mark.parametrize(
    ("plant", "held", "expected"),
    [
        ({}, [("A", 2, "K"), ("A", 4, "L")], [("A", 3, "K")]),
        (
            {"machines": machines(B={"initial_mold": "L"})},
            [("B", 2, "K"), ("B", 4, "K")],
            [("B", 1, "L"), ("B", 3, "K")],
        ),
        (
            {"molds": [{"mold": "K", "copies": 1}, {"mold": "L"}]},
            [("A", 1, "K"), ("B", 3, "K"), ("B", 4, "L")],
            [("A", 2, "K")],
        ),
        (
            {"molds": [{"mold": "K", "copies": 1}, {"mold": "L"}]},
            [("A", 3, "K"), ("B", 3, "K")],
            [("A", 4, "K")],
        ),
        ({}, [("A", 3, "K"), ("A", 3, "L")], []),
        ({"machine_molds": []}, [("A", 3, "K")], []),
    ],
)
def test_a_blank_keeps_the_last_mold_until_that_copy_is_needed_elsewhere(plant, held, expected):
    assert kept(plant, *held) == expected


@pytest.mark.parametrize("name", ["instance.json", "instance-BAC.json"])
def test_the_order_of_the_machines_does_not_change_the_verdict(name):
    folder = FIXTURES / "claims" / "row-order"
    assert cli("audit", folder / name, folder / "envelope.json", "--keep-molds").code == 0


def test_a_quota_on_a_blank_day_is_a_need_for_the_mold():
    plant = {"horizon": 3, "molds": [{"mold": "K", "copies": 1}], "orders": []}
    plan = {
        "installed": installed(("A", 1, "K"), ("B", 1, "K"), ("A", 3, "K")),
        "production": quotas(("B", "red", 2, 100)),
        "fulfillment": [],
    }
    [row] = run(plant, plan, keep_molds=True).evidence.kept_molds
    assert (row.machine, row.day) == ("B", 2)
