"""The Python code and the proved checker answer alike, and a fault in the Python code shows."""

import inspect
import textwrap
from collections import Counter

import pytest

from refinecheck.auditing.coq.coverage import RULES
from refinecheck.kernel import envelope_rules as validity
from refinecheck.kernel import proof
from refinecheck.kernel.plan import Plan
from refinecheck.refine.days import greedy
from tests.cases import TWO_MOLDS, fulfillment, installed, run, with_rings
from tests.coq.questions import Case, coq_answers, seeded_audit
from tests.forging import AUDITS
from tests.support import rows

pytestmark = pytest.mark.coq

SEEDS = range(160)
# Plans that break the rules which a random plan seldom does.
BROKEN = [
    with_rings(accessories=rows("product day produced", ("red", 1, 1601), ("red", 2, 800))),
    with_rings(accessories=rows("product day produced inventory", ("red", 1, 1600, 5))),
    with_rings(material_lead_days=1),
    (TWO_MOLDS, {"installed": installed(("A", 1, "K"), ("A", 1, "L"), ("B", 1, "K"))}),
    ({"machine_molds": rows("machine mold", ("A", "K"))}, {}),
    ({}, {"fulfillment": fulfillment(("O1", 2, 1200), ("O2", 1, -1))}),
    ({}, {"shortfall": rows("order from_stock", ("O1", 5))}),
]
# By name: the function, a piece of its source and the fault put in its place, and what shows it.
FAULTS = {
    "negative weights": (proof._Rows.combine, "if top < 0:", "if False:", "certificate"),
    "a zero bound": (proof.check_proof, "(bound == 0 and", "(False and", "certificate"),
    "rounding up": (proof.check_proof, "v: c // divisor", "v: -(-c // divisor)", "certificate"),
    "a skipped branch": (proof.check_proof, "= not second_cases", "= True", "certificate"),
    "accepting everything": (proof.check_proof, "known = ", "return set(); _ = ", "certificate"),
    "a doubled capacity": (
        Plan._read_time,
        "available[day] = seconds",
        "available[day] = 2 * seconds",
        "rule capacity",
    ),
    "a dropped window rule": (validity._orders, "elif units:", "elif False:", "rule window"),
    "a quota never updated": (greedy.run_greedy, "] = after.quota", "] = before.quota", "trace"),
}


@pytest.fixture(scope="module")
def answered(compiled):
    """Each question, with the case that it is about and Coq's answer."""
    results = [*map(seeded_audit, SEEDS), *(make() for make in AUDITS.values())]
    results += [run(*changes) for changes in BROKEN]
    cases = [Case(result, seed) for seed, result in enumerate(results)]
    asked = [(seed, question) for seed, case in enumerate(cases) for question in case.questions]
    answers = coq_answers(cases, compiled)
    return [(*pair, answer) for pair, answer in zip(asked, answers, strict=True)]


def disagreements(answered, kind=""):
    for seed, question, answer in answered:
        if question.kind.startswith(kind) and question.python() != answer:
            yield seed, answer, question.coq


def test_python_and_coq_give_the_same_answers(answered):
    assert list(disagreements(answered)) == []


def test_each_kind_of_question_gets_both_answers(answered):
    counts = Counter((question.kind, answer) for _, question, answer in answered)
    kinds = [f"rule {rule}" for rule in RULES] + ["trace", "bundle", "schedule", "conflict"]
    kinds += [f"certificate {rules}" for rules in ("farkas", "farkas round", "branch farkas")]
    assert [(k, answer) for k in kinds for answer in (True, False) if not counts[k, answer]] == []


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_in_the_python_code_is_caught(answered, fault, monkeypatch):
    function, right, wrong, kind = FAULTS[fault]
    source = textwrap.dedent(inspect.getsource(function))
    assert source.count(right) == 1, f"{function.__name__} has changed: restate the fault"
    faulty = {}
    exec(source.replace(right, wrong), function.__globals__, faulty)
    monkeypatch.setattr(function, "__code__", faulty[function.__name__].__code__)
    # It must accept what Coq refuses, or for the greedy rule, leave the proved rule's trace.
    coq_says = kind == "trace"
    assert any(answer == coq_says for _, answer, _ in disagreements(answered, kind))
