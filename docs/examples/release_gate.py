"""Release a plan only if it can be run exactly as written, and keep the evidence.

python release_gate.py plan.xlsx evidence
"""

import sys
from pathlib import Path

import refinecheck


def main(plan, folder):
    """The exit code: 0 to release, 1 to hold the plan back, and 2 for bad input."""
    try:
        result = refinecheck.audit(plan, options=refinecheck.Options(tolerance=0))
        result.save(folder / "bundle")
        result.write_junit(folder / "audit.xml")
    except refinecheck.InputError as error:
        print(error, file=sys.stderr)
        return 2
    for assumption in result.assumptions:
        print(f"Assumed: {assumption.message}")
    # A bundle verifies whatever its verdict is, and `undecided` is no pass.
    if refinecheck.verify(folder / "bundle").verdict == "executable":
        print("Release: the plan is executable.")
        return 0
    print(f"Hold: the plan is {result.verdict}.")
    for finding in result.findings:
        print(f"  {finding.text}")
    return 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], Path(sys.argv[2])))
