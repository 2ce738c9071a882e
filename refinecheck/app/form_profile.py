"""From the page's form to a profile, which can name nothing but the uploads."""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path, PurePosixPath

from refinecheck.app.question import FeedForm, ReadingForm, SheetForm, Typed
from refinecheck.app.uploads import Uploads
from refinecheck.errors import InputError, Problem, refusal
from refinecheck.files import catalog
from refinecheck.files.profiles.drafting import Draft, DraftedSheet
from refinecheck.files.profiles.parsing import load_profile, parse_profile
from refinecheck.files.profiles.shop_profile import UNKNOWN_UNIT, SheetRule, ShopProfile, is_named
from refinecheck.files.profiles.toml_text import profile_text
from refinecheck.files.reading.sheets.profile import Feed

_NUMBER = re.compile(r"(0|[1-9]\d{0,17})(\.\d{1,18})?", re.ASCII)
_DATE = re.compile(r"\d{4}-\d\d-\d\d", re.ASCII)


def uploaded_profile(uploads: Uploads) -> ShopProfile | None:
    """Its folders are dropped, as a browser gives only the files' names."""
    if uploads.profile is None:
        return None
    shop = load_profile(uploads.profile)
    for path in uploads.data:
        patterns = (name for rule in shop.rules for name in rule.files if is_named((name,), path))
        if len({PurePosixPath(name).parent for name in patterns}) > 1:
            raise refusal(path, "fits names in two of the profile's folders: use the command line")
    rules = (
        replace(rule, files=tuple(PurePosixPath(name).name for name in rule.files))
        for rule in shop.rules
    )
    return replace(shop, folder=uploads.folder, rules=tuple(rules))


def profile_in_force(form: ReadingForm, uploads: Uploads) -> ShopProfile:
    """Sheets that the planner has not vouched for are read as a command would read them."""
    if form.is_stated and (gaps := [gap for sheet in form.sheets for gap in _gaps(sheet)]):
        raise InputError(gaps)
    stated = form if form.is_stated else form.model_copy(update={"sheets": [], "fit": None})
    shop = parse_profile(form_text(stated, uploads), _place(uploads))
    if not form.is_stated and (given := uploaded_profile(uploads)):
        shop = replace(shop, file=given.file, rules=given.rules, fit=given.fit)
    options = dict(shop.options)
    if (name := form.options.get("downtime")) and isinstance(name, str):
        options["downtime"] = uploads.called(name)
        if options["downtime"] is None:
            raise refusal(name, "is named as the file of breakdowns, and is not among your files")
    else:
        options.pop("downtime", None)
    return replace(shop, folder=uploads.folder, options=options)


def form_text(form: ReadingForm, uploads: Uploads) -> str:
    """The profile that is downloaded is the text that is applied."""
    shop = ShopProfile(
        _place(uploads),
        uploads.folder,
        settings={name: _value(typed) for name, typed in form.settings.items() if typed != ""},
        options={name: _value(typed) for name, typed in form.options.items() if typed != ""},
        fit=form.fit,
        encoding=form.encoding,
        accepts=tuple(form.accepts),
    )
    return profile_text(Draft(shop, [_drafted(sheet, form.is_stated) for sheet in form.sheets]))


def _place(uploads: Uploads) -> Path:
    return uploads.profile or uploads.folder / uploads.name_for("profile.toml")


def _gaps(sheet: SheetForm) -> list[Problem]:
    where = Problem("", sheet.file, sheet.name)
    if sheet.is_left_out:
        return []
    if not sheet.feeds:
        return [where._replace(message="is not understood: say what it holds, or leave it out")]
    return [
        where._replace(message="needs its unit: choose one", column=feed.columns.get(name))
        for feed in sheet.feeds
        for name, unit in feed.units.items()
        if unit == UNKNOWN_UNIT
    ]


def _drafted(sheet: SheetForm, is_stated: bool) -> DraftedSheet:
    rule = SheetRule((sheet.file,), sheet.name)
    if not sheet.is_left_out:
        rule = replace(
            rule,
            feeds=tuple(map(_feed, sheet.feeds)),
            header_row=sheet.header_row,
            ignored=tuple(sheet.ignored),
            accepts=tuple(sheet.accepts),
            only={heading: tuple(values) for heading, values in sheet.only.items()},
            skip={heading: tuple(values) for heading, values in sheet.skip.items()},
            replace=sheet.replace,
        )
    doubts = [] if is_stated else sheet.doubts
    return DraftedSheet(rule, doubts, is_understood=sheet.is_left_out or bool(sheet.feeds))


def _feed(feed: FeedForm) -> Feed:
    constants = {
        name: typed if catalog.kind_of(name) == "name" else _value(typed)
        for name, typed in feed.constants.items()
    }
    return Feed(feed.table, feed.columns, feed.units, constants, feed.across, feed.cells)


def _value(typed: Typed) -> object:
    """Any other text is left for the readers to judge, as a cell's is."""
    if isinstance(typed, bool):
        return typed
    if _NUMBER.fullmatch(text := typed.strip()):
        return Decimal(text)
    with suppress(ValueError):
        return date.fromisoformat(text) if _DATE.fullmatch(text) else text
    return text
