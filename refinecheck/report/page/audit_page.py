"""Puts the page together. Findings are plain HTML; scripts draw the charts and the days."""

from collections.abc import Sequence
from importlib.resources import files
from itertools import groupby
from typing import Any

from markupsafe import Markup

from refinecheck.auditing.explain.wording import capitalized, dated_days, day_list
from refinecheck.auditing.result import AuditResult
from refinecheck.files.writing.page_templates import page_environment
from refinecheck.model.options import is_pooled
from refinecheck.report import figures, headlines
from refinecheck.report.advice import MEANINGS, Advice, advise, first_steps
from refinecheck.report.assumption_lines import assumption_lines
from refinecheck.report.page import chart_data as charts
from refinecheck.report.page.day_panels import day_entries
from refinecheck.report.page.name_positions import Data, Positions
from refinecheck.report.sections import Section
from refinecheck.rules.evaluation import Violation
from refinecheck.version import __version__

_STYLES = ("page.css", "charts.css", "day.css", "print.css")
_SCRIPTS = ("basics.js", "filter.js", "axis.js", "charts.js", "day.js", "main.js")


def render_page(result: AuditResult, extra: Sequence[Section]) -> str:
    advice = advise(result)
    environment = page_environment(__package__)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.globals.update(dated_days=dated_days, day_list=day_list, capitalized=capitalized)
    return environment.get_template("page.html").render(
        result=result,
        version=__version__,
        plant=figures.plant_sentence(result.instance),
        sentence=capitalized(headlines.verdict_sentence(result)),
        risk=headlines.risk_sentence(result),
        conditions=headlines.conditions(result),
        assumed=assumption_lines(result.evidence.assumed, result.evidence.failures),
        first_steps=[(advice.index(one), one) for one in first_steps(advice)],
        figures_title=figures.figures_title(result),
        figures=figures.figures(result, extra),
        extra=extra,
        groups=_groups(advice),
        pooled=is_pooled(result.envelope, result.evidence.options),
        data=_data(result, advice),
        styles=_inlined("styles", _STYLES),
        scripts=_inlined("scripts", _SCRIPTS),
    )


def _inlined(folder: str, names: Sequence[str]) -> Markup:
    home = files(__package__) / folder
    return Markup("\n".join((home / name).read_text(encoding="utf-8") for name in names))


def _groups(advice: list[Advice]) -> list[dict[str, Any]]:
    groups = []
    for kind, members in groupby(enumerate(advice), lambda member: member[1].finding.kind):
        numbered = list(members)
        title = headlines.section_title(kind, [one.finding for _, one in numbered])
        groups.append({"title": title, "meaning": MEANINGS[kind], "advice": numbered})
    return groups


def _data(result: AuditResult, advice: list[Advice]) -> Data:
    at, start = Positions(result.evidence.tooling.plant), result.instance.start_date
    return {
        "start": start and start.isoformat(),
        "names": at.names(),
        "machines": list(charts.machine_rows(result)),
        "stock": list(charts.stock_rows(result)),
        "orders": charts.order_rows(result),
        "days": day_entries(result),
        "findings": [_concerns(one, result, at) for one in advice],
    }


def _concerns(advice: Advice, result: AuditResult, at: Positions) -> dict[str, Sequence[int]]:
    """What the filter matches a finding by."""
    finding, worst = advice.finding, advice.worst
    machines: Sequence[str] = finding.machines
    if isinstance(worst, Violation) and worst.rule == "mold-copies":
        machines = charts.holders(result.evidence.tooling, worst.place["mold"], finding.days)
    return {
        "days": finding.days,
        "machine": [at.machine[name] for name in machines],
        "product": [at.product[name] for name in finding.products],
        "order": [at.order[name] for name in finding.orders],
    }
