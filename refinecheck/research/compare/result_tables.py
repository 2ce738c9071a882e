"""Results as people read them, on the page and in the terminal."""

from collections.abc import Sequence

from refinecheck.research.compare.metric_rows import Row
from refinecheck.research.figures.canvas import Format, percent
from refinecheck.research.table import TextTable


def whole(value: float) -> str:
    return f"{value:,.0f}"


_COLUMNS: dict[str, tuple[str, Format]] = {
    "scheme": ("Scheme", str),
    "planned_by": ("Planned by", str),
    "demand_scale": ("Demand", "× {:g}".format),
    "changeover_scale": ("Changeover time", "× {:g}".format),
    "otd": ("OTD", percent),
    "in_house_otd": ("In house", percent),
    "late_orders": ("Late", whole),
    "mean_lateness": ("Mean lateness", "{:.2f} d".format),
    "outsourced_units": ("Outsourced units", whole),
    "load_sigma": ("LoadSigma", "{:.4f}".format),
    "changeovers": ("Changeovers", whole),
    "cor": ("COR", percent),
    "sync_acc": ("SyncAcc", "{:.3f}".format),
    "sync_gap": ("SyncGap", "{:.3f}".format),
    "material_share": ("Material", percent),
    "labor_share": ("Labor", percent),
    "outsourcing_share": ("Outsourcing", percent),
    "delay_share": ("Delay", percent),
    "profit": ("Profit before labor", whole),
    "profit_rate": ("Profit rate", percent),
}


def heading(column: str) -> str:
    return _COLUMNS[column][0]


def table(title: str, rows: Sequence[Row], columns: str) -> TextTable:
    """`columns` names them, with spaces between."""
    names = columns.split()
    cells = [
        ["n/a" if row[name] is None else _COLUMNS[name][1](row[name]) for name in names]
        for row in rows
    ]
    return TextTable(title, [heading(name) for name in names], cells)


def nominal(rows: Sequence[Row]) -> list[Row]:
    return [row for row in rows if row["demand_scale"] == row["changeover_scale"] == 1]


def summary_lines(results: Sequence[Row]) -> list[str]:
    columns = "scheme otd in_house_otd late_orders changeovers cor sync_acc profit_rate"
    summary = table("On the plant as given:", nominal(results), columns)
    (plan,) = (row for row in nominal(results) if row["scheme"] == "C")
    windows = f" (windows: {plan['windows']})" if plan["windows"] else ""
    origin = f"A to SPT follow one plan. Planned by: {plan['planned_by']}{windows}."
    return [summary.title, "", *summary.lines(), "", origin]
