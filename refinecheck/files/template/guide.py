"""A line of help for each table and column."""

_DAY = "A day number, from 1, or a date if there is a start_date."
_MACHINE = "A machine from the table machines."
_MACHINE_OR_GROUP = "A machine, or a group for all its machines."
_MOLD = "A mold from the table molds."
_PRODUCT = "A product from the table products."
_ORDER = "An order from the table orders."
_MONEY = "Optional. Without the money columns, planning and repair count units."
_SHARED = "Optional. A machine or a group; the whole plant if blank."
_MOMENT = "A date and time, such as 2026-03-04 14:30, or day 3 14:30."

TABLE_HELP = {
    "settings": "The length and the start of the plan.",
    "machines": "The machines. On a tie, the one listed first gets the work.",
    "molds": "The molds.",
    "products": "What you make, accessory parts included.",
    "machine_molds": "Which molds fit which machines.",
    "product_molds": "Which molds make which products.",
    "rates": "How fast each machine makes each product. Optional where molds have cycle_seconds.",
    "calendar": "Days on which a machine has other hours than usual. May be empty.",
    "orders": "What customers want, and when.",
    "changeovers": "Optional. Changes of mold or of product that have a time of their own.",
    "shifts": "Optional. The working week, in place of hours_per_day.",
    "closures": "Optional. Holidays and planned maintenance.",
    "runs": "The plan: the runs, which each machine does one at a time and in order.",
    "installed": "The plan: the mold on each machine each day. A day with no row has no mold. "
    "This table, production and fulfillment may have a column per day.",
    "production": "The plan: each machine's quota. Delete this table to let the audit choose.",
    "fulfillment": "The plan: how much of each order is made on each day.",
    "accessories": "The plan: accessories made. Delete this table to let the audit choose.",
    "shortfall": "The plan: what is not made in house. May be empty.",
}

COLUMN_HELP = {
    "settings": {
        "name": "horizon; optionally start_date, material_lead_days, day_starts_at and setters.",
        "value": "The number of days; the date of day 1; the days until material arrives; when a "
        "day begins, 00:00 if blank; how many mold changes can go on at once, no limit if blank.",
    },
    "machines": {
        "machine": "The machine's name.",
        "group": "Optional. A name for like machines, to use in rates and machine_molds.",
        "hours_per_day": "Working hours on a usual day, from 0 to 24. Optional with shifts.",
        "changeover_hours": "Optional. Hours that a change of mold takes; 0 if blank.",
        "initial_mold": "Optional. The mold that is on before day 1; if blank, day 1's is free.",
        "efficiency": "Optional. The share of its rated speed that it reaches, as 0.9 or 90%.",
    },
    "molds": {
        "mold": "The mold's name.",
        "copies": "Optional. How many machines can hold it at once; no limit if blank.",
        "cycle_seconds": "Optional. Seconds for one shot, where the table rates gives no rate.",
        "changeover_hours": "Optional. Hours to put this mold on, in place of the machine's.",
        "family": "Optional. yes if each shot makes all the mold's products; no if blank.",
    },
    "products": {
        "product": "The product's name.",
        "unit_cost": f"The cost of making one unit. {_MONEY}",
        "accessory_per_unit": "Optional. Accessories that one unit uses; if blank, 1 with an "
        "accessory and 0 without.",
        "initial_accessories": "Optional. Accessories in stock before day 1; 0 if blank.",
        "accessory": "Optional. The part that machines make as this product's accessory: "
        "another row of this table.",
        "initial_stock": "Optional. Finished units in stock before day 1; 0 if blank.",
        "yield": "Optional. The share of units that are good, as 0.98 or 98%; all if blank.",
    },
    "machine_molds": {"machine": _MACHINE_OR_GROUP, "mold": "A mold that fits the machine."},
    "product_molds": {
        "product": _PRODUCT,
        "mold": "A mold that makes the product.",
        "cavities": "Optional. Units of the product in one shot; 1 if blank.",
    },
    "rates": {
        "machine": _MACHINE_OR_GROUP,
        "product": _PRODUCT,
        "seconds_per_unit": "Seconds for one unit, such as 28.8 or 25/6. Rename the column to "
        "units_per_hour or units_per_day to give those.",
        "mold": "Optional. The mold that the rate holds for; any if blank.",
    },
    "calendar": {
        "machine": _SHARED,
        "day": _DAY,
        "hours": "Working hours on that day, from 0 to 24, in place of the usual ones.",
    },
    "orders": {
        "order": "The order's name or number.",
        "product": _PRODUCT,
        "quantity": "Units ordered.",
        "release": f"Optional. The first day on which it may be made; day 1 if blank. {_DAY}",
        "due": f"The last day on which it may be made. {_DAY}",
        "unit_revenue": f"What one unit earns. {_MONEY}",
        "outsourcing_cost": f"The cost of buying one unit in. {_MONEY}",
        "unmet_penalty": f"The cost of each unit not delivered. {_MONEY}",
        "late_penalty": "Optional. The cost of each unit for each day late. With one, the order "
        "may be late.",
    },
    "changeovers": {
        "machine": _SHARED,
        "from_mold": "Optional. The mold that comes off; any if blank.",
        "to_mold": "The mold that goes on. Fill this or to_product.",
        "from_product": "Optional. The product made before; any if blank.",
        "to_product": "The product made next. Fill this or to_mold.",
        "hours": "Hours that the change takes.",
    },
    "shifts": {
        "machine": _SHARED,
        "weekday": "The days on which the shift starts: mon, or mon-fri.",
        "start": "When it starts, such as 06:00.",
        "end": "When it ends. An end that is not after the start is on the next day.",
    },
    "closures": {
        "machine": _SHARED,
        "start": f"When work stops. {_MOMENT} A date alone is that day's beginning.",
        "end": "Optional. When work goes on. A date alone, or a blank, is that day's end.",
    },
    "runs": {
        "run": "Optional. The run's name; its number in the table if blank.",
        "machine": _MACHINE,
        "order": "The order that it is for. Fill this, product or both.",
        "product": "The product that it makes. Fill this, order or both.",
        "mold": "Optional where only one mold fits both the machine and the product.",
        "quantity": "Good units.",
        "start": f"Optional. The earliest start of the work. {_MOMENT}",
        "end": "Optional. The latest end of the work. A date alone is that day's end.",
        "day": "Optional. The day that the work must lie in, in place of start and end.",
        "changeover_hours": "Optional. Says that the mold is put on before this run, and how long "
        "that takes.",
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
        "from_stock": "Optional, and not for a run list. Units taken from initial_stock.",
    },
}
