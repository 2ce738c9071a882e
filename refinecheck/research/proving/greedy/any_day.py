"""Any one day of any plan, as the theorems see it: its data, the rules, and the time for work."""

from collections.abc import Callable

from z3 import And, If, Implies, Not, Or

from refinecheck.research.proving.greedy import live_step
from refinecheck.research.proving.greedy.live_step import pool
from refinecheck.research.proving.logic.claims import element
from refinecheck.research.proving.logic.symbols import (
    BOOL,
    INT,
    REAL,
    Induction,
    Symbol,
    Term,
    Vocabulary,
    at_least_zero,
    only_if,
    smaller,
)

NAMES = Vocabulary(live_step.NAMES)
declare, define, fact, hypothesis = NAMES.declare, NAMES.define, NAMES.fact, NAMES.hypothesis

j, any_job = element(NAMES, "Job", "j")
m, any_machine = element(NAMES, "Machine", "m")
p, any_product = element(NAMES, "Product", "p")

# The plant and the envelope.
today = NAMES.constant("today", "The day's number.", INT)
is_order = declare("is-order", "Whether a job is an order's, or makes accessories.", [j], BOOL)
release = declare("release", "The first day of an order's window.", [j], INT)
due = declare("due", "The last day of its window: the horizon, if it may be late.", [j], INT)
product_of = declare("product-of", "What a job makes.", [j], p.sort())
is_part = declare("is-part", "Whether a product is another's accessory.", [p], BOOL)
planned = declare("planned", "A job's fulfillment, or its accessories produced.", [j], REAL)
quota = declare("quota", "The envelope's quota.", [m, p], REAL)
rate = declare("rate", "Seconds for one unit.", [m, p], REAL)
can_make = declare("can-make", "Whether a machine has a rate and a fitting mold.", [m, p], BOOL)
capacity = declare("capacity", "Effective capacity, in seconds.", [m], REAL)
available = declare("available", "Seconds for work, after downtime and changeovers.", [m], REAL)

size = define("size", "A negative job counts as zero.", [j], at_least_zero(planned(j)))
allowed = define("allowed", "A negative quota counts as zero.", [m, p], at_least_zero(quota(m, p)))
route = define(
    "route",
    "Whether the scheduler considers a machine for a product.",
    [m, p],
    And(can_make(m, p), Or(pool, quota(m, p) > 0)),
)

RATES_POSITIVE = hypothesis(
    "rates-positive",
    "A unit takes time, of any product and so of any job's.",
    [j, m, p],
    rate(m, p) > 0,
    rate(m, product_of(j)) > 0,
)
ACCESSORIES_ARE_PARTS = hypothesis(
    "accessories-are-parts",
    "A job that is no order's makes a part.",
    [j, p],
    Implies(And(Not(is_order(j)), product_of(j) == p), is_part(p)),
)

# The rules of validity that the theorems need.
load = NAMES.sum("load", "Seconds that a machine's quotas take.", [m], p, quota(m, p) * rate(m, p))
supply = NAMES.sum("supply", "A product's quotas.", [p], m, quota(m, p))
ordered, parts = (
    NAMES.sum(name, words, [p], j, only_if(And(product_of(j) == p, kind), planned(j)))
    for name, words, kind in [
        ("ordered", "A product's fulfillment.", is_order(j)),
        ("parts", "The accessories produced from a part.", Not(is_order(j))),
    ]
)
NONNEGATIVE = hypothesis(
    "rule-nonnegative", "No quantity is below zero.", [j, m, p], planned(j) >= 0, quota(m, p) >= 0
)
COMPATIBILITY = hypothesis(
    "rule-compatibility",
    "A machine with a positive quota can make that product.",
    [m, p],
    Implies(quota(m, p) > 0, can_make(m, p)),
)
CAPACITY = hypothesis(
    "rule-capacity", "A machine has time for its quotas.", [m], load(m) <= capacity(m)
)
PRODUCTION_COVER = hypothesis(
    "rule-production-cover", "Quotas cover the fulfillment.", [p], ordered(p) <= supply(p)
)
ACCESSORY_SUPPLY = hypothesis(
    "rule-accessory-supply",
    "A part's quotas cover the accessories produced from it, and its own orders.",
    [p],
    Implies(is_part(p), ordered(p) + parts(p) <= supply(p)),
)
in_window = define("in-window", "", [j], And(release(j) <= today, today <= due(j)))
WINDOW = hypothesis(
    "rule-window",
    "Fulfillment is zero outside the window.",
    [j],
    Implies(And(is_order(j), Not(in_window(j))), planned(j) == 0),
)

# What downtime and changeovers leave, as `Tooling.seconds_after` computes it.
working = declare("working", "The day's seconds, by the calendar.", [m], REAL)
lost = declare("lost", "Seconds of downtime.", [m], REAL)
changeover = declare("changeover", "Seconds that a changeover takes.", [m], REAL)
changes_over = declare("changes-over", "Whether the molds differ from yesterday's.", [m], BOOL)
carried_in = declare("carried-in", "Changeover seconds that earlier days left undone.", [m], REAL)
owed = define("owed", "", [m], If(changes_over(m), changeover(m), carried_in(m)))
running = define("running", "", [m], at_least_zero(working(m) - lost(m)))
paid = define("paid", "A changeover comes before any work.", [m], smaller(owed(m), running(m)))
carried_out = define("carried-out", "The next day's carried-in.", [m], owed(m) - paid(m))
CALENDAR = hypothesis(
    "calendar",
    "How capacity and the time for work follow from hours, downtime and changeovers.",
    [m],
    And(working(m) >= 0, lost(m) >= 0, changeover(m) >= 0),
    capacity(m) == working(m) - only_if(changes_over(m), changeover(m)),
    available(m) == running(m) - paid(m),
)
FIRST_DAY = hypothesis(
    "first-day", "Day 1 inherits no changeover.", [m], carried_in(m) == 0, momentary=True
)


def carry_facts(name: str, words: str, holds: Callable[[Term], Term]) -> list[Symbol]:
    """A fact about carried changeover time, then the base and the step of its induction."""
    holds_today, base, step = (
        fact(name + suffix, f"{words} {when}.", [m], holds(seconds))
        for suffix, when, seconds in [
            ("", "into the day", carried_in(m)),
            ("-on-day-1", "into day 1", carried_in(m)),
            ("-next-day", "into the next day", carried_out(m)),
        ]
    )
    return [NAMES.by_induction(holds_today, Induction(base, step, at_base=FIRST_DAY)), base, step]
