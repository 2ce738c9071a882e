"""Audit another planner's output: a small PuLP model, with the molds fixed.

python other_planner.py plan.xlsx
"""

import sys

import pulp

import refinecheck


def solve(instance, installed):
    """The quotas by machine, product and day, and the units made by order and day."""
    rates = {(r.machine, r.product): float(r.seconds_per_unit) for r in instance.rates}
    hours = {(m.machine, day): m.hours_per_day for m in instance.machines for day in instance.days}
    hours |= {(row.machine, row.day): row.hours for row in instance.calendar}

    problem = pulp.LpProblem("plan", pulp.LpMaximize)
    quota, made = {}, {}
    for held in installed:
        for fit in instance.product_molds:
            if fit.mold == held.mold and (held.machine, fit.product) in rates:
                place = held.machine, fit.product, held.day
                quota[place] = problem.add_variable(f"y{len(quota)}", 0)
    for order in instance.orders:
        days = range(order.release, order.due + 1)
        for day in days:
            made[order, day] = problem.add_variable(f"q{len(made)}", 0)
        problem += pulp.lpSum(made[order, day] for day in days) <= float(order.quantity)

    for (machine, day), available in hours.items():  # it forgets that changeovers take time
        load = [rates[m, f] * y for (m, f, d), y in quota.items() if (m, d) == (machine, day)]
        problem += pulp.lpSum(load) <= 3600 * float(available)
    for product, day in dict.fromkeys((order.product, day) for order, day in made):
        supply = [y for (m, f, d), y in quota.items() if (f, d) == (product, day)]
        wanted = [q for (order, d), q in made.items() if (order.product, d) == (product, day)]
        problem += pulp.lpSum(supply) >= pulp.lpSum(wanted)
    problem += pulp.lpSum((10 - day) * q for (order, day), q in made.items())  # early is better
    problem.solve(pulp.HiGHS(msg=False))
    return values(quota), values(made)


def values(variables):
    return {place: variable.value() or 0 for place, variable in variables.items()}


def as_envelope(instance, installed, quotas, made):
    """The solver's floats go in as they are."""
    unmet = {order: order.quantity for order in instance.orders}
    for (order, _), units in made.items():
        unmet[order] -= units
    return refinecheck.Envelope(
        installed=installed,
        production=[
            refinecheck.Quota(machine=machine, product=product, day=day, quantity=units)
            for (machine, product, day), units in quotas.items()
        ],
        fulfillment=[
            refinecheck.Fulfillment(order=order.order, day=day, quantity=units)
            for (order, day), units in made.items()
        ],
        shortfall=[refinecheck.Shortfall(order=o.order, unmet=units) for o, units in unmet.items()],
    )


def main(path):
    instance = refinecheck.load_instance(path)
    installed = refinecheck.load_envelope(path, instance).installed
    envelope = as_envelope(instance, installed, *solve(instance, installed))
    result = refinecheck.audit(instance, envelope)
    print(result.verdict)
    for finding in result.findings:
        print(f"{finding.kind}, day {finding.worst_day}: {finding.text}")


if __name__ == "__main__":
    main(sys.argv[1])
