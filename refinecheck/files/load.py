"""Loading instances, envelopes and downtime from files."""

import csv
import gzip
import warnings
from collections.abc import Callable
from os import PathLike
from pathlib import Path

from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.options import Downtime

Notify = Callable[[str], None]


def _bytes(path: str | PathLike[str]) -> bytes:
    data = Path(path).read_bytes()
    return gzip.decompress(data) if str(path).endswith(".gz") else data


def load_instance(
    path: str | PathLike[str], *, encoding: str | None = None, notify: Notify = warnings.warn
) -> Instance:
    return Instance.model_validate_json(_bytes(path))


def load_envelope(
    path: str | PathLike[str],
    instance: Instance,
    *,
    encoding: str | None = None,
    notify: Notify = warnings.warn,
) -> Envelope:
    return Envelope.model_validate_json(_bytes(path))


def load_downtime(
    path: str | PathLike[str],
    instance: Instance,
    *,
    encoding: str | None = None,
    notify: Notify = warnings.warn,
) -> tuple[Downtime, ...]:
    rows = csv.DictReader(_bytes(path).decode().splitlines())
    return tuple(Downtime.model_validate(row) for row in rows)
