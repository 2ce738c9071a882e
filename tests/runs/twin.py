"""A naive twin of the run list audit: it tries every start of every step, on a grid of slots.

It reads the contract by itself, and knows nothing of campaigns' starts, precedences or "earliest
is best". `small_list` makes lists whose times all lie on the grid.
"""

import random
from collections import Counter
from fractions import Fraction
from itertools import product as combinations_of

SLOT, PER_DAY = 4, 6  # hours; slots
UNITS_PER_SLOT = 10
MAKES = {"K": ["cap"], "L": ["lid"], "F": ["cap", "lid"], "R": ["ring"]}


def moment(slot):
    return f"day {slot // PER_DAY + 1} {slot % PER_DAY * SLOT:02d}:00"


def slot_of(text):
    _, day, time = text.split()
    return (int(day) - 1) * PER_DAY + int(time[:2]) // SLOT


def small_list(seed):
    """A plant and a run list, as plain data."""
    rng = random.Random(seed)
    horizon, names = rng.choice([2, 2, 3]), "ABC"[: rng.choice([2, 2, 3])]
    molds = rng.sample(list(MAKES), rng.choice([2, 3, 4]))
    slots = horizon * PER_DAY

    def sometimes(chance, **columns):
        return columns if rng.random() < chance else {}

    runs, orders = [], []
    for machine in names:
        for _ in range(rng.choice([1, 2, 2, 3] if len(names) == 2 else [1, 1, 2])):
            mold = rng.choice(molds)
            start = rng.randrange(slots // 2)
            window = sometimes(0.25, start=moment(start))
            for product in MAKES[mold] if rng.random() < 0.6 else MAKES[mold][:1]:
                run = {"machine": machine, "mold": mold, "product": product, **window}
                run["quantity"] = UNITS_PER_SLOT * rng.choice([1, 1, 2])
                run |= sometimes(0.2, end=moment(rng.randrange(start + 3, slots + 2)))
                run |= sometimes(0.1, changeover_hours=SLOT * rng.randrange(2))
                due = rng.choice([0, 1, 1, *[2, horizon] * 4, horizon + 1])
                order = {"order": f"O{len(orders)}", "product": product, "due": due}
                order["quantity"] = run["quantity"] - rng.choice([0, 0, 0, 5, 10])
                order |= sometimes(0.1, release=min(2, due)) | sometimes(0.1, late_penalty=1)
                orders.append(order)
                runs.append(run | sometimes(0.6, order=order["order"]))
    closed = rng.randrange(slots - 1)
    plant = {
        "horizon": horizon,
        **sometimes(0.7, setters=rng.choice([1, 1, 1, 1, 2, 2, 0])),
        "machines": [
            {
                "machine": name,
                "hours_per_day": rng.choice([24, 24, 20, 16]),
                "changeover_hours": SLOT * rng.choice([0, 1, 1, 1, 2]),
                **sometimes(0.7, initial_mold=rng.choice(list(MAKES))),
            }
            for name in names
        ],
        "molds": [
            {"mold": mold, "cycle_seconds": SLOT * 3600 // UNITS_PER_SLOT, "family": mold == "F"}
            | sometimes(0.8, copies=rng.choice([1, 1, 1, 2]))
            for mold in MAKES
        ],
        "products": [
            {"product": "cap", **sometimes(0.2, initial_stock=5)}
            | sometimes(0.15, accessory="ring", accessory_per_unit="1/2", initial_accessories=5),
            {"product": "lid"},
            {"product": "ring", **sometimes(0.3, initial_stock=5)},
        ],
        "machine_molds": [{"machine": name, "mold": mold} for name in names for mold in MAKES],
        "product_molds": [{"product": f, "mold": mold} for mold in MAKES for f in MAKES[mold]],
        "orders": orders,
        "changeovers": [{"to_product": "lid", "hours": 2 * SLOT}] * (rng.random() < 0.2),
        "closures": [{"machine": "A", "start": moment(closed), "end": moment(closed + 2)}]
        * (rng.random() < 0.3),
    }
    return plant, {"runs": runs}


def twin_verdict(plant, run_list):
    """With no slip."""
    runs = run_list["runs"]
    whole = [(run, [run["quantity"]] * plant["horizon"]) for run in runs]
    if not covered(plant, whole):
        return "invalid"
    limits = {row["mold"]: row.get("copies", 99) for row in plant["molds"]}
    limits["setter"] = plant.get("setters", 99)
    ways = [ways_of(plant, machine, runs) for machine in plant["machines"]]

    def fit(rest, held):
        if not rest:
            return True
        together = (held + Counter(holds) for holds in rest[0])
        return any(
            all(count <= limits[what] for (what, _), count in both.items()) and fit(rest[1:], both)
            for both in together
        )

    for outputs in combinations_of(*ways):
        made = [(runs[index], by_day) for output in outputs for index, by_day in output]
        if covered(plant, made) and fit(list(map(dict.get, ways, outputs)), Counter()):
            return "executable"
    return "infeasible"


def ways_of(plant, machine, runs):
    """One machine's timetables: by what is made by each day, what can be held in each slot."""
    name, slots = machine["machine"], plant["horizon"] * PER_DAY
    stops = [
        range(slot_of(c["start"]), slot_of(c["end"])) for c in plant["closures"] if name == "A"
    ]
    working = [
        slot
        for slot in range(slots)
        if slot % PER_DAY * SLOT < machine["hours_per_day"] and not any(slot in s for s in stops)
    ]
    releases = {order["order"]: order.get("release", 1) for order in plant["orders"]}
    mine = [(index, run) for index, run in enumerate(runs) if run["machine"] == name]
    if all("start" in run for _, run in mine):
        mine.sort(key=lambda pair: slot_of(pair[1]["start"]))

    def spans(first, length):
        later = [slot for slot in working if slot >= first]
        return [later[at : at + length] for at in range(len(later) - length + 1)]

    def extend(place, free, beginning, lanes, since, holds, made):
        before = mine[place - 1][1] if place else None
        ended = holds | {(before["mold"], slot) for slot in range(since, free)} if before else holds
        if place == len(mine):
            yield frozenset(ended), made
            return
        index, run = mine[place]
        on = before["mold"] if before else machine.get("initial_mold", run["mold"])
        changes = on != run["mold"] or "changeover_hours" in run
        joins = before and not changes and on == "F" and before.get("start") == run.get("start")
        mold_change = run.get("changeover_hours", machine["changeover_hours"]) * changes // SLOT
        switches = before and not joins and before["product"] != run["product"] == "lid"
        length = max(mold_change, 2 if switches and plant["changeovers"] else 0)
        opens = max(
            slot_of(run.get("start", moment(0))), (releases.get(run.get("order"), 1) - 1) * PER_DAY
        )
        for change in spans(free, length) if length else [[]]:
            ready = (
                lanes.get(run["product"], beginning)
                if joins
                else change[-1] + 1
                if change
                else free
            )
            for work in spans(max(ready, opens), run["quantity"] // UNITS_PER_SLOT):
                if work[-1] >= slot_of(run.get("end", moment(slots))):
                    break
                if joins and run["product"] not in lanes and work[0] != beginning:
                    break
                setter = (
                    {("setter", s) for s in range(change[0], change[-1] + 1)}
                    if mold_change
                    else set()
                )
                fresh = changes or (not before and "initial_mold" not in machine)
                by_day = tuple(
                    UNITS_PER_SLOT * sum(slot < day * PER_DAY for slot in work)
                    for day in range(1, plant["horizon"] + 1)
                )
                yield from extend(
                    place + 1,
                    max(free, work[-1] + 1),
                    beginning if joins else work[0],
                    (lanes if joins else {}) | {run["product"]: work[-1] + 1},
                    (change or work)[0] if fresh else since,
                    (ended if fresh else holds) | setter,
                    (*made, (index, by_day)),
                )

    ways = {}
    for holds, made in sorted(set(extend(0, 0, 0, {}, 0, set(), ())), key=lambda way: len(way[0])):
        if not any(fewer <= holds for fewer in ways.setdefault(made, [])):
            ways[made].append(holds)
    return ways


def covered(plant, made):
    """Rule 5, word for word. `made` has each run with its units by the end of each day."""
    horizon, products = plant["horizon"], {row["product"]: row for row in plant["products"]}
    deadlines = {
        order["order"]: horizon if "late_penalty" in order or order["due"] < 1 else order["due"]
        for order in plant["orders"]
        if order["due"] <= horizon
    }

    def by(order, product, day):
        own = (days for run, days in made if (run.get("order"), run["product"]) == (order, product))
        return sum(days[day - 1] for days in own)

    for day in set(deadlines.values()):
        needs, free, ordered = Counter(), Counter(), Counter()
        for product, row in products.items():
            free[product] = row.get("initial_stock", 0) + by(None, product, day)
        for order in plant["orders"]:
            name, product, quantity = order["order"], order["product"], order["quantity"]
            deadline = deadlines.get(name, horizon + 1)
            in_time = by(name, product, min(day, deadline))
            free[product] += max(0, in_time - quantity) + by(name, product, day) - in_time
            if deadline <= day:
                needs[product] += max(0, quantity - in_time)
                ordered[product] += quantity
        for product, row in products.items():
            if "accessory" in row:
                to_make = max(0, ordered[product] - row.get("initial_stock", 0))
                parts = Fraction(row["accessory_per_unit"]) * to_make - row["initial_accessories"]
                needs[row["accessory"]] += max(0, parts)
        if any(needs[product] > free[product] for product in products):
            return False
    return True
