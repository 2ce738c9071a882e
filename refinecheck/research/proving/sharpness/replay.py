"""A counterexample from Z3, rebuilt as a real plan and put through the real scheduler."""

import math
from collections.abc import Mapping, Sequence, Set
from itertools import product
from typing import Any, NamedTuple

from refinecheck.model.day import Day, Job, working_days
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, show
from refinecheck.model.options import Options
from refinecheck.model.plant import Plant
from refinecheck.model.tooling import Tooling
from refinecheck.refine.days.greedy import Candidate, Policy, run_greedy
from refinecheck.research.gaps.classify import Classifier
from refinecheck.research.proving.sharpness.small_day import Size, label
from refinecheck.rules.evaluation import Evaluation
from refinecheck.text import listed

Model = Mapping[str, Number]
"""Z3's value for each unknown, with 1 for true. An unknown that it left free is absent."""


class Replay(NamedTuple):
    case: str
    size: Size
    instance: Instance
    envelope: Envelope
    options: Options
    broken: tuple[str, ...]
    residual: Number

    def __str__(self) -> str:
        breaks = f"breaks {listed(self.broken)}" if self.broken else "is valid"
        return f"the envelope {breaks}, and the residual is {show(self.residual)}"


class ReplayFailed(Exception):
    """The real scheduler or the real rules do not bear the counterexample out."""


class _Watchful(Policy):
    """The paper's choices, but a wrong step cannot make the run go on for ever."""

    def __init__(self, most_steps: int) -> None:
        self._steps_left = most_steps

    def choose(self, day: Day, job: Job, candidates: Sequence[Candidate]) -> Candidate:
        self._steps_left -= 1
        if self._steps_left < 0:
            raise ReplayFailed("the scheduler takes more steps than theorem 3 allows")
        return super().choose(day, job, candidates)


def replay(
    case: str, size: Size, dropped: Set[str], model: Model, has_schedule: bool = False
) -> Replay:
    """Raises unless exactly the dropped rules are broken, and work is left.

    With `has_schedule`, the kernel must also accept a schedule for the day.
    """
    plan = _ModelAsPlan(size, model)
    instance, envelope, options = plan.instance(), plan.envelope(), plan.options(case)
    tooling = Tooling(Plant(instance), envelope.installed)
    broken = sorted({violation.rule for violation in Evaluation.of(tooling, envelope).violations()})
    policy = _Watchful(size.jobs + size.machines * size.products)
    traces = [run_greedy(day, policy) for day in working_days(tooling, envelope, options)]
    residual = sum(left for trace in traces for left in trace.stranded.values())
    result = Replay(case, size, instance, envelope, options, tuple(broken), residual)
    if set(broken) != dropped or residual <= 0:
        raise ReplayFailed(f"replayed, {result}")
    if has_schedule:
        (day,) = Classifier(instance, envelope, math.inf).classify(options, {})
        if day.day_class != "gap":
            raise ReplayFailed(f"replayed, the day is {day.day_class}, and no true gap")
    return result


class _ModelAsPlan:
    """Machine Mi holds mold Ki, which fits what it can make. A unit takes an hour."""

    def __init__(self, size: Size, model: Model) -> None:
        self._model = model
        jobs, self.machines, self.products = (range(1, count + 1) for count in size)
        self.pairs = list(product(self.machines, self.products))
        made = {j: f"P{p}" for j in jobs for p in self.products if self.value("makes", j, p)}
        self.orders = {j: made[j] for j in jobs if self.value("is-order", j)}
        self.parts = {j: made[j] for j in jobs if j not in self.orders}

    def value(self, name: str, *place: int) -> Number:
        return self._model.get(label(name, *place), 0)

    def instance(self) -> Instance:
        tables: dict[str, Any] = {
            "machines": [
                {"machine": f"M{m}", "hours_per_day": self.value("hours", m)} for m in self.machines
            ],
            "molds": [{"mold": f"K{m}"} for m in self.machines],
            "products": [{"product": f"P{p}"} for p in self.products]
            + [{"product": f"uses-{j}", "accessory": part} for j, part in self.parts.items()],
            "machine_molds": [{"machine": f"M{m}", "mold": f"K{m}"} for m in self.machines],
            "product_molds": [
                {"product": f"P{p}", "mold": f"K{m}"}
                for m, p in self.pairs
                if self.value("can-make", m, p)
            ],
            "rates": [
                {"machine": f"M{m}", "product": f"P{p}", "seconds_per_unit": SECONDS_PER_HOUR}
                for m, p in self.pairs
            ],
            "orders": [
                {"order": f"O{j}", "product": made, "release": 1, "due": 1}
                | {"quantity": max(0, self.value("planned", j))}
                for j, made in self.orders.items()
            ],
        }
        return Instance(horizon=1, **tables)

    def envelope(self) -> Envelope:
        planned = {j: self.value("planned", j) for j in self.orders | self.parts}
        tables: dict[str, Any] = {
            "installed": [{"machine": f"M{m}", "day": 1, "mold": f"K{m}"} for m in self.machines],
            "production": [
                {"machine": f"M{m}", "product": f"P{p}", "day": 1, "quantity": quota}
                for m, p in self.pairs
                if (quota := self.value("quota", m, p))
            ],
            "fulfillment": [
                {"order": f"O{j}", "day": 1, "quantity": planned[j]} for j in self.orders
            ],
            "accessories": [
                {"product": f"uses-{j}", "day": 1, "produced": planned[j]} for j in self.parts
            ],
            # Keeps the rule `demand` where fulfillment is negative.
            "shortfall": [
                {"order": f"O{j}", "unmet": -planned[j]} for j in self.orders if planned[j] < 0
            ],
        }
        return Envelope(**tables)

    def options(self, case: str) -> Options:
        downtime = [
            {"machine": f"M{m}", "day": 1, "hours": hours}
            for m in self.machines
            if (hours := self.value("lost", m))
        ]
        flags = {
            flag: flag == case.replace("-", "_") for flag in ("pool", "whole_units", "no_split")
        }
        return Options.model_validate({"downtime": downtime, **flags})
