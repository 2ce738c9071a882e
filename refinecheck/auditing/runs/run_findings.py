"""What the audit of a run list found, in words."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from refinecheck.auditing.explain.findings import Finding
from refinecheck.auditing.explain.wording import capitalized
from refinecheck.auditing.runs.chain_sentences import chain_sentences
from refinecheck.auditing.runs.change_trials import TriedChanges
from refinecheck.auditing.runs.lateness import (
    chains_to_tell,
    late_order_sentence,
    lateness_sentence,
    latest_first,
)
from refinecheck.auditing.runs.run_evidence import RunEvidence
from refinecheck.auditing.runs.run_violations import run_violation_message
from refinecheck.refine.runs.chain import CriticalChain

_NEED_NOT_BE_LATE = (
    "If the typed ends give way, another order for the setters and molds meets every deadline."
)


class RunAccount(NamedTuple):
    """Why a list has no timetable, and what would give it one. No part of it is evidence."""

    chains: tuple[CriticalChain, ...]
    sentences: tuple[str, ...]
    changes: TriedChanges

    @property
    def suggestions(self) -> tuple[str, ...]:
        return tuple(change.plan.text for change in self.changes.enough)


def give_run_account(evidence: RunEvidence, changes: TriedChanges) -> RunAccount:
    chains = chains_to_tell(evidence)
    sentences = tuple(chain_sentences(evidence, chains))
    misses_a_deadline = any(chain.miss.kind == "deadline" for chain in chains)
    if misses_a_deadline and any(one.kind in ("slip", "later-end") for one in changes.enough):
        sentences += (_NEED_NOT_BE_LATE,)
    return RunAccount(chains, sentences, changes)


def account_entries(evidence: RunEvidence, account: RunAccount) -> dict[str, Any]:
    """What the account adds to the summary."""
    if evidence.timing.has_timetable:
        return {}
    return {
        "message": capitalized(lateness_sentence(evidence)),
        "chain": list(account.sentences),
        "suggestions": [
            {"kind": change.kind, "text": change.plan.text} for change in account.changes.enough
        ],
    }


def run_findings(evidence: RunEvidence, account: RunAccount) -> Iterator[Finding]:
    """Broken rules, then late orders with the latest first, then the chain."""
    plant, timing = evidence.plant, evidence.timing
    for violation in sorted(evidence.violations, key=lambda violation: violation.rule):
        machines, orders, products = (
            (violation.place[column],) if column in violation.place else ()
            for column in ("machine", "order", "product")
        )
        message = run_violation_message(plant, violation)
        yield Finding(violation.rule, (), None, message, (), machines, orders, products)
    for late in latest_first(evidence):
        text, product = late_order_sentence(plant, late), plant.orders[late.order].product
        yield Finding("late", (late.due,), late.due, text, (), (), (late.order,), (product,))
    if account.chains:
        links, miss = [link for one in account.chains for link in one.links], account.chains[0].miss
        day = max(1, -(-miss.limit // 24))
        yield Finding(
            timing.status,
            (day,),
            day,
            " ".join(account.sentences),
            account.suggestions,
            tuple(dict.fromkeys(link.machine for link in links)),
            (miss.order,) if miss.order else (),
            (miss.product,),
        )
