"""Bars, lines and scatter plots. A figure's numbers are floats: they are drawn, not judged."""

from collections.abc import Sequence
from typing import NamedTuple

from refinecheck.research.figures.canvas import (
    AXIS_HEIGHT,
    INK,
    LETTER,
    RULE,
    WIDTH,
    Canvas,
    Figure,
    Format,
    Scale,
    bottom_axis,
    color,
    dashes,
    number,
)
from refinecheck.text import shortened

_BAR, _GAP, _PLOT_HEIGHT = 15, 9, 260


class Series(NamedTuple):
    """A value for each category of a bar chart, or `None` where there is none."""

    label: str
    values: Sequence[float | None]
    intervals: Sequence[tuple[float, float] | None] = ()


class Points(NamedTuple):
    label: str
    points: Sequence[tuple[float, float]]


def grouped_bars(
    name: str,
    title: str,
    categories: Sequence[str],
    series: Sequence[Series],
    *,
    axis: str = "",
    show: Format = number,
    caption: str = "",
) -> Figure:
    """Horizontal bars, side by side within each category, each with its value and interval."""
    canvas = _with_legend(name, title, series)
    ends = [end for one in series for pair in one.intervals if pair for end in pair]
    ends += [value for one in series for value in one.values if value is not None]
    pitch = _BAR * len(series) + _GAP
    x, bottom = _bar_frame(canvas, categories, pitch, ends, axis, show)
    for index, one in enumerate(series):
        for row, (category, value) in enumerate(zip(categories, one.values, strict=True)):
            y = canvas.top + row * pitch + _GAP / 2 + index * _BAR
            right = x(0)
            if value is not None:
                left, right = sorted((x(0), x(value)))
                tip = f"{category}, {one.label}: {show(value)}"
                canvas.box(left, y, right - left, _BAR - 2, index, tip)
            if one.intervals and (interval := one.intervals[row]):
                _whisker(canvas, x(interval[0]), x(interval[1]), y + _BAR / 2 - 1)
                right = max(right, x(interval[1]))
            canvas.text(right + 4, y + 11, "n/a" if value is None else show(value), font_size=11)
    return canvas.figure(bottom + AXIS_HEIGHT, caption)


def stacked_bars(
    name: str,
    title: str,
    categories: Sequence[str],
    series: Sequence[Series],
    *,
    axis: str = "",
    show: Format = number,
    caption: str = "",
) -> Figure:
    """A horizontal bar for each category, made of the series' values. None may be negative."""
    canvas = _with_legend(name, title, series)
    parts = [[one.values[row] or 0 for one in series] for row in range(len(categories))]
    pitch = _BAR + 3 + _GAP
    x, bottom = _bar_frame(canvas, categories, pitch, list(map(sum, parts)), axis, show)
    for row, category in enumerate(categories):
        y, total = canvas.top + row * pitch + _GAP / 2, 0.0
        for index, value in enumerate(parts[row]):
            if value:
                tip = f"{category}, {series[index].label}: {show(value)}"
                canvas.box(x(total), y, x(total + value) - x(total), _BAR + 3, index, tip)
            total += value
    return canvas.figure(bottom + AXIS_HEIGHT, caption)


def plot(
    name: str,
    title: str,
    series: Sequence[Points],
    *,
    x_axis: str,
    y_axis: str,
    joined: bool = True,
    curve: Points | None = None,
    from_zero: bool = True,
    show_y: Format = number,
    caption: str = "",
) -> Figure:
    """Lines through each series' points, or a scatter plot if they are not `joined`.

    A `curve` is a line to judge them by, named where it ends.
    """
    canvas = Canvas(name, title)
    canvas.legend([one.label for one in series], marked=True)
    canvas.top += 8
    bottom = canvas.top + _PLOT_HEIGHT
    drawn = [*series, curve] if curve else series
    xs = sorted({x for one in drawn for x, _ in one.points})
    ys = [y for one in drawn for _, y in one.points]
    y = Scale([0, *ys] if from_zero else ys, bottom, canvas.top)
    x = Scale(xs, 44 + LETTER * max(len(show_y(tick)) for tick in y.ticks), WIDTH - 40)
    bottom_axis(canvas, x, bottom, x_axis, number, xs if joined and len(xs) <= 8 else ())
    for tick in y.ticks:
        canvas.line(x.start, y(tick), x.end, y(tick), RULE)
        canvas.text(x.start - 8, y(tick) + 4, show_y(tick), "end")
    canvas.text(-(canvas.top + bottom) / 2, 22, y_axis, "middle", transform="rotate(-90)")
    if curve:
        path = " ".join(f"{x(a):.1f},{y(b):.1f}" for a, b in curve.points)
        canvas.add("polyline", points=path, fill="none", stroke=INK, stroke_width=2)
        right, height = curve.points[-1]
        canvas.text(x(right), min(y(height) + 16, bottom - 16), curve.label, "end")
    for index, one in enumerate(series):
        if joined:
            path = " ".join(f"{x(a):.1f},{y(b):.1f}" for a, b in one.points)
            style = {"stroke": color(index), "stroke_dasharray": dashes(index)}
            canvas.add("polyline", points=path, fill="none", stroke_width=2, **style)
        for a, b in one.points:
            canvas.marker(x(a), y(b), index, f"{one.label}: {number(a)}, {show_y(b)}")
    return canvas.figure(bottom + AXIS_HEIGHT, caption)


def _with_legend(name: str, title: str, series: Sequence[Series]) -> Canvas:
    canvas = Canvas(name, title)
    if len(series) > 1:
        canvas.legend([one.label for one in series])
    return canvas


def _bar_frame(
    canvas: Canvas,
    categories: Sequence[str],
    pitch: float,
    ends: Sequence[float],
    axis: str,
    show: Format,
) -> tuple[Scale, float]:
    """Draw the axis and the categories' names. Returns the scale, and where the bars end."""
    labels = [shortened(category, 44) for category in categories]
    left = 20 + LETTER * max(map(len, labels), default=0)
    right = WIDTH - 16 - LETTER * max(len(show(end)) for end in (0, *ends))
    x = Scale([0, *ends], left, right)
    bottom = canvas.top + pitch * len(labels)
    bottom_axis(canvas, x, bottom, axis, show)
    canvas.line(x(0), canvas.top, x(0), bottom)
    for row, label in enumerate(labels):
        canvas.text(left - 8, canvas.top + (row + 0.5) * pitch + 4, label, "end")
    return x, bottom


def _whisker(canvas: Canvas, left: float, right: float, y: float) -> None:
    canvas.line(left, y, right, y)
    for x in (left, right):
        canvas.line(x, y - 4, x, y + 4)
