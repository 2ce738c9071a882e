"""Margins as one page, which needs no network, and no script but to read out a cell."""

from importlib.resources import files

from markupsafe import Markup

from refinecheck.auditing.explain.wording import capitalized
from refinecheck.auditing.margins.results import Margins
from refinecheck.files.writing.page_templates import page_environment
from refinecheck.model.instance import Instance
from refinecheck.report.assumption_lines import assumption_lines
from refinecheck.report.figures import plant_sentence
from refinecheck.report.inputs_sentence import inputs_sentences
from refinecheck.report.margins import heat_map, thin_places
from refinecheck.version import __version__

_MOST_DAYS_WITH_LABELS = 21


def render_margin_page(found: Margins) -> str:
    instance, evidence = found.audit.instance, found.audit.evidence
    styles = (
        files("refinecheck.report.page") / "styles" / "page.css",
        files(__package__) / "margins.css",
    )
    roomy = instance.horizon <= _MOST_DAYS_WITH_LABELS
    return (
        page_environment(__package__)
        .get_template("margins.html")
        .render(
            version=__version__,
            plant=plant_sentence(instance),
            of_runs=bool(found.runs),
            sentence=capitalized(thin_places.margins_sentence(found)),
            conditions=[
                *thin_places.audit_conditions(found),
                *thin_places.interval_note(found),
                *inputs_sentences(found.audit),
            ],
            assumed=assumption_lines(evidence.assumed, evidence.failures),
            thinnest=thin_places.thinnest(found),
            fullest=thin_places.fullest_days(found),
            machines=heat_map.machine_rows(found),
            growth=heat_map.growth_row(found),
            legend=heat_map.legend(found),
            growth_legend=heat_map.GROWTH_LEGEND,
            shades=heat_map.SHADES,
            days=[instance.day_name(day) for day in instance.days],
            labels=[_label(instance, day) for day in instance.days],
            roomy=roomy,
            label_every=1 if roomy else 7 if instance.horizon <= 100 else 14,
            styles=Markup("\n".join(style.read_text(encoding="utf-8") for style in styles)),
        )
    )


def _label(instance: Instance, day: int) -> str:
    found = instance.date_of(day)
    return f"{found.day}\N{NO-BREAK SPACE}{found:%b}" if found else str(day)
