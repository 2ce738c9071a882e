"""Fills in an audit's page, with its styles and scripts inside it."""

from collections.abc import Sequence
from importlib.resources import files
from typing import Any

from markupsafe import Markup

from refinecheck.auditing.explain.wording import capitalized, day_list
from refinecheck.files.writing.page_templates import page_environment
from refinecheck.version import __version__


def fill_page(template: str, styles: Sequence[str], scripts: Sequence[str], **values: Any) -> str:
    environment = page_environment(__package__)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.globals.update(day_list=day_list, capitalized=capitalized)
    return environment.get_template(template).render(
        version=__version__,
        styles=_inlined("styles", ("page.css", "charts.css", *styles, "print.css")),
        scripts=_inlined("scripts", ("elements.js", *scripts)),
        **values,
    )


def _inlined(folder: str, names: Sequence[str]) -> Markup:
    home = files(__package__) / folder
    return Markup("\n".join((home / name).read_text(encoding="utf-8") for name in names))
