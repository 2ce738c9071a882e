"""A Gantt chart: a lane for each machine or group, and a color for each mold."""

import colorsys
import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from refinecheck.research.figures.canvas import (
    AXIS_HEIGHT,
    INK,
    LETTER,
    RULE,
    WIDTH,
    Canvas,
    Figure,
)
from refinecheck.text import shortened

_MACHINE_HEIGHT, _GAP = 14, 3
_GOLDEN_TURN = 0.381966  # keeps each next hue far from all before it
_LIGHTNESSES = (0.55, 0.72, 0.46, 0.8, 0.63)
_TICK_DAYS = (1, 2, 7, 14, 28, 91, 364)


class Bar(NamedTuple):
    lane: str
    start: float
    """In days since the horizon began."""
    end: float
    label: str
    color: int | None
    """`None` is a changeover, drawn in black."""
    low: float = 0
    high: float = 1
    """The share of the lane's height that the bar fills lies between `low` and `high`."""


def gantt(
    name: str,
    title: str,
    lanes: Mapping[str, int],
    bars: Iterable[Bar],
    days: range,
    caption: str = "",
) -> Figure:
    """`lanes` gives the number of machines in each, which sets its height."""
    canvas = Canvas(name, title)
    left = 20 + LETTER * max((len(shortened(lane, 24)) for lane in lanes), default=0)
    day_width = (WIDTH - 16 - left) / len(days)

    def x(time: float) -> float:
        return left + day_width * min(max(time - days.start + 1, 0), len(days))

    tops, bottom = {}, canvas.top
    for lane, machines in lanes.items():
        tops[lane], height = bottom, machines * _MACHINE_HEIGHT
        canvas.add("rect", x=left, y=bottom, width=WIDTH - 16 - left, height=height, fill="#f4f4f4")
        canvas.text(left - 8, bottom + height / 2 + 4, shortened(lane, 24), "end", font_size=11)
        bottom += height + _GAP
    step = next((n for n in _TICK_DAYS if len(days) <= 14 * n), _TICK_DAYS[-1])
    for day in days[::step]:
        canvas.line(x(day - 1), canvas.top, x(day - 1), bottom + 3, RULE)
        canvas.text(x(day - 0.5), bottom + 16, str(day), "middle")
    canvas.text((left + WIDTH) / 2, bottom + 35, "Day", "middle")
    for bar in sorted(bars, key=lambda bar: bar.color is None):
        if bar.end >= days.start - 1 and bar.start < days[-1]:
            height = lanes[bar.lane] * _MACHINE_HEIGHT
            canvas.add(
                "rect",
                bar.label,
                x=x(bar.start),
                y=tops[bar.lane] + (1 - bar.high) * height,
                width=max(0.7, x(bar.end) - x(bar.start)),
                height=math.ceil((bar.high - bar.low) * height * 10) / 10,
                fill=INK if bar.color is None else _color(bar.color),
                shape_rendering="auto" if bar.color is None else "crispEdges",
            )
    return canvas.figure(bottom + AXIS_HEIGHT, caption)


def _color(number: int) -> str:
    lightness = _LIGHTNESSES[number % len(_LIGHTNESSES)]
    channels = colorsys.hls_to_rgb(number * _GOLDEN_TURN % 1, lightness, 0.55)
    return "#" + "".join(f"{round(channel * 255):02x}" for channel in channels)
