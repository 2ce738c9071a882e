"""Everything that the audit of a run list establishes, before anyone puts it into words."""

from dataclasses import dataclass, field

from refinecheck.auditing.evidence import Verdict
from refinecheck.model.assumptions import Assumption
from refinecheck.model.envelope import Envelope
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
