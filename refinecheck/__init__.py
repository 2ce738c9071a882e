"""refinecheck tells a factory, with proof, whether its production plan can be run.

The names in `__all__` are the public API, and `docs/reference.md` describes them. Everything in
the submodules is internal.
"""

import importlib
from typing import TYPE_CHECKING, Any

from refinecheck.auditing.reportable import Reportable as _Reportable
from refinecheck.version import __version__ as __version__

if TYPE_CHECKING:
    from refinecheck.auditing.auditor import audit as audit
    from refinecheck.auditing.margins.gate import survives as survives
    from refinecheck.auditing.margins.measuring import margins as margins
    from refinecheck.auditing.margins.results import Margins as Margins
    from refinecheck.auditing.margins.results import Survival as Survival
    from refinecheck.auditing.result import AuditResult as AuditResult
    from refinecheck.auditing.runs.run_result import RunListResult as RunListResult
    from refinecheck.auditing.verifier import Verification as Verification
    from refinecheck.auditing.verifier import verify as verify
    from refinecheck.errors import InputError as InputError
    from refinecheck.errors import ToolError as ToolError
    from refinecheck.files.reading.load import load_downtime as load_downtime
    from refinecheck.files.reading.load import load_envelope as load_envelope
    from refinecheck.files.reading.load import load_instance as load_instance
    from refinecheck.files.writing.save import save as save
    from refinecheck.model.clock import Moment as Moment
    from refinecheck.model.envelope import Accessories as Accessories
    from refinecheck.model.envelope import Envelope as Envelope
    from refinecheck.model.envelope import Fulfillment as Fulfillment
    from refinecheck.model.envelope import Installed as Installed
    from refinecheck.model.envelope import Quota as Quota
    from refinecheck.model.envelope import Shortfall as Shortfall
    from refinecheck.model.instance import CalendarDay as CalendarDay
    from refinecheck.model.instance import ChangeoverTime as ChangeoverTime
    from refinecheck.model.instance import Closure as Closure
    from refinecheck.model.instance import Instance as Instance
    from refinecheck.model.instance import Machine as Machine
    from refinecheck.model.instance import MachineMold as MachineMold
    from refinecheck.model.instance import Mold as Mold
    from refinecheck.model.instance import Order as Order
    from refinecheck.model.instance import Product as Product
    from refinecheck.model.instance import ProductMold as ProductMold
    from refinecheck.model.instance import Rate as Rate
    from refinecheck.model.instance import Shift as Shift
    from refinecheck.model.options import Downtime as Downtime
    from refinecheck.model.options import Options as Options
    from refinecheck.model.run_list import Run as Run
    from refinecheck.model.run_list import RunList as RunList
    from refinecheck.model.schedule import Schedule as Schedule
    from refinecheck.planning.plan_result import PlanResult as PlanResult
    from refinecheck.planning.planner import plan as plan
    from refinecheck.planning.planner import planning_model as planning_model
    from refinecheck.planning.timelines import NoPlanError as NoPlanError
    from refinecheck.refine.days.greedy import Policy as Policy
    from refinecheck.repairing.repair_result import RepairResult as RepairResult
    from refinecheck.repairing.repairer import repair as repair
    from refinecheck.research.gaps.api import census as census
    from refinecheck.research.gaps.api import shrink as shrink
    from refinecheck.research.gaps.census_result import Census as Census
    from refinecheck.research.gaps.day_plan import DayPlan as DayPlan

# Each name is imported on first use, so that `--help` and the kernel load no solver.
_MODULES = {
    "Accessories": "model.envelope",
    "AuditResult": "auditing.result",
    "CalendarDay": "model.instance",
    "Census": "research.gaps.census_result",
    "ChangeoverTime": "model.instance",
    "Closure": "model.instance",
    "DayPlan": "research.gaps.day_plan",
    "Downtime": "model.options",
    "Envelope": "model.envelope",
    "Fulfillment": "model.envelope",
    "InputError": "errors",
    "Installed": "model.envelope",
    "Instance": "model.instance",
    "Machine": "model.instance",
    "MachineMold": "model.instance",
    "Mold": "model.instance",
    "Moment": "model.clock",
    "Margins": "auditing.margins.results",
    "NoPlanError": "planning.timelines",
    "Options": "model.options",
    "Order": "model.instance",
    "PlanResult": "planning.plan_result",
    "Policy": "refine.days.greedy",
    "Product": "model.instance",
    "ProductMold": "model.instance",
    "Quota": "model.envelope",
    "Rate": "model.instance",
    "RepairResult": "repairing.repair_result",
    "Run": "model.run_list",
    "RunList": "model.run_list",
    "RunListResult": "auditing.runs.run_result",
    "Schedule": "model.schedule",
    "Shift": "model.instance",
    "Shortfall": "model.envelope",
    "Survival": "auditing.margins.results",
    "ToolError": "errors",
    "Verification": "auditing.verifier",
    "audit": "auditing.auditor",
    "census": "research.gaps.api",
    "load_downtime": "files.reading.load",
    "load_envelope": "files.reading.load",
    "load_instance": "files.reading.load",
    "margins": "auditing.margins.measuring",
    "plan": "planning.planner",
    "planning_model": "planning.planner",
    "repair": "repairing.repairer",
    "save": "files.writing.save",
    "shrink": "research.gaps.api",
    "survives": "auditing.margins.gate",
    "verify": "auditing.verifier",
}
__all__ = list(_MODULES)

_Reportable.presenter = lambda: importlib.import_module("refinecheck.report.presenter")


if not TYPE_CHECKING:  # or a type checker would accept any name

    def __getattr__(name: str) -> Any:
        if name not in _MODULES:
            raise AttributeError(f"module 'refinecheck' has no attribute {name!r}")
        return getattr(importlib.import_module(f"refinecheck.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
