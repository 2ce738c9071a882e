"""Planning: from an instance to an envelope that has been audited as executable."""

import math
import time
from numbers import Integral
from typing import Any, Literal

from refinecheck.auditing.auditor import audit
from refinecheck.auditing.result import AuditResult
from refinecheck.errors import InputError, ToolError
from refinecheck.model import metrics
from refinecheck.model.checks import check_inputs
from refinecheck.model.instance import Instance
from refinecheck.model.late_orders import late_orders
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, exact, simplify
from refinecheck.model.options import Options
from refinecheck.model.plant import Plant
from refinecheck.planning.bookkeeping.shortages import short_orders
from refinecheck.planning.milp.literal_model import Boundary, LiteralModel
from refinecheck.planning.milp.rolling import SearchSettings
from refinecheck.planning.plan_result import PlanResult
from refinecheck.planning.search_plant import SearchPlant
from refinecheck.planning.stages import PlanSearch
from refinecheck.planning.timelines import idle_timelines
from refinecheck.solvers.deadline import NEVER, Deadline, Progress, check_time_limit, quietly


def plan(
    instance: Instance,
    *,
    time_limit: float = 60,
    window: int = 10,
    step: int | None = None,
    seed: int = 0,
    formulation: Literal["compact", "literal"] = "compact",
    progress: Progress = quietly,
    allow_late: bool = False,
    fractions: bool = False,
    margin: Number | float | str = 0,
    solver: Any = None,
) -> PlanResult:
    """Make the best envelope that can be found in the time, and audit it.

    The best has the most profit, or without prices the fewest units lost; then the least lateness;
    then the fewest changeovers. Ctrl-C ends the search and returns the best plan so far.

    Args:
        instance: The plant and its orders.
        time_limit: Seconds, for the audit too.
        window: The days that one MILP decides.
        step: The days that each window fixes: by default 7, or all of a shorter window.
        seed: Another seed gives another search.
        formulation: "literal" is the paper's Algorithm 1 and nothing else.
        progress: Is given a line of text as each step goes on.
        allow_late: Let every order be late, and not only those with a `late_penalty`.
        fractions: Let whole orders be made in parts of a unit.
        margin: Hours that any one machine can lose on any one day, with the plan still executable.
        solver: A PuLP solver, to solve the literal windows in place of HiGHS. Give it a time limit.

    Raises:
        InputError: For bad input.
        NoPlanError: If no envelope is valid.
        TimeoutError: If setters or product changes call for a timetable, and none is found in time.
    """
    started, deadline = time.monotonic(), Deadline.after(time_limit)
    settings = SearchSettings(window, min(window, 7) if step is None else step, seed, progress)
    _check_settings(settings, time_limit, formulation)
    if solver is not None and formulation != "literal":
        raise InputError("another solver can be given only for the literal formulation")
    hours = _margin_hours(margin)
    plant = _search_plant(instance, allow_late, fractions, hours)
    set_up_seconds = time.monotonic() - started
    search = PlanSearch(plant, settings, deadline)
    try:
        if formulation == "literal":
            search.run_literal(set_up_seconds, solver)
        else:
            search.run(set_up_seconds)
        return _result(search, _audited(search, deadline, progress), hours, interrupted=False)
    except KeyboardInterrupt:
        search.rescue()
        return _result(search, _audited(search, deadline, progress), hours, interrupted=True)


def planning_model(
    instance: Instance, *, allow_late: bool = False, margin: Number | float | str = 0
) -> Any:
    """The paper's MILP over the whole horizon, as a `pulp.LpProblem` to export, change or solve.

    It has every rule of validity. It knows nothing of setters or product changes.

    Args:
        instance: The plant and its orders.
        allow_late: Let every order be late, and not only those with a `late_penalty`.
        margin: Hours that every machine keeps free on every day.

    Raises:
        InputError: For bad input.
        NoPlanError: If no envelope is valid.
    """
    from refinecheck.solvers.pulp_model import pulp_model  # PuLP is slow to import

    plant = _search_plant(instance, allow_late, True, _margin_hours(margin))
    boundary = Boundary.opening(plant, idle_timelines(plant))
    return pulp_model(LiteralModel(plant, instance.days, boundary, NEVER).program, "plan")


def _search_plant(
    instance: Instance, allow_late: bool, fractions: bool, margin_hours: Number
) -> SearchPlant:
    check_inputs(instance)
    margin = simplify(margin_hours * SECONDS_PER_HOUR)
    plant = SearchPlant(Plant(instance, allow_late), fractions=fractions, margin=margin)
    if margin and plant.needs_timetable:
        raise InputError(
            "a margin cannot be planned for a plant with setters or product changes, where lost "
            "hours can hold up other work: plan without it, and see what `margins` proves"
        )
    return plant


def _margin_hours(margin: object) -> Number:
    try:
        hours = exact(margin)
    except ValueError as error:
        raise InputError(f"the margin, {margin}, {error}") from None
    if not 0 <= hours <= 24:
        raise InputError(f"the margin must be from 0 to 24 hours, not {margin}")
    return hours


def _check_settings(settings: SearchSettings, time_limit: float, formulation: str) -> None:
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


def _audited(search: PlanSearch, deadline: Deadline, progress: Progress) -> AuditResult:
    """A valid envelope refines by the greedy rule alone, so only a timetable can take a search.

    Where that does not end in time, the search's first plan, which has more slack, stands in.
    """
    progress("Auditing the plan")
    plant = search.best.plant
    options = Options(tolerance=0, allow_late=plant.exact.allow_late)
    while True:
        limit = deadline.with_grace().seconds_left if plant.needs_timetable else math.inf
        result = audit(plant.exact.instance, search.best.envelope(), options, time_limit=limit)
        if result.verdict == "executable":
            return result
        if not (plant.needs_timetable and result.verdict == "undecided"):
            raise ToolError(f"the planner's own envelope audits as {result.verdict}")
        if not search.go_back():
            raise TimeoutError("time ran out before the audit found a timetable for the plan")


def _result(
    search: PlanSearch, result: AuditResult, margin: Number, interrupted: bool
) -> PlanResult:
    ledger, instance, envelope = search.best, result.instance, result.envelope
    plant = ledger.plant
    if ledger.value() > search.bound:
        raise ToolError("the planner's own envelope is better than its upper bound")
    late = late_orders(plant.exact, envelope)
    short = tuple(short_orders(ledger, search.unplanned_days))
    economics = plant.economics
    return PlanResult(
        envelope=envelope,
        audit=result,
        profit=metrics.profit(instance, envelope, plant.exact.allow_late),
        upper_bound=search.bound,
        on_time_orders=len(instance.orders) - len({row[0] for row in (*late, *short)}),
        changeovers=ledger.changeovers(),
        short_orders=short,
        interrupted=interrupted,
        goal=economics.goal,
        units=simplify(sum(o.quantity - ledger.left[o.order] for o in instance.orders)),
        late_orders=late,
        planned_by=search.planned_by,
        windows=tuple(search.windows),
        margin=margin,
        missing_prices=tuple(economics.missing_prices),
    )
