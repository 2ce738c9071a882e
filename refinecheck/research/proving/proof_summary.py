"""What `prove --json` prints."""

from collections.abc import Sequence
from typing import Any

from refinecheck.model.numbers import to_json
from refinecheck.research.proving.check import Result
from refinecheck.research.proving.provers import Prover
from refinecheck.research.proving.sharpness.replay import Replay
from refinecheck.research.proving.theorems import COVERS, LEFT_TO_COQ


def summary(results: Sequence[Result], provers: Sequence[Prover]) -> dict[str, Any]:
    return {
        "format": "refinecheck-proofs/1",
        "proved": all(result.proved for result in results),
        "covers": COVERS,
        "left_to_coq": LEFT_TO_COQ,
        "provers": {prover.name: prover.version for prover in provers},
        "theorems": [_theorem_summary(result) for result in results],
    }


def _theorem_summary(result: Result) -> dict[str, Any]:
    theorem = result.theorem
    return {
        "number": theorem.number,
        "name": theorem.name,
        "statement": theorem.statement,
        "hypotheses": result.hypotheses,
        "proved": result.proved,
        "seconds": round(result.seconds, 3),
        "failures": result.failures,
        "obligations": [
            {"file": theorem.path(o), "kind": o.kind, "status": o.status, "answers": answers}
            for o, answers in result.answers
        ],
        "counterexamples": [_replay_summary(replay) for replay in result.replays],
    }


def _replay_summary(replay: Replay) -> dict[str, Any]:
    return {
        "case": replay.case,
        "size": replay.size._asdict(),
        "broken_rules": list(replay.broken),
        "residual": to_json(replay.residual),
        "instance": replay.instance.model_dump(mode="json", exclude_none=True),
        "envelope": replay.envelope.model_dump(mode="json", exclude_none=True),
        "options": replay.options.model_dump(mode="json", exclude_defaults=True),
    }
