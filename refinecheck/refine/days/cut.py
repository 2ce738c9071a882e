"""The plainest certificate: these orders, only these machines, so many units short."""

import math
from typing import Any

import networkx

from refinecheck.model.day import Day
from refinecheck.model.numbers import Number, divide
from refinecheck.rules.linear import Key
from refinecheck.solvers.exact.duality import farkas_proof
from refinecheck.solvers.exact.proofs import Proof


def cut_proof(day: Day) -> Proof | None:
    """A minimum cut that is smaller than the day's work, if there is one.

    Each machine counts at its fastest rate, which is exact where it has only one.
    """
    limits: dict[tuple[Any, Any], tuple[Key, Number, Number]] = {}  # row, units, weight
    graph: networkx.DiGraph[Any] = networkx.DiGraph()
    graph.add_nodes_from(("source", "sink"))
    fastest: dict[str, Number] = {}
    for job in day.jobs:
        limits["source", job] = ("work", job.kind, job.name, day.number), job.quantity, 1
        for machine, rate, quota, _ in day.routes[job.product]:
            fastest[machine] = min(rate, fastest.get(machine, rate))
            route = (machine, job.product)
            graph.add_edges_from([(job, route), (route, (machine,))])
            if quota is not None:
                limits[route, (machine,)] = ("quota", *route, day.number), quota, 1
    for machine, rate in fastest.items():
        units = divide(day.seconds[machine], rate)
        limits[(machine,), "sink"] = ("time", machine, day.number), units, divide(1, rate)
    # On anything but integers, networkx can return the wrong partition.
    scale = math.lcm(*(units.denominator for _, units, _ in limits.values()))
    for edge, (_, units, _) in limits.items():
        graph.add_edge(*edge, capacity=int(units * scale))
    # Cutting the reversed graph leaves the fewest orders on the side that is short.
    flow, (_, short) = networkx.minimum_cut(graph.reverse(), "sink", "source")
    if flow == scale * sum(job.quantity for job in day.jobs):
        return None
    return farkas_proof(
        {
            row: weight
            for (tail, head), (row, _, weight) in limits.items()
            if (head in short if tail == "source" else tail in short and head not in short)
        }
    )
