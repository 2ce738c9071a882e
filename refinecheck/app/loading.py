"""From the uploads and their profile to a plant, a plan and options, by the commands' readers."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from refinecheck.app.uploads import Uploads
from refinecheck.errors import InputError
from refinecheck.files import catalog
from refinecheck.files.profiles.shop_profile import ShopProfile
from refinecheck.files.reading import load
from refinecheck.files.reading.choices import Reading, as_read
from refinecheck.model.assumptions import carried_by, carrying
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.options import Options
from refinecheck.model.run_list import RunList


class LoadedPlan(NamedTuple):
    """The arguments of `audit` and of `repair`."""

    instance: Instance
    plan: Envelope | RunList
    options: Options

    def with_breakdowns(self, rows: list[dict[str, str]]) -> "LoadedPlan":
        """They add to the downtime that a file gave."""
        if not rows:
            return self
        added = load.load_downtime(rows, self.instance, notify=lambda _: None)
        options = self.options.model_copy(update={"downtime": (*self.options.downtime, *added)})
        return self._replace(options=carrying(options, carried_by(self.options)))


def load_uploads(uploads: Uploads, shop: ShopProfile) -> LoadedPlan:
    downtime = shop.options.get("downtime")
    strict = shop.options.get("strict", False)
    reading = Reading(shop.encoding, (), strict, lambda _: None, announce=False, downtime=downtime)
    if shop.rules or shop.settings or shop.fit or shop.accepts:  # or a report would name it
        reading = replace(reading, shop=shop)
    instance, plan = _plant_and_plan(uploads, reading)
    chosen = {name: value for name, value in shop.options.items() if name != "downtime"}
    options = Options(**{name: chosen[name] for name in chosen if name in Options.model_fields})
    if downtime:
        options = load.with_downtime(options, downtime, instance, reading)
    return LoadedPlan(instance, plan, options)


def _plant_and_plan(uploads: Uploads, reading: Reading) -> tuple[Instance, Envelope | RunList]:
    paths = uploads.data
    if len(paths) == 1:
        return _read(paths[0], paths[0], reading)
    if uploads.has_json:
        return _one_of_each([path for path in paths if path != reading.downtime], reading)
    are_tables = all(path.suffix.lower() in catalog.CSV_SUFFIXES for path in paths)
    if are_tables or (reading.shop and reading.shop.rules):
        return _read(uploads.folder, uploads.folder, reading)
    return load.load_together(paths, uploads.folder.name, reading)


def _one_of_each(paths: list[Path], reading: Reading) -> tuple[Instance, Envelope | RunList]:
    if len(paths) > 2:
        raise InputError(
            "With JSON, give one file for the plant and one for the plan. Choose a third as the "
            "file of breakdowns, under Options."
        )
    held = {path: load.held_by(path, reading) for path in paths}
    if len(paths) == 2 and held[paths[0]] == held[paths[1]]:
        raise InputError("Give one file for the plant, and one for the plan.")
    paths = sorted(paths, key=lambda path: ("instance" not in held[path], "envelope" in held[path]))
    return _read(paths[0], paths[-1], reading)


def _read(first: Path, second: Path, reading: Reading) -> tuple[Instance, Envelope | RunList]:
    instance, plan = load.load_either_plan(first, second, reading)
    return as_read(instance, first, reading), as_read(plan, second, reading)
