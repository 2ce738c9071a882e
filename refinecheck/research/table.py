"""A small table of text, for a study's page and for the terminal."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple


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
