"""Synthetic days over a grid of load, size, products per mold and downtime."""

from functools import lru_cache
from itertools import pairwise, product, starmap
from random import Random
from typing import NamedTuple

from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, divide
from refinecheck.research.gaps.lone_day import DayMachine, DayOrder, LoneDay

_HOURS = (16, 20, 24)
_SECONDS_PER_UNIT = (24, 30, 36, 40, 45)
_CHANCE_OF_A_RATE = _CHANCE_OF_A_QUOTA = 0.8
_CHANCE_OF_STABILITY = _CHANCE_OF_DOWNTIME = 0.5


class GridCell(NamedTuple):
    load_percent: int
    """Each product's work, as a share of its quotas. The quotas fill the machines."""
    machines: int
    products_per_mold: int
    downtime_percent: int
    """The most of its day that a machine loses."""


GRID = tuple(starmap(GridCell, product((75, 85, 95), (2, 4, 8), (1, 2, 3), (10, 25, 50))))


def cell_of(seed: int, day: int) -> GridCell:
    """Days are numbered from 1, and every `len(GRID)` of them visit each cell once."""
    lap, turn = divmod(day - 1, len(GRID))
    return _shuffled_grid(seed, lap)[turn]


@lru_cache(maxsize=4)
def _shuffled_grid(seed: int, lap: int) -> list[GridCell]:
    return Random(f"grid {seed} {lap}").sample(GRID, len(GRID))


def generate_day(seed: int, day: int) -> LoneDay:
    """A valid day of whole quantities, which depends on the seed and its own number alone."""
    cell, random = cell_of(seed, day), Random(f"day {seed} {day}")
    molds = random.randint(1, cell.machines // 2)
    surely_down = random.randrange(cell.machines)
    machines = tuple(
        _machine(random, cell, f"M{index + 1}", index % molds, index == surely_down)
        for index in range(cell.machines)
    )
    return LoneDay(machines, _orders(random, cell, machines))


def _machine(random: Random, cell: GridCell, name: str, mold: int, down: bool) -> DayMachine:
    hours = random.choice(_HOURS)
    fitting = [f"P{mold * cell.products_per_mold + n + 1}" for n in range(cell.products_per_mold)]
    rates: dict[str, Number] = {
        product: random.choice(_SECONDS_PER_UNIT)
        for product in _some(random, fitting, _CHANCE_OF_A_RATE)
    }
    planned = _some(random, list(rates), _CHANCE_OF_A_QUOTA)
    shares = _shares(random, hours * SECONDS_PER_HOUR, len(planned))
    quotas: dict[str, Number] = {
        product: seconds // rates[product] for product, seconds in zip(planned, shares, strict=True)
    }
    lost: Number = 0
    if down or random.random() < _CHANCE_OF_DOWNTIME:
        lost = divide(random.randint(1, 4 * hours * cell.downtime_percent // 100), 4)
    stable = random.random() < _CHANCE_OF_STABILITY
    return DayMachine(name, f"K{mold + 1}", hours, lost, stable, rates, quotas)


def _orders(
    random: Random, cell: GridCell, machines: tuple[DayMachine, ...]
) -> tuple[DayOrder, ...]:
    """For each product, from one to two orders for every machine that has a quota for it."""
    work = []
    for name in dict.fromkeys(name for machine in machines for name in machine.quotas):
        quotas = [machine.quotas[name] for machine in machines if name in machine.quotas]
        units = sum(quotas) * cell.load_percent // 100
        count = random.randint(len(quotas), 2 * len(quotas))
        work += [(name, share) for share in _shares(random, units, count)]
    random.shuffle(work)
    return tuple(DayOrder(f"O{turn}", name, units) for turn, (name, units) in enumerate(work, 1))


def _some(random: Random, names: list[str], chance: float) -> list[str]:
    return [name for name in names if random.random() < chance] or [random.choice(names)]


def _shares(random: Random, total: int, count: int) -> list[int]:
    """Whole parts of the total, the largest at most about four times the smallest."""
    marks = [0]
    for _ in range(count):
        marks.append(marks[-1] + random.randint(10, 40))
    return [high - low for low, high in pairwise(total * mark // marks[-1] for mark in marks)]
