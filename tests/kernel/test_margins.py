"""A margin that is too large or too small is refused, and so is a gate with a case missing."""

import functools

import pytest

from refinecheck import Options, RunList, load_envelope, load_instance, margins, survives
from refinecheck.kernel import run_margins
from refinecheck.kernel.basics import TooLarge
from refinecheck.kernel.verify import verify
from tests.cases import (
    TWO_MOLDS,
    down,
    fulfillment,
    installed,
    machines,
    orders,
    quotas,
    with_rings,
)
from tests.forging import REMOVE, forged, refusal
from tests.runs import small_shop as shop
from tests.support import FIXTURES, envelope, instance, rows

POOLED = Options(pool=True)


def rings():
    plant, plan = with_rings(accessories=None)
    return instance(**plant), envelope(**plan)


def run_list():
    plant = load_instance(path := FIXTURES / "runs" / "mid-day-change.json")
    return plant, load_envelope(path, plant)


def one_setter():
    """Both presses change mold for 5 hours and then work for 12."""
    mounted = machines(A={"initial_mold": "L"}, B={"initial_mold": "L", "hours_per_day": 24})
    plan = envelope(production=quotas(("A", "blue", 1, 1200), ("B", "red", 1, 1200)))
    return instance(**TWO_MOLDS, setters=1, machines=mounted), plan


def late_changeover():
    """A has lost 2 hours of day 1 already, changes mold in 5, and has 4 to spare on day 2."""
    plant = instance(
        **TWO_MOLDS,
        machines=machines(A={"initial_mold": "L"}),
        orders=orders(("O1", "red", 2000, 1, 2)),
    )
    plan = envelope(
        installed=installed(("A", 1, "K"), ("A", 2, "K")),
        production=quotas(("A", "red", 2, 2000)),
        fulfillment=fulfillment(("O1", 2, 2000)),
    )
    return plant, plan, Options(downtime=down(("A", 1, 2)))


def late_changeover_with_help():
    """B could do all that A does on day 2."""
    plant, plan, _ = late_changeover()
    plant = instance(
        **TWO_MOLDS,
        machines=machines(A={"initial_mold": "L"}, B={"hours_per_day": 24}),
        orders=plant.orders,
    )
    both = installed(*((machine, day, "K") for machine in "AB" for day in (1, 2)))
    return plant, envelope(**plan.model_dump() | {"installed": both}), POOLED


def two_lathes():
    """B makes the rings for red, and C the pins for blue: all on day 1, or all on day 2."""
    plant, plan = with_rings(
        horizon=2,
        machines=rows("machine hours_per_day", ("A", 24), ("B", 16), ("C", 16)),
        machine_molds=rows("machine mold", *((machine, "K") for machine in "ABC")),
        products=[
            *rows("product accessory", ("red", "ring"), ("blue", "pin")),
            *rows("product", ("ring",), ("pin",)),
        ],
        product_molds=rows("product mold", *((f, "K") for f in ("red", "blue", "ring", "pin"))),
        rates=rows(
            "machine product seconds_per_unit",
            *(("A", "red", 1), ("A", "blue", 1), ("B", "ring", 36), ("C", "pin", 36)),
        ),
        orders=orders(("O1", "red", 1600, 1, 2), ("O2", "blue", 1600, 1, 2)),
        installed=installed(*((machine, day, "K") for machine in "ABC" for day in (1, 2))),
        production=None,
        fulfillment=fulfillment(("O1", 2, 1600), ("O2", 2, 1600)),
        accessories=None,
    )
    return instance(**plant), envelope(**plan)


def three_presses():
    """A works on days 1 and 2, and B on day 3 alone, so that C's loss never matters."""
    runs = [
        shop.run("A", "K", 30, order="O"),
        shop.run("B", "L", 4, start=3),
        shop.run("C", "R", 1, start="day 4 23:00", changeover_hours=0),
    ]
    plant = shop.plant(horizon=5, orders=[shop.order("O", "cap", 3000, 2)])
    return plant, RunList.model_validate({"runs": runs})


FOUND = {
    "setter": lambda: margins(*one_setter()),
    "setter gate": lambda: survives(*one_setter(), hours=7),
    "changeover": lambda: margins(*late_changeover()),
    "helped": lambda: survives(*late_changeover_with_help(), hours=24),
    "eight hours": lambda: survives(instance(), envelope(), POOLED, hours=8),
    "idle": lambda: survives(*three_presses(), hours=0),
    "each press": lambda: survives(*three_presses(), hours=10),
    "all presses": lambda: survives(*three_presses(), machines=9, hours=10),
    "lathes": lambda: survives(*two_lathes(), hours=16),
    "no time": lambda: margins(instance(), envelope(), Options(no_split=True), time_limit=0),
    "no answer": lambda: survives(instance(), envelope(), hours=6, time_limit=0),
    "no loss": lambda: survives(instance(), envelope(), hours=0),
    "one breaks": lambda: survives(instance(), envelope(), hours=13),
    "days": lambda: margins(instance(), envelope()),
    "open": lambda: margins(*rings()),
    "runs": lambda: margins(*run_list()),
    "one": lambda: survives(instance(), envelope(), POOLED, hours=16),
    "breaks": lambda: survives(instance(), envelope(), POOLED, machines=2, hours=9),
    "list": lambda: survives(*run_list(), hours=4),
}
A1, DAY, RUN = "margins/machines/0/", "margins/days/0/", "margins/runs/0/"
CASES, GROUPS = "margins/cases", "margins/groups"
NO_ROWS = {"format": "refinecheck-margins/1", "machines": [], "days": [], "runs": []}


def cases_but(day, machine):
    """A case for each machine by itself, where the honest one may be for several."""

    def alone(case, lost):
        moved = [row for row in case["timetable"] if row["machine"] == lost]
        return case if case["lost"] == [lost] else case | {"lost": [lost], "timetable": moved}

    return lambda bundle: [
        alone(case, lost)
        for case in bundle["margins"]["cases"]
        for lost in case["lost"]
        if (case["day"], lost) != (day, machine)
    ]


def lathes_apart(*cases_of_b):
    """On day 1, C's loss moves the pins to day 2. B is in a group of its own."""
    pins = [["accessory", "blue", 1, {}], ["accessory", "blue", 2, {"C": 1600}]]
    rings = {"lost": ["B"], "schedule": RINGS_EARLY}
    return [
        {"day": 1, "machines": ["B"], "cases": list(cases_of_b)},
        {"day": 1, "machines": ["C"], "cases": [{"lost": ["C"], "schedule": pins}]},
        {"day": 2, "machines": ["B"], "cases": [rings]},
    ]


RINGS_EARLY = [["accessory", "red", 1, {"B": 1600}], ["accessory", "red", 2, {}]]
BOTH_MOVE = {"lost": [], "schedule": RINGS_EARLY}, {"lost": ["B"], "schedule": []}
ALL_ON_A = {"lost": ["B"], "schedule": [["order", name, 1, {"A": 1200}] for name in ("O1", "O2")]}
HALF_A_RING_SHORT = [
    ["order", "O1", 2, {"A": 2400}],
    ["accessory", "red", 1, {"B": "1599.5"}],
    ["accessory", "red", 2, {"B": 800}],
]
FORGERIES = [
    ("open", {A1 + "schedule": HALF_A_RING_SHORT}, "breaks inventory"),
    ("helped", {GROUPS + "/0": REMOVE}, "A can lose its hours on day 1"),
    ("eight hours", {"margins/any": 2, GROUPS + "/0/cases": [ALL_ON_A]}, "survives ['A', 'B']"),
    ("days", {A1 + "hours": "-0.5"}, "out of range"),
    ("days", {"margins/machines/1/at_most": "24.001"}, "out of range"),
    ("days", {"margins/machines/1/hours": 0, "margins/machines/1/at_most": "23.999"}, "malformed"),
    ("days", {"margins/runs": [{}]}, "each working day"),
    ("days", {DAY + "growth": "-0.5"}, "out of range"),
    ("days", {DAY + "schedule/+": ["order", "O1", 2, {}]}, "stray day"),
    ("days", {A1 + "schedule/+": ["order", "O1", 1, {"B": 1200}]}, "twice"),
    ("days", {A1 + "schedule/0/2": True}, "stray day"),
    ("changeover", {A1 + "hours": "21.001", A1 + "at_most": "21.001"}, "of the capacity"),
    ("changeover", {A1 + "hours": 0, A1 + "at_most": "20.999"}, "no contradiction"),
    ("changeover", {A1 + "at_most": 22}, "changes nothing"),
    ("setter", {A1 + "schedule": []}, "not of its schedule"),
    ("setter", {A1 + "timetable": []}, "does not take its time"),
    ("setter", {DAY + "growth": "0.1"}, "no timetable"),
    ("setter gate", {CASES: cases_but(1, "B")}, "nothing shows that the list survives"),
    ("setter gate", {GROUPS: [{"day": 1, "machines": [], "cases": []}]}, "not of its schedules"),
    ("lathes", {GROUPS: lathes_apart(*BOTH_MOVE)}, "two groups"),
    ("each press", {CASES: cases_but(1, "A")}, "('A',) on day 1"),
    ("each press", {CASES: cases_but(2, "A")}, "('A',) on day 2"),
    ("each press", {CASES: cases_but(3, "B")}, "('B',) on day 3"),
    ("each press", {CASES: cases_but(4, "C")}, "('C',) on day 4"),
    ("each press", {"margins/any": 2, CASES: cases_but(0, "A")}, "('A', 'B') on day 1"),
    ("all presses", {CASES: []}, "('A', 'B', 'C') on day 1"),
    (
        "each press",
        {
            "margins/hours": 19,
            CASES + "/0/timetable/0/start": 19,
            CASES + "/0/timetable/0/end": 49,
        },
        "leaves an order short",
    ),
    ("runs", {RUN + "float": "-0.0001"}, "too large"),
    ("runs", {"margins/days": [{}]}, "each run"),
    ("one", {"margins/any": True}, "out of range"),
    ("one", {"margins/hours": "-0.5"}, "out of range"),
    ("one breaks", {"margins": NO_ROWS}, "has no margins"),
    ("one breaks", {"margins/machines": []}, "does not ask about"),
    ("days", {A1 + "hours": "12.001", A1 + "at_most": "12.001"}, "of the capacity"),
    ("days", {A1 + "hours": "11.999", A1 + "at_most": "11.999"}, "no contradiction"),
    ("days", {A1 + "at_most": 11}, "out of range"),
    ("days", {"margins/machines/1/hours": 25, "margins/machines/1/at_most": 25}, "out of range"),
    ("days", {A1 + "schedule": REMOVE}, "of the capacity"),
    ("days", {A1 + "orders": ["O1"]}, "other orders"),
    ("days", {"margins/machines/0": REMOVE}, "each machine-day"),
    ("days", {"margins/days": []}, "each working day"),
    ("days", {DAY + "growth": "0.667"}, "of the capacity"),
    ("days", {DAY + "growth": "0.6", DAY + "at_most": "0.6"}, "no contradiction"),
    ("days", {"margins/format": "other"}, "format is unknown"),
    ("days", {"margins/verdict": "survives"}, "no known kind"),
    ("open", {"margins/machines/3/hours": 7, "margins/machines/3/at_most": 7}, "no contradiction"),
    (
        "open",
        {"margins/machines/3/schedule": [["accessory", "red", d, {}] for d in (1, 2)]},
        "breaks inventory",
    ),
    ("runs", {RUN + "float": "4.001", RUN + "at_most": 5}, "too large"),
    ("runs", {RUN + "float": 3, RUN + "at_most": "3.999"}, "too small"),
    ("runs", {RUN + "orders": ["O1"]}, "wrong orders"),
    ("runs", {"margins/runs/1": REMOVE}, "each run"),
    ("one", {"margins/hours": "16.001"}, "of the capacity"),
    ("one", {"margins/any": 2}, "nothing shows that the plan survives"),
    ("one", {"margins/groups": []}, "nothing shows that A"),
    ("one", {"margins/groups/0/cases": []}, "nothing shows that the plan survives"),
    ("one", {"margins/groups/0/machines": ["A"]}, "another group"),
    ("one", {"margins/verdict": "breaks"}, "not that of a plan that is executable"),
    ("one", {"margins/any": 0}, "out of range"),
    ("breaks", {"margins/any": 1}, "does not ask about"),
    ("breaks", {"margins/hours": 8}, "does not ask about"),
    ("breaks", {"margins/verdict": "survives"}, "not that of a plan that is infeasible"),
    ("list", {"margins/hours": 5}, "does not take its time"),
    ("list", {"margins/cases": []}, "nothing shows that the list survives"),
]


@functools.cache
def honest(kind):
    return {
        name: content for name, content in FOUND[kind]().files.items() if name != "downtime.csv"
    }


@pytest.mark.parametrize("kind", FOUND)
def test_honest_margins_are_accepted(kind):
    assert refusal(forged(honest(kind), {})) is None


@pytest.mark.parametrize(("kind", "changes", "reason"), FORGERIES)
def test_a_false_margin_is_refused_with_its_reason(kind, changes, reason):
    assert reason in refusal(forged(honest(kind), changes))


def test_no_float_is_too_small_to_claim():
    assert refusal(forged(honest("runs"), {RUN + "float": 0})) is None


def test_a_machine_with_no_step_under_way_needs_no_timetable():
    assert refusal(forged(honest("setter"), {"margins/machines/1/timetable": REMOVE})) is None
    assert refusal(forged(honest("idle"), {CASES: []})) is None


def test_a_gate_with_too_many_outages_is_beyond_a_limit(monkeypatch):
    files = forged(honest("each press"), {CASES: cases_but(1, "B")})
    monkeypatch.setattr(run_margins, "MAX_OUTAGES", 3 * 5)
    verify(files)
    monkeypatch.setattr(run_margins, "MAX_OUTAGES", 3 * 5 - 1)
    with pytest.raises(TooLarge):
        verify(files)


def test_one_group_may_move_accessories():
    assert refusal(forged(honest("lathes"), {GROUPS: lathes_apart()})) is None
