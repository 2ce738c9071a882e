"""Small plants for the schemes and metrics, and timetables written in hours."""

from fractions import Fraction
from random import Random

from refinecheck import Instance
from refinecheck.model.activity import DAY, Activity, Changeover, Stint, Work
from refinecheck.model.plant import Plant
from tests.support import rows

HOUR = 3600
PRICES = {"unit_revenue": 3, "outsourcing_cost": 2, "unmet_penalty": 1}


def plant(*orders, machines="M", horizon=3, changeover=2, copies=None, **changes):
    """Every machine makes 100 an hour of red, blue or ring, each with a mold of that name.

    An order is its name, product, quantity, release and due. `machines_with` and `products_with`
    give more columns, by name.
    """
    names = ("red", "blue", "ring")
    pairs = [(machine, name) for machine in machines for name in names]
    settings = {"hours_per_day": 24, "changeover_hours": changeover}
    document = {
        "horizon": horizon,
        "machines": [{"machine": machine, **settings} for machine in machines],
        "molds": [{"mold": name, "copies": copies} for name in names],
        "products": [{"product": name, "unit_cost": "0.25"} for name in names],
        "machine_molds": rows("machine mold", *pairs),
        "product_molds": rows("product mold", *((name, name) for name in names)),
        "rates": rows("machine product seconds_per_unit", *((*pair, 36) for pair in pairs)),
        "orders": [row | PRICES for row in rows("order product quantity release due", *orders)],
    }
    for table in ("machines", "products"):
        more = changes.pop(f"{table}_with", {})
        document[table] = [row | more.get(row[table[:-1]], {}) for row in document[table]]
    return Plant(Instance.model_validate(document | changes))


def run(machine, start, end, product, order=None, parts_for=None):
    work = Work(product, order, parts_for)
    return Stint(machine, start * HOUR, end * HOUR, product, work, (end - start) * 100)


def change(machine, start, end, mold):
    return Changeover(machine, start * HOUR, end * HOUR, mold)


def timetable(opening, *steps, outsourced=None, by_group=False):
    changeovers = tuple(step for step in steps if isinstance(step, Changeover))
    runs = tuple(step for step in steps if isinstance(step, Stint))
    return Activity(opening, changeovers, runs, outsourced or {}, by_group)


def random_plant(seed):
    """Closed days, scarce molds, parts, odd rates, and orders that nothing can make."""
    chance = Random(seed)
    pick, horizon = chance.choice, chance.randint(1, 7)
    machines = [f"M{n}" for n in range(chance.randint(1, 4))]
    molds, shells = ["K0", "K1", "K2", "K3"], ["P0", "P1", "P2"]
    products = [*shells, "part"]

    def some(firsts, seconds, share):
        return [(a, b) for a in firsts for b in seconds if chance.random() < share]

    def order(name):
        release = chance.randint(0, horizon)
        quantity = pick([0, 7, 300, 900, 2500, 6000, Fraction(1001, 2)])
        due = release + chance.randint(0, 4)
        return name, pick(products), quantity, release, due, 3, pick([1, 2, 9]), 1

    document = {
        "horizon": horizon,
        "material_lead_days": pick([0, 0, 1, 2]),
        "machines": rows(
            "machine group hours_per_day changeover_hours initial_mold",
            *(
                (m, pick([None, "G", "M0"]), pick([8, 16, 24]), pick([0, 2, 5, 7]), pick([None, k]))
                for m, k in zip(machines, molds, strict=False)
            ),
        ),
        "molds": rows("mold copies", *((mold, pick([1, 1, 2, None])) for mold in molds)),
        "products": rows(
            "product unit_cost accessory accessory_per_unit initial_accessories",
            ("part", "0.1", None, None, 0),
            *(
                (name, 1, pick([None, "part"]), pick([None, 0, 2, "1/3"]), pick([0, 0, 500]))
                for name in shells
            ),
        ),
        "machine_molds": rows(
            "machine mold",
            *sorted({*some(machines, molds, 0.8), *zip(machines, molds, strict=False)}),
        ),
        "product_molds": rows("product mold", *some(products, molds, 0.35)),
        "rates": rows(
            "machine product seconds_per_unit",
            *((*pair, pick([18, 36, "28.8", "50/7"])) for pair in some(machines, products, 0.8)),
        ),
        "calendar": rows(
            "machine day hours",
            *((*pair, pick([0, 3])) for pair in some(machines, range(1, horizon + 1), 0.15)),
        ),
        "orders": rows(
            "order product quantity release due unit_revenue outsourcing_cost unmet_penalty",
            *(order(f"O{n}") for n in range(chance.randint(0, 9))),
        ),
    }
    return Plant(Instance.model_validate(document))


def random_plan(shop, seed):
    """A careless timetable that can be run, with one mold to a machine and day."""
    chance = Random(seed)
    held = {name: row.initial_mold for name, row in shop.machines.items()}
    opening, steps = dict(held), []
    left = {name: order.quantity for name, order in shop.orders.items()}
    stock = {name: shop.products[name].initial_accessories for name in shop.part_of}
    for day in shop.days:
        for machine in shop.machines:
            now, closing = (day - 1) * DAY, (day - 1) * DAY + shop.seconds(machine, day)
            mold, ready = (
                chance.choice(list(shop.copies)),
                now + shop.changeover_seconds(machine),
            )
            has_copy = list(held.values()).count(mold) < (shop.copies[mold] or 9)
            fits = (machine, mold) in shop.fits
            if mold != held[machine] and has_copy and fits and ready <= closing:
                steps.append(Changeover(machine, now, ready, mold))
                held[machine], now = mold, ready
            if held[machine] is None or day <= shop.instance.material_lead_days:
                continue
            for work, most in _careless_work(shop, day, left, stock):
                if work.product in shop.makes(machine, held[machine]):
                    rate = shop.rates[machine, work.product]
                    if units := min(most, (closing - now) // rate):
                        end = now + units * rate
                        steps.append(Stint(machine, now, end, held[machine], work, units))
                        now = end
                        _account(shop, work, units, left, stock)
    return timetable(opening, *steps, outsourced={n: units for n, units in left.items() if units})


def _careless_work(shop, day, left, stock):
    for name, order in shop.orders.items():
        per_unit = shop.products[order.product].accessories_used
        if order.release <= day <= order.due:
            most = stock[order.product] // per_unit if order.product in stock and per_unit else 9999
            yield Work(order.product, name), min(left[name], most)
    for product, part in shop.part_of.items():
        yield Work(part, parts_for=product), 400


def _account(shop, work, units, left, stock):
    if work.parts_for:
        stock[work.parts_for] += units
        return
    left[work.order] -= units
    if work.product in stock:
        stock[work.product] -= units * shop.products[work.product].accessories_used
