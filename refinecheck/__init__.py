"""refinecheck tells a factory, with proof, whether its production plan can be run.

The names in `__all__` are the public API, and `docs/reference.md` describes them. Everything in
the submodules is internal.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from refinecheck.auditor import audit as audit
    from refinecheck.errors import InputError as InputError
    from refinecheck.errors import ToolError as ToolError
    from refinecheck.files.load import load_downtime as load_downtime
    from refinecheck.files.load import load_envelope as load_envelope
    from refinecheck.files.load import load_instance as load_instance
    from refinecheck.files.save import save as save
    from refinecheck.model.envelope import Envelope as Envelope
    from refinecheck.model.instance import Instance as Instance
    from refinecheck.model.options import Downtime as Downtime
    from refinecheck.model.options import Options as Options
    from refinecheck.model.schedule import Schedule as Schedule
    from refinecheck.planning.planner import PlanResult as PlanResult
    from refinecheck.planning.planner import plan as plan
    from refinecheck.planning.timelines import NoPlanError as NoPlanError
    from refinecheck.refine.greedy import Policy as Policy
    from refinecheck.repairing.repairer import repair as repair
    from refinecheck.repairing.result import RepairResult as RepairResult
    from refinecheck.result import AuditResult as AuditResult
    from refinecheck.study.gaps.api import census as census
    from refinecheck.study.gaps.result import Census as Census
    from refinecheck.verifier import Verification as Verification
    from refinecheck.verifier import verify as verify

__version__ = "0.1.0"

# Each name is imported on first use, so that `--help` and the kernel load no solver.
_MODULES = {
    "AuditResult": "result",
    "Census": "study.gaps.result",
    "Downtime": "model.options",
    "Envelope": "model.envelope",
    "InputError": "errors",
    "Instance": "model.instance",
    "NoPlanError": "planning.timelines",
    "Options": "model.options",
    "PlanResult": "planning.planner",
    "Policy": "refine.greedy",
    "RepairResult": "repairing.result",
    "Schedule": "model.schedule",
    "ToolError": "errors",
    "Verification": "verifier",
    "audit": "auditor",
    "census": "study.gaps.api",
    "load_downtime": "files.load",
    "load_envelope": "files.load",
    "load_instance": "files.load",
    "plan": "planning.planner",
    "repair": "repairing.repairer",
    "save": "files.save",
    "verify": "verifier",
}
__all__ = list(_MODULES)


if not TYPE_CHECKING:  # or a type checker would accept any name

    def __getattr__(name: str) -> Any:
        if name not in _MODULES:
            raise AttributeError(f"module 'refinecheck' has no attribute {name!r}")
        return getattr(importlib.import_module(f"refinecheck.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
