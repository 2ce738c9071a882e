"""A drafted profile as TOML, with comments for the person who corrects it."""

import json
import os
import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping
from datetime import date, time
from decimal import Decimal
from pathlib import Path

from refinecheck.files.profiles.drafting import HABITS, Draft, DraftedSheet
from refinecheck.files.profiles.shop_profile import PROFILE_FORMAT, SheetRule, ShopProfile
from refinecheck.files.reading.sheets.profile import Feed
from refinecheck.text import printable

_WIDTH = 98
_MOST_DOUBTS = 6
_INTRODUCTION = """\
# How refinecheck reads this shop's files. These are guesses: check them, as --profile
# takes each for a fact. Under each table, our column is on the left and yours on the right:
#   quantity = "Qty"
#   changeover_hours = { column = "Setup", unit = "min" }
#   copies = { value = 1 }
"""
_EXAMPLE_SETTINGS = ("# start_date = 2026-03-02", "# horizon = 28", "# setters = 1")
_EXAMPLE_OPTIONS = ("# allow_late = true", "# slip = 15")


def profile_text(draft: Draft) -> str:
    profile = draft.profile
    lines = [f"format = {_value(PROFILE_FORMAT)}", f"folder = {_value(_folder(profile))}"]
    if profile.encoding:
        lines.append(f"encoding = {_value(profile.encoding)}")
    if profile.fit:
        lines.append(
            f'fit = {_value(profile.fit)}  # which molds fit: "listed", "tonnage", "rates" or "any"'
        )
    if profile.accepts:
        lines += ["accept = [", *map(_accepted, profile.accepts), "]"]
    lines += ["", "[settings]", *(_pairs(profile.settings) or _EXAMPLE_SETTINGS)]
    lines += ["", "[options]", *(_pairs(profile.options) or _EXAMPLE_OPTIONS)]
    sheets = ("\n".join(_sheet(sheet)) + "\n" for sheet in draft.sheets)
    return "\n".join([_INTRODUCTION + "\n".join(lines) + "\n", *sheets])


def _pairs(values: Mapping[str, object]) -> list[str]:
    return [f"{name} = {_value(value)}" for name, value in values.items()]


def _folder(profile: ShopProfile) -> str:
    try:
        return Path(os.path.relpath(profile.folder, profile.file.resolve().parent)).as_posix()
    except ValueError:  # on another drive
        return profile.folder.as_posix()


def _accepted(kind: str) -> str:
    return f"  {_value(kind)}," + (f"  # {HABITS[kind]}" if kind in HABITS else "")


def _sheet(sheet: DraftedSheet) -> Iterator[str]:
    if not sheet.is_understood:
        yield from _comment(
            "NOT UNDERSTOOD. Take the # off below, and give it a table or ignore = true."
        )
    for doubt in sheet.doubts[:_MOST_DOUBTS]:
        yield from _comment(f"CHECK: {doubt}")
    if sheet.open_headings:
        headings = ", ".join(map(_value, sheet.open_headings))
        yield from _comment(f"Give each of these a column, or list it under ignore: {headings}")
    lines = [*_rule(sheet.rule)]
    if sheet.is_understood:
        yield from lines if sheet.rule.feeds else [*lines, "ignore = true"]
    else:
        yield from (f"# {line}" for line in (*lines, "[sheet.TABLE]", 'COLUMN = "HEADING"'))


def _rule(rule: SheetRule) -> Iterator[str]:
    yield "[[sheet]]"
    yield from (
        _listing("file", rule.files) if rule.files[1:] else [f"file = {_value(rule.files[0])}"]
    )
    if rule.name is not None:
        yield f"name = {_value(rule.name)}"
    if rule.header_row is not None:
        yield f"header_row = {rule.header_row}"
    if rule.ignored:
        yield from _listing("ignore", rule.ignored)
    if rule.accepts:
        yield from _listing("accept", rule.accepts)
    for key, tests in (("only", rule.only), ("skip", rule.skip)):
        for heading, values in tests.items():
            yield from _listing(f"{key}.{_value(heading)}", values)
    for heading, changes in rule.replace.items():
        for old, new in changes.items():
            yield f"replace.{_value(heading)}.{_value(old)} = {_value(new)}"
    tables = [feed.table for feed in rule.feeds]
    for feed in rule.feeds:
        yield f"[[sheet.{feed.table}]]" if tables.count(feed.table) > 1 else f"[sheet.{feed.table}]"
        yield from _feed(feed)


def _feed(feed: Feed) -> Iterator[str]:
    for key, sources in (("column", feed.columns), ("value", feed.constants)):
        for ours, source in sources.items():
            unit = f", unit = {_value(feed.units[ours])}" if ours in feed.units else ""
            text = f"{{ {key} = {_value(source)}{unit} }}"
            yield f"{ours} = {_value(source) if key == 'column' and not unit else text}"
    grid = {"across": feed.across, "cells": feed.cells, "unit": feed.units.get(feed.cells or "")}
    yield from (f"{key} = {_value(value)}" for key, value in grid.items() if value)


def _listing(key: str, values: Iterable[object]) -> Iterator[str]:
    items = list(map(_value, values))
    if len(line := f"{key} = [{', '.join(items)}]") <= _WIDTH:
        yield line
        return
    yield f"{key} = ["
    line = " "
    for item in items:
        if len(line) + len(item) > _WIDTH - 2 and line.strip():
            yield line
            line = " "
        line += f" {item},"
    yield from (line, "]")


def _comment(text: str) -> list[str]:
    return textwrap.wrap(printable(text), _WIDTH, initial_indent="# ", subsequent_indent="#   ")


def _value(value: object) -> str:
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, int | Decimal):
        return str(value).lower()
    text = json.dumps(str(value), ensure_ascii=False)
    return re.sub("[\x7f-\x9f\u2028\u2029]", lambda found: f"\\u{ord(found[0]):04x}", text)
