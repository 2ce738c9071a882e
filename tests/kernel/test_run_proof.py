"""The rules of a run certificate: each accepts what it should, and nothing that is false."""

import json
import re
from itertools import combinations, permutations

import pytest

from refinecheck import Instance, Options, RunList, audit
from refinecheck.auditing.runs.run_bundle import run_documents
from refinecheck.kernel import run_proof
from refinecheck.kernel.basics import Refused, TooLarge
from refinecheck.kernel.run_plan import RunPlan
from refinecheck.kernel.run_proof import check_run_proof
from refinecheck.kernel.run_steps import Clock, Steps
from refinecheck.kernel.verify import verify
from tests.forging import RUN_AUDITS, opened, sealed
from tests.runs.small_shop import audited, order, run
from tests.runs.twin import small_list
from tests.support import FIXTURES, ROOT, cli

H = 3600
NO_END = "reaches no contradiction"


def steps_of(result):
    documents = run_documents(result.evidence)
    plan = RunPlan(*(documents[f"{name}.json"] for name in ("instance", "envelope", "options")))
    return Steps(plan, result.instance.horizon)


@pytest.fixture(scope="module")
def steps():
    """0, 1 and 2 each need one of two setters for 2 h, and the one K for 6 h; 3 follows 0."""
    runs = [run(name, "K", 4, changeover_hours=2) for name in "ABC"] + [run("A", "L", 1)]
    shop = {"K": {"copies": 1}, "setters": 2, "orders": [order("O", "lid", 100, 1)]}
    return steps_of(audited(*runs, **shop))


def refusal(steps, facts, proof):
    """Why the steps do not refute the facts, or `None` if they do."""
    with pytest.raises((Refused, LookupError)) as raised:
        check_run_proof(steps, ["1", "2", "3", "4"], [["suppose", facts, proof]])
    return None if NO_END in str(raised.value) else repr(raised.value)


def by(*hours):
    return [["by", place, round(hour * H)] for place, hour in enumerate(hours)]


def before(kind, first, second):
    return ["before", kind, first, second]


FOLLOW = ["follow", "mold", 0, 1]
NEITHER = [["not-before", "setter", *pair] for pair in permutations(range(3), 2)]
CIRCLE = [["machine", 0, 3], ["mold", 0, 1], ["setter", 1, 0]]
LEMMA = ["suppose", [before("mold", 0, 1), ["by", 1, 6 * H - 1]], [FOLLOW]]

# Facts that the steps refute, and facts a tick or a fact away that they must not.
EDGES = {
    "bounds": ([["from", 0, 5], ["by", 0, 4]], [["from", 0, 5], ["by", 0, 5]], []),
    "first start": ([["by", 0, -1]], [["by", 0, 0]], []),
    "last start": ([["from", 0, 42 * H + 1]], [["from", 0, 42 * H]], []),
    "either or": ([before("mold", 0, 1), before("mold", 1, 0)], [before("mold", 0, 1)], []),
    "neither": ([before("setter", 0, 1), NEITHER[0]], [before("setter", 1, 0), NEITHER[0]], []),
    "machine": ([["by", 3, 6 * H - 1]], [["by", 3, 6 * H]], [["follow", "machine", 0, 3]]),
    "mold": (by(6 - 1 / H, 6 - 1 / H), by(6, 6 - 1 / H), [FOLLOW, ["follow", "mold", 1, 0]]),
    "setter": (
        [before("setter", 0, 1), ["by", 1, 2 * H - 1]],
        [before("setter", 0, 1), ["by", 1, 2 * H]],
        [["follow", "setter", 0, 1]],
    ),
    "push": (
        [before("mold", 0, 1), before("mold", 1, 2), ["by", 2, 12 * H - 1]],
        [before("mold", 0, 1), before("mold", 1, 2), ["by", 2, 12 * H]],
        [FOLLOW, ["follow", "mold", 1, 2]],
    ),
    "pull": (
        [before("mold", 0, 1), before("mold", 1, 2), ["by", 2, 12 * H - 1]],
        [before("mold", 0, 1), before("mold", 1, 2), ["by", 2, 12 * H]],
        [["follow", "mold", 1, 2], FOLLOW],
    ),
    "no push without an order": (
        [before("setter", 0, 1), before("setter", 1, 2), ["by", 2, 4 * H - 1]],
        [before("setter", 1, 2), ["by", 2, 4 * H - 1], ["by", 1, 2 * H]],
        [["follow", "setter", 0, 1], ["follow", "setter", 1, 2]],
    ),
    "not before": (
        [before("mold", 0, 1), ["not-before", "mold", 0, 1]],
        [before("mold", 1, 0), ["not-before", "mold", 0, 1]],
        [],
    ),
    "two left of a crowd": (
        [*NEITHER[1:], before("mold", 1, 0)],
        [*NEITHER[2:], before("mold", 1, 0)],
        [["crowd", "setter", [0, 1, 2]], ["cycle", [["setter", 0, 1], ["mold", 1, 0]]]],
    ),
    "crowd": (NEITHER, NEITHER[1:], [["crowd", "setter", [0, 1, 2]]]),
    "crowd by bounds": (by(0, 0, 2 - 1 / H), by(0, 0, 2), [["crowd", "setter", [0, 1, 2]]]),
    "last of a crowd": (
        [*NEITHER[1:], ["from", 1, 2 * H], ["by", 1, 2 * H], before("mold", 1, 0)],
        [*NEITHER[1:], before("mold", 0, 1)],
        [["crowd", "setter", [0, 1, 2]], ["cycle", [["setter", 0, 1], ["mold", 1, 0]]]],
    ),
    "overload": (
        by(12 - 1 / H, 6, 6),
        by(12, 6, 6),
        [["overload", "mold", 0, 18 * H - 1, [0, 1, 2]]],
    ),
    "two setters": (
        by(0, 0, 2 - 1 / H),
        by(0, 0, 2),
        [["overload", "setter", 0, 2 * H, [0, 1, 2]]],
    ),
    "the tail of a hold": (
        [*by(1, 6), ["from", 0, 1], ["from", 1, 6 * H]],
        [*by(1, 6), ["from", 1, 6 * H]],
        [["overload", "mold", 6 * H, 12 * H, [0, 1, 2]]],
    ),
    "cycle": (
        [before(*arc) for arc in CIRCLE[1:]],
        [before(*CIRCLE[1])],
        [["cycle", CIRCLE[1:]]],
    ),
    "short": ([["from", 3, 23 * H + 1]], [["from", 3, 23 * H]], [["short", "lid", 1]]),
    "supposing": ([["by", 1, 0], ["by", 0, 0]], [["by", 1, 0]], [LEMMA, ["follow", "mold", 1, 0]]),
}


@pytest.mark.parametrize(("false", "possible", "proof"), EDGES.values(), ids=EDGES)
def test_each_rule_holds_up_to_its_edge_and_no_further(steps, false, possible, proof):
    assert refusal(steps, false, proof) is None
    assert "not refuted" in refusal(steps, possible, proof)


@pytest.mark.parametrize(
    ("step", "reason"),
    [
        (["guess"], "unknown rule"),
        (["follow", "machine", 3, 0], "do not share"),
        (["follow", "machine", 1, 3], "do not share"),
        (["follow", "mold", 0, 3], "do not share"),
        (["follow", "mold", 0, 0], "do not share"),
        (["follow", "setter", 0, 3], "do not share"),
        (["follow", "crane", 0, 1], "do not share"),
        (["follow", "mold", 0, -1], "KeyError"),
        (["crowd", "setter", [0, 1]], "not too many"),
        (["crowd", "setter", [0, 1, 1]], "do not share"),
        (["crowd", "mold", [3]], "no limit"),
        (["crowd", "machine", [0, 3]], "no limit"),
        (["overload", "mold", 0, H, [0, 0]], "do not share"),
        (["overload", "mold", H, 0, [0]], "no span"),
        (["overload", "mold", H, H, [0]], "no span"),
        (["overload", "mold", 0, "1/2", [0]], "no span"),
        (["cycle", []], "does not close"),
        (["cycle", CIRCLE], "does not close"),
        (["cycle", CIRCLE[:1]], "does not close"),
        (["recall", 0], "KeyError"),
        (["suppose", [["from", 0, True]], []], "not a bound"),
        (["suppose", [["near", 0, 5]], []], "not a bound"),
    ],
)
def test_a_step_that_is_not_one_of_the_rules_is_refused(steps, step, reason):
    assert reason in refusal(steps, [], [step])


def test_a_clock_counts_working_time_and_never_stops_past_its_reach():
    clock = Clock([(8, 10), (2, 4), (3, 5)], 12)
    assert [clock.worked(moment) for moment in (0, 3, 7, 9, 11, 14)] == [0, 1, 3, 4, 5, 7]
    assert [clock.resumes(work) for work in (-1, 0, 3, 5)] == [1, 2, 8, 12]
    assert [clock.finishes(work) for work in (0, 3, 5, 6)] == [2, 5, 10, 13]


def test_a_shortage_is_at_the_deadline_that_it_names(steps):
    assert "not refuted" in refusal(steps, [["from", 3, 23 * H + 1]], [["short", "lid", 2]])


def test_a_lemma_can_be_recalled_only_from_the_outermost_steps(steps):
    facts = [["by", 1, 0], ["by", 0, 0]]
    recalling = ["suppose", facts, [["recall", 0], ["follow", "mold", 1, 0]]]
    with pytest.raises(Refused, match=NO_END):
        check_run_proof(steps, ["1", "2"], [LEMMA, recalling])
    with pytest.raises(KeyError):
        check_run_proof(steps, ["1", "2"], [["suppose", facts, [LEMMA, ["recall", 0]]]])


def test_what_follows_from_a_supposition_is_forgotten(steps):
    refuted = [
        "suppose",
        [before("mold", 0, 1), before("mold", 1, 2), ["by", 2, 0]],
        [FOLLOW, ["follow", "mold", 1, 2]],
    ]
    for possible in ([["by", 1, 0]], [["from", 2, H]], [before("mold", 1, 0)], [NEITHER[0]]):
        assert "not refuted" in refusal(steps, possible, [refuted])


def test_no_step_refutes_a_timetable_that_exists():
    """The facts pin each start, so that every rule is tried at its edge, on many calendars."""
    tried = 0
    for seed in range(30):
        plant, runs = small_list(seed)
        result = audit(
            Instance.model_validate(plant), RunList.model_validate(runs), Options(slip=0)
        )
        if result.timetable is None:
            continue
        steps, timing = steps_of(result), result.evidence.timing
        facts = [[word, *pair] for pair in enumerate(timing.starts) for word in ("from", "by")]
        proof = [["short", product, day] for product in ("cap", "lid", "ring") for day in (1, 2, 3)]
        proof += (
            ["follow", "machine", at - 1, at] for at, c in enumerate(steps.campaigns) if c.previous
        )
        for kind, capacity, holders in timing.workload.resources:
            places = [holder.campaign for holder in holders]
            proof += (["crowd", kind, list(crowd)] for crowd in combinations(places, capacity + 1))
            spans = combinations(range(0, steps.reach + 1, 8 * H), 2)
            proof += 2 * [["overload", kind, *span, places] for span in spans]
        with pytest.raises(Refused, match="not refuted"):
            check_run_proof(
                steps, [c.name for c in steps.campaigns], [["suppose", facts, proof * 2]]
            )
        tried += 1
    assert tried > 15


@pytest.mark.parametrize(
    ("step", "work"),
    [
        (FOLLOW, 2),
        (["crowd", "setter", [0, 1, 2]], 3 + 9 + 6),
        (["overload", "mold", 0, H, [0, 1]], 2 + 10),
        (["short", "cap", 1], 3 + 3),
        (["short", "lid", 1], 1 + 1 + 1),
    ],
)
def test_the_work_of_a_proof_is_limited(steps, step, work, monkeypatch):
    for limit, error in ((work, Refused), (work - 1, TooLarge)):
        monkeypatch.setattr(run_proof, "MAX_PROOF_WORK", limit)
        with pytest.raises(error):
            check_run_proof(steps, ["1", "2", "3", "4"], [step])


@pytest.mark.parametrize(("bits", "cost"), [(511, 1), (512, 2)])
def test_long_numbers_cost_more_and_a_shared_clock_is_paid_for_once(bits, cost, monkeypatch):
    tiny = f"1/{2 ** (bits - 10)}"  # so that an hour has this many bits
    steps = steps_of(audited(run("A", "K", 0, quantity=tiny), copies=1))
    assert steps.hour.bit_length() == bits
    for limit, error in ((12 * cost, Refused), (12 * cost - 1, TooLarge)):
        monkeypatch.setattr(run_proof, "MAX_PROOF_WORK", limit)
        with pytest.raises(error):
            check_run_proof(steps, ["1"], [["overload", "mold", 0, 1, [0]]] * 2)


def test_a_proof_beyond_the_kernels_limits_leaves_the_list_undecided(monkeypatch):
    monkeypatch.setattr(run_proof, "MAX_PROOF_WORK", 1)
    summary = RUN_AUDITS["no timetable"]().summary()
    assert (summary["verdict"], "certificate" in summary["runs"]) == ("undecided", False)
    assert "beyond the limit" in summary["runs"]["reason"]


def test_the_specifications_example_is_a_proof(tmp_path):
    cli("audit", FIXTURES / "runs" / "one-mold.json", "--out", tmp_path / "bundle")
    paths = (path for path in (tmp_path / "bundle").rglob("*.json*"))
    bundle = opened(
        {path.relative_to(tmp_path / "bundle").as_posix(): path.read_bytes() for path in paths}
    )
    text = (ROOT / "specs" / "run-certificates.md").read_text(encoding="utf-8")
    bundle["runs"] = json.loads(re.search(r"```json\n(.*?)```", text, re.DOTALL)[1])
    assert verify(sealed(bundle)) == "infeasible"
