"""Each sentence of the contract on a run list's order of work, windows, setters and molds."""

from fractions import Fraction

import pytest

from refinecheck import InputError
from tests.runs.small_shop import audited, order, run, times

MOUNTED = {name: {"initial_mold": "R"} for name in "ABC"}


def test_runs_go_by_start_only_if_all_have_one():
    later, sooner = run("A", "K", 1, start="day 1 05:00"), run("A", "K", 2, start="day 1 01:00")
    assert times(audited(later, sooner)) == [(5, 6), (1, 3)]
    assert times(audited(later, sooner, run("A", "K", 1))) == [(5, 6), (6, 8), (8, 9)]
    assert times(audited(later, sooner, run("A", "K", 0))) == [(5, 6), (1, 3)]


def test_a_run_is_named_by_its_row_even_after_a_run_of_none():
    result = audited(run("A", "L", 0), run("A", "K", 1), run("B", "K", 1, run="last"), changeover=2)
    assert [(row.run, row.start) for row in result.timetable] == [("2", 0), ("last", 0)]


def test_an_empty_list_is_executable():
    assert audited().timetable == ()


def test_stated_hours_put_the_same_mold_on_again():
    result = audited(run("A", "K", 1), run("A", "K", 1, changeover_hours=3), changeover=2)
    assert times(result) == [(0, 1), (1, 4, 4, 5)]


@pytest.mark.parametrize(("mold_hours", "hours"), [(1, 3), (5, 5)])
def test_a_changeover_takes_the_longer_of_the_two_changes(mold_hours, hours):
    changes = [{"to_product": product, "hours": 3} for product in ("cap", "lid")]
    result = audited(run("A", "K", 1), run("A", "L", 1), changeover=mold_hours, changeovers=changes)
    assert times(result) == [(0, 1), (1, 1 + hours, 1 + hours, 2 + hours)]


def test_a_product_change_alone_needs_no_setter():
    changes = [{"to_product": "lid", "hours": 3}]
    result = audited(run("A", "K", 1), run("A", "L", 1), changeovers=changes, setters=0)
    assert (result.status, times(result)) == ("greedy", [(0, 1), (1, 4, 4, 5)])


def test_a_changeover_may_come_before_the_window_the_lead_and_the_release():
    shop = {"changeover": 2, **MOUNTED}
    expected = [(0, 2, 24, 25)]
    assert times(audited(run("A", "K", 1, day=2), **shop)) == expected
    assert times(audited(run("A", "K", 1), material_lead_days=1, **shop)) == expected
    released = [order("O", "cap", 100, 2, release=2)]
    assert times(audited(run("A", "K", 1, order="O"), orders=released, **shop)) == expected
    assert times(audited(run("A", "K", 1), orders=released, **shop)) == [(0, 2, 2, 3)]


def test_a_changeover_is_put_off_so_as_not_to_hold_the_mold():
    runs = run("A", "K", 1, start="day 1 20:00"), run("B", "K", 5, end="day 1 07:00")
    result = audited(*runs, changeover=2, copies=1, **MOUNTED)
    assert (result.status, times(result)) == ("exact", [(7, 9, 20, 21), (0, 2, 2, 7)])


def test_a_setter_is_held_through_a_pause_so_a_later_start_can_be_better():
    shop = {
        "changeover": 4,
        "setters": 1,
        **MOUNTED,
        "A": {"initial_mold": "R", "hours_per_day": 3},
    }
    runs = run("A", "K", 1), run("B", "L", 1, end="day 1 12:00")
    result = audited(*runs, horizon=3, **shop)
    assert (result.status, times(result)) == ("exact", [(24, 49, 49, 50), (0, 4, 4, 5)])
    assert audited(*runs, horizon=2, **shop).verdict == "infeasible"


def test_a_mold_that_stays_on_is_held_from_hour_0():
    runs = run("A", "K", 1, start="day 1 10:00"), run("B", "K", 1, end="day 1 05:00")
    assert audited(*runs, copies=1).verdict == "executable"
    assert audited(*runs, copies=1, A={"initial_mold": "K"}).verdict == "infeasible"
    put_on_again = runs[0] | {"changeover_hours": 1}
    assert audited(put_on_again, runs[1], copies=1, A={"initial_mold": "K"}).verdict == "executable"


def test_one_copy_cannot_stay_on_two_machines():
    runs = run("A", "R", 1), run("B", "R", 1, day=2)
    result = audited(*runs, copies=1, time_limit=0, **MOUNTED)
    assert (result.verdict, result.chain.miss.kind) == ("infeasible", "copies")
    assert audited(*runs, run("C", "R", 1), copies=3, **MOUNTED).verdict == "executable"


def test_a_mold_is_held_between_the_runs_of_a_campaign():
    between = run("B", "K", 1, start="day 1 05:00", end="day 1 06:00")
    first, second = run("A", "K", 1, end="day 1 02:00"), run("A", "K", 1, start="day 1 10:00")
    assert audited(first, second, between, copies=1).verdict == "infeasible"
    assert audited(first, second | {"changeover_hours": 0}, between, copies=1).status == "greedy"


@pytest.mark.parametrize("none", [{"setters": 0}, {"copies": 0}, {"A": {"hours_per_day": 0}}])
def test_what_the_plant_has_none_of_never_comes(none):
    shop = {"changeover": 1, "orders": [order("O", "cap", 100, 1)], **MOUNTED, **none}
    result = audited(run("A", "K", 1), **shop)
    assert (result.verdict, result.forecast) == ("infeasible", ())
    assert result.summary()["late_orders"][0]["finish"] is None
    assert result.chain.links[-1].end is None


def test_a_mold_with_a_copy_for_each_machine_that_wants_it_keeps_nobody_waiting():
    twice = run("A", "K", 1), run("A", "K", 2, changeover_hours=0)
    others = run("B", "L", 1, changeover_hours=1), run("C", "K", 1, changeover_hours=1)
    result = audited(*twice, *others, copies=2, setters=1)
    assert [one.waits_for for one in result.evidence.timing.trace][-1] == "setter"


def test_vast_counts_and_a_long_horizon_are_no_trouble():
    assert audited(run("A", "K", 1), copies=10**20).verdict == "executable"
    assert audited(run("A", "K", 1), copies=0, horizon=1300).verdict == "infeasible"


def test_a_familys_products_each_follow_on_from_one_beginning():
    lids = run("A", "F", 5, product="lid")
    result = audited(run("A", "F", 1), lids, run("A", "F", 2), run("A", "K", 1), changeover=1)
    assert times(result) == [(0, 1), (0, 5), (1, 3), (5, 6, 6, 7)]
    apart = audited(run("A", "F", 1, start="day 1 00:00"), lids | {"start": "day 1 00:30"})
    assert times(apart) == [(0, 1), (1, 6)]


def test_only_a_family_mold_makes_its_products_together():
    runs = (
        run("A", "F", 1, start="day 1 05:00", changeover_hours=1),
        run("A", "F", 1, product="lid", start="day 1 05:00"),
    )
    shop = {"changeovers": [{"to_product": "lid", "hours": 2}]}
    assert times(audited(*runs, **shop)) == [(0, 1, 5, 6), (5, 6)]
    assert times(audited(*runs, F={"family": False}, **shop)) == [(0, 1, 5, 6), (6, 8, 8, 9)]


def test_a_family_waits_for_the_release_of_each_products_first_run():
    shop = {"orders": [order("O", "lid", 100, 2, release=2)]}
    released = run("A", "F", 1, order="O")
    assert times(audited(run("A", "F", 1), released, **shop)) == [(24, 25)] * 2
    lids = run("A", "F", 1, product="lid")
    assert times(audited(run("A", "F", 1), lids, released, **shop)) == [(0, 1), (0, 1), (24, 25)]


def test_the_slip_extends_typed_ends_by_just_so_much():
    typed = run("A", "K", 1, end="day 1 00:59")
    assert audited(typed, options={"slip": "0.999"}).verdict == "infeasible"
    assert audited(typed | {"quantity": 101}, options={"slip": 1}).verdict == "infeasible"
    assert audited(typed | {"quantity": 1, "start": "day 1 00:59"}, options={"slip": 1}).overruns
    assert audited(run("A", "K", 24, end="day 1 23:59"), horizon=1, options={"slip": 1}).overruns
    for slip in (1, "all"):
        result = audited(typed, options={"slip": slip})
        assert (result.verdict, result.overruns) == ("executable", (("1", Fraction(1, 60)),))
    assert audited(run("A", "K", 1, end="day 1 01:00")).overruns == ()


def test_the_horizon_and_deadlines_never_slip():
    over = run("A", "K", 24, day=1) | {"quantity": 2401}
    assert audited(over, options={"slip": 1}).verdict == "executable"
    assert audited(over, horizon=1, options={"slip": "all"}).chain.miss.kind == "horizon"
    due = audited(over, orders=[order("O", "cap", 2401, 1)], options={"slip": "all"})
    assert (due.verdict, due.chain.miss.kind) == ("infeasible", "deadline")


def test_downtime_comes_off_the_clock():
    by_day = {"machine": "A", "day": 1, "hours": 3}
    by_clock = {"machine": "A", "start": "day 1 01:00", "end": "day 1 02:30"}
    result = audited(run("A", "K", 1), options={"downtime": [by_day, by_clock]})
    assert times(result) == [(Fraction(9, 2), Fraction(11, 2))]


def test_the_chain_names_who_waits_for_whom():
    runs = run("A", "K", 1), run("B", "L", 2), run("B", "K", 9, end="day 1 16:00")
    tight = runs[0] | {"end": "day 1 04:00"}
    chain = audited(tight, *runs[1:], changeover=2, setters=1, **MOUNTED).chain
    assert [(link.step, link.run, link.start, link.waits_for) for link in chain.links] == [
        ("changeover", "1", 0, "machine"),
        ("changeover", "2", 2, "setter"),
        ("run", "2", 4, "machine"),
        ("changeover", "3", 6, "machine"),
        ("run", "3", 8, "machine"),
    ]
    assert (chain.miss.kind, chain.miss.limit, chain.unavoidable) == ("end", 16, False)


def test_a_chain_starts_at_the_window_that_holds_it_back():
    runs = run("A", "K", 1), run("A", "K", 2, start="day 1 05:00"), run("A", "K", 42)
    chain = audited(*runs).chain
    assert [(link.run, link.waits_for) for link in chain.links] == [
        ("2", "window"),
        ("3", "machine"),
    ]
    assert chain.unavoidable


@pytest.mark.parametrize("option", ["pool", "whole_units", "no_split", "keep_molds"])
def test_an_envelopes_option_is_refused(option):
    with pytest.raises(InputError, match="is for an envelope"):
        audited(run("A", "K", 1), options={option: True})


def test_times_too_fine_for_one_tick_are_refused():
    runs = [run("A", "K", 0, quantity=f"1/{10**400 + n}") for n in range(12)]
    with pytest.raises(InputError, match="4,000 digits"):
        audited(*runs)


def test_a_family_mold_is_let_go_when_its_longest_lane_ends():
    together = (("cap", 2), ("cap", 2), ("lid", 1))
    result = audited(
        *(run("A", "F", hours, product=f, start="day 1 04:00") for f, hours in together),
        run("B", "F", 1),
        copies=1,
        A={"initial_mold": "F"},
    )
    assert times(result) == [(4, 6), (6, 8), (4, 5), (8, 9)]


def test_an_order_that_stock_covers_needs_no_parts():
    stocked = {"initial_stock": 100, "accessory": "ring"}
    result = audited(run("A", "L", 1), orders=[order("O", "cap", 100, 1)], cap=stocked)
    assert result.verdict == "executable"


def test_downtime_of_less_than_a_second_counts():
    lost = {"downtime": [{"machine": "A", "day": 1, "hours": (blink := Fraction(1, 7 * 3600))}]}
    assert times(audited(run("A", "K", 2), options=lost)) == [(blink, 2 + blink)]
