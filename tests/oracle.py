"""A naive twin of the audit: the contract, term by term, through Z3's Python API.

It shares no code with the package, and treats open tables as plain unknowns.
"""

import itertools
from fractions import Fraction

import z3

from tests.oracle_clock import working_quarters


class Oracle:
    """With `by_the_shot`, a family mold's parts are made together."""

    def __init__(self, instance, envelope, options, by_the_shot=False):
        self.by_the_shot = by_the_shot
        self.instance, self.envelope, self.options = instance, envelope, options
        self.days = range(1, instance.horizon + 1)
        self.machines = {row.machine: row for row in instance.machines}
        self.products = {row.product: row for row in instance.products}
        self.made = {(row.order, row.day): row.quantity for row in envelope.fulfillment}
        self.quota = self._table("production", "quantity", self.machines, self.products, self.days)
        self.produced = self._table("accessories", "produced", self.products, self.days)

    def _table(self, table, column, *axes):
        rows = getattr(self.envelope, table)
        if rows is None:
            return {place: z3.FreshReal() for place in itertools.product(*axes)}
        stated = {tuple(getattr(row, k) for k in row.key): getattr(row, column) for row in rows}
        return {place: real(stated.get(place, 0)) for place in itertools.product(*axes)}

    def molds(self, machine, day):
        if day == 0:
            initial = self.machines[machine].initial_mold
            return {initial} if initial else self.molds(machine, 1)
        return {r.mold for r in self.envelope.installed if (r.machine, r.day) == (machine, day)}

    def fits(self, machine, mold):
        return any((r.machine, r.mold) == (machine, mold) for r in self.instance.machine_molds)

    def rate_with(self, machine, product, mold):
        listed = {
            r.mold: r for r in self.instance.rates if (r.machine, r.product) == (machine, product)
        }
        seconds = [listed[key].seconds_per_unit for key in (mold, None) if key in listed]
        seconds += [
            Fraction(row.cycle_seconds) / pair.cavities
            for row in self.instance.molds
            for pair in self.instance.product_molds
            if (pair.product, pair.mold, row.mold) == (product, mold, mold) and row.cycle_seconds
        ]
        good = self.machines[machine].efficiency * getattr(self.products[product], "yield")
        return Fraction(seconds[0]) / good if seconds else 0

    def rates_today(self, machine, product, day):
        molds = [r.mold for r in self.instance.product_molds if r.product == product]
        usable = [k for k in molds if k in self.molds(machine, day) and self.fits(machine, k)]
        return list(filter(None, (self.rate_with(machine, product, mold) for mold in usable)))

    def can_make(self, machine, product, day):
        return bool(self.rates_today(machine, product, day))

    def rate(self, machine, product, day):
        otherwise = self.rate_with(machine, product, None)
        return min(self.rates_today(machine, product, day), default=otherwise)

    def fit(self, machine, day, units, hours):
        """That these units of each product take no more than the hours."""
        loads = [units[machine, f] * real(self.rate(machine, f, day)) for f in self.products]
        family = any(r.family for r in self.instance.molds if r.mold in self.molds(machine, day))
        loads = loads if family and self.by_the_shot else [sum(loads)]
        return z3.And([load <= real(hours * 3600) for load in loads])

    def hours(self, machine, day, downtime=()):
        """Hours that need no placing on the clock are exact, and others go by the quarter."""
        instance, stops = self.instance, [row for row in downtime if row.start]
        lost = sum(r.hours for r in downtime if (r.machine, r.day) == (machine, day))
        if instance.shifts or instance.closures or stops:
            hours = Fraction(len(working_quarters(instance, machine, day, stops)), 4)
        else:
            scopes = (machine, self.machines[machine].group, None)
            rows = (r for s in scopes for r in instance.calendar if (r.machine, r.day) == (s, day))
            hours = next((row.hours for row in rows), self.machines[machine].hours_per_day)
        return max(0, hours - lost)

    def changeover(self, machine, day):
        before, now = self.molds(machine, day - 1), self.molds(machine, day)
        if before == now:
            return None
        old = next(iter(before)) if len(before) == 1 else None
        own = self.machines[machine].changeover_hours
        return max((self.mold_change(machine, old, new) for new in now - before), default=own)

    def mold_change(self, machine, old, new):
        hours = [
            row.hours
            for source in (old, None)
            for scope in (machine, self.machines[machine].group, None)
            for row in self.instance.changeovers
            if (row.machine, row.from_mold, row.to_mold) == (scope, source, new)
        ]
        hours += [row.changeover_hours for row in self.instance.molds if row.mold == new]
        return next(h for h in (*hours, self.machines[machine].changeover_hours) if h is not None)

    def hours_for_work(self, machine, day):
        owed = 0
        for today in range(1, day + 1):
            if self.changeover(machine, today) is not None:
                owed = self.changeover(machine, today)
            left = self.hours(machine, today, self.options.downtime) - owed
            owed = max(0, -left)
        return max(0, left)

    def wanted(self, product, day):
        orders = [row.order for row in self.instance.orders if row.product == product]
        return real(sum(self.made.get((order, day), 0) for order in orders))

    def rules(self):
        """Pairs of a rule's name and one thing that it requires."""
        stated = [r.inventory for r in self.envelope.accessories or () if r.inventory is not None]
        short = [
            units
            for row in self.envelope.shortfall
            for units in (row.outsourced, row.unmet, row.from_stock or 0)
        ]
        for value in (
            *self.quota.values(),
            *self.produced.values(),
            *self.made.values(),
            *stated,
            *short,
        ):
            yield "nonnegative", value >= 0
        yield from self._order_rules()
        stock = {name: real(row.initial_accessories) for name, row in self.products.items()}
        for day in self.days:
            yield from self._machine_rules(day)
            yield from self._product_rules(day, stock)

    def _order_rules(self):
        stated = {
            r.order: r.from_stock for r in self.envelope.shortfall if r.from_stock is not None
        }
        stock = {name: row.initial_stock for name, row in self.products.items()}
        for order in sorted(self.instance.orders, key=lambda order: order.due):
            total = sum(
                r.outsourced + r.unmet for r in self.envelope.shortfall if r.order == order.order
            )
            may_be_late = self.options.allow_late or order.late_penalty is not None
            for day in self.days:
                units = self.made.get((order.order, day), 0)
                inside = order.release <= day and (day <= order.due or may_be_late)
                total += units if inside else 0
                yield "window", units == 0 or inside
                yield "material-lead", units == 0 or day > self.instance.material_lead_days
            handed = max(0, min(stock[order.product], order.quantity - total))
            taken = stated.get(order.order, 0) if stated else handed
            stock[order.product] -= taken
            yield "demand", total + taken == order.quantity
        yield "stock", min(stock.values()) >= 0

    def _machine_rules(self, day):
        for mold in self.instance.molds:
            holders = sum(mold.mold in self.molds(machine, day) for machine in self.machines)
            yield "mold-copies", mold.copies is None or holders <= mold.copies
        for machine in self.machines:
            yield "one-mold", len(self.molds(machine, day)) <= 1
            yield "mold-fit", all(self.fits(machine, mold) for mold in self.molds(machine, day))
            for product in self.products:
                quota = self.quota[machine, product, day]
                yield "compatibility", self.can_make(machine, product, day) or quota <= 0
                yield "material-lead", day > self.instance.material_lead_days or quota == 0
            hours = self.hours(machine, day) - (self.changeover(machine, day) or 0)
            quotas = {(machine, f): self.quota[machine, f, day] for f in self.products}
            yield "capacity", self.fit(machine, day, quotas, hours)

    def _product_rules(self, day, stock):
        for name, product in self.products.items():
            quotas = sum(self.quota[machine, name, day] for machine in self.machines)
            yield "production-cover", quotas >= self.wanted(name, day)
            if users := [user for user, row in self.products.items() if row.accessory == name]:
                drawn = sum(self.produced[user, day] for user in users)
                yield "accessory-supply", quotas >= drawn + self.wanted(name, day)
            if product.accessory and day <= self.instance.material_lead_days:
                yield "material-lead", self.produced[name, day] == 0
            used = real(product.accessories_used) * self.wanted(name, day)
            stock[name] += self.produced[name, day] - used
            yield "inventory", stock[name] >= 0
            for row in self.envelope.accessories or ():
                if (row.product, row.day) == (name, day) and row.inventory is not None:
                    yield "inventory", stock[name] == real(row.inventory)

    def schedule(self, day):
        """What a day's allocations must satisfy."""
        jobs = [
            (row.product, real(self.made.get((row.order, day), 0))) for row in self.instance.orders
        ]
        jobs += [
            (row.accessory, self.produced[name, day])
            for name, row in self.products.items()
            if row.accessory
        ]
        by_quota = {
            (machine, product): real(0) for machine in self.machines for product in self.products
        }
        for product, units in jobs:
            able = [machine for machine in self.machines if self.can_make(machine, product, day)]
            takes = [
                z3.ToReal(z3.FreshInt()) if self.options.whole_units else z3.FreshReal()
                for _ in able
            ]
            yield sum(takes, real(0)) == at_least_zero(units)
            for machine, take in zip(able, takes, strict=True):
                by_quota[machine, product] += take
                yield take >= 0
                if self.options.no_split:
                    yield z3.Or(take == 0, take == units)
        for machine in self.machines:
            yield self.fit(machine, day, by_quota, self.hours_for_work(machine, day))
            for product in self.products:
                if not self.options.pool and self.envelope.production is not None:
                    yield by_quota[machine, product] <= at_least_zero(
                        self.quota[machine, product, day]
                    )

    def broken_rules(self):
        """For an envelope with no open table."""
        return {
            rule
            for rule, holds in self.rules()
            if not (holds if isinstance(holds, bool) else z3.is_true(z3.simplify(holds)))
        }

    def day_runs(self, day):
        return satisfiable(self.schedule(day))

    def verdict(self):
        valid = [holds for _, holds in self.rules()]
        if not satisfiable(valid):
            return "invalid"
        runs = satisfiable([*valid, *(holds for day in self.days for holds in self.schedule(day))])
        return "executable" if runs else "infeasible"


def real(number):
    return number if z3.is_expr(number) else z3.RealVal(str(number))


def at_least_zero(term):
    return z3.If(term > 0, term, 0)


def satisfiable(constraints):
    solver = z3.Solver()
    solver.add(*constraints)
    answer = solver.check()
    assert answer != z3.unknown
    return answer == z3.sat
