"""A sentence for each rule that a run list breaks."""

from refinecheck.auditing.explain.wording import units
from refinecheck.model.numbers import show
from refinecheck.model.plant import Plant
from refinecheck.rules.evaluation import Violation


def run_violation_message(plant: Plant, violation: Violation) -> str:
    place = violation.place
    if violation.rule == "demand":
        order, product = place["order"], place["product"]
        part = "" if plant.orders[order].product == product else ", its accessory part"
        return (
            f"Order {order} needs {units(violation.right)} of {product}{part}, and the runs and the"
            f" stock give it {show(violation.left)}: {show(violation.amount)} short. Add a run, or"
            " list the rest under shortfall."
        )
    if "run" not in place:
        return f"Order {place['order']} has {show(violation.left)} {place['what']}: below zero."
    run, machine, product, mold = map(place.get, ("run", "machine", "product", "mold"))
    if violation.rule == "nonnegative":
        return f"Run {run} has a quantity of {show(violation.left)}: below zero."
    if violation.rule == "mold-fit":
        return f"Run {run} puts mold {mold} on {machine}, which it does not fit."
    if mold is None:
        return f"Run {run} makes {product} on {machine}, and no mold fits both."
    if product not in plant.cavities[mold]:
        return f"Run {run} makes {product} with mold {mold}, which does not make it."
    return (
        f"Run {run} makes {product} on {machine}, and nothing says how long a unit takes: give"
        f" them a rate, or mold {mold} its cycle_seconds."
    )
