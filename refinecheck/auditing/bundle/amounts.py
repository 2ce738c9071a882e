"""The evidence for the amounts in a summary, as `explanations.json` holds it."""

from typing import Any

from refinecheck.auditing.explain.account import Account
from refinecheck.auditing.explain.explanation import Cause, Explanation
from refinecheck.refine.days.trial import Shares
from refinecheck.solvers.exact.proofs import Proof, proof_to_json


def explanations_document(account: Account) -> dict[str, Any]:
    """Each list runs beside the summary's."""
    document: dict[str, Any] = {"format": "refinecheck-explanations/1"}
    if account.conflict:
        document["conflict"] = two_sided(None, account.conflict.proof)
    return document | {"days": [_day(day, one) for day, one in account.days.items()]}


def two_sided(shares: Shares | None, proof: Proof) -> dict[str, Any]:
    """The schedule that shows an amount to be enough, and the proof that no less would be."""
    evidence: dict[str, Any] = {}
    if shares is not None:
        evidence["schedule"] = [(*job, made) for job, made in shares.items()]
    return evidence | ({"proof": proof_to_json(proof)} if proof else {})


def _day(day: int, explanation: Explanation) -> dict[str, Any]:
    return {
        "day": day,
        **two_sided(explanation.shares, ()),
        "causes": list(map(_cause, explanation.causes)),
        "suggestions": [two_sided(one.shares, one.proof) for one in explanation.suggestions],
    }


def _cause(cause: Cause) -> dict[str, Any]:
    if cause.misstep is None:
        return two_sided(None, cause.proof)
    step, jobs = cause.misstep
    return {"step": step, "stranded": [(job.kind, job.name) for job in jobs]}
