"""The best profit in whole units, by trying everything. It shares no code with the planner."""

from functools import cache
from itertools import product as combinations


def best_profit(instance):
    """`None` if no plan is valid."""
    orders, products = instance.orders, {row.product: row for row in instance.products}
    users = [name for name, row in products.items() if row.accessory and row.accessories_used]
    calendar = {(row.machine, row.day): row.hours for row in instance.calendar}
    fits = {(row.machine, row.mold) for row in instance.machine_molds}
    shapes = {(row.product, row.mold) for row in instance.product_molds}
    rates = {(row.machine, row.product): row.seconds_per_unit for row in instance.rates}
    # A job is an order, or the parts for one product.
    jobs = [order.product for order in orders] + [products[name].accessory for name in users]
    most = [order.quantity for order in orders] + [
        sum(order.quantity for order in orders if order.product == name)
        * products[name].accessories_used
        for name in users
    ]

    @cache
    def outputs(machine, before, mold, day):
        changes = mold != before and not (day == 1 and before is None)
        hours = calendar.get((machine.machine, day), machine.hours_per_day)
        seconds = 3600 * (hours - changes * machine.changeover_hours)
        found = [((), seconds)] if seconds >= 0 else []
        for index, job in enumerate(jobs):
            rate = rates.get((machine.machine, job))
            is_open = index >= len(orders) or orders[index].release <= day <= orders[index].due
            able = rate and (job, mold) in shapes and is_open and day > instance.material_lead_days
            found = [
                ((*made, units), left - units * (rate or 0))
                for made, left in found
                for units in range(1 + (min(left // rate, most[index]) if able else 0))
            ]
        return [made for made, _ in found]

    def settings():
        choices = [
            [None, *(row.mold for row in instance.molds if (machine.machine, row.mold) in fits)]
            for machine in instance.machines
        ]
        for molds in combinations(*choices):
            if all(
                row.copies is None or molds.count(row.mold) <= row.copies for row in instance.molds
            ):
                yield molds

    def stock_after(stock, made):
        after = []
        for index, name in enumerate(users):
            shells = sum(n for n, order in zip(made, orders, strict=False) if order.product == name)
            produced = made[len(orders) + index]
            after.append(stock[index] + produced - shells * products[name].accessories_used)
        return tuple(after)

    def overstocked(stock, made):
        """Making parts beyond what all orders could use never pays."""
        parts = zip(stock, made[len(orders) :], most[len(orders) :], strict=True)
        return any(produced and held > needed for held, produced, needed in parts)

    @cache
    def best(day, before, left, stock):
        if day > instance.horizon:
            return sum(
                units * max(order.unit_revenue - order.outsourcing_cost, -order.unmet_penalty)
                for units, order in zip(left, orders, strict=True)
            )
        profits = []
        for molds in settings():
            each = map(outputs, instance.machines, before, molds, [day] * len(molds))
            for made in {
                tuple(map(sum, zip(*parts, strict=True))) for parts in combinations(*each)
            }:
                still = tuple(units - done for units, done in zip(left, made, strict=False))
                stocked = stock_after(stock, made)
                if min(still + stocked) >= 0 and not overstocked(stocked, made):
                    revenue = sum(n * o.unit_revenue for n, o in zip(made, orders, strict=False))
                    cost = sum(
                        n * products[job].unit_cost for n, job in zip(made, jobs, strict=True)
                    )
                    profits.append(revenue - cost + best(day + 1, molds, still, stocked))
        return max(profits, default=None)

    return best(
        1,
        tuple(machine.initial_mold for machine in instance.machines),
        tuple(order.quantity for order in orders),
        tuple(products[name].initial_accessories for name in users),
    )
