"""Planning: from an instance to an envelope that has been audited as executable."""

import math
import time
from dataclasses import dataclass, field
from numbers import Integral
from typing import Literal

from refinecheck.auditing.auditor import audit
from refinecheck.auditing.result import AuditResult
from refinecheck.errors import InputError, ToolError
from refinecheck.model import metrics
from refinecheck.model.checks import check_inputs
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.numbers import Number, divide
from refinecheck.model.options import Options
from refinecheck.model.plant import Plant
from refinecheck.planning.bookkeeping.economics import ShortOrder, require_money, short_orders
from refinecheck.planning.milp.rolling import Settings
from refinecheck.planning.search_plant import SearchPlant
from refinecheck.planning.stages import Search
from refinecheck.solvers.deadline import Deadline, Progress, check_time_limit, quietly


@dataclass(frozen=True)
class PlanResult:
    envelope: Envelope = field(repr=False)
    audit: AuditResult
    profit: Number
    upper_bound: Number
    """No valid envelope earns more."""
    on_time_orders: int
    """Those that are made whole, in house, inside their window."""
    changeovers: int
    short_orders: tuple[ShortOrder, ...] = field(repr=False)
    interrupted: bool
    """Whether Ctrl-C ended the search."""

    @property
    def gap(self) -> Number:
        """How far the profit lies below the bound, as a share of the larger of their sizes."""
        size = max(self.upper_bound, -self.profit)
        return divide(self.upper_bound - self.profit, size) if size else 0


def plan(
    instance: Instance,
    *,
    time_limit: float = 60,
    window: int = 10,
    step: int | None = None,
    seed: int = 0,
    formulation: Literal["compact", "literal"] = "compact",
    progress: Progress = quietly,
) -> PlanResult:
    """Make the most profitable envelope that can be found in `time_limit` seconds, audit included.

    Each `window` of days is solved and its first `step` days are fixed: by default 7, or all of a
    shorter window. Ctrl-C ends the search and returns the best plan so far. Raises `InputError`
    for bad input, and `NoPlanError` if no envelope is valid.
    """
    started, deadline = time.monotonic(), Deadline.after(time_limit)
    settings = Settings(window, min(window, 7) if step is None else step, seed, progress)
    _check_settings(settings, time_limit, formulation)
    check_inputs(instance)
    require_money(instance)
    problem = SearchPlant(Plant(instance))
    set_up_seconds = time.monotonic() - started
    search = Search(problem, settings, deadline)
    try:
        (search.run_literal if formulation == "literal" else search.run)(set_up_seconds)
        return _audited(search, progress, interrupted=False)
    except KeyboardInterrupt:
        search.rescue()
        return _audited(search, progress, interrupted=True)


def _check_settings(settings: Settings, time_limit: float, formulation: str) -> None:
    check_time_limit(time_limit)
    if time_limit == math.inf:
        raise InputError("planning needs a finite time limit, to share out among its steps")
    window, step = settings.window, settings.step
    if window < 1 or not isinstance(window, Integral):
        raise InputError(f"the window must be a whole number of days, 1 or more, not {window}")
    if not 1 <= step <= window or not isinstance(step, Integral):
        raise InputError(
            f"the step must be a whole number of days, from 1 to the window's {window}, not {step}"
        )
    if formulation not in ("compact", "literal"):
        raise InputError(f"the formulation must be compact or literal, not {formulation!r}")


def _audited(search: Search, progress: Progress, interrupted: bool) -> PlanResult:
    progress("Auditing the plan")
    plant, envelope = search.best.plant, search.best.envelope()
    instance = plant.instance
    # A valid envelope refines by the greedy rule alone, so the audit has no search to limit.
    result = audit(instance, envelope, Options(tolerance=0), time_limit=24 * 3600)
    if result.verdict != "executable":
        raise ToolError(f"the planner's own envelope audits as {result.verdict}")
    profit = metrics.profit(instance, envelope)
    if profit > search.bound:
        raise ToolError("the planner's own envelope earns more than its upper bound")
    return PlanResult(
        envelope=envelope,
        audit=result,
        profit=profit,
        upper_bound=search.bound,
        on_time_orders=metrics.on_time_orders(instance, envelope),
        changeovers=search.best.changeovers(),
        short_orders=short_orders(plant, envelope, search.days_planned),
        interrupted=interrupted,
    )
