"""What the audit of an envelope assumes, beside what the readers did."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

from refinecheck.model.assumptions import Assumption, Place, Rank, unsettled
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.numbers import show
from refinecheck.model.plant import Plant
from refinecheck.model.stock import stock_handed_out
from refinecheck.text import counted, listed, shortened

_MOST_NAMES = 4


def envelope_assumptions(instance: Instance, envelope: Envelope) -> Iterator[Assumption]:
    """Those that need no search, for the envelope with its kept molds."""
    unstated = {row.mold for row in instance.molds if row.copies is None}
    holders = defaultdict(list)
    for row in envelope.installed:
        if row.mold in unstated:
            holders[row.mold, row.day].append(row.machine)
    busiest: dict[str, tuple[int, list[str]]] = {}
    for (mold, day), machines in holders.items():
        if len(machines) > (len(busiest[mold][1]) if mold in busiest else 1):
            busiest[mold] = day, machines
    for mold, (day, machines) in busiest.items():
        yield copies_not_stated(instance, mold, machines, day)


def stock_assumptions(plant: Plant, envelope: Envelope) -> Iterator[Assumption]:
    if handed := stock_handed_out(plant, envelope):
        shares = (f"{show(units)} to {shortened(order)}" for order, units in handed.items())
        yield Assumption(
            "stock-handed-out",
            "No row states from_stock, so the initial stock goes to the orders that come short,"
            f" earliest due first: {listed(shares, _MOST_NAMES)}.",
            Place(table="shortfall", column="from_stock"),
            remedy="state each order's from_stock in shortfall",
        )


def copies_not_stated(
    instance: Instance, mold: str, machines: Collection[str], day: int
) -> Assumption:
    names = listed(map(shortened, machines), _MOST_NAMES)
    return Assumption(
        "copies-not-stated",
        f"Mold {shortened(mold)} is on {names} at once on {instance.day_name(day)}. Its copies are"
        f" not stated, so there are taken to be at least"
        f" {counted(len(machines), 'copy', 'copies')}.",
        Place(table="molds", column="copies", mold=mold, day=day),
        remedy="give the mold its number of copies",
    )


def could_explain(assumption: Assumption, failures: Collection[str]) -> bool:
    """`failures` are the rules that are broken, and `infeasible` where something is."""
    return any(failure in failures for failure in assumption.explains)


def ranked(assumptions: Iterable[Assumption], failures: Collection[str]) -> tuple[Assumption, ...]:
    """A limit that was not applied, then what could explain a failure, then the rest by rank."""

    def weight(one: Assumption) -> tuple[bool, bool]:
        return one.rank > Rank.UNAPPLIED, not could_explain(one, failures)

    return tuple(sorted(unsettled(assumptions), key=weight))


def assumption_entries(
    assumptions: Collection[Assumption], failures: Collection[str]
) -> dict[str, list[dict[str, object]]]:
    """The summary's `assumptions`, and its `ignored` where the user asked for any."""
    entries = {"assumptions": [_entry(one, failures) for one in ranked(assumptions, failures)]}
    left_out = (one for one in assumptions if one.rank == Rank.SETTLED and not one.source)
    if ignored := [_entry(one, ()) for one in left_out]:
        entries["ignored"] = ignored
    return entries


def _entry(one: Assumption, failures: Collection[str]) -> dict[str, object]:
    entry: dict[str, object] = {"kind": one.kind, "message": one.message, **one.place.stated()}
    if one.remedy:
        entry["remedy"] = one.remedy
    if could_explain(one, failures):
        entry["could_explain"] = True
    return entry
