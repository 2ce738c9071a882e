"""Gathers the evidence: validity, then each day, with a second try for a plan that is noisy."""

from dataclasses import replace

from refinecheck.auditing.completion import complete
from refinecheck.auditing.evidence import Evidence
from refinecheck.auditing.family_molds import without_family_failures
from refinecheck.auditing.snap import moves_between, snap_to_executable, snap_to_valid
from refinecheck.errors import ToolError
from refinecheck.model.day import working_days
from refinecheck.model.envelope import Envelope
from refinecheck.model.molds import kept_molds
from refinecheck.model.options import Options
from refinecheck.model.plant import Plant
from refinecheck.model.tooling import Tooling
from refinecheck.refine.days.statuses import refine_days
from refinecheck.rules.evaluation import Evaluation, Violation
from refinecheck.solvers import smt
from refinecheck.solvers.deadline import Deadline, Progress


def examine(
    plant: Plant, given: Envelope, options: Options, deadline: Deadline, progress: Progress
) -> Evidence:
    smt.start_afresh()
    kept = kept_molds(plant, given.installed, given.production) if options.keep_molds else ()
    given = given.model_copy(update={"installed": given.installed + kept})
    tooling = Tooling(plant, given.installed)

    def refined(envelope: Envelope, violations: tuple[Violation, ...]) -> Evidence:
        progress("Refining each day")
        share = deadline.share(0.5) if envelope.open_tables and tooling.plant.part_of else deadline
        days = refine_days(working_days(tooling, envelope, options), share, progress)
        evidence = Evidence(tooling, envelope, options, violations, days, kept_molds=kept)
        if envelope is not given:
            evidence = replace(evidence, moves=moves_between(given, envelope))
        if envelope.open_tables and not violations:
            progress("Looking for values for the open tables")
            return complete(evidence, deadline)
        return evidence

    progress("Checking the rules")
    envelope, violations = given, check_rules(tooling, given)
    if violations and (snapped := snap_to_valid(tooling, given, options.tolerance, deadline)):
        envelope, violations = snapped, check_rules(tooling, snapped)
    evidence = refined(envelope, violations)
    if not violations and (snapped := snap_to_executable(evidence, given, deadline)):
        second = refined(snapped, check_rules(tooling, snapped))
        evidence = second if second.passes_on_days else evidence
    if evidence.conflict and evidence.moves:  # a snap counts only if its result is valid
        evidence = refined(given, check_rules(tooling, given))
    if any(mold.family for mold in plant.molds.values()):
        evidence = without_family_failures(evidence, deadline)
    if evidence.passes_on_days and plant.needs_timetable:
        from refinecheck.auditing.timetabling import with_timetable

        return with_timetable(evidence, deadline, progress)
    return evidence


def check_rules(tooling: Tooling, envelope: Envelope) -> tuple[Violation, ...]:
    """Z3 decides validity, and exact evaluation of the same rows names each violation."""
    distinct = Evaluation.distinct(tooling, envelope)
    valid = smt.all_hold(*distinct)
    if valid == bool(distinct.broken()):
        raise ToolError("Z3 and exact evaluation disagree on whether the envelope is valid")
    return () if valid else Evaluation.of(tooling, envelope).violations()
