"""A naive twin of the audit: the contract, term by term, through Z3's Python API.

It shares no code with the package, and treats open tables as plain unknowns.
"""

import itertools

import z3


class Oracle:
    def __init__(self, instance, envelope, options):
        self.instance, self.envelope, self.options = instance, envelope, options
        self.days = range(1, instance.horizon + 1)
        self.machines = {row.machine: row for row in instance.machines}
        self.products = {row.product: row for row in instance.products}
        self.rates = {(row.machine, row.product): row.seconds_per_unit for row in instance.rates}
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

    def can_make(self, machine, product, day):
        return (machine, product) in self.rates and any(
            row.product == product
            and row.mold in self.molds(machine, day)
            and self.fits(machine, row.mold)
            for row in self.instance.product_molds
        )

    def hours(self, machine, day):
        special = [r.hours for r in self.instance.calendar if (r.machine, r.day) == (machine, day)]
        return special[0] if special else self.machines[machine].hours_per_day

    def changeover(self, machine, day):
        changed = self.molds(machine, day) != self.molds(machine, day - 1)
        return self.machines[machine].changeover_hours if changed else None

    def hours_for_work(self, machine, day):
        owed = 0
        for today in range(1, day + 1):
            lost = sum(
                r.hours for r in self.options.downtime if (r.machine, r.day) == (machine, today)
            )
            if self.changeover(machine, today) is not None:
                owed = self.changeover(machine, today)
            left = max(0, self.hours(machine, today) - lost) - owed
            owed = max(0, -left)
        return max(0, left)

    def wanted(self, product, day):
        orders = [row.order for row in self.instance.orders if row.product == product]
        return real(sum(self.made.get((order, day), 0) for order in orders))

    def rules(self):
        """Pairs of a rule's name and one thing that it requires."""
        stated = [r.inventory for r in self.envelope.accessories or () if r.inventory is not None]
        short = [units for row in self.envelope.shortfall for units in (row.outsourced, row.unmet)]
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
        for order in self.instance.orders:
            total = sum(
                r.outsourced + r.unmet for r in self.envelope.shortfall if r.order == order.order
            )
            for day in self.days:
                units = self.made.get((order.order, day), 0)
                total += units if order.release <= day <= order.due else 0
                yield "window", units == 0 or order.release <= day <= order.due
                yield "material-lead", units == 0 or day > self.instance.material_lead_days
            yield "demand", total == order.quantity

    def _machine_rules(self, day):
        for mold in self.instance.molds:
            holders = sum(mold.mold in self.molds(machine, day) for machine in self.machines)
            yield "mold-copies", mold.copies is None or holders <= mold.copies
        for machine in self.machines:
            yield "one-mold", len(self.molds(machine, day)) <= 1
            yield "mold-fit", all(self.fits(machine, mold) for mold in self.molds(machine, day))
            load = real(0)
            for product in self.products:
                quota = self.quota[machine, product, day]
                load += quota * real(self.rates.get((machine, product), 0))
                yield "compatibility", self.can_make(machine, product, day) or quota <= 0
                yield "material-lead", day > self.instance.material_lead_days or quota == 0
            hours = self.hours(machine, day) - (self.changeover(machine, day) or 0)
            yield "capacity", load <= real(hours * 3600)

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
            load = sum(
                by_quota[machine, f] * real(self.rates.get((machine, f), 0)) for f in self.products
            )
            yield load <= real(self.hours_for_work(machine, day) * 3600)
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
