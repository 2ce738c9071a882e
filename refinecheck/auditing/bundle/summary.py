"""The summary that `--json` prints and `summary.json` holds."""

from typing import Any

from refinecheck.auditing.assumed import assumption_entries
from refinecheck.auditing.evidence import Evidence
from refinecheck.auditing.explain.account import Account
from refinecheck.auditing.explain.explanation import Cause, Explanation, Suggestion
from refinecheck.auditing.explain.orders_at_risk import Risk, risk_of
from refinecheck.model.late_orders import late_orders
from refinecheck.refine.days.statuses import DayResult

CONFLICT_CERTIFICATE = "certificates/open-tables.json"


def certificate_name(day: int) -> str:
    return f"certificates/day-{day}.json"


def summary_of(evidence: Evidence, account: Account) -> dict[str, Any]:
    violations = [
        {
            "rule": violation.rule,
            **violation.place,
            "left": violation.left,
            "right": violation.right,
            "amount": violation.amount,
            "message": message,
        }
        for violation, message in zip(evidence.violations, account.messages, strict=True)
    ]
    if evidence.conflict and account.conflict:
        violations.append(
            {
                "rule": evidence.conflict.rule,
                "day": evidence.conflict.last_day,
                **_cause(account.conflict),
                "shortfall": account.conflict.at_least or None,
                "certificate": CONFLICT_CERTIFICATE,
            }
        )
    return {
        "format": "refinecheck-audit/1",
        "verdict": evidence.verdict,
        **_at_risk(risk_of(evidence, account)),
        **assumption_entries(evidence.assumed, evidence.failures),
        "snapped": len(evidence.moves),
        "largest_move": evidence.largest_move,
        "most_off_a_day": evidence.most_off_a_day,
        "kept_molds": len(evidence.kept_molds),
        "open_tables": list(evidence.envelope.open_tables),
        "violations": violations,
        "days": [_day(day, account.days.get(day.day)) for day in evidence.days],
        "late_orders": [
            one._asdict() for one in late_orders(evidence.tooling.plant, evidence.envelope)
        ],
    } | ({"doubts": [doubt._asdict() for doubt in evidence.doubts]} if evidence.doubts else {})


def _at_risk(risk: Risk | None) -> dict[str, Any]:
    if risk is None:
        return {}
    return {"at_risk": risk._asdict() | {"orders": [order._asdict() for order in risk.orders]}}


def _day(result: DayResult, explanation: Explanation | None) -> dict[str, Any]:
    entry: dict[str, Any] = {"day": result.day, "status": result.status}
    if result.proof:
        entry["certificate"] = certificate_name(result.day)
    if result.linked:
        entry["linked"] = True
    if result.reason:
        entry["reason"] = result.reason
    if explanation is None:
        return entry
    measure = "shortfall" if result.proof else "stranded"
    entry |= _amount(explanation, measure)
    entry["causes"] = [_cause(cause) | _amount(cause, measure) for cause in explanation.causes]
    if result.proof:
        entry["suggestions"] = list(map(_suggestion, explanation.suggestions))
    return entry


def _cause(cause: Cause) -> dict[str, Any]:
    return {
        "message": cause.text,
        "orders": cause.orders,
        "accessories": cause.accessories,
        "machines": cause.machines,
    }


def _amount(found: Cause | Explanation, measure: str) -> dict[str, Any]:
    """The amount, or where that is not known, the bounds that are."""
    if found.units is not None:
        return {measure: found.units}
    bounds = {"at_least": found.at_least, "at_most": found.at_most}
    return {measure: None} | {name: bound for name, bound in bounds.items() if bound}


def _suggestion(suggestion: Suggestion) -> dict[str, Any]:
    stated = suggestion._asdict() | {"proof": None, "shares": None}
    if suggestion.changes:
        stated["changes"] = list(map(_suggestion, suggestion.changes))
    return {name: value for name, value in stated.items() if value is not None}
