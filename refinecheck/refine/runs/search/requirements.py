"""What must have been made by each deadline, as a limit on the campaigns' starts."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import groupby

from refinecheck.model.numbers import Number, divide
from refinecheck.model.order_claims import OrderClaims
from refinecheck.refine.runs.campaigns import Campaign, Task
from refinecheck.refine.runs.search.learning import Fact, Learner, Nogood
from refinecheck.refine.runs.search.overload import start_of
from refinecheck.refine.runs.workload import Workload

_Made = dict[str | None, Number]
_Makers = Mapping[int, tuple[Campaign, list[Task]]]
_MOST_HALVINGS = 24


class Requirement:
    """One product at one deadline. Starting a campaign later never helps to meet it.

    Args:
        owed: What the orders up to this deadline claim, less the stock.
        reserved: By later order, the units of its own runs that it keeps for itself.
    """

    def __init__(
        self,
        product: str,
        day: int,
        moment: int,
        owed: Number,
        reserved: Mapping[str, Number],
        makers: _Makers,
    ) -> None:
        self.step = ("short", product, day)
        self.moment, self.owed, self.reserved, self.makers = moment, owed, reserved, makers
        self._made = lru_cache(maxsize=4 * len(makers))(self._made_from)

    def is_safe(self, learner: Learner) -> bool:
        """Whether it is met even at the latest starts."""
        latest = (self._made(c, -learner.low[start_of(c) ^ 1]) for c in self.makers)
        return self._counted(_added(*latest)) >= self.owed

    def check(self, learner: Learner) -> Nogood | None:
        """A contradiction, if it is not met at the earliest starts."""
        made = _added(*(self._made(c, learner.low[start_of(c)]) for c in self.makers))
        return Nogood(self._facts(learner), self.step) if self._counted(made) < self.owed else None

    def tighten(self, learner: Learner) -> None:
        """Deny each campaign the starts that would miss it, were all others at their earliest."""
        low, facts = learner.low, self._facts(learner)
        shares = {index: self._made(index, low[start_of(index)]) for index in self.makers}
        total = _added(*shares.values())
        spare = self._counted(total) - self.owed
        for index, share in shares.items():
            variable, here = start_of(index), {order: total[order] for order in share}

            def misses(start: int) -> bool:
                later = self._made(index, start)  # noqa: B023
                left = {o: units - share[o] + later[o] for o, units in here.items()}  # noqa: B023
                return self._counted(here) - self._counted(left) > spare  # noqa: B023

            good, bad = low[variable], -low[variable ^ 1]
            if not misses(bad):
                continue
            campaign, tasks = self.makers[index]
            limit = campaign.clock.worked(self.moment)
            just_in_time = [limit - task.begins.work - task.work for task in tasks]
            probes = [start + more for start in just_in_time for more in (0, 1)]
            for probe in [*probes, *[None] * _MOST_HALVINGS]:
                start = (good + bad) // 2 if probe is None else probe
                if good < start < bad:
                    good, bad = (good, start) if misses(start) else (start, bad)
            others = [fact for fact in facts if fact[0] != variable]
            step = "suppose", [(variable, bad)], [self.step]
            learner.apply(Nogood([*others, (variable, bad)], step))

    def _facts(self, learner: Learner) -> list[Fact]:
        """The earliest starts of the campaigns that are not done in time, loosened where free."""
        facts = []
        for index, (campaign, tasks) in self.makers.items():
            start, limit = learner.low[start_of(index)], campaign.clock.worked(self.moment)
            missing = [task for task in tasks if task.ends(start) > limit > task.begins.floor]
            if missing:
                nothing_made = max(limit - task.begins.work for task in missing)
                facts.append((start_of(index), min(start, nothing_made)))
        return facts

    def _made_from(self, index: int, start: int) -> _Made:
        campaign, tasks = self.makers[index]
        made: _Made = defaultdict(int)
        limit = campaign.clock.worked(self.moment)
        for task in tasks:
            work = max(0, limit - task.begins.at(start))
            whole = work >= task.work
            made[task.order] += task.quantity if whole else divide(task.quantity * work, task.work)
        return made

    def _counted(self, made: _Made) -> Number:
        return sum(
            max(0, units - self.reserved.get(order or "", 0)) for order, units in made.items()
        )


def requirements(workload: Workload, claims: OrderClaims) -> Iterator[Requirement]:
    makers = defaultdict[str, dict[int, tuple[Campaign, list[Task]]]](dict)
    for index, campaign in enumerate(workload.campaigns):
        for task in campaign.tasks:
            makers[task.product].setdefault(index, (campaign, []))[1].append(task)
    for product, queue in claims.by_deadline.items():
        owed = -claims.plant.products[product].initial_stock
        reserved = {claim.order: claims.wanted[claim.order] for claim in queue}
        for day, due in groupby(queue, lambda claim: claims.deadlines.get(claim.order)):
            for claim in due:
                owed += claim.units
                del reserved[claim.order]
            if day and owed > 0:
                yield Requirement(
                    product, day, day * workload.day, owed, dict(reserved), makers[product]
                )


def _added(*shares: _Made) -> _Made:
    total: _Made = defaultdict(int)
    for share in shares:
        for order, units in share.items():
            total[order] += units
    return total
