"""Other ways to make the greedy rule's two choices. Floats only rank here; steps stay exact."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from refinecheck.model.day import Day, Job, Route
from refinecheck.refine.days.greedy import PAPER_POLICY, Candidate, Policy, run_greedy

PAPER = "paper"

_REHEARSALS = 6
_DEARER = 1.5


class LeastFlexibleFirst(Policy):
    """Orders with the fewest machines go first."""

    def sequence(self, day: Day) -> Sequence[Job]:
        return sorted(day.jobs, key=lambda job: len(day.routes[job.product]))


class FastestMachineFirst(Policy):
    """Each step goes to the fastest machine, and the paper's rule breaks ties."""

    def choose(self, day: Day, job: Job, candidates: Sequence[Candidate]) -> Candidate:
        fastest = min(candidate.route.seconds_per_unit for candidate in candidates)
        equals = [c for c in candidates if c.route.seconds_per_unit == fastest]
        return super().choose(day, job, equals)


class LeastContested(Policy):
    """Each step goes where it takes the least of the time that other products will want.

    A job wants each of its machines in proportion to what that machine could make of it.
    """

    def sequence(self, day: Day) -> Sequence[Job]:
        jobs = self.in_order(day)
        self._wanted_after: dict[Job, dict[str, float]] = {}
        wanted: dict[str, dict[str, float]] = {}  # by product, then machine, in seconds
        for job in reversed(jobs):
            others = self._wanted_after[job] = defaultdict[str, float](float)
            for product, by_machine in wanted.items():
                if product != job.product:
                    for machine, seconds in by_machine.items():
                        others[machine] += seconds
            own = wanted.setdefault(job.product, defaultdict(float))
            rooms = [(route, _room(day, route)) for route in day.routes[job.product]]
            share = job.quantity / (sum(room for _, room in rooms) or 1.0)
            for route, room in rooms:
                own[route.machine] += share * room * route.seconds_per_unit
        return jobs

    def in_order(self, day: Day) -> list[Job]:
        if day.no_split:  # large orders fit in the fewest places
            return sorted(day.jobs, key=lambda j: (len(day.routes[j.product]) > 1, -j.quantity))
        return sorted(day.jobs, key=lambda job: (len(day.routes[job.product]), job.product))

    def choose(self, day: Day, job: Job, candidates: Sequence[Candidate]) -> Candidate:
        return min(candidates, key=lambda candidate: self.cost(job, candidate))

    def cost(self, job: Job, candidate: Candidate) -> float:
        route, left = candidate
        contest = self._wanted_after[job][route.machine] / float(left.seconds)
        return (1 + contest) * route.seconds_per_unit


class _Corrected(LeastContested):
    """Stranded jobs go earlier, and their machines cost other products more."""

    def __init__(self) -> None:
        self.strandings: Counter[Job] = Counter()
        self.prices: dict[tuple[str, str], float] = defaultdict(lambda: 1.0)

    def learn(self, day: Day, stranded: Sequence[Job]) -> None:
        self.strandings.update(stranded)
        for product in dict.fromkeys(job.product for job in stranded):
            for route in day.routes[product]:
                for other in day.routes.keys() - {product}:
                    self.prices[route.machine, other] *= _DEARER

    def in_order(self, day: Day) -> list[Job]:
        return sorted(super().in_order(day), key=lambda job: -self.strandings[job])

    def cost(self, job: Job, candidate: Candidate) -> float:
        return super().cost(job, candidate) * self.prices[candidate.route.machine, job.product]


class Rehearsed(Policy):
    """Tries the day on paper a few times, learning from what is stranded, and runs the best try.

    Its first try is the paper's rule, so it never strands more than that does.
    """

    def sequence(self, day: Day) -> Sequence[Job]:
        best, learner = run_greedy(day), _Corrected()
        jobs: Sequence[Job] = day.jobs
        for _ in range(_REHEARSALS):
            if not best.stranded:
                break
            trace = run_greedy(day, learner)
            if sum(trace.stranded.values()) < sum(best.stranded.values()):
                best, jobs = trace, learner.in_order(day)
            learner.learn(day, list(trace.stranded))
        self._machines = (step.machine for step in best.steps)
        return jobs

    def choose(self, day: Day, job: Job, candidates: Sequence[Candidate]) -> Candidate:
        machine = next(self._machines)
        return next(candidate for candidate in candidates if candidate.route.machine == machine)


def _room(day: Day, route: Route) -> float:
    by_time = float(day.seconds[route.machine]) / route.seconds_per_unit
    return by_time if route.quota is None else min(by_time, float(route.quota))


def built_in_policies() -> dict[str, Policy]:
    return {
        PAPER: PAPER_POLICY,
        "least-flexible": LeastFlexibleFirst(),
        "fastest-machine": FastestMachineFirst(),
        "least-contested": LeastContested(),
        "rehearsed": Rehearsed(),
    }
