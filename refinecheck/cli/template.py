"""`refinecheck template`"""

from pathlib import Path
from typing import Annotated

import typer

from refinecheck.cli.console import say
from refinecheck.text import shell_word


def template(
    target: Annotated[
        Path,
        typer.Argument(metavar="TARGET", help="A .xlsx or .json file, or a folder for CSV files."),
    ],
    runs: Annotated[
        bool, typer.Option("--runs", help="Write a run list, with shifts and cycle times.")
    ] = False,
) -> None:
    """Write a small working plan to start from, with help for each column."""
    from refinecheck.files.template.writer import write_template

    write_template(target, runs=runs)
    say(f"Wrote a small synthetic plan to {target}. Replace its rows with yours, then run:")
    say(f"  refinecheck audit {shell_word(str(target))}")
