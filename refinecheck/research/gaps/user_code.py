"""A user's policy or generator, named on the command line as `module:name`."""

import importlib
import sys
from pathlib import Path
from typing import Any

from refinecheck.errors import InputError, Problem
from refinecheck.refine.days.greedy import Policy


def imported(reference: str, flag: str) -> Any:
    """The module is looked for in the current folder first. It may also be a path to a .py file."""

    def problem(message: str) -> InputError:
        return InputError([Problem(message, flag, value=reference)])

    module, _, name = reference.rpartition(":")
    if not module or not name.isidentifier():
        raise problem("must be a module and a name in it, such as my_module:MyName")
    folder = Path.cwd()
    if module.endswith(".py"):
        folder, module = Path(module).resolve().parent, Path(module).stem
    if str(folder) not in sys.path:
        sys.path.insert(0, str(folder))  # and left there, for the processes of --jobs
    try:
        return getattr(importlib.import_module(module), name)
    except (Exception, SystemExit) as error:
        raise problem(f"cannot be imported: {type(error).__name__}: {error}") from error


def imported_policies(references: list[str]) -> dict[str, Policy]:
    """Each is a subclass of `Policy` that needs no arguments, or an instance of one."""
    policies = {}
    for reference in dict.fromkeys(references):
        policy = imported(reference, "--policy")
        try:
            policy = policy() if isinstance(policy, type) and issubclass(policy, Policy) else policy
        except Exception as error:
            message = f"cannot be made with no arguments: {error!r:.200}"
            raise InputError([Problem(message, "--policy", value=reference)]) from error
        name = reference.rpartition(":")[2]
        policies[reference if name in policies else name] = policy
    return policies
