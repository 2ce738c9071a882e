"""cvc5, the second prover. It is an optional extra, so it is imported only when it is asked."""

from importlib.util import find_spec


def installed() -> bool:
    return find_spec("cvc5") is not None


def version() -> str:
    import cvc5

    return str(cvc5.__version__)


def answer(script: str, effort: int) -> str:
    """What cvc5 says to an SMT-LIB script: "sat", "unsat", "unknown", or the error that voids it.

    `effort` counts cvc5's own steps, so the answer does not depend on the speed of the machine.
    """
    import cvc5

    terms = cvc5.TermManager()
    solver, symbols = cvc5.Solver(terms), cvc5.SymbolManager(terms)
    solver.setOption("incremental", "false")
    solver.setOption("rlimit", str(effort))
    parser = cvc5.InputParser(solver, symbols)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "script")
    said = []
    try:
        while not (command := parser.nextCommand()).isNull():
            # cvc5 aborts the whole process when its answer differs from a stated status.
            if command.getCommandName() != "set-info":
                said.append(command.invoke(solver, symbols))
    except RuntimeError as error:
        return f"error: {error}"
    text = "".join(said).strip()
    if text.startswith("unknown"):
        return "unknown"
    return text if text in ("sat", "unsat") else f"error: {text or 'no answer'}"
