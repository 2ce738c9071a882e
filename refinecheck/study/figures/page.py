"""One self-contained HTML page of figures, tables and notes."""

import base64
from collections.abc import Sequence
from importlib import resources
from pathlib import Path
from typing import NamedTuple

import jinja2

from refinecheck.files.atomic import write_file
from refinecheck.study.figures.canvas import Figure
from refinecheck.text import printable


class Heading(NamedTuple):
    text: str


class Note(NamedTuple):
    text: str


class Table(NamedTuple):
    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1
    """The columns after these hold numbers, and are set to the right."""


Block = Heading | Note | Table | Figure


def page_html(title: str, blocks: Sequence[Block]) -> str:
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["printable"] = printable
    environment.filters["base64"] = lambda text: base64.b64encode(text.encode()).decode()
    template = resources.files(__package__).joinpath("page.html").read_text(encoding="utf-8")
    kinds = [(type(block).__name__, block) for block in blocks]
    return environment.from_string(template).render(title=title, blocks=kinds)


def write_page(target: Path, title: str, blocks: Sequence[Block]) -> None:
    """Write the page, and beside it each figure as figures/NAME.svg."""
    for block in blocks:
        if isinstance(block, Figure):
            write_file(target.parent / "figures" / f"{block.name}.svg", block.svg)
    write_file(target, page_html(title, blocks))
