"""Inside someone else's process: their solver settings and ours do not meet."""

import subprocess
import sys

import pytest

from tests.support import ROOT

OUR_WORK = """
import refinecheck
from fractions import Fraction
from refinecheck.rules.linear import Row, System
from refinecheck.solvers import smt
from refinecheck.solvers.deadline import NEVER
from tests.solvers.test_highs import small, solve, two_rows

def our_work():
    instance = refinecheck.load_instance("refinecheck/demo/instance.json")
    priced = [o.model_copy(update=dict(unit_revenue=3, outsourcing_cost=9, unmet_penalty=1))
              for o in instance.orders]
    costed = [p.model_copy(update=dict(unit_cost=1)) for p in instance.products]
    instance = instance.model_copy(update=dict(orders=tuple(priced), products=tuple(costed)))
    envelope = refinecheck.load_envelope("refinecheck/demo/envelope.json", instance)
    down = [refinecheck.Downtime(machine="A", day=1, hours=Fraction(43, 3))]
    options = refinecheck.Options(downtime=down, whole_units=True)
    assert refinecheck.audit(instance, envelope, options).verdict == "infeasible"
    assert refinecheck.repair(instance, envelope, options).audit.verdict == "executable"
    assert refinecheck.plan(instance, time_limit=20).audit.verdict == "executable"
    third = System((Row(("row",), {("x",): 3}, "=", 1),))
    assert smt.solve(third) == {("x",): Fraction(1, 3)}
    assert two_rows().solve(NEVER).status == "solved"
    assert solve(small(integer=True)).status == "optimal"
"""

THEIR_Z3 = """
import z3
theirs = {"timeout": "1", "rlimit": "1", "pp.decimal": "true", "model": "false", "proof": "true",
          "smtlib2_compliant": "true", "ctrl_c": "false", "smt.max_conflicts": "0",
          "opt.priority": "pareto", "opt.timeout": "1", "opt.rlimit": "1", "solver.timeout": "1"}
for name, value in theirs.items():
    z3.set_param(name, value)
our_work()
assert {name: z3.get_param(name) for name in theirs} == theirs
"""

THEIR_HIGHS = """
import highspy
def their_work():
    theirs = highspy.Highs()
    theirs.silent()
    theirs.setOptionValue("threads", 2)
    theirs.maximize(theirs.addVariable(ub=7))
    assert theirs.getObjectiveValue() == 7
our_work()
their_work()
our_work()
their_work()
"""

# A market split, which Z3 cannot finish. The signal comes once its optimiser is at work.
CTRL_C = """
import os, random, signal, sys, threading, z3
from refinecheck.cli.main import run
from refinecheck.rules.linear import Row, System
from refinecheck.solvers import smt

chance, bits = random.Random(0), [("x", i) for i in range(60)]
rows = [Row(bit, {bit: 1}, "<=", 1) for bit in bits]
for index in range(7):
    terms = {bit: chance.randrange(1, 100) for bit in bits}
    rows.append(Row(("half", index), terms, "=", sum(terms.values()) // 2))
check = z3.Solver.check

def interrupted(solver):
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    return check(solver)

signal.signal(signal.SIGINT, signal.default_int_handler)
z3.Solver.check = interrupted
smt.all_hold = lambda *_: smt.solve(System(tuple(rows), frozenset(bits)))
sys.exit(run(["audit", "refinecheck/demo/instance.json", "refinecheck/demo/envelope.json"]))
"""


def exit_code(script):
    return subprocess.run([sys.executable, "-c", script], cwd=ROOT, timeout=120).returncode


@pytest.mark.parametrize("theirs", [THEIR_Z3, THEIR_HIGHS], ids=["Z3", "HiGHS"])
def test_the_callers_settings_are_neither_changed_nor_felt(theirs):
    assert exit_code(OUR_WORK + theirs) == 0


@pytest.mark.skipif(sys.platform == "win32", reason="os.kill cannot send Ctrl-C there")
def test_ctrl_c_during_z3s_search_exits_130():
    assert exit_code(CTRL_C) == 130


def test_the_command_does_not_wait_for_a_solver_that_never_stops():
    script = """
import sys, threading, types
from refinecheck.cli import main
from refinecheck.solvers import highs
highs._Run(types.SimpleNamespace(run=threading.Event().wait)).start()
main.run = lambda _: 3
main.main()
"""
    assert exit_code(script) == 3
