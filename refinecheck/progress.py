"""How a long job says what it is doing."""

from collections.abc import Callable

Progress = Callable[[str], None]


def quietly(_: str) -> None:
    """Progress that nobody watches."""
