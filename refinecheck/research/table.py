"""A small table of text, for a study's page, the terminal and LaTeX."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from refinecheck.text import printable

_LONGEST_UNBROKEN = 40
_LATEX = str.maketrans(
    {character: f"\\{character}" for character in "#$%&_{}"}
    # After the end of a row, `[` and `*` would be read as part of it.
    | {character: f"{{{character}}}" for character in "[]*"}
    | {
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "`": r"\textasciigrave{}",
    }
)


class TextTable(NamedTuple):
    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1
    """The columns after these hold numbers, and are set to the right."""

    def lines(self) -> Iterator[str]:
        """The header and the rows, padded into columns."""
        rows = [self.columns, *self.rows]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for row in rows:
            yield "  ".join(
                cell.ljust(width) if position < self.text_columns else cell.rjust(width)
                for position, (cell, width) in enumerate(zip(row, widths, strict=True))
            )

    def latex(self) -> str:
        """A `tabular` that needs no package, under its title as a comment."""
        table = [self.columns, *self.rows]
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        text = ("l" if width <= _LONGEST_UNBROKEN else r"p{0.5\linewidth}" for width in widths)
        kinds = "".join(kind if at < self.text_columns else "r" for at, kind in enumerate(text))
        header, *rows = (" & ".join(map(_as_latex, row)) + r" \\" for row in table)
        lines = [rf"\begin{{tabular}}{{{kinds}}}", r"\hline", header, r"\hline", *rows, r"\hline"]
        return "\n".join([f"% {_as_latex(self.title)}", *lines, r"\end{tabular}", ""])


def _as_latex(text: str) -> str:
    return printable(text).translate(_LATEX).replace("--", "-{}-").replace("--", "-{}-")
