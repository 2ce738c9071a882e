"""`refinecheck template`"""

from pathlib import Path
from typing import Annotated

import typer

from refinecheck.cli.console import say


def template(
    target: Annotated[
        Path,
        typer.Argument(metavar="TARGET", help="A .xlsx or .json file, or a folder for CSV files."),
    ],
) -> None:
    """Write a small working plan to start from, with help for each column."""
    from refinecheck.files.template.writer import write_template

    write_template(target)
    say(f"Wrote a small synthetic plan to {target}. Replace its rows with yours, then run:")
    place = f'"{target}"' if " " in str(target) else target
    say(f"  refinecheck audit {place}")
