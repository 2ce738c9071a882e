"""The repair of a run list: the mildest change that will do, and a past that stays as it was."""

import json
import random

import pytest

from refinecheck import InputError, Instance, Options, RunList, audit, repair
from refinecheck.report.repair_changes import change_sections
from tests.repairing.shops import run_list_case
from tests.support import FIXTURES, cli, rows

RUNS = FIXTURES / "runs"


def shop(*orders, machines="A", **changes):
    """Each machine makes 100 an hour around the clock, and takes 2 hours to change its mold."""
    tables = {
        "horizon": 3,
        "start_date": "2026-03-02",
        "machines": rows("machine hours_per_day changeover_hours", *((m, 24, 2) for m in machines)),
        "molds": rows("mold cycle_seconds", ("K", 36), ("L", 36)),
        "products": rows("product", ("cap",), ("lid",)),
        "machine_molds": rows("machine mold", *((m, mold) for m in machines for mold in "KL")),
        "product_molds": rows("product mold", ("cap", "K"), ("lid", "L")),
        "orders": rows("order product quantity due", *orders),
    }
    return Instance(**tables | changes)


def stop(start, end, machine="A", **options):
    return Options(downtime=[{"machine": machine, "start": start, "end": end}], **options)


def kinds(result):
    return {change.run: change.kind for change in result.run_changes}


TWO_RUNS = RunList(
    runs=rows(
        "machine order quantity start end",
        ("A", "O1", 1000, "day 1 00:00", "day 1 10:00"),
        ("A", "O2", 1000, "day 1 12:00", "day 1 22:00"),
    )
)
SIX_HOURS = "day 1 04:00", "day 1 10:00"


def test_an_executable_list_comes_back_unchanged():
    result = repair(shop(("O1", "cap", 1000, 2), ("O2", "lid", 1000, 2)), TWO_RUNS)
    assert (result.status, result.envelope, result.run_changes) == ("unchanged", TWO_RUNS, ())


def test_new_times_come_first():
    plant = shop(("O1", "cap", 1000, 2), ("O2", "lid", 1000, 2), machines="AB")
    result = repair(plant, TWO_RUNS, stop(*SIX_HOURS))
    assert kinds(result) == {"1": "retimed", "2": "retimed"}
    assert [str(run.end) for run in result.envelope.runs] == [
        "2026-03-02T16:00",
        "2026-03-03T04:00",
    ]
    assert str(result.envelope.runs[0].start) == "day 1 00:00"


def test_a_run_whose_window_still_holds_is_left_alone():
    runs = RunList(
        runs=rows("machine order quantity day", ("A", "O1", 2000, 1), ("A", "O2", 1000, 2))
    )
    result = repair(shop(("O1", "cap", 2000, 3), ("O2", "lid", 1000, 3)), runs, stop(*SIX_HOURS))
    assert kinds(result) == {"1": "retimed"}


def test_another_order_comes_before_another_machine():
    plant = shop(("O1", "cap", 1000, 2), ("O2", "lid", 1000, 1), machines="AB")
    result = repair(plant, TWO_RUNS, stop(*SIX_HOURS))
    assert [row.order for row in result.audit.timetable] == ["O2", "O1"]
    assert {run.machine for run in result.envelope.runs} == {"A"}


def test_rows_without_times_change_places_and_keep_their_names():
    runs = RunList(runs=rows("machine order quantity", ("A", "O1", 2000), ("A", "O2", 1000)))
    result = repair(shop(("O1", "cap", 2000, 2), ("O2", "lid", 1000, 1)), runs)
    assert [(run.run, run.order) for run in result.envelope.runs] == [("2", "O2"), ("1", "O1")]
    assert list(kinds(result).values()) == ["reordered"]


def test_another_machine_comes_before_lateness():
    plant = shop(("O1", "cap", 1000, 1), ("O2", "lid", 1000, 1), machines="AB")
    result = repair(plant, TWO_RUNS, stop(*SIX_HOURS, allow_late=True))
    assert (result.late_orders, result.units_lost) == ((), 0)
    assert "moved" in kinds(result).values()


def test_a_run_that_fits_no_one_machine_is_split():
    runs = RunList(runs=rows("machine order quantity", ("A", "O1", 4700)))
    result = repair(shop(("O1", "cap", 4700, 1), machines="AB"), runs)
    assert (result.units_lost, kinds(result)) == (0, {"1": "resized", "2": "added"})
    assert sum(run.quantity for run in result.envelope.runs) == 4700


def test_a_second_copy_of_a_mold_is_not_counted_on_without_need():
    plant = shop(("O1", "cap", 2000, 1), ("O2", "lid", 2000, 1), machines="ABC")
    runs = RunList(runs=rows("machine order quantity", ("A", "O1", 2000), ("A", "O2", 2000)))
    result = repair(plant, runs)
    assert (result.units_lost, list(kinds(result).values())) == (0, ["moved"])
    assert all(one.kind != "copies-not-stated" for one in result.audit.assumptions)


def test_runs_that_leave_a_family_mold_are_no_longer_made_together():
    plant = shop(
        ("O1", "cap", 2000, 1),
        ("O2", "lid", 2000, 1),
        machines="AB",
        molds=rows("mold cycle_seconds family", ("K", 36, True), ("L", 36, False)),
        machine_molds=rows("machine mold", ("A", "K"), ("B", "L")),
        product_molds=rows("product mold", *((p, k) for p in ("cap", "lid") for k in "KL")),
    )
    runs = RunList(runs=rows("machine order quantity", ("A", "O1", 2000), ("A", "O2", 2000)))
    assert repair(plant, runs, stop("day 1 00:00", "day 2 00:00")).units_lost == 1600


def test_lateness_comes_before_a_shortfall_and_is_named_when_it_is_not_allowed():
    plant = shop(("O1", "cap", 1000, 1), ("O2", "lid", 1000, 1))
    late = repair(plant, TWO_RUNS, stop(*SIX_HOURS, allow_late=True))
    assert (late.units_lost, late.lateness) == (0, 400)
    short = repair(plant, TWO_RUNS, stop(*SIX_HOURS))
    assert (short.units_lost, sum(run.quantity for run in short.envelope.runs)) == (400, 1600)
    assert short.alternatives == (("--allow-late", None, 0, 400),)


def test_a_piece_that_is_half_made_counts_as_late():
    plant = shop(("O1", "cap", 1000, 1), ("O2", "lid", 1000, 1))
    down = "day 1 04:00", "day 1 10:01"
    assert repair(plant, TWO_RUNS, stop(*down)).alternatives[0].late_units == 402
    sections = change_sections(repair(plant, TWO_RUNS, stop(*down, allow_late=True)))
    assert ": 402 units late," in sections[0].lines[0]


def test_no_mold_is_changed_for_a_few_units_that_other_runs_can_make(stopped_clock):
    path, start = FIXTURES / "sheets" / "eight-presses.xlsx", "2027-01-05 13:30"
    given = audit(path)
    down = stop(start, "2027-01-07", machine="P3")
    result = repair(given.instance, given.run_list, down, from_moment=start)
    assert result.units_lost == 0
    assert min(row.end - row.start for row in result.audit.timetable) > 1


def test_the_cheaper_order_goes_short():
    orders = [("O1", "cap", 1000, 1, 1), ("O2", "lid", 1000, 1, 5)]
    plant = shop(orders=rows("order product quantity due unit_revenue", *orders))
    result = repair(plant, TWO_RUNS, stop(*SIX_HOURS))
    assert (result.profit_lost, [one[:2] for one in result.short_orders]) == (400, [("O1", 400)])


def test_an_order_with_no_run_gets_one_and_so_does_its_part():
    products = [{"product": "cap", "accessory": "lid"}, {"product": "lid"}]
    result = repair(shop(("O1", "cap", 1000, 1), products=products), RunList(runs=[]))
    assert (result.units_lost, list(kinds(result).values())) == (0, ["added", "added"])


def test_a_run_on_a_machine_that_cannot_do_it_goes_to_one_that_can():
    fits = rows("machine mold", ("A", "K"), ("B", "L"))
    plant = shop(("O1", "cap", 1000, 1), ("O2", "lid", 1000, 1), machines="AB", machine_molds=fits)
    assert kinds(repair(plant, TWO_RUNS)) == {"2": "moved"}


def test_what_was_made_before_the_frozen_moment_stays():
    plant = shop(("O1", "cap", 1000, 1), ("O2", "lid", 1000, 1), machines="AB")
    options = stop("day 1 14:00", "day 3 00:00")
    [warning] = repair(plant, TWO_RUNS, options).warnings
    assert warning.endswith("add --from 2026-03-02T14:00.")
    result = repair(plant, TWO_RUNS, options, from_moment="2026-03-02T14:00")
    first, begun, rest = result.envelope.runs
    assert (first, result.warnings) == (TWO_RUNS.runs[0], ())
    assert (begun.machine, begun.quantity, begun.start) == ("A", 200, TWO_RUNS.runs[1].start)
    assert (rest.machine, rest.quantity, str(rest.start)) == ("B", 800, "2026-03-02T14:00")


def test_no_repair_exists_when_a_frozen_run_cannot_have_ended_as_typed():
    plant = shop(("O1", "cap", 1000, 3), ("O2", "lid", 1000, 3))
    result = repair(plant, TWO_RUNS, stop(*SIX_HOURS), from_moment="day 1 11:00")
    assert (result.status, result.audit.chain.miss.run) == ("impossible", "1")


@pytest.mark.parametrize("moment", ["soon", "2026-03-01T23:00", "day 4 00:00"])
def test_the_frozen_moment_must_lie_in_the_plan(moment):
    with pytest.raises(InputError, match="--from"):
        repair(shop(("O1", "cap", 1, 1), ("O2", "lid", 1, 1)), TWO_RUNS, from_moment=moment)


@pytest.mark.parametrize(
    ("name", "lost"), [("one-setter-short", 100), ("one-mold", 600), ("over-the-weekend", 200)]
)
def test_the_worked_examples_lose_the_least(tmp_path, name, lost, stopped_clock):
    out = tmp_path / "new.xlsx"
    ran = cli("repair", RUNS / f"{name}.json", "--out", out, "--json")
    assert (ran.code, json.loads(ran.out)["units_lost"]) == (0, lost)
    assert cli("audit", out).code == 0


def test_the_changes_read_as_instructions(tmp_path, stopped_clock):
    ran = cli("repair", RUNS / "one-mold.json", "--out", tmp_path / "new.json")
    assert "leave 600 units unmet (beaten by other work)." in ran.out
    assert ": make 400, not 1,000." in ran.out or ": make 1,400, not 2,000." in ran.out


@pytest.mark.parametrize("seed", range(12))
def test_a_repair_runs_and_leaves_the_past_alone(seed, ticking_clock):
    plant, given, options, frozen = run_list_case(random.Random(seed))
    result = repair(plant, given, options, time_limit=0 if seed % 2 else 30, **frozen)
    if result.envelope is None:
        assert (result.status, bool(frozen)) == ("impossible", True)
        assert audit(plant, given, options).verdict != "executable"
        return
    assert audit(plant, result.envelope, options).verdict == "executable"
    assert all(type(run.quantity) is int for run in result.envelope.runs)
    until = plant.clock.start(result.frozen_until) if frozen else 0
    for change in result.run_changes:
        end = change.before.get("end")
        assert not end or plant.clock.end(end) > until
        assert change.before.get("day", 99) * 86400 > until


@pytest.mark.parametrize(("seed", "seconds"), [(74, 0), (196, 0.1), (285, 0.3), (289, 1)])
def test_a_repair_whose_audit_needs_a_search_outlasts_the_time_limit(seed, seconds, ticking_clock):
    plant, given, options, frozen = run_list_case(random.Random(seed))
    result = repair(plant, given, options, time_limit=seconds, **frozen)
    assert (result.status, result.reason) == ("repaired", "time ran out")
    assert audit(plant, result.envelope, options).evidence.timing.status == "exact"
