"""Days on which the MILP chooses how many of each fleet's machines hold each mold."""

from collections import Counter, defaultdict
from collections.abc import Mapping

from refinecheck.planning.milp.formulation import Formulation, Terms
from refinecheck.planning.search_plant import Timelines
from refinecheck.planning.timelines import install
from refinecheck.rules.linear import Key


class MoldCounts:
    def __init__(
        self, model: Formulation, timelines: Timelines, days: range, setup_cost: float
    ) -> None:
        """`timelines` give the molds of the day before."""
        self._model = model
        self._days = days
        self._setup_cost = setup_cost
        self._held: defaultdict[tuple[int, int], dict[str, Key]] = defaultdict(dict)
        for fleet, (machines, press) in enumerate(model.fleets):
            inherited = Counter(timelines[machine][days.start - 1] for machine in machines)
            for mold in dict.fromkeys([*press.rates, *filter(None, inherited)]):
                self._add_mold(fleet, mold, inherited[mold])
        self._share_machines_and_copies()

    def start(self, timelines: Timelines) -> Terms:
        """The timelines as a warm start."""
        values: Terms = {}
        for (fleet, day), molds in self._held.items():
            held = Counter(timelines[name][day] for name in self._model.fleets[fleet].machines)
            values |= {key: held[mold] for mold, key in molds.items()}
        return values

    def write(self, values: Mapping[Key, float], timelines: Timelines) -> None:
        for day in self._days:
            for index, fleet in enumerate(self._model.fleets):
                counts = {mold: round(values[key]) for mold, key in self._held[index, day].items()}
                install(timelines, fleet, day, counts)

    def _add_mold(self, fleet: int, mold: str, inherited: int) -> None:
        model, program = self._model, self._model.program
        machines, press = model.fleets[fleet]
        most = min(len(machines), model.problem.copies[mold])
        before = program.variable(("inherited", fleet, mold), low=inherited, high=inherited)
        by_order: dict[str, tuple[Terms, Terms]] = {}  # its work, and the molds that could do it
        for day in self._days_held(fleet, mold, inherited):
            held = program.variable(("held", fleet, mold, day), high=most, integer=True)
            self._held[fleet, day][mold] = held
            is_free = day == 1 and press.starts_free
            setups = program.variable(
                ("set-ups", fleet, mold, day),
                high=most if press.can_change[day] else 0,
                gain=0 if is_free else -self._setup_cost,
            )
            rise = {held: 1, before: -1, setups: -1}
            program.row(("rise", fleet, mold, day), rise, "<=" if press.can_change[day] else "=", 0)
            work = model.add_work(fleet, mold, range(day, day + 1)) if press.seconds[day] else []
            if work:
                whole_day = model.usable(press.seconds[day], work)
                lost = whole_day - model.usable(press.seconds_after_change[day], work)
                model.limit_time(
                    ("time", fleet, mold, day), work, 0, {held: whole_day, setups: -lost}
                )
            for _, arrivals in by_order.values():
                arrivals[setups] = 1
            for item in work:
                if item.demand:
                    by_order.setdefault(item.demand.order, ({}, {held: 1}))[0][item.key] = 1
            before = held
        for order, (made, arrivals) in by_order.items():
            # However small an order is, it needs a whole mold: this tightens the relaxation.
            quantity = model.position.demands[order].quantity
            terms = made | dict.fromkeys(arrivals, -quantity)
            program.row(("needs mold", fleet, mold, order), terms, "<=", 0)

    def _days_held(self, fleet: int, mold: str, inherited: int) -> range:
        """From the last chance to put the mold on before its work, to the first to take it off."""
        press, days = self._model.fleets[fleet].press, self._days
        rates = press.rates.get(mold, {})
        useful = [day for day in days if any(self._model.jobs(rates, range(day, day + 1)))]
        if not (useful or inherited):
            return range(0)
        first = days.start if inherited else max(days.start, useful[0] - 1)
        while first > days.start and not press.can_change[first]:
            first -= 1
        if press.starts_free and days.start == 1:
            first = 1
        stop = useful[-1] + 1 if useful else first
        while stop < days.stop and not press.can_change[stop]:
            stop += 1
        return range(first, stop)

    def _share_machines_and_copies(self) -> None:
        model = self._model
        holders: defaultdict[tuple[str, int], Terms] = defaultdict(dict)
        for (fleet, day), molds in self._held.items():
            size = len(model.fleets[fleet].machines)
            model.program.row(
                ("machines", fleet, day), dict.fromkeys(molds.values(), 1), "<=", size
            )
            for mold, key in molds.items():
                holders[mold, day][key] = 1
        for (mold, day), terms in holders.items():
            if len(terms) > 1 and model.problem.copies[mold] < len(model.problem.presses):
                model.program.row(("copies", mold, day), terms, "<=", model.problem.copies[mold])
