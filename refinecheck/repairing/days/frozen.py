"""Whether the frozen days can run, as a question that the audit can answer with evidence."""

from typing import Any

from refinecheck.model.envelope import Envelope, Shortfall
from refinecheck.model.instance import Instance
from refinecheck.model.options import Options
from refinecheck.repairing.days.repair_task import RepairTask


def frozen_part(task: RepairTask) -> tuple[Instance, Envelope, Options]:
    """The plan with its horizon cut to the frozen days, and the rest of each order excused.

    Every repair contains it, and it has no fault that the plan does not have.
    """
    plant, given, horizon = task.plant, task.envelope, task.from_day - 1
    calendar = tuple(row for row in plant.instance.calendar if row.day <= horizon)
    instance = plant.instance.model_copy(update={"horizon": horizon, "calendar": calendar})
    downtime = tuple(row for row in task.options.downtime if (row.day or 0) <= horizon)
    # Which molds are kept depends on the later days too.
    given = given.model_copy(update={"installed": given.installed + task.kept})
    tables: dict[str, Any] = {
        name: tuple(row for row in rows if row.day <= horizon)
        for name in ("installed", "production", "fulfillment", "accessories")
        if (rows := getattr(given, name)) is not None
    }
    left = {name: order.quantity for name, order in plant.orders.items()}
    for row in tables["fulfillment"]:
        left[row.order] -= row.quantity * plant.in_window(row.order, row.day)
    tables["shortfall"] = tuple(Shortfall(order=o, unmet=max(0, n)) for o, n in left.items())
    options = task.options.model_copy(update={"downtime": downtime})
    return instance, given.model_copy(update=tables), options
