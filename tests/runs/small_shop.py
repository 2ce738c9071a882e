"""A small plant to write run lists for. Every mold makes 100 an hour, and fits every machine."""

from refinecheck import Instance, Options, RunList, audit
from tests.runs.twin import MAKES


def run(machine, mold, hours, **more):
    """A run of the mold's first product, unless it names another or an order."""
    what = {} if "order" in more else {"product": MAKES[mold][0]}
    return {"machine": machine, "mold": mold, "quantity": hours * 100, **what, **more}


def order(name, product, quantity, due, **more):
    return {"order": name, "product": product, "quantity": quantity, "due": due, **more}


def plant(horizon=2, changeover=0, copies=None, **changes):
    """`A={"initial_mold": "K"}` changes that row of machines, molds or products."""

    def rows(column, names, **usual):
        return [{column: name, **usual, **changes.pop(name, {})} for name in names]

    molds = rows("mold", MAKES, cycle_seconds=36, copies=copies)
    tables = {
        "horizon": horizon,
        "machines": rows("machine", "ABC", hours_per_day=24, changeover_hours=changeover),
        "molds": [{"family": mold["mold"] == "F"} | mold for mold in molds],
        "products": rows("product", ["cap", "lid", "ring"]),
        "machine_molds": [{"machine": name, "mold": mold} for name in "ABC" for mold in MAKES],
        "product_molds": [{"product": f, "mold": mold} for mold in MAKES for f in MAKES[mold]],
        "orders": [],
    }
    return Instance.model_validate(tables | changes)


def audited(*runs, shortfall=(), options=None, time_limit=60, **changes):
    """With no slip, unless the options give one."""
    run_list = RunList.model_validate({"runs": runs, "shortfall": shortfall})
    options = Options.model_validate({"slip": 0} | (options or {}))
    return audit(plant(**changes), run_list, options, time_limit=time_limit)


def times(result):
    """Each run's start and end, after those of its changeover if it has one."""
    rows = sorted(result.timetable or result.forecast, key=lambda row: row.run)
    every = ((r.changeover_start, r.changeover_end, r.start, r.end) for r in rows)
    return [tuple(hour for hour in hours if hour is not None) for hours in every]


def late(result):
    return [tuple(one) for one in result.late_orders]
