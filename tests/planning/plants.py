"""Small plants for the planner's tests."""

from random import Random

from refinecheck import Instance
from tests.support import rows

AMPLE = 3600  # seconds, so that no result depends on the clock
ORDER_COLUMNS = "order product quantity release due unit_revenue outsourcing_cost unmet_penalty"


def orders(*values):
    """Orders that earn 5 a unit in house and 2 bought in, unless a row gives its own prices."""
    return rows(ORDER_COLUMNS, *((*row, 6, 4, 1)[:8] for row in values))


def shop(**changes):
    """One press that makes red or blue at one unit an hour, for ten hours a day."""
    tables = {
        "horizon": 3,
        "machines": rows("machine hours_per_day changeover_hours", ("A", 10, 2)),
        "molds": rows("mold copies", ("R", 1), ("B", 1)),
        "products": rows("product unit_cost", ("red", 1), ("blue", 1)),
        "machine_molds": rows("machine mold", ("A", "R"), ("A", "B")),
        "product_molds": rows("product mold", ("red", "R"), ("blue", "B")),
        "rates": rows("machine product seconds_per_unit", ("A", "red", 3600), ("A", "blue", 3600)),
        "orders": orders(("O1", "red", 10, 1, 1), ("O2", "blue", 18, 1, 3)),
    }
    return Instance.model_validate(tables | changes)


def random_plant(seed, *, machines=2, molds=2, days=3, order_count=3, most_units=5, odd=False):
    """Every feature of the contract, at random. With `odd`, quantities need not be whole."""
    chance = Random(seed)
    machine_names = [f"M{n}" for n in range(machines)]
    mold_names = [f"K{n}" for n in range(molds)]
    products = ["part", *(f"P{n}" for n in range(molds))]
    hours = chance.randint(2, 4)

    def some(pairs, share):
        return [pair for pair in pairs if chance.random() < share]

    def product(name):
        row = {"product": name, "unit_cost": chance.randint(0, 2)}
        if name != "part" and chance.random() < 0.4:
            row["accessory"] = chance.choice(["part", "part", None])
            row["accessory_per_unit"] = chance.choice([0, 1, 1, 2, *["1/3"] * odd])
            row["initial_accessories"] = chance.choice([0, 0, 2, *["5/2"] * odd])
        return row

    def order(name):
        release = chance.randint(0, days)
        quantity = chance.randint(0, most_units) + odd * chance.choice([0, 0, 0.25])
        prices = chance.randint(3, 9), chance.randint(2, 12), chance.randint(0, 3)
        return (
            name,
            chance.choice(products),
            quantity,
            release,
            release + chance.randint(0, days),
            *prices,
        )

    pairs = [(m, k) for m in machine_names for k in mold_names]
    makes = {(p, chance.choice(mold_names)) for p in products}
    makes.update(some([(p, k) for p in products for k in mold_names], 0.15))
    rated = some([(m, p) for m in machine_names for p in products], 0.9)
    short_days = some([(m, d) for m in machine_names for d in range(1, days + 1)], 0.2)
    return Instance.model_validate(
        {
            "horizon": days,
            "material_lead_days": chance.choice([0, 0, 0, 1]),
            "machines": [
                {
                    "machine": name,
                    "hours_per_day": hours,
                    "changeover_hours": chance.choice([0, 1, 1, 2]),
                    "initial_mold": chance.choice([None, chance.choice(mold_names)]),
                }
                for name in machine_names
            ],
            "molds": [
                {"mold": k, "copies": chance.choice([0, *[1, 1, 2, None] * 3])} for k in mold_names
            ],
            "products": [product(name) for name in products],
            "machine_molds": rows("machine mold", *some(pairs, 0.9)),
            "product_molds": rows("product mold", *sorted(makes)),
            "rates": rows(
                "machine product seconds_per_unit",
                *((*pair, chance.choice([3600, 3600, 5000, 2400])) for pair in rated),
            ),
            "calendar": rows(
                "machine day hours", *((*d, chance.randint(0, 2)) for d in short_days)
            ),
            "orders": rows(ORDER_COLUMNS, *(order(f"O{n}") for n in range(order_count))),
        }
    )


def random_shop(seed, *, timed=True, **sizes):
    """A random plant with a shop's own terms; with `timed`, setters and product changes too."""
    chance = Random(f"shop {seed}")
    data = random_plant(seed, **sizes).model_dump()
    molds, products = ([row[noun] for row in data[f"{noun}s"]] for noun in ("mold", "product"))

    def sometimes(share=0.5):
        return chance.random() < share

    def hours():
        return chance.choice([0, "1/2", 1, 1, 2, 3, 5])

    changes = []
    if sometimes():
        pairs = [(old, new) for old in (None, *molds) for new in molds if old != new]
        changes += rows("from_mold to_mold hours", *((*p, hours()) for p in pairs if sometimes()))
    if timed and sometimes(0.6):
        pairs = [(old, new) for old in products for new in products if old != new]
        changes += rows("from_product to_product hours", *((*p, hours()) for p in pairs))
    data["changeovers"] = changes
    if timed and sometimes(0.7):
        data["setters"] = chance.choice([1, 1, 2])
    if sometimes():
        data |= {"start_date": "2026-03-05", "day_starts_at": chance.choice(["00:00", "06:00"])}
        shifts = [(None, "mon-fri", "06:00", "10:00"), ("M0", "tue-sat", "22:00", "02:00")]
        data["shifts"] = rows("machine weekday start end", *shifts)
        data["closures"] = rows("start end", ("2026-03-06T07:00", "2026-03-06T08:30"))
    for mold in data["molds"]:
        mold["changeover_hours"] = hours() if sometimes(0.2) else None
        mold["family"] = sometimes(0.15)
    for product in data["products"]:
        product["initial_stock"] = chance.choice([0, 0, 3, 7])
        product["yield"] = chance.choice([1, 1, 0.9])
    data["rates"] = [
        *data["rates"],
        *(
            {"machine": "M0", "seconds_per_unit": 1800, "product": r["product"], "mold": r["mold"]}
            for r in data["product_molds"]
            if sometimes(0.3)
        ),
    ]
    has_prices = sometimes(0.7)
    for order in data["orders"]:
        order["late_penalty"] = chance.choice([None, None, 0, "1/2", 2])
        order["unit_revenue"] = order["unit_revenue"] if has_prices else None
        if sometimes(0.1):
            order["release"], order["due"] = -9, -2
    return Instance.model_validate(data)
