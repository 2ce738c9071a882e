"""The main job: from an instance and an envelope to a verdict that the kernel has checked."""

from refinecheck.auditing.examine import examine
from refinecheck.errors import ToolError
from refinecheck.explain.account import give_account
from refinecheck.kernel.basics import Refused, Unreadable
from refinecheck.kernel.verify import verify
from refinecheck.model.checks import check_inputs
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.options import Options
from refinecheck.model.plant import Plant
from refinecheck.refine.days import Progress, quietly
from refinecheck.result import AuditResult
from refinecheck.solvers.deadline import Deadline


def audit(
    instance: Instance,
    envelope: Envelope,
    options: Options | None = None,
    *,
    time_limit: float = 60,
    progress: Progress = quietly,
) -> AuditResult:
    """Decide whether a plan can be run.

    `time_limit` bounds the search, in seconds; a day that it cuts short is undecided. Raises
    `InputError` for bad input, and `ToolError` rather than give a verdict that is not checked.
    """
    options = options or Options()
    check_inputs(instance, envelope, options.downtime)
    deadline = Deadline.after(time_limit)
    evidence = examine(Plant(instance), envelope, options, deadline, progress)
    result = AuditResult(evidence, give_account(evidence, deadline, progress))
    progress("Checking the evidence")
    try:
        verify(result.files)
    except (Refused, Unreadable) as error:
        raise ToolError(f"the kernel refused the audit's own evidence: {error}") from error
    return result
