"""A setup time that a shop lists by part, where the part's mold has to be put on first."""

from collections import defaultdict

from refinecheck.files.reading.raw import RawTable
from refinecheck.files.reading.sheets.extraction import FedTable
from refinecheck.files.reading.sheets.vocabulary import meaning_of
from refinecheck.model.checks import Contents
from refinecheck.model.instance import ChangeoverTime
from refinecheck.model.numbers import Number


def is_by_part(raw: RawTable) -> bool:
    """Whether its rows are about a "Part", and not about a change to a "Next part"."""
    heading = raw.headings.get("to_product", "") if isinstance(raw, FedTable) else ""
    meaning = meaning_of(heading)
    return (
        meaning is not None and meaning.concept == "product" and "from_product" not in raw.columns
    )


def mold_changes(plant: Contents) -> list[ChangeoverTime]:
    """A first run has no product change, so putting its mold on must take the part's setup.

    A mold takes the least setup of its parts, and only where no stated time is shortened by it.
    """
    machines, rows = plant["machines"], plant["changeovers"]
    if not any(machine.initial_mold for machine in machines):
        return []
    setups = {(r.machine, r.to_product): r.hours for r in rows if r.from_product is None}
    stated = {row.to_mold for row in rows if row.from_mold is None}
    parts = defaultdict(list)
    for pair in plant.get("product_molds") or ():
        parts[pair.mold].append(pair.product)
    changes = []
    for machine in (machine for machine in machines if machine.initial_mold):
        scopes = (machine.machine, machine.group, None)
        for mold in (m for m in plant["molds"] if m.mold in parts and m.mold not in stated):
            times: list[Number] = [
                next((setups[s, part] for s in scopes if (s, part) in setups), 0)
                for part in parts[mold.mold]
            ]
            if min(times) > max(mold.changeover_hours or 0, machine.changeover_hours or 0):
                changes.append(
                    ChangeoverTime(machine=machine.machine, to_mold=mold.mold, hours=min(times))
                )
    return changes
