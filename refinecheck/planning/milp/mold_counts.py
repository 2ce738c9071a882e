"""Days on which the MILP chooses how many of each fleet's machines hold each mold."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from refinecheck.planning.fleets import Fleet
from refinecheck.planning.milp.formulation import CompactModel, Terms, WorkVariable
from refinecheck.planning.search_plant import Timelines
from refinecheck.planning.timelines import Molds
from refinecheck.rules.linear import Key
from refinecheck.rules.validity import mold_copies_row, one_mold_row

MoldDay = tuple[Key, Terms, list[WorkVariable]]
"""For one mold on one fleet: how many hold it, how many put it on, and its work."""
Corridor = Mapping[tuple[int, str, int], tuple[int, int]]
"""By fleet, mold and day: the fewest and the most machines that hold it. Elsewhere none does."""


class MoldCounts:
    def __init__(
        self,
        model: CompactModel,
        timelines: Timelines,
        days: range,
        setup_cost: float,
        corridor: Corridor | None = None,
    ) -> None:
        """`timelines` are valid, and give the molds of the day before."""
        self._model = model
        self._days = days
        self._corridor = corridor
        self._setup_cost = setup_cost
        self._held: defaultdict[tuple[int, int], dict[str, Key]] = defaultdict(dict)
        self._changes: defaultdict[tuple[int, int], dict[Key, Molds]] = defaultdict(dict)
        """Where changeovers differ: how many machines go from one mold to another."""
        for fleet, (machines, press) in enumerate(model.fleets):
            inherited = Counter(timelines[machine][days.start - 1] for machine in machines)
            if press.changes_alike:
                for mold in dict.fromkeys([*press.rates, *filter(None, inherited)]):
                    require_molds(model, self._add_mold(fleet, mold, inherited[mold]))
            else:
                useful = [mold for mold in press.rates if model.useful_days(fleet, mold, days)]
                planned = [timelines[machine][day] for machine in machines for day in days]
                self._add_pairs(fleet, list(dict.fromkeys([None, *useful, *planned])), inherited)
        share_machines_and_copies(model, self._held)

    def start(self, timelines: Timelines) -> Terms:
        """The timelines as a warm start."""
        values: Terms = {}
        for (fleet, day), molds in self._held.items():
            lines = [timelines[machine] for machine in self._model.fleets[fleet].machines]
            held = Counter(line[day] for line in lines)
            values |= {key: held[mold] for mold, key in molds.items()}
            pairs = [line[day - 1 : day + 1] for line in lines]
            values |= {key: pairs.count(pair) for key, pair in self._changes[fleet, day].items()}
        return values

    def write(self, values: Mapping[Key, float], timelines: Timelines) -> None:
        for day in self._days:
            for index, fleet in enumerate(self._model.fleets):
                if fleet.press.changes_alike:
                    held = self._held[index, day].items()
                    _install(timelines, fleet, day, {k: round(values[key]) for k, key in held})
                    continue
                waiting = [timelines[machine] for machine in fleet.machines]
                for key, (old, new) in self._changes[index, day].items():
                    for _ in range(round(values[key])):
                        place = [molds[day - 1] for molds in waiting].index(old)
                        waiting.pop(place)[day] = new

    def _add_mold(self, fleet: int, mold: str, inherited: int) -> Iterable[MoldDay]:
        """Every changeover takes as long, so only a rise in the mold's count matters."""
        model, program = self._model, self._model.program
        machines, press = model.fleets[fleet]
        most, change = min(len(machines), model.plant.copies[mold]), press.removal
        before = {program.variable(("inherited", fleet, mold), low=inherited, high=inherited): -1}
        for day in self._days_held(fleet, mold, inherited):
            if not (self._may_hold(fleet, mold, day) or (before and not change.fits[day])):
                before = {}
                continue
            held = self._add_count(fleet, mold, day)
            setups = program.variable(
                ("set-ups", fleet, mold, day),
                high=most if change.fits[day] else 0,
                gain=0 if day == 1 and press.starts_free else -self._setup_cost,
            )
            rise = {held: 1, setups: -1} | before
            program.row(("rise", fleet, mold, day), rise, "<=" if change.fits[day] else "=", 0)
            yield self._add_work(fleet, mold, day, {setups: change.left[day]})
            before = {held: -1}

    def _may_hold(self, fleet: int, mold: str | None, day: int) -> bool:
        return self._corridor is None or mold is None or (fleet, mold, day) in self._corridor

    def _add_count(self, fleet: int, mold: str, day: int) -> Key:
        most = min(len(self._model.fleets[fleet].machines), self._model.plant.copies[mold])
        low, high = (
            (0, most) if self._corridor is None else self._corridor.get((fleet, mold, day), (0, 0))
        )
        key = self._held[fleet, day][mold] = ("held", fleet, mold, day)
        return self._model.program.variable(key, low=low, high=min(high, most), integer=True)

    def _add_pairs(self, fleet: int, molds: Molds, inherited: Counter[str | None]) -> None:
        """Machines flow from each day's molds to the next day's, by the changes that fit."""
        model, program = self._model, self._model.program
        machines, press = model.fleets[fleet]
        steps: defaultdict[str, list[MoldDay]] = defaultdict(list)
        arriving: dict[str | None, Terms] = {mold: {} for mold in inherited}
        for day in self._days:
            allowed = [mold for mold in molds if self._may_hold(fleet, mold, day)]
            before, arriving = arriving, {mold: {} for mold in allowed}
            left_after: defaultdict[str | None, Terms] = defaultdict(dict)
            cost = 0 if day == 1 and press.starts_free else self._setup_cost
            for old, came in before.items():
                leaving: Terms = {}
                for new in (mold for mold in allowed if press.change(old, mold).fits[day]):
                    key = ("change", fleet, old or "", new or "", day)
                    program.variable(key, integer=len(machines) > 1, gain=-cost * (old != new))
                    self._changes[fleet, day][key] = [old, new]
                    leaving[key] = arriving[new][key] = 1
                    if old != new:
                        left_after[new][key] = press.change(old, new).left[day]
                there = inherited[old] if day == self._days.start else 0
                terms = leaving | dict.fromkeys(came, -1)
                program.row(("flow", fleet, old or "", day), terms, "=", there)
            for mold in filter(None, allowed):
                held = self._add_count(fleet, mold, day)
                program.row(("count", fleet, mold, day), arriving[mold] | {held: -1}, "=", 0)
                steps[mold].append(self._add_work(fleet, mold, day, left_after[mold]))
        for of_one_mold in steps.values():
            require_molds(model, of_one_mold)

    def _add_work(self, fleet: int, mold: str, day: int, left_after: Terms) -> MoldDay:
        """`left_after` has the seconds that each way of putting the mold on leaves of the day."""
        model, held = self._model, self._held[fleet, day][mold]
        seconds = model.fleets[fleet].press.seconds[day]
        work = model.add_work(fleet, mold, range(day, day + 1)) if seconds else []
        if work:
            whole_day = model.usable(seconds, work)
            lost = {key: model.usable(left, work) - whole_day for key, left in left_after.items()}
            model.limit_time(("time", fleet, mold, day), work, 0, {held: whole_day} | lost)
        return held, dict.fromkeys(left_after, 1), work

    def _days_held(self, fleet: int, mold: str, inherited: int) -> range:
        """From the last chance to put the mold on before its work, to the first to take it off."""
        press, days = self._model.fleets[fleet].press, self._days
        useful = self._model.useful_days(fleet, mold, days)
        if not (useful or inherited):
            return range(0)
        first = days.start if inherited else max(days.start, useful[0] - 1)
        while first > days.start and not press.removal.fits[first]:
            first -= 1
        if press.starts_free and days.start == 1:
            first = 1
        stop = useful[-1] + 1 if useful else first
        while stop < days.stop and not press.removal.fits[stop]:
            stop += 1
        return range(first, stop)


def share_machines_and_copies(
    model: CompactModel, held: Mapping[tuple[int, int], Mapping[str, Key]]
) -> None:
    """`held` has the counts by fleet and day, and then by mold."""
    plant = model.plant
    holders: defaultdict[tuple[str, int], list[Key]] = defaultdict(list)
    for (fleet, day), molds in held.items():
        machines = model.fleets[fleet].machines
        one_each = one_mold_row(machines[0], day, molds.values())
        model.program.row(*one_each._replace(bound=one_each.bound * len(machines)))
        for mold, key in molds.items():
            holders[mold, day].append(key)
    for (mold, day), keys in holders.items():
        if len(keys) > 1 and plant.copies[mold] < len(plant.presses):
            model.program.row(*mold_copies_row(mold, day, keys, int(plant.copies[mold])))


def require_molds(model: CompactModel, days: Iterable[MoldDay]) -> None:
    """However small an order is, it needs a whole mold, that is on or is put on.

    This is what makes a relaxation pay for its changeovers. The days follow one another.
    """
    by_order: dict[str, tuple[Terms, Terms]] = {}  # its work, and the molds that could do it
    for held, setups, work in days:
        for order, (_, arrivals) in by_order.items():
            if int(held[-1]) <= model.position.demands[order].last:
                arrivals |= setups
        for item in work:
            if item.demand:
                by_order.setdefault(item.demand.order, ({}, {held: 1}))[0][item.key] = 1
    for order, (made, arrivals) in by_order.items():
        terms = made | dict.fromkeys(arrivals, -model.position.demands[order].quantity)
        model.program.row(("needs mold", *next(iter(made))), terms, "<=", 0)


def _install(timelines: Timelines, fleet: Fleet, day: int, counts: Mapping[str, int]) -> None:
    """Put each mold on so many of the fleet's machines, with as few changeovers as there can be."""
    wanted = Counter(counts)
    spare = []
    for machine in fleet.machines:
        mold = timelines[machine][day - 1]
        if mold is not None and wanted[mold] > 0:
            wanted[mold] -= 1
            timelines[machine][day] = mold
        else:
            timelines[machine][day] = None if fleet.press.removal.fits[day] else mold
            spare.append(machine)
    for mold in wanted.elements():
        machine = max(spare, key=lambda name: _last_mold(timelines[name], day) == mold)
        spare.remove(machine)
        timelines[machine][day] = mold


def _last_mold(molds: Molds, day: int) -> str | None:
    return next(filter(None, reversed(molds[:day])), None)
