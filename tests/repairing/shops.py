"""Seeded random plants that use a shop's own terms, and run lists for them that seldom run."""

from refinecheck import Instance, Options, RunList
from tests.repairing.plants import messy_case
from tests.support import rows


def with_shop_terms(rng, instance, timed=False):
    """`timed` adds what only a timetable can show."""
    data = instance.model_dump(by_alias=True, exclude_none=True)
    data.pop("format")
    machines = [row["machine"] for row in data["machines"]]
    for mold in data["molds"]:
        mold |= rng.choice([{}, {"changeover_hours": rng.choice([1, 6, 10])}])
        mold |= rng.choice([{}, {"cycle_seconds": 1500}])
        mold |= {"family": timed and rng.random() < 0.2}
    for product in data["products"]:
        product |= rng.choice([{}, {}, {"initial_stock": 7}, {"yield": 0.9}])
    is_priced = rng.random() < 0.6
    for order in data["orders"]:
        order |= rng.choice([{}, {}, {"late_penalty": rng.choice([0, 0.25, 3])}])
        order |= rng.choice([{}] * 7 + [{"release": -1, "due": 0}])
        order |= {} if is_priced else {"unit_revenue": None}
    in_l = {row.product for row in instance.product_molds if row.mold == "L"}
    quick = (row for row in data["rates"][::2] if row["product"] in in_l)
    data["rates"] = [
        *data["rates"],
        *(row | {"mold": "L", "seconds_per_unit": 900} for row in quick),
    ]
    pairs = [(a, b, rng.choice([0, 1, 9])) for a in "KLM" for b in "KLM" if a != b]
    data["changeovers"] = rows("from_mold to_mold hours", *rng.sample(pairs, rng.randint(0, 3)))
    data["closures"] = rows(
        "machine start end", (rng.choice(machines), "day 2 07:00", "day 2 09:30")
    )
    if rng.random() < 0.3:
        data |= {"start_date": "2026-03-05", "day_starts_at": "06:00"}
        data["shifts"] = rows("weekday start end", ("mon-sat", "08:00", "20:00"))
    if timed:
        data["setters"] = rng.choice([None, 1, 1, 2])
        data["changeovers"] += rows("to_product hours", ("blue", 1))[: rng.randint(0, 1)]
    return Instance(**data)


def shop_case(rng, timed=False):
    """A messy envelope on such a plant, as `messy_case` gives it."""
    instance, envelope, options, arguments = messy_case(rng)
    options = options.model_copy(update={"allow_late": rng.random() < 0.3})
    return with_shop_terms(rng, instance, timed), envelope, options, arguments


def run_list_case(rng):
    """An instance, a run list, options, and `repair`'s own arguments."""
    plain, _, options, _ = messy_case(rng)
    instance = with_shop_terms(rng, plain, timed=True)
    style, runs = rng.choice(["none", "day", "clock", "mixed"]), []
    for order in [*instance.orders, *rng.sample(instance.orders, 1)]:
        machine, molds = rng.choice(instance.machines).machine, instance.product_molds
        mold = rng.choice([row.mold for row in molds if row.product == order.product] or "K")
        for units in rng.choice([[order.quantity], [order.quantity // 2, order.quantity // 2], []]):
            day, hour = rng.choice(instance.days), rng.randint(6, 20)
            clock = {"start": f"day {day} {hour}:00", "end": min(instance.horizon, day + 1)}
            times = {"none": {}, "day": {"day": day}, "clock": clock}
            times["mixed"] = rng.choice([*times.values(), {"end": day}])
            named = rng.choice([{"order": order.order}, {"product": order.product}])
            runs.append(
                {"machine": machine, "mold": mold, "quantity": units} | named | times[style]
            )
    downtime = [
        *options.downtime[:2],
        {"machine": "A", "start": "day 1 10:00", "end": "day 1 15:00"},
    ]
    options = Options(downtime=downtime, allow_late=rng.random() < 0.3)
    frozen = rng.choice([{}, {}, {"from_moment": "day 1 10:00"}, {"from_day": 2}])
    return instance, RunList(runs=runs), options, frozen
