"""One self-contained HTML page of figures, tables and notes."""

import base64
from collections.abc import Sequence
from typing import NamedTuple

from refinecheck.files.writing.page_templates import page_environment
from refinecheck.research.figures.canvas import Figure
from refinecheck.research.folder import FIGURES, PAGE
from refinecheck.research.table import TextTable
from refinecheck.text import printable


class Heading(NamedTuple):
    text: str


class Note(NamedTuple):
    text: str


Block = Heading | Note | TextTable | Figure


def page_files(title: str, blocks: Sequence[Block]) -> dict[str, str]:
    """Each figure by itself, and then the page, by their names in the study's folder."""
    figures = (block for block in blocks if isinstance(block, Figure))
    files = {f"{FIGURES}/{figure.name}.svg": figure.svg for figure in figures}
    return files | {PAGE: _html(title, blocks)}


def _html(title: str, blocks: Sequence[Block]) -> str:
    environment = page_environment(__package__)
    environment.filters["printable"] = printable
    environment.filters["base64"] = lambda text: base64.b64encode(text.encode()).decode()
    kinds = [(type(block).__name__, block) for block in blocks]
    return environment.get_template("page.html").render(title=title, blocks=kinds)
