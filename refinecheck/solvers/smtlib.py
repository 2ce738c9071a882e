"""Rows as strict SMT-LIB text, with exact numbers."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from urllib.parse import quote

from refinecheck.model.numbers import Number, within_limit
from refinecheck.rules.linear import Key, Row, System, Terms


def numeral(value: Number) -> str:
    numerator, denominator = within_limit(value).as_integer_ratio()
    size = f"{abs(numerator)}.0" if denominator == 1 else f"(/ {abs(numerator)}.0 {denominator}.0)"
    return f"(- {size})" if numerator < 0 else size


def linear_sum(terms: Terms, name_of: Callable[[Key], str]) -> str:
    parts = [name_of(v) if c == 1 else f"(* {numeral(c)} {name_of(v)})" for v, c in terms.items()]
    if len(parts) == 1:
        return parts[0]
    return f"(+ {' '.join(parts)})" if parts else "0.0"


def formula(row: Row, name_of: Callable[[Key], str]) -> str:
    return f"({row.sense} {linear_sum(row.terms, name_of)} {numeral(row.bound)})"


def declarations(
    symbols: Mapping[Key, str], integers: Collection[Key]
) -> tuple[list[str], dict[Key, str]]:
    """Declare nonnegative variables, and say how each reads as a real term."""
    lines, terms = [], {}
    for variable, name in symbols.items():
        whole = variable in integers
        terms[variable] = f"(to_real {name})" if whole else name
        sort, zero = ("Int", "0") if whole else ("Real", "0.0")
        lines.append(f"(declare-const {name} {sort}) (assert (>= {name} {zero}))")
    return lines, terms


def readable_query(
    title: str, system: System, stated_rows: Iterable[Row] = (), stated: Terms | None = None
) -> str:
    """A standalone query that is satisfiable exactly when the stated rows and the system hold."""
    lines = [
        f"; {title}",
        "; In a name, %XX stands for a byte of UTF-8, as in a URL. Time is in seconds.",
        f"(set-logic {'QF_LIRA' if system.integers else 'QF_LRA'})",
        *_stated_part(list(stated_rows), stated or {}),
    ]
    symbols = {variable: symbol(variable) for variable in system.variables()}
    declared, terms = declarations(symbols, system.integers)
    lines += declared
    lines += (_named_assertion(row, terms.__getitem__) for row in system.rows)
    return "\n".join([*lines, "(check-sat)", ""])


def _stated_part(rows: list[Row], values: Terms) -> Iterator[str]:
    symbols = {variable: symbol(variable) for row in rows for variable in row.terms}
    for variable, name in symbols.items():
        yield f"(define-fun {name} () Real {numeral(values.get(variable, 0))})"
    yield from (_named_assertion(row, symbols.__getitem__) for row in rows)


def _named_assertion(row: Row, name_of: Callable[[Key], str]) -> str:
    return f"(assert (! {formula(row, name_of)} :named {symbol(('row', *row.name))}))"


def symbol(key: Key) -> str:
    # Escaping keeps a user's name from ending the symbol, and different keys apart.
    return "|" + " ".join(quote(str(part), safe="") for part in key) + "|"
