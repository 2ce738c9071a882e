"""The kinds of value that a column holds, and the base of every row and document."""

import json
from collections import deque
from collections.abc import Callable, Iterable, Mapping
from itertools import repeat
from typing import Annotated, Any, ClassVar, Self

from pydantic import (
    BaseModel,
    ConfigDict,
    PlainSerializer,
    PlainValidator,
    StringConstraints,
    WithJsonSchema,
)

from refinecheck.limits import MAX_NAME_CHARACTERS
from refinecheck.model.numbers import Number, exact, to_json

_NUMBER_TEXT = r"^[+-]?(\d+/\d+|(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?)$"


def _number(holds: Callable[[Number], bool], otherwise: str) -> PlainValidator:
    def validate(value: object) -> Number:
        number = exact(value)
        if not holds(number):
            raise ValueError(otherwise)
        return number

    return PlainValidator(validate)


def _as_number(**bounds: int) -> WithJsonSchema:
    return WithJsonSchema({"type": ["number", "string"], "pattern": _NUMBER_TEXT, **bounds})


def _format_is_required(schema: dict[str, Any]) -> None:
    """Python code may leave the format to its default, but a file must state it."""
    if "format" in schema["properties"]:
        schema.setdefault("required", []).insert(0, "format")


_Exact = Annotated[Number, PlainSerializer(to_json, when_used="json")]

Name = Annotated[str, StringConstraints(min_length=1, max_length=MAX_NAME_CHARACTERS, strict=True)]
# A plan's quantity may be negative: that breaks a rule, and is not bad input.
Quantity = Annotated[_Exact, PlainValidator(exact), _as_number()]
Amount = Annotated[_Exact, _number(lambda n: n >= 0, "must not be negative"), _as_number(minimum=0)]
Positive = Annotated[
    _Exact, _number(lambda n: n > 0, "must be above zero"), _as_number(exclusiveMinimum=0)
]
Hours = Annotated[
    _Exact,
    _number(lambda n: 0 <= n <= 24, "must lie between 0 and 24"),
    _as_number(minimum=0, maximum=24),
]
Count = Annotated[
    int,
    _number(lambda n: type(n) is int and n >= 0, "must be a whole number, zero or more"),
    WithJsonSchema({"type": "integer", "minimum": 0}),
]
DayNumber = Annotated[
    int,
    _number(lambda n: type(n) is int and n >= 1, "must be a whole day number, from 1"),
    WithJsonSchema({"type": "integer", "minimum": 1}),
]


class Record(BaseModel):
    """Immutable, with no unknown fields. Schemas build on first use, to keep start-up short."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", defer_build=True, json_schema_extra=_format_is_required
    )

    @classmethod
    def model_validate_json(cls, json_data: str | bytes | bytearray, **options: Any) -> Self:
        # pydantic's own parser takes numbers through binary floats, which loses digits.
        return cls.model_validate(json.loads(json_data, parse_float=exact), **options)


class TableRow(Record):
    key: ClassVar[tuple[str, ...]] = ()
    """The columns that no two rows may share. Empty where rows may repeat."""

    @classmethod
    def from_checked(cls, columns: Mapping[str, Iterable[object]]) -> tuple[Self, ...]:
        """Rows from columns that are validated already: `model_construct`, several times faster."""
        names = tuple(cls.model_fields)
        values = zip(*(columns[name] for name in names), strict=True)
        fields = list(map(dict, map(zip, repeat(names), values)))
        rows = tuple(map(object.__new__, repeat(cls, len(fields))))
        for slot, contents in (
            ("__dict__", fields),
            ("__pydantic_fields_set__", repeat(set(names))),
            ("__pydantic_extra__", repeat(None)),
            ("__pydantic_private__", repeat(None)),
        ):
            deque(map(vars(BaseModel)[slot].__set__, rows, contents), maxlen=0)
        return rows
