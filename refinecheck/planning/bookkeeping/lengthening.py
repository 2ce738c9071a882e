"""Making the same units in fewer, longer runs, where that makes none of them later."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from refinecheck.model.groups import linked_groups
from refinecheck.model.numbers import Number
from refinecheck.planning.bookkeeping.ledger import Ledger
from refinecheck.planning.bookkeeping.machine_time import Slot
from refinecheck.planning.search_plant import Demand, SearchPlant


def lengthen(ledger: Ledger) -> None:
    """Orders that use parts stay as they are, since their parts were made for those days."""
    demands = [d for d in ledger.plant.demands if not d.part and ledger.made[d.order]]
    demands.sort(key=lambda demand: (demand.last, demand.due))
    for sharing in linked_groups(demands, lambda demand: ledger.made[demand.order]):
        if len(sharing) > 1:
            _try_again(ledger, sharing, Ledger.make_early)
    for demand in demands:
        _try_again(ledger, [demand], _make_in_stretches)


def _try_again(
    ledger: Ledger, demands: list[Demand], make: Callable[[Ledger, Demand, Number], None]
) -> None:
    plant = ledger.plant
    orders = [plant.exact.orders[demand.order] for demand in demands]

    def faults() -> tuple[tuple[Number, Number], tuple[int, int, int]]:
        lots = [(o, slot, n) for o in orders for slot, n in ledger.made[o.order].items()]
        costs = plant.economics.late_cost, plant.economics.lateness
        penalty, lateness = (sum(n * cost(o, slot[1]) for o, slot, n in lots) for cost in costs)
        runs = sum(len(_stretches(plant, ledger.made[order.order])) for order in orders)
        return (penalty, lateness), (runs, sum(n.denominator > 1 for *_, n in lots), len(lots))

    before = faults()
    if before[1][:2] == (len(orders), 0):
        return
    kept = [(order, ledger.made[order.order], ledger.left[order.order]) for order in orders]
    for order in orders:
        ledger.replace_work(order, {})
    for demand, (_, _, left) in zip(demands, kept, strict=True):
        make(ledger, demand, left)
    if any(ledger.left[order.order] != left for order, _, left in kept) or faults() >= before:
        for order in orders:
            ledger.replace_work(order, {})
        for order, work, _ in kept:
            ledger.replace_work(order, work)


def _make_in_stretches(ledger: Ledger, demand: Demand, leaving: Number) -> None:
    """In the first stretch of one machine's days that holds it all, or else in the roomiest."""
    order = ledger.plant.exact.orders[demand.order]
    room = {
        slot: n for slot in ledger.slots(demand) if (n := ledger.time.fitting(order.product, slot))
    }
    stretches = {
        tuple(days): sum(map(room.__getitem__, days)) for days in _stretches(ledger.plant, room)
    }
    while stretches and (needed := ledger.left[order.order] - leaving):
        best = max(stretches, key=lambda days: (min(needed, stretches[days]), -days[0][1]))
        del stretches[best]
        for slot in best:
            ledger.make(order, slot, ledger.left[order.order] - leaving, steps=1)


def _stretches(plant: SearchPlant, slots: Iterable[Slot]) -> list[list[Slot]]:
    """Each is of one machine, and unbroken but for days on which that does not work."""
    found: defaultdict[str, list[list[Slot]]] = defaultdict(list)
    for machine, day in sorted(slots, key=lambda slot: slot[1]):
        own = found[machine]
        if not own or any(plant.presses[machine].seconds[own[-1][-1][1] + 1 : day]):
            own.append([])
        own[-1].append((machine, day))
    return [stretch for own in found.values() for stretch in own]
