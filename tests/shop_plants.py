"""Random plants in a shop's own terms."""

from datetime import date, timedelta

from tests.plants import random_options, random_plan

TIMES = ["00:00", "02:15", "06:00", "14:00", "22:00"]
WEEKDAYS = ["mon-fri", "mon-sun", "fri-tue", "sat", "wed-thu"]


def random_span(rng, data):
    """A start and an end, in any of the forms, and perhaps outside the horizon."""

    def moment(day):
        dated, time = rng.random() < 0.5, rng.choice([None, *TIMES])
        on = date.fromisoformat(data["start_date"]) + timedelta(day - 1) if dated else f"day {day}"
        return f"{on}{'T' if dated else ' '}{time}" if time else str(on)

    day = rng.randint(-1, data["horizon"] + 3)
    if rng.random() < 0.6:
        start, end = sorted(rng.sample(TIMES[2:], 2))
        return {"start": f"day {day} {start}", "end": f"day {day} {end}"}
    return {"start": moment(day), "end": moment(day + 2)}


def add_working_time(rng, data):
    data["start_date"] = f"2026-03-0{rng.randint(1, 7)}"
    data["day_starts_at"] = rng.choice(["00:00", "06:00"])
    for machine in data["machines"]:
        machine["group"] = rng.choice(["G", "G", None])
    scopes = [*dict.fromkeys(m[c] for m in data["machines"] for c in ("machine", "group")), None]
    data["shifts"] = [
        {"machine": rng.choice(scopes), "weekday": rng.choice(WEEKDAYS)}
        | {"start": rng.choice(TIMES), "end": rng.choice(TIMES)}
        for _ in range(rng.randint(0, 4))
    ]
    data["closures"] = [
        {"machine": rng.choice(scopes)} | random_span(rng, data) | rng.choice([{}, {"end": None}])
        for _ in range(rng.choice([0, 0, 1, 3]))
    ]
    data["calendar"] = [
        {"machine": scope, "day": day, "hours": rng.choice([0, 6, 12, 24])}
        for scope in dict.fromkeys(scopes)
        for day in range(1, data["horizon"] + 1)
        if rng.random() < 0.1
    ]
    return list(dict.fromkeys(scopes))


def add_terms(rng, data):
    scopes, molds = add_working_time(rng, data), [mold["mold"] for mold in data["molds"]]
    for table, column, values in (
        ("machines", "efficiency", [1, "4/5"]),
        ("products", "yield", [1, 1, 0.9]),
        ("molds", "cycle_seconds", [None, 7200]),
        ("molds", "changeover_hours", [None, 0, 1]),
        ("product_molds", "cavities", [1, 2, 3]),
    ):
        for row in data[table]:
            row[column] = rng.choice(values)
    data["rates"] = [row for row in data["rates"] if rng.random() < 0.6] + [
        {"machine": machine["machine"], "product": pair["product"], "mold": pair["mold"]}
        | {"seconds_per_unit": rng.choice([1800, 9000])}
        for machine in data["machines"]
        for pair in data["product_molds"]
        if rng.random() < 0.2
    ]
    data["changeovers"] = [
        {"machine": scope, "from_mold": old, "to_mold": new, "hours": rng.choice([0, "1/2", 3])}
        for scope in scopes
        for old in (None, *molds)
        for new in molds
        if old != new and rng.random() < 0.15
    ]


def random_shop(rng, vary=add_terms):
    """An instance and an envelope that is valid, unless a changeover falls on a short day."""
    data, plan = random_plan(rng, vary=vary)
    short = {row["order"]: row for row in plan["shortfall"]}
    is_stated = rng.random() < 0.5
    for order in data["orders"]:
        if rng.random() < 0.3:
            order["quantity"] += 2
            product = next(row for row in data["products"] if row["product"] == order["product"])
            product["initial_stock"] = product.get("initial_stock", 0) + rng.choice([2, 2, 5])
            if is_stated:
                short.setdefault(order["order"], {"order": order["order"]})["from_stock"] = 2
        if rng.random() < 0.2:
            order |= {"release": order["release"] - 3, "due": order["due"] - 3, "late_penalty": 1}
    return data, plan | {"shortfall": list(short.values())}


def random_shop_options(rng, data, **fixed):
    options = random_options(rng, data, allow_late=rng.random() < 0.3, **fixed)
    stops = [
        {"machine": row["machine"]} | random_span(rng, data)
        for row in data["machines"]
        if rng.random() < 0.2
    ]
    return type(options)(**dict(options) | {"downtime": [*options.downtime[:2], *stops]})
