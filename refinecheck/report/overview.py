"""What the page and the workbook open with, for either kind of plan."""

from collections.abc import Sequence
from typing import NamedTuple

from refinecheck.auditing.explain.wording import capitalized
from refinecheck.auditing.result import AuditResult
from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.report import figures, headlines
from refinecheck.report.assumption_lines import AssumptionLines, assumption_lines
from refinecheck.report.inputs_sentence import inputs_sentences
from refinecheck.report.run_headlines import run_conditions, run_verdict_sentence
from refinecheck.report.sections import Section


class Overview(NamedTuple):
    verdict: str
    plant: str
    sentence: str
    risk: str | None
    conditions: list[str]
    assumed: AssumptionLines
    figures_title: str
    figures: list[figures.KeyFigure]


def overview_of(result: AuditResult | RunListResult, extra: Sequence[Section]) -> Overview:
    if isinstance(result, RunListResult):
        sentence, risk = run_verdict_sentence(result), None
        conditions, numbers = run_conditions(result), figures.run_figures(result)
    else:
        sentence, risk = headlines.verdict_sentence(result), headlines.risk_sentence(result)
        conditions, numbers = headlines.conditions(result), figures.figures(result, extra)
    return Overview(
        result.verdict,
        figures.plant_sentence(result.instance),
        capitalized(sentence),
        risk,
        [*conditions, *inputs_sentences(result)],
        assumption_lines(result.evidence.assumed, result.evidence.failures),
        figures.figures_title(result),
        numbers,
    )
