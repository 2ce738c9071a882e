"""Which of a shop's own terms a plan uses, so that no command passes over one in silence."""

from collections.abc import Collection

from refinecheck.errors import InputError
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.options import Options
from refinecheck.text import listed


def terms_used(
    instance: Instance, envelope: Envelope | None = None, options: Options | None = None
) -> list[str]:
    """Settings, tables and options by name, and columns as `table.column`.

    The table `changeovers` is `changeovers.to_mold`, `changeovers.to_product` or both.
    """
    used = [term for given in (instance, envelope, options) if given for term in given.additions()]
    used += sorted({f"changeovers.to_{row.change[1]}" for row in instance.changeovers})
    return [term for term in used if term not in ("changeovers", "downtime.end", "slip")]


def refuse_terms(
    command: str,
    instance: Instance,
    envelope: Envelope | None = None,
    options: Options | None = None,
    *,
    honoured: Collection[str] = (),
) -> None:
    """Raise `InputError` if the inputs use any term that `command` has not `honoured`."""
    if terms := [t for t in terms_used(instance, envelope, options) if t not in honoured]:
        raise InputError(
            f"{command} cannot take account of {listed(map(_in_words, terms))}, and will not "
            f"ignore {'it' if len(terms) == 1 else 'them'}"
        )


def _in_words(term: str) -> str:
    if term in Options.model_fields:
        return "--" + term.replace("_", "-")
    table, _, column = term.rpartition(".")
    return f"{column} in {table}" if table else column
