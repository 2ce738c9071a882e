"""Hands a stored bundle to the kernel."""

from __future__ import annotations

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from refinecheck.auditing.bundle.scope import Scope
from refinecheck.errors import refusal
from refinecheck.kernel import verify as kernel
from refinecheck.kernel.basics import Refused, Unreadable
from refinecheck.kernel.bundle import read_folder

if TYPE_CHECKING:
    from refinecheck.model.envelope import Envelope
    from refinecheck.model.instance import Instance
    from refinecheck.model.run_list import RunList


class _Outcome(NamedTuple):
    verdict: str | None
    failure: str | None = None
    """The first claim that does not hold."""


class Verification(_Outcome):
    """True when every claim in the bundle holds, whatever its verdict is.

    It unpacks as `verdict, failure`.

    Attributes:
        verdict: The bundle's own, or `None` if a claim fails.
        failure: The first claim that fails, in words, or `None`.
    """

    conditions: tuple[str, ...] = ()
    """The options, downtime and snapping that the claims hold under, in sentences."""
    unchecked: tuple[str, ...] = ()
    """What the bundle says, or might be taken to say, that has no evidence."""

    @property
    def ok(self) -> bool:
        return self.failure is None

    def __bool__(self) -> bool:
        return self.ok


def verify(
    bundle: str | PathLike[str],
    instance: Instance | None = None,
    envelope: Envelope | RunList | None = None,
) -> Verification:
    """Re-derive every claim in a bundle, with no solver.

    Args:
        bundle: The folder that `save` or `--out` wrote.
        instance: If given, the bundle must be about it.
        envelope: Likewise: an envelope or a run list.

    Raises:
        InputError: If the folder cannot be read as a bundle.
    """
    try:
        files = read_folder(Path(bundle))
        verification = Verification(kernel.verify(files, _as_json(instance), _as_json(envelope)))
    except Refused as reason:
        return Verification(None, str(reason))
    except Unreadable as error:
        raise refusal(bundle, f"not a readable bundle: {error}") from None
    scope = Scope(files)
    verification.conditions = (*scope.conditions(), *scope.margins())
    verification.unchecked = tuple(scope.unchecked())
    return verification


def _as_json(document: Instance | Envelope | RunList | None) -> bytes | None:
    if document is None:
        return None
    from refinecheck.files.writing.json_text import (
        json_text,  # a plain check needs no third-party code
    )

    return json_text(document).encode()
