"""A line of help for each table and column."""

_DAY = "A day number, from 1, or a date if there is a start_date."
_MACHINE = "A machine from the table machines."
_MACHINE_OR_GROUP = "A machine, or a group for all its machines."
_MOLD = "A mold from the table molds."
_PRODUCT = "A product from the table products."
_ORDER = "An order from the table orders."
_MONEY = "Optional for an audit, needed to plan or repair."

TABLE_HELP = {
    "settings": "The length and the start of the plan.",
    "machines": "The machines. On a tie, the one listed first gets the work.",
    "molds": "The molds.",
    "products": "What you make, accessory parts included.",
    "machine_molds": "Which molds fit which machines.",
    "product_molds": "Which molds make which products.",
    "rates": "How fast each machine makes each product. With no row, it cannot.",
    "calendar": "Days on which a machine has other hours than usual. May be empty.",
    "orders": "What customers want, and when.",
    "installed": "The plan: the mold on each machine each day. A day with no row has no mold.",
    "production": "The plan: each machine's quota. Delete this table to let the audit choose.",
    "fulfillment": "The plan: how much of each order is made on each day.",
    "accessories": "The plan: accessories made. Delete this table to let the audit choose.",
    "shortfall": "The plan: what is not made in house. May be empty.",
}

COLUMN_HELP = {
    "settings": {
        "name": "horizon, and optionally start_date and material_lead_days.",
        "value": "The number of days; the date of day 1; the days until material arrives.",
    },
    "machines": {
        "machine": "The machine's name.",
        "group": "Optional. A name for like machines, to use in rates and machine_molds.",
        "hours_per_day": "Working hours on a usual day, from 0 to 24.",
        "changeover_hours": "Optional. Hours lost on a day when the mold changes; 0 if blank.",
        "initial_mold": "Optional. The mold that is on before day 1; if blank, day 1's is free.",
    },
    "molds": {
        "mold": "The mold's name.",
        "copies": "Optional. How many machines can hold it on one day; no limit if blank.",
    },
    "products": {
        "product": "The product's name.",
        "unit_cost": f"The cost of making one unit. {_MONEY}",
        "accessory_per_unit": "Optional. Accessories that one unit uses; if blank, 1 with an "
        "accessory and 0 without.",
        "initial_accessories": "Optional. Accessories in stock before day 1; 0 if blank.",
        "accessory": "Optional. The part that machines make as this product's accessory: "
        "another row of this table.",
    },
    "machine_molds": {"machine": _MACHINE_OR_GROUP, "mold": "A mold that fits the machine."},
    "product_molds": {"product": _PRODUCT, "mold": "A mold that makes the product."},
    "rates": {
        "machine": _MACHINE_OR_GROUP,
        "product": _PRODUCT,
        "seconds_per_unit": "Seconds for one unit, such as 28.8 or 25/6. Rename the column to "
        "units_per_hour or units_per_day to give those.",
    },
    "calendar": {
        "machine": _MACHINE,
        "day": _DAY,
        "hours": "Working hours on that day, from 0 to 24, in place of hours_per_day.",
    },
    "orders": {
        "order": "The order's name or number.",
        "product": _PRODUCT,
        "quantity": "Units ordered.",
        "release": f"The first day on which it may be made. {_DAY}",
        "due": f"The last day on which it may be made. {_DAY}",
        "unit_revenue": f"What one unit earns. {_MONEY}",
        "outsourcing_cost": f"The cost of buying one unit in. {_MONEY}",
        "unmet_penalty": f"The cost of each unit not delivered. {_MONEY}",
    },
    "installed": {"machine": _MACHINE, "day": _DAY, "mold": _MOLD},
    "production": {
        "machine": _MACHINE,
        "product": _PRODUCT,
        "day": _DAY,
        "quantity": "The most units of the product that the machine is to make that day.",
    },
    "fulfillment": {"order": _ORDER, "day": _DAY, "quantity": "Units made for the order that day."},
    "accessories": {
        "product": "The product that uses the accessories.",
        "day": _DAY,
        "produced": "Accessories made for the product that day.",
        "inventory": "Optional. Stock at the end of the day; checked if given.",
    },
    "shortfall": {
        "order": _ORDER,
        "outsourced": "Optional. Units bought in; 0 if blank.",
        "unmet": "Optional. Units not delivered; 0 if blank.",
    },
}
