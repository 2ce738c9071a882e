"""`refinecheck map`"""

from pathlib import Path
from typing import Annotated

import typer

from refinecheck.cli import arguments
from refinecheck.cli.console import notice, say
from refinecheck.errors import refusal
from refinecheck.text import counted, listed, shell_word

_MOST_LISTED = 10


def map(
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILES", help="Workbooks, CSV files or folders of them."),
    ],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The profile to write, as .toml.")],
    encoding: arguments.Encoding = None,
    ignore: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Leave out this sheet or column. May be repeated."),
    ] = None,
) -> None:
    """Write how your own files are read as a profile, to correct and give to --profile."""
    from refinecheck.files.profiles.drafting import draft_profile
    from refinecheck.files.profiles.toml_text import profile_text
    from refinecheck.files.reading.choices import Reading
    from refinecheck.files.writing.atomic import write_file

    if out.suffix.lower() != ".toml" or out.is_dir():
        raise refusal(out, "cannot hold a profile: name a .toml file")
    paths = [path for given in files for path in _expanded(given)]
    draft = draft_profile(paths, out, Reading(encoding, tuple(ignore or ()), notify=notice))
    content = profile_text(draft).encode()
    if out.exists() and out.read_bytes() != content:
        raise refusal(out, "already exists, and may hold your corrections: choose another name")
    write_file(out, content)
    say(f"Wrote {out}:")
    for sheet in draft.sheets:
        rule = sheet.rule
        tables = listed(dict.fromkeys(feed.table for feed in rule.feeds)) or "left out"
        place = listed(rule.files, 3) + ("" if rule.name is None else f", '{rule.name}'")
        say(f"  {place}: {tables if sheet.is_understood else 'not understood'}")
    if draft.problems:
        say(f"The files cannot be read until you settle {counted(len(draft.problems), 'problem')}:")
    elif draft.unsettled:
        say("These remain assumptions:")
    for line in [*draft.problems, *(one.message for one in draft.unsettled)][:_MOST_LISTED]:
        say(f"  {line}")
    say("Check it and correct it, then run:")
    say(f"  refinecheck audit --profile {shell_word(str(out))}")


def _expanded(path: Path) -> list[Path]:
    """cmd.exe and PowerShell pass a wildcard on as it is."""
    from refinecheck.files.profiles.shop_profile import matching

    return [path] if path.exists() else matching((path.name,), path.parent) or [path]
