"""From a profile's text to what it says. A key that is not known is refused, never passed over."""

import re
import tomllib
from collections.abc import Collection, Mapping
from datetime import date, time
from decimal import Decimal
from os import PathLike
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import Any, get_args

from pydantic import ValidationError

from refinecheck import limits
from refinecheck.errors import InputError, Problem, refusal
from refinecheck.files import catalog
from refinecheck.files.profiles.shop_profile import (
    PROFILE_FORMAT,
    UNKNOWN_UNIT,
    SheetRule,
    ShopProfile,
)
from refinecheck.files.reading.decoding import check_encoding, decode
from refinecheck.files.reading.sheets.profile import HELPER_COLUMNS, Feed, Fit
from refinecheck.files.reading.units import unit_named, unit_of
from refinecheck.model.checks import capped
from refinecheck.model.options import Options
from refinecheck.model.spelling import Speller
from refinecheck.text import listed, shortened

_KEYS = ("format", "folder", "encoding", "fit", "accept", "settings", "options", "sheet")
_SHEET_KEYS = ("file", "name", "header_row", "ignore", "accept", "only", "skip", "replace")
_OTHER_OPTIONS = {"downtime": (str,), "strict": (bool,), "time_limit": (int, Decimal)}
_VALUE = (str, int, Decimal, bool, date, time)
_LAST_WORD = re.compile(r"([^\W\d_]+|[%％])[.\s)\]）]*$")
_ALIKE = {"s": ("min", "h"), "h": ("s", "min"), "%": ("%",)}
_IN_WORDS = {
    str: "text in quotes",
    int: "a number",
    bool: "true or false",
    dict: "a table",
    list: "a list",
}


def load_profile(path: str | PathLike[str]) -> ShopProfile:
    file = Path(path)
    try:
        with file.open("rb") as stream:
            data = stream.read(limits.MAX_PROFILE_BYTES + 1)
    except OSError as error:
        raise refusal(file, f"cannot be read: {error.strerror}") from None
    if len(data) > limits.MAX_PROFILE_BYTES:
        raise refusal(file, f"is too large: the limit is {limits.MAX_PROFILE_BYTES:,} bytes")
    try:
        text = decode(data, None, str(file))
    except InputError:
        raise refusal(file, "is not UTF-8 text: save it as UTF-8") from None
    return parse_profile(text, file)


def parse_profile(text: str, file: Path) -> ShopProfile:
    """`file` is where the text stands, or would stand."""
    try:
        document = tomllib.loads(text, parse_float=Decimal)
    except (ValueError, RecursionError) as error:
        raise refusal(file, f"is not valid TOML: {shortened(str(error), 200)}") from None
    if document.get("format") != PROFILE_FORMAT:
        state = "has a format that this version does not read" if "format" in document else None
        raise refusal(file, f'{state or "is no profile"}: it needs format = "{PROFILE_FORMAT}"')
    parser = _ProfileParser(file)
    profile = parser.profile(document)
    if parser.problems:
        raise InputError(capped(parser.problems))
    return profile


class _ProfileParser:
    def __init__(self, file: Path) -> None:
        self._file = file
        self.problems: list[Problem] = []

    def profile(self, document: Mapping[str, Any]) -> ShopProfile:
        self._known(document, _KEYS, "")
        settings = self._get(document, "settings", "", dict) or {}
        self._known(settings, catalog.SETTINGS, "[settings]")
        fit, encoding = (self._get(document, key, "", str) for key in ("fit", "encoding"))
        if fit not in (None, *get_args(Fit)):
            self._refuse("", "fit", f"must be {listed(get_args(Fit), joiner='or')}")
        if encoding is not None:
            check_encoding(encoding)
        sheets = enumerate(self._list(document, "sheet", "", dict), 1)
        return ShopProfile(
            self._file,
            self._beside(self._get(document, "folder", "", str) or "."),
            tuple(self._rule(sheet, f"[[sheet]] {number}") for number, sheet in sheets),
            {name: self._get(settings, name, "[settings]", *_VALUE) for name in settings},
            self._options(self._get(document, "options", "", dict) or {}),
            fit,
            encoding,
            self._list(document, "accept", "", str),
        )

    def _beside(self, name: str) -> Path:
        return self._file.parent / name.replace("\\", "/")

    def _options(self, given: Mapping[str, Any]) -> dict[str, Any]:
        options = {name.replace("-", "_"): value for name, value in given.items()}
        self._known(options, [*Options.model_fields, *_OTHER_OPTIONS], "[options]")
        for name, value in options.items():
            if name in _OTHER_OPTIONS:
                self._get(options, name, "[options]", *_OTHER_OPTIONS[name])
            elif name in Options.model_fields and Options.model_fields[name].annotation is bool:
                self._get(options, name, "[options]", bool)
            elif name in Options.model_fields:
                try:
                    Options.model_validate({name: value})
                except ValidationError as error:
                    message = error.errors()[0]["msg"].removeprefix("Value error, ")
                    self._refuse("[options]", name, message)
        if isinstance(options.get("time_limit"), Decimal):
            options["time_limit"] = float(options["time_limit"])
        if isinstance(options.get("downtime"), str):
            options["downtime"] = self._beside(options["downtime"])
        return options

    def _rule(self, sheet: Mapping[str, Any], where: str) -> SheetRule:
        self._known(sheet, [*_SHEET_KEYS, *catalog.TABLE_NAMES], where)
        files = tuple(name.replace("\\", "/") for name in self._list(sheet, "file", where, str))
        if not files or any(map(_leaves_the_folder, files)):
            self._refuse(where, "file", "must name a file in the profile's folder, or below it")
        feeds = tuple(
            self._feed(table, columns, f"{where}, {table}")
            for table in sheet
            if table in catalog.TABLE_NAMES
            for columns in self._list(sheet, table, where, dict)
        )
        is_left_out = sheet.get("ignore") is True
        if is_left_out == bool(feeds) and set(sheet) <= {*_SHEET_KEYS, *catalog.TABLE_NAMES}:
            self._refuse(where, "", "needs either a table, as [sheet.orders], or ignore = true")
        only, skip, changes = (self._get(sheet, key, where, dict) or {} for key in _SHEET_KEYS[-3:])
        return SheetRule(
            files,
            self._get(sheet, "name", where, str),
            feeds,
            self._get(sheet, "header_row", where, int),
            () if is_left_out else self._list(sheet, "ignore", where, str),
            self._list(sheet, "accept", where, str),
            {heading: self._list(only, heading, f"{where}, only", *_VALUE) for heading in only},
            {heading: self._list(skip, heading, f"{where}, skip", *_VALUE) for heading in skip},
            {heading: self._values(changes, heading, f"{where}, replace") for heading in changes},
        )

    def _values(self, given: Mapping[str, Any], key: str, where: str) -> dict[str, object]:
        table = self._get(given, key, where, dict) or {}
        return {old: self._get(table, old, f"{where}, {key}", *_VALUE) for old in table}

    def _feed(self, table: str, given: Mapping[str, Any], where: str) -> Feed:
        ours = [*catalog.accepted_columns(table), *HELPER_COLUMNS.get(table, ())]
        self._known(given, [*ours, "across", "cells", "unit"], where)
        across, cells = (self._get(given, key, where, str) for key in ("across", "cells"))
        self._known(list(filter(None, (across, cells))), ours, where)
        columns, constants = {}, {}
        units = self._unit(given, cells or "", where)
        for name in (name for name in given if name in ours):
            source = self._get(given, name, where, str, dict)
            source = source if isinstance(source, dict) else {"column": source or ""}
            inner = f"{where}, {name}"
            self._known(source, ("column", "unit", "value"), inner)
            if ("column" in source) == ("value" in source):
                self._refuse(inner, "", "needs either a column or a value")
            elif "value" in source:
                constants[name] = self._get(source, "value", inner, *_VALUE)
            else:
                columns[name] = self._get(source, "column", inner, str)
                units |= _unit_in_heading(name, columns[name] or "")
            units |= self._unit(source, name, inner)
        if ("unit" in given and not cells) or (cells and not across):
            self._refuse(where, "", "needs across for its cells, and cells for its unit")
        return Feed(table, columns, units, constants, across, cells)

    def _unit(self, given: Mapping[str, Any], column: str, where: str) -> dict[str, str]:
        word = self._get(given, "unit", where, str)
        unit = None if word is None else unit_named(word)
        if word is not None and unit in (None, "units"):
            state = "could not be told" if word == UNKNOWN_UNIT else "is not known"
            self._refuse(where, "unit", f'{state}: write "s", "min", "h", "day" or "%"')
        return {column: unit} if unit else {}

    def _get(self, given: Mapping[str, Any], key: str, where: str, *kinds: type) -> Any:
        value = given.get(key)
        is_flag = isinstance(value, bool)
        if value is None or (isinstance(value, kinds) and (bool in kinds or not is_flag)):
            return value
        wanted = "one value" if kinds == _VALUE else _IN_WORDS[kinds[0]]
        self._refuse(where, key, f"must be {wanted}")
        return None

    def _list(
        self, given: Mapping[str, Any], key: str, where: str, *kinds: type
    ) -> tuple[Any, ...]:
        """One value may stand for a list of it."""
        value = given.get(key, [])
        items = value if isinstance(value, list) else [value]
        checked = (self._get({key: item}, key, where, *kinds) for item in items)
        return tuple(item for item in checked if item is not None)

    def _known(self, given: Collection[str], names: Collection[str], where: str) -> None:
        for key in given:
            if key not in names:
                hint = Speller(names).hint(key) or f": use {listed(names, joiner='or')}"
                self._refuse(where, key, f"is not known here{hint}")

    def _refuse(self, where: str, key: str, message: str) -> None:
        place = ", ".join(filter(None, (where, key and f"'{shortened(key)}'")))
        self.problems.append(Problem(f"{place} {message}", str(self._file)))


def _unit_in_heading(column: str, heading: str) -> dict[str, str]:
    """With no unit stated, a heading such as "Cycle (min)" is not taken for seconds."""
    word = _LAST_WORD.search(heading)
    unit = unit_named(word[1]) if word else None
    alike = _ALIKE.get(unit_of(column) or "", ())
    return {column: unit} if unit is not None and unit in alike else {}


def _leaves_the_folder(pattern: str) -> bool:
    is_anchored = bool(PureWindowsPath(pattern).anchor)
    return is_anchored or not pattern or "\0" in pattern or ".." in PurePosixPath(pattern).parts
