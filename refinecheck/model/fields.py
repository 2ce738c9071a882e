"""The kinds of value that a column holds, and the base of every row and document."""

import json
from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import time
from functools import cache
from itertools import repeat
from operator import attrgetter, countOf
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    PlainSerializer,
    PlainValidator,
    StrictBool,
    StringConstraints,
    WithJsonSchema,
    field_serializer,
)

from refinecheck.limits import MAX_NAME_CHARACTERS
from refinecheck.model import clock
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
AnyDay = Annotated[
    int,
    _number(lambda n: type(n) is int, "must be a whole day number"),
    WithJsonSchema({"type": "integer"}),
]
Share = Annotated[
    _Exact,
    _number(lambda n: 0 < n <= 1, "must be above 0 and at most 1"),
    _as_number(exclusiveMinimum=0, maximum=1),
]
Flag = StrictBool
When = Annotated[
    clock.Moment,
    PlainValidator(clock.read_moment),
    PlainSerializer(str),
    WithJsonSchema({"type": ["string", "integer"], "pattern": f"^{clock.MOMENT_PATTERN}$"}),
]
_Time = Annotated[time, PlainSerializer(clock.time_text, when_used="json")]
_AS_TIME = WithJsonSchema({"type": "string", "pattern": f"^{clock.TIME_PATTERN}$"})
TimeOfDay = Annotated[_Time, PlainValidator(lambda value: clock.read_time(value)), _AS_TIME]
EndOfShift = Annotated[
    _Time, PlainValidator(lambda value: clock.read_time(value, is_end=True)), _AS_TIME
]
Weekdays = Annotated[
    str,
    PlainValidator(clock.read_weekdays),
    WithJsonSchema(
        {"type": "string", "pattern": "^({0})(-({0}))?$".format("|".join(clock.WEEKDAYS))}
    ),
]


def _slip(value: object) -> Number | str:
    if isinstance(value, str) and value.strip().lower() == "all":
        return "all"
    if (minutes := exact(value)) < 0:
        raise ValueError("must not be negative")
    return minutes


Slip = Annotated[
    Number | Literal["all"],
    PlainValidator(_slip),
    PlainSerializer(lambda slip: slip if slip == "all" else to_json(slip), when_used="json"),
    WithJsonSchema(
        {"type": ["number", "string"], "pattern": f"^all$|{_NUMBER_TEXT}", "minimum": 0}
    ),
]


def added(default: object) -> Any:
    """A field that version 1 of the formats lacks. It is written only where it is used."""
    return Field(default, exclude_if=lambda value: value == default)


class Record(BaseModel):
    """Immutable, with no unknown fields. Schemas build on first use, to keep start-up short."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", defer_build=True, json_schema_extra=_format_is_required
    )

    @classmethod
    def model_validate_json(cls, json_data: str | bytes | bytearray, **options: Any) -> Self:
        # pydantic's own parser takes numbers through binary floats, which loses digits.
        return cls.model_validate(json.loads(json_data, parse_float=exact), **options)

    @classmethod
    def added_fields(cls) -> Mapping[str, object]:
        """The fields that version 1 of the formats lacks, with their defaults."""
        return _added_fields(cls)

    def additions(self) -> list[str]:
        """Those that are used here: a setting or table by name, a column as `table.column`."""
        used = [name for name, unset in self.added_fields().items() if vars(self)[name] != unset]
        for table, rows in self:
            if type(rows) is tuple and rows:
                used += [f"{table}.{column}" for column in added_columns_used(rows)]
        return used


@cache
def _added_fields(model: type[Record]) -> dict[str, object]:
    return {name: field.default for name, field in model.model_fields.items() if field.exclude_if}


def added_columns_used(rows: Sequence[Record]) -> list[str]:
    """The columns that version 1 lacks and some row uses."""
    columns = rows[0].added_fields().items() if rows else ()
    return [
        name for name, unset in columns if countOf(map(attrgetter(name), rows), unset) < len(rows)
    ]


class Versioned(Record):
    """A record with a `format`, which is written as the lowest version that holds it."""

    @property
    def written_format(self) -> str:
        first: str = type(self).model_fields["format"].default
        return first.replace("/1", "/2") if self.additions() else first

    @field_serializer("format", check_fields=False)
    def _format(self, _: str) -> str:
        return self.written_format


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
