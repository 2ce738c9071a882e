"""The folder that proves a verdict: the library, the plan, the evidence and the theorem."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import ValidationError

from refinecheck.auditing.coq import coverage
from refinecheck.auditing.coq.coverage import NotCovered
from refinecheck.auditing.coq.evidence_file import CoqEvidence
from refinecheck.auditing.coq.plan_file import plan_text
from refinecheck.auditing.coq.syntax import HEADER, Numbering, comment
from refinecheck.errors import ToolError
from refinecheck.files.writing.atomic import SIGNATURE, export_files
from refinecheck.kernel.bundle import FILES, parse

_PACKAGE = Path(__file__).parents[2]
_VERDICT = """\
From Refinecheck Require Checker Plan Evidence.

Lemma accepted : Checker.faults Plan.plan Evidence.claims = nil.
Proof. vm_cast_no_check (@eq_refl (list Checker.fault) nil). Qed.  (* Qed runs the checker *)

{left_out}Theorem {title} : Spec.is_true_verdict Plan.plan Spec.{verdict}.
Proof. exact (Checker.verdict_sound _ _ accepted). Qed.

(* Which rules are broken, and each day's trace and status. *)
Definition rules := Checker.rules_sound _ _ accepted.
Definition days := Checker.days_sound _ _ accepted.

Definition theorems := ({title}, rules, days).
Print Assumptions theorems.
"""
_NO_VERDICT = """\
{left_out}Goal False. fail "There is no theorem about this plan: see the top of Verdict.v".
"""


class Development(NamedTuple):
    """The three files about one bundle.

    Attributes:
        texts: Each file by name, apart from the library's.
        verdict: The verdict that the theorem states, or `None` if there is no theorem.
        gaps: What the bundle's verdict or a day's status rests on, and Coq does not cover.
        side_claims: What else the bundle says that Coq does not cover.
    """

    texts: dict[str, str]
    verdict: str | None
    gaps: list[str]
    side_claims: list[str]

    def write(self, folder: Path) -> None:
        """Write a folder that `make` builds. Only files that an earlier run wrote are replaced."""
        texts = {
            name: f"# {SIGNATURE}.\n{text}" if name == "Makefile" else f"(* {SIGNATURE}. *)\n{text}"
            for name, text in (library() | self.texts).items()
        }
        export_files(folder, "*.v", texts)


def development_of(files: Mapping[str, bytes]) -> Development:
    """For the files of a bundle whose form the kernel has accepted."""
    documents = {name: parse(name, content) for name, content in files.items() if name in FILES}
    try:
        coverage.require_known_plan(documents)
        name = Numbering(documents["instance.json"])
        evidence = CoqEvidence(documents, files, name)
        plan = _plan_text(documents, name)
    except NotCovered as gap:
        text = _NO_VERDICT.format(left_out=_left_out([str(gap)]))
        return Development({"Verdict.v": text}, None, [str(gap)], [])
    gaps = evidence.gaps
    texts = {
        "Plan.v": f"From Refinecheck Require Import Spec.\n{HEADER}\n{plan}",
        "Evidence.v": f"From Refinecheck Require Import Checker Plan.\n\n{evidence.text}",
        "Verdict.v": _VERDICT.format(
            left_out=_left_out(gaps),
            title="part_of_the_verdict" if gaps else "verdict",
            verdict=evidence.verdict.title(),
        ),
    }
    others = coverage.side_claims(documents, files, evidence.verdict)
    return Development(texts, evidence.verdict, gaps, others)


def library() -> dict[str, str]:
    """The files of `proofs/`, which a wheel holds inside the package."""
    for folder in (_PACKAGE / "proofs", _PACKAGE.parent / "proofs"):
        if (folder / "Spec.v").is_file():
            paths = [folder / "Makefile", *sorted(folder.glob("[A-Z]*.v"))]
            return {path.name: path.read_text("utf-8") for path in paths}
    raise ToolError("this installation has no Coq library; install refinecheck again")


def _plan_text(documents: dict[str, Any], name: Numbering) -> str:
    try:
        return plan_text(documents, name)
    except ValidationError as error:
        place = ".".join(map(str, error.errors()[0]["loc"]))
        raise NotCovered(f"a plan that an audit would refuse, at {place}") from None


def _left_out(gaps: list[str]) -> str:
    return "".join(f"{comment(f'Not covered: {gap}.')}\n" for gap in gaps)
