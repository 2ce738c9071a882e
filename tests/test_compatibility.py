"""What a release promises every later one. Add to these fixtures and lists; never change them."""

import inspect
import json
from fractions import Fraction

import pytest
import typer

import refinecheck
from refinecheck.cli.main import build_app
from tests.support import FIXTURES

RELEASED = FIXTURES / "released" / "1"

BUNDLES = {
    "exact": "executable",
    "snapped": "executable",
    "kept": "executable",
    "chosen": "executable",
    "invalid": "invalid",
    "conflict": "invalid",
    "farkas": "infeasible",
    "whole": "infeasible",
    "unsplit": "infeasible",
    "linked": "infeasible",
    "undecided": "undecided",
}

# Parameters after `*` are by keyword.
FUNCTIONS = {
    "audit": "instance envelope options * time_limit progress strict profile",
    "verify": "bundle instance envelope",
    "plan": "instance * time_limit window step seed formulation progress allow_late fractions"
    " margin solver",
    "planning_model": "instance * allow_late margin",
    "repair": "instance envelope options * from_day remold time_limit progress"
    " from_moment fractions",
    "margins": "instance envelope options * time_limit progress",
    "survives": "instance envelope options * machines hours time_limit progress",
    "census": "days * seed policies conditions jobs time_limit progress generator plan",
    "shrink": "instance envelope options policy * time_limit",
    "load_instance": "path * encoding notify ignore strict profile",
    "load_envelope": "path instance * encoding notify ignore strict profile",
    "load_downtime": "path instance * encoding notify ignore strict profile",
    "save": "target instance envelope",
}

CLASSES = {
    "Instance": "format horizon start_date material_lead_days machines molds products"
    " machine_molds product_molds rates calendar orders day_starts_at setters changeovers shifts"
    " closures",
    "Envelope": "format installed production fulfillment accessories shortfall",
    "Schedule": "format allocations accessory_allocations",
    "Options": "pool whole_units no_split keep_molds tolerance downtime allow_late slip as_runs",
    "Downtime": "machine day hours start end",
    "Machine": "machine group hours_per_day changeover_hours initial_mold efficiency",
    "Mold": "mold copies cycle_seconds changeover_hours family",
    "Product": "product unit_cost accessory_per_unit initial_accessories accessory initial_stock"
    " yield good_share",
    "MachineMold": "machine mold",
    "ProductMold": "product mold cavities",
    "Rate": "machine product seconds_per_unit mold",
    "CalendarDay": "machine day hours",
    "Order": "order product quantity release due unit_revenue outsourcing_cost unmet_penalty"
    " late_penalty",
    "ChangeoverTime": "machine from_mold to_mold from_product to_product hours",
    "Shift": "machine weekday start end",
    "Closure": "machine start end",
    "Installed": "machine day mold",
    "Quota": "machine product day quantity",
    "Fulfillment": "order day quantity",
    "Accessories": "product day produced inventory",
    "Shortfall": "order outsourced unmet from_stock",
    "Run": "run machine order product mold quantity start end day changeover_hours",
    "Moment": "day seconds",
    "AuditResult": "verdict violations days findings schedule instance envelope summary save"
    " tables write_report write_junit assumptions late_orders timed_runs",
    "RunList": "format runs shortfall",
    "RunListResult": "verdict status violations timetable forecast late_orders overruns chain days"
    " findings instance run_list assumptions summary save timed_runs tables write_report"
    " write_junit",
    "Verification": "ok verdict failure conditions unchecked",
    "Margins": "verdict audit machines days runs summary save tables write_report",
    "Survival": "verdict audit machines hours downtime reason summary save tables write_report"
    " write_junit",
    "PlanResult": "envelope audit profit upper_bound gap on_time_orders changeovers short_orders"
    " interrupted goal units late_orders planned_by windows margin missing_prices"
    " tables write_report",
    "RepairResult": "status envelope audit profit_lost units_moved quotas_changed least reason"
    " changes mold_changes snapped summary goals units_lost lateness runs_changed run_changes"
    " proved_least short_orders late_orders alternatives warnings tables write_report write_plan",
    "Census": "closed save plan",
    "DayPlan": "instance envelope options",
    "Policy": "sequence choose",
    "InputError": "",
    "ToolError": "",
    "NoPlanError": "",
}

_REFINING = "--downtime --pool --whole-units --no-split --keep-molds --tolerance --time-limit"
_READING = "--encoding --ignore --strict --profile"
COMMANDS = {
    "audit": f"{_REFINING} --out --report --json {_READING} --junit --emit-smt --emit-vipr"
    " --emit-coq --allow-late --slip --as-runs --timetable",
    "repair": f"{_REFINING} --out --report --json {_READING} --from-day --remold"
    " --from --fractions --allow-late --slip --as-runs",
    "verify": f"--instance --envelope --coq {_READING}",
    "margins": f"{_REFINING} --out --report --json {_READING} --allow-late --slip --any --hours"
    " --as-runs",
    "demo": "--out --report --runs",
    "plan": f"--out --report --time-limit --window --step --seed --formulation {_READING}"
    " --timetable --allow-late --fractions --margin --export-model",
    "convert": f"--envelope --only {_READING}",
    "template": "--runs",
    "map": "--out --encoding --ignore",
    "generate": "--out --seed --scale --load --tightness --rate-spread",
    "prove": "--json --emit",
    "compare": f"--out --time-limit --piece-rates --seed --jobs --cluster {_READING}"
    " --envelope --formulation",
    "gaps": "--out --days --seed --condition --time-limit --jobs --cluster --keep-molds"
    f" {_READING} --policy --generator --plans --run-lists",
    "serve": "--port --no-browser",
    "synthesize": "--condition --out --size --worst --ratio --units --time-limit",
}


@pytest.mark.parametrize(("name", "verdict"), BUNDLES.items())
def test_a_released_bundle_still_verifies_and_its_inputs_still_open(name, verdict):
    bundle = RELEASED / "bundles" / name
    assert refinecheck.verify(bundle) == (verdict, None)
    instance = refinecheck.load_instance(bundle / "instance.json")
    assert refinecheck.load_envelope(bundle / "envelope.json", instance).installed


@pytest.mark.parametrize(
    "sources",
    [
        ("instance.json", "envelope.json"),
        *((name, name) for name in ("plan.json", "plan.xlsx", "plan")),
    ],
)
def test_a_released_plan_still_opens_whole(sources):
    instance = refinecheck.load_instance(RELEASED / sources[0])
    envelope = refinecheck.load_envelope(RELEASED / sources[1], instance)
    for model, name in ((instance, "instance.json"), (envelope, "envelope.json")):
        stored = json.loads((RELEASED / name).read_text(encoding="utf-8"))
        assert model.model_dump(mode="json", exclude_none=True) == stored
    assert [rate.seconds_per_unit for rate in instance.rates] == [Fraction(144, 5), Fraction(25, 6)]
    assert refinecheck.audit(instance, envelope).verdict == "executable"


def test_the_public_names_are_just_those_pinned_here():
    assert sorted(refinecheck.__all__) == sorted([*FUNCTIONS, *CLASSES])


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_public_function_keeps_its_parameters(name):
    parameters = inspect.signature(getattr(refinecheck, name)).parameters.values()
    positional = [p.name for p in parameters if p.kind is not p.KEYWORD_ONLY]
    by_keyword = [p.name for p in parameters if p.kind is p.KEYWORD_ONLY]
    assert " ".join(positional + ["*"] * bool(by_keyword) + by_keyword) == FUNCTIONS[name]


@pytest.mark.parametrize("name", CLASSES)
def test_a_public_class_keeps_its_members(name):
    cls = getattr(refinecheck, name)
    assert inspect.isclass(cls)
    assert set(CLASSES[name].split()) <= {*dir(cls), *inspect.get_annotations(cls)}


def test_the_commands_and_their_flags_are_just_those_pinned_here():
    commands = typer.main.get_command(build_app()).commands
    flags = {
        name: {flag for option in command.params for flag in option.opts if flag.startswith("--")}
        for name, command in commands.items()
    }
    assert flags == {name: set(pinned.split()) for name, pinned in COMMANDS.items()}


def test_a_day_of_a_census_unpacks_into_its_released_fields():
    day = refinecheck.census(1, conditions=["none"]).days[0]
    condition, number, _, day_class, _, _, stranded = day
    assert (condition, number, day_class, stranded) == ("none", 1, "greedy", day.stranded)
    assert day.ratio >= 1
