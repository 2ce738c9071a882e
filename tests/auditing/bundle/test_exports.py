import cvc5
import pytest
import z3

from refinecheck import InputError
from refinecheck.auditing.bundle.exports import write_smt, write_vipr
from tests.cases import down, fulfillment, orders, run
from tests.forging import AUDITS
from tests.support import ROOT

# Joined by spaces or left unescaped, these would collide, end a symbol or add a command.
NAMES = ("a b", "a%20b", "|)(assert false)\n;\\ é")


def answers(path):
    """What Z3 and a strict cvc5 say."""
    text, context = path.read_text(encoding="ascii"), z3.Context()
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("strict-parsing", "true")
    parser, said = cvc5.InputParser(solver), ""
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, text, path.name)
    while not (command := parser.nextCommand()).isNull():
        said += command.invoke(solver, parser.getSymbolManager())
    return {said.strip(), z3.Z3_eval_smtlib2_string(context.ref(), text).strip()}


@pytest.mark.parametrize("kind", [kind for kind in AUDITS if kind != "undecided"])
def test_other_solvers_give_each_query_the_audits_answer(tmp_path, kind):
    result = AUDITS[kind]()
    write_smt(tmp_path, result.evidence)
    holds = {"validity": result.verdict != "invalid"} | {
        f"day-{d.day}": d.refined for d in result.days
    }
    expected = {name: {"sat" if it_holds else "unsat"} for name, it_holds in holds.items()}
    assert {path.stem: answers(path) for path in tmp_path.iterdir()} == expected


def test_names_stay_text_in_a_query(tmp_path):
    plant = {"orders": orders(*((name, "red", units, 1, 1) for units, name in enumerate(NAMES, 1)))}
    plan = {"fulfillment": fulfillment(*((name, 1, units) for units, name in enumerate(NAMES, 1)))}
    write_smt(tmp_path, run(plant, plan).evidence)
    assert [answers(path) for path in tmp_path.iterdir()] == [{"sat"}, {"sat"}]


def test_an_export_replaces_an_earlier_one_and_nothing_else(tmp_path):
    (tmp_path / "mine.vipr").write_text("mine")
    write_vipr(tmp_path, AUDITS["farkas"]().evidence)
    write_vipr(tmp_path, AUDITS["conflict"]().evidence)
    assert {path.name for path in tmp_path.iterdir()} == {"mine.vipr", "open-tables.vipr"}
    (tmp_path / "day-1.vipr").write_text("mine too")
    with pytest.raises(InputError, match="not written by refinecheck"):
        write_vipr(tmp_path, AUDITS["farkas"]().evidence)


def test_the_example_in_the_specs_is_what_the_audit_writes(tmp_path):
    write_smt(tmp_path, run(downtime=down(("A", 1, 14))).evidence)
    stored = {path.name: path.read_text() for path in (ROOT / "specs" / "example").iterdir()}
    assert stored == {path.name: path.read_text() for path in tmp_path.iterdir()}
