"""Everything that the audit of a run list establishes, before anyone puts it into words."""

from collections import defaultdict
from dataclasses import dataclass, field

from refinecheck.auditing.evidence import Move, Verdict
from refinecheck.model.assumptions import Assumption
from refinecheck.model.envelope import Envelope
from refinecheck.model.numbers import Number
from refinecheck.model.options import Options
from refinecheck.model.order_claims import OrderClaims
from refinecheck.model.plant import Plant
from refinecheck.model.run_list import RunList
from refinecheck.refine.runs.timing import Timing
from refinecheck.rules.evaluation import Violation
from refinecheck.rules.run_validity import RunRules


@dataclass(frozen=True)
class RunEvidence:
    claims: OrderClaims = field(repr=False)
    run_list: RunList = field(repr=False)
    options: Options
    rules: RunRules = field(repr=False)
    violations: tuple[Violation, ...]
    timing: Timing
    assumed: tuple[Assumption, ...] = ()
    envelope: Envelope | None = field(default=None, repr=False)
    """Under `--as-runs`, what the run list was made of. `options` are then the run list's."""
    keep_molds: bool = False
    moves: tuple[Move, ...] = ()
    """What snapping changed in the envelope."""

    @property
    def largest_move(self) -> Number:
        return max((move.size for move in self.moves), default=0)

    @property
    def most_off_a_day(self) -> Number:
        """The most units that snapping took off the quotas of any one day."""
        taken: dict[object, Number] = defaultdict(int)
        for (kind, *place), before, after in self.moves:
            if kind == "quota":
                taken[place[-1]] += max(0, before - max(0, after))
        return max(taken.values(), default=0)

    @property
    def given_options(self) -> Options:
        reading = {"as_runs": self.envelope is not None, "keep_molds": self.keep_molds}
        return self.options.model_copy(update=reading)

    @property
    def plant(self) -> Plant:
        return self.claims.plant

    @property
    def verdict(self) -> Verdict:
        if self.violations:
            return "invalid"
        if self.timing.has_timetable:
            return "executable"
        return "infeasible" if self.timing.refutation else "undecided"

    @property
    def failures(self) -> set[str]:
        """What an assumption might explain: the rules that are broken, and `infeasible`."""
        broken = {violation.rule for violation in self.violations}
        return broken | {"infeasible"} if self.verdict == "infeasible" else broken
