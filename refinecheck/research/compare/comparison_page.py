"""The page of figures, in the order of the paper's experiments."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from refinecheck.model.numbers import show
from refinecheck.model.plant import Plant
from refinecheck.research.compare.experiment import Comparison, Settings
from refinecheck.research.compare.gantt_charts import gantt_charts
from refinecheck.research.compare.metric_rows import COSTS, Row
from refinecheck.research.compare.result_tables import heading, nominal, table, whole
from refinecheck.research.compare.schemes import SCHEMES
from refinecheck.research.figures.canvas import percent
from refinecheck.research.figures.charts import Points, Series, grouped_bars, plot, stacked_bars
from refinecheck.research.figures.page import Block, Heading, Note
from refinecheck.research.table import TextTable
from refinecheck.text import counted, listed

_JUST_UNDER_1 = 0.99999  # rounded shares may add up to more than 1, and stretch their axis
_SCHEMES = (
    ("A", "C's plan on machine groups, topped up: a bound on what pooling is worth at least."),
    ("B", "C's plan with mold changes at any hour, topped up: the same bound for that freedom."),
    ("C", "The plan as audited: one mold to a machine and day."),
    ("EDD", "Earliest due date first. It makes what the plan makes, and parts ahead of need."),
    ("SPT", "The same, with the shortest order first."),
    ("NoPlan", "Earliest due date first, with no plan and no parts made ahead."),
    ("A-MILP", "A MILP on groups, with no changeovers. It may not run on real machines."),
    ("B-dispatch", "A-MILP's work, dispatched to machines that change molds at any hour."),
    ("NoPlan-buy", "NoPlan, which may buy the units that it would deliver late or never."),
)


def blocks(plant: Plant, settings: Settings, found: Comparison) -> Iterator[Block]:
    results, groups = nominal(found.results), nominal(found.groups)
    yield Note(
        f"{counted(len(plant.machines), 'machine')}, {counted(len(plant.orders), 'order')} and "
        f"{counted(len(plant.days), 'day')}. Each of the nine plans had {settings.time_limit:g} s "
        f"and seed {settings.seed}. Every schedule passed an independent check of hours, molds and "
        "changeovers. Figures are for the plant as given, unless they say otherwise."
    )
    yield TextTable("The schemes", ("Scheme", "What it does"), _SCHEMES, 2)
    yield from _dashboard(results)
    yield from _robustness(found.results)
    yield from _load_balance(found.results, groups)
    yield Heading("Gantt charts")
    yield Note("Each color is a mold, and black is a changeover. Point at a bar for its name.")
    yield from gantt_charts(plant, found.steps)
    yield from _changeover_cost(groups)
    yield from _ablation(results)
    yield from _costs(results, settings)
    yield Heading("Every perturbation")
    columns = "scheme demand_scale changeover_scale planned_by otd in_house_otd late_orders"
    yield table("All results", found.results, f"{columns} changeovers load_sigma sync_acc profit")


def _of(scheme: str, rows: Sequence[Row]) -> list[Row]:
    return [row for row in rows if row["scheme"] == scheme]


def _by_column(rows: Sequence[Row], *columns: str) -> list[Series]:
    return [Series(heading(column), [row[column] for row in rows]) for column in columns]


def _by_scheme(rows: Sequence[Row], column: str) -> list[Series]:
    return [Series(scheme, [row[column] for row in _of(scheme, rows)]) for scheme in SCHEMES]


def _points(rows: Sequence[Row], x: str, y: str) -> list[Points]:
    known = [row for row in rows if row[x] is not None and row[y] is not None]
    return [Points(scheme, [(row[x], row[y]) for row in _of(scheme, known)]) for scheme in SCHEMES]


def _dashboard(results: Sequence[Row]) -> Iterator[Block]:
    yield Heading("Nominal dashboard")
    columns = "scheme planned_by otd in_house_otd late_orders mean_lateness sync_gap load_sigma cor"
    yield table("Delivery, synchronization and load", results, columns)
    yield grouped_bars(
        "nominal-otd",
        "On-time delivery",
        SCHEMES,
        _by_column(results, "otd", "in_house_otd"),
        axis="Share of orders",
        show=percent,
        caption="OTD counts outsourced units as on time. In house, an order must be made whole.",
    )
    if any(row["sync_gap"] is not None for row in results):
        yield plot(
            "nominal-landscape",
            "SyncGap against LoadSigma",
            _points(results, "load_sigma", "sync_gap"),
            x_axis="LoadSigma",
            y_axis="SyncGap",
            joined=False,
            caption="Parts that are made ahead widen SyncGap, as parts that come late do.",
        )
    else:
        yield Note("Nothing made here needs an accessory, so SyncAcc and SyncGap do not apply.")


def _robustness(results: Sequence[Row]) -> Iterator[Block]:
    yield Heading("OTD under perturbation")
    for column, label in (("otd", "OTD"), ("in_house_otd", "In-house OTD")):
        for varied, fixed in (("demand", "changeover"), ("changeover", "demand")):
            rows = [row for row in results if row[f"{fixed}_scale"] == 1]
            scale = heading(f"{varied}_scale")
            yield plot(
                f"{column.replace('_', '-')}-by-{varied}",
                f"{label} as {scale.lower()} varies",
                _points(rows, f"{varied}_scale", column),
                x_axis=f"{scale}, as a multiple of the plant's",
                y_axis=label,
                from_zero=len({row[column] for row in rows}) < 2,
                show_y=percent,
                caption="Schemes that tie hide one another; the last table has every value.",
            )


def _load_balance(results: Sequence[Row], groups: Sequence[Row]) -> Iterator[Block]:
    yield Heading("Load balance")
    sigmas = ([v for v in one.values if v is not None] for one in _by_scheme(results, "load_sigma"))
    yield grouped_bars(
        "load-sigma",
        "LoadSigma, mean of the nine perturbations",
        SCHEMES,
        [Series("LoadSigma", [fmean(values) if values else None for values in sigmas])],
        axis="Standard deviation of the groups' utilizations",
    )
    yield grouped_bars(
        "utilization",
        "Utilization by group",
        [row["group"] for row in _of("C", groups)],
        _by_scheme(groups, "utilization"),
        axis="Work, as a share of the hours that changeovers leave",
        show=percent,
    )


def _changeover_cost(groups: Sequence[Row]) -> Iterator[Block]:
    yield Heading("Changeover cost")
    names = [row["group"] for row in _of("C", groups)]
    counts, ratios = _by_scheme(groups, "changeovers"), _by_scheme(groups, "cor")
    yield grouped_bars(
        "changeovers", "Changeovers by group", names, counts, axis="Changeovers", show=whole
    )
    yield grouped_bars(
        "changeover-ratio",
        "Hours lost to changeovers (COR)",
        names,
        ratios,
        axis="Share of the group's hours",
        show=percent,
    )


def _ablation(results: Sequence[Row]) -> Iterator[Block]:
    yield Heading("Ablation: no plan")
    rows = [row for row in results if row["scheme"] in ("C", "EDD", "NoPlan", "NoPlan-buy")]
    yield grouped_bars(
        "ablation",
        "With the plan, with its quantities alone, and without it",
        [row["scheme"] for row in rows],
        _by_column(rows, "otd", "in_house_otd", "sync_acc"),
        show=percent,
        caption="SyncAcc is the share of accessories that are there on the day of the molding.",
    )


def _costs(results: Sequence[Row], settings: Settings) -> Iterator[Block]:
    yield Heading("Costs")
    shares = [f"{cost}_share" for cost in COSTS]
    rates = listed(show(rate, 4) for rate in settings.piece_rates)
    yield stacked_bars(
        "cost-shares",
        "Cost shares",
        SCHEMES,
        [Series(heading(c), [(row[c] or 0) * _JUST_UNDER_1 for row in results]) for c in shares],
        axis="Share of all costs",
        show=percent,
        caption=f"Labor is paid by the piece: {rates} in the three shifts from midnight.",
    )
    columns = f"scheme {' '.join(shares)} outsourced_units profit profit_rate"
    yield table("Cost shares and profit", results, columns)
