from refinecheck.report.page import chart_data as charts
from tests.report import audits
from tests.support import rows


def test_a_day_that_runs_shows_its_schedule_and_not_its_quotas():
    a, b = charts.machine_rows(audits.two_presses(audits.down(6)))
    assert (a["capacity"], a["downtime"], a["molds"]) == ([18, 24], [(1, 6)], [(1, 2, [0])])
    assert a["load"][0] + b["load"][0] == 24
    assert a["over"] == a["failing"] == []


def test_a_day_without_a_schedule_shows_its_quotas_and_the_machine_at_fault():
    a, b = charts.machine_rows(audits.two_presses(audits.down(14)))
    assert (a["load"], a["over"], a["failing"]) == ([24, 0], [1], [1])
    assert (b["load"], b["over"], b["failing"]) == ([12, 0], [], [])


def test_pooled_work_without_a_schedule_shows_what_the_greedy_rule_placed():
    loads = [row["load"] for row in charts.machine_rows(audits.three_unsplit_orders())]
    assert loads == [[10, 0], [10, 0]]


def test_changeovers_and_every_holder_of_a_scarce_mold_are_marked():
    c = list(charts.machine_rows(audits.every_rule_broken()))[2]
    assert (c["changeovers"], c["failing"]) == ([2], [1])


def test_stock_follows_the_balance():
    (stated,) = charts.stock_rows(audits.with_rings())
    assert (stated["levels"], stated["note"]) == ([(0, 0), (1, 300)], "peak 300")
    (short,) = charts.stock_rows(audits.every_rule_broken())
    assert short["note"] == "up to 1,100 short"


def test_open_accessories_show_the_audits_choice_or_nothing():
    (chosen,) = charts.stock_rows(audits.with_rings(accessories=None))
    assert not chosen["failing"]
    assert list(charts.stock_rows(audits.rings_in_conflict())) == []


def test_orders_that_need_attention_come_first():
    blocked = charts.order_rows(audits.two_presses(audits.down(14)))
    assert [(row["order"], row["note"]) for row in blocked] == [
        (1, "cannot run"),
        (0, "1,200 on time"),
    ]
    made = rows("order day quantity", ("O1", 1, 900), ("O2", 1, 1200))
    result = audits.two_presses(fulfillment=made, shortfall=rows("order outsourced", ("O1", 100)))
    assert charts.order_rows(result)[0]["note"] == "100 outsourced, 200 short"
    assert charts.order_rows(audits.every_rule_broken())[1]["note"].endswith("100 too many")
