"""Small pieces of wording that every layer shares."""

import re
from collections.abc import Iterable


def printable(text: str) -> str:
    """Spell out control characters, so that a name cannot forge a line or steer a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def shell_word(text: str, otherwise: str = "FILE") -> str:
    """One word of a command that cmd.exe, PowerShell and POSIX shells all read as this text.

    No quoting is safe in all three for some characters, so such a name becomes `otherwise`.
    """
    if re.fullmatch(r"[\w./:+-]+", text):
        return text
    if not text.isprintable() or re.search(r'["“”„$`%!]|\\$|.\\\\', text):
        return otherwise
    return f'"{text}"'


def shortened(text: str, most: int = 60) -> str:
    return text if len(text) <= most else text[: most - 3] + "..."


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def abridged(names: Iterable[str], most: int | None) -> list[str]:
    """The first `most` names and a count of the rest, which is never "1 more"."""
    shown = list(names)
    if most is None or len(shown) <= most + 1:
        return shown
    return [*shown[:most], f"{len(shown) - most:,} more"]


def listed(names: Iterable[str], most: int | None = None, joiner: str = "and") -> str:
    """Join names as prose: "A, B and C", or "A, B and 7 more" beyond `most`."""
    shown = abridged(names, most)
    if len(shown) < 2:
        return "".join(shown)
    return f"{', '.join(shown[:-1])} {joiner} {shown[-1]}"
