"""What every figure is drawn with: an SVG canvas, series styles, a legend and axes."""

import math
from collections.abc import Callable, Sequence
from html import escape
from typing import NamedTuple

from refinecheck.text import printable, shortened

WIDTH = 760
AXIS_HEIGHT = 44
LETTER = 6.8  # a generous width for one character of a label
INK, RULE = "#1a1a1a", "#d9d9d9"

# Okabe and Ito's palette. Each series also has a hatch, a dash and a marker, for print.
_COLORS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#777777")
_HATCHES = ("", "M0 6L6 0", "M0 3H6", "M0 0L6 6", "M3 0V6", "M0 6L6 0M0 0L6 6", "M0 3H6M3 0V6")
_DASHES = ("none", "7 3", "2 3", "9 3 2 3", "12 4", "4 4", "1 5")
_MARKERS = (
    "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0z",
    "m-4 -4h8v8h-8z",
    "m0 -5l5 9h-10z",
    "m0 -5.5l5.5 5.5l-5.5 5.5l-5.5 -5.5z",
    "m0 5l5 -9h-10z",
    "m-2 -5h4v3h3v4h-3v3h-4v-3h-3v-4h3z",
    "m5 0l-9 5v-10z",
)

Format = Callable[[float], str]


class Figure(NamedTuple):
    name: str
    """Its file is figures/NAME.svg."""
    title: str
    svg: str
    caption: str = ""


def number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.3g}"


def percent(share: float) -> str:
    return f"{share * 100:.1f}".removesuffix(".0") + "%"


def color(series: int) -> str:
    return _COLORS[series % len(_COLORS)]


def dashes(series: int) -> str:
    return _DASHES[series % len(_DASHES)]


def _text(text: str) -> str:
    return escape(printable(text))


class Canvas:
    """An SVG drawing under a title. `top` is the first free height."""

    def __init__(self, name: str, title: str) -> None:
        self.name, self.title, self.top = name, title, 36.0
        self._parts: list[str] = []
        self._patterns: dict[int, str] = {}
        self.text(12, 22, title, font_size=15, font_weight="bold")

    def add(self, tag: str, tip: str = "", **attributes: str | float) -> None:
        """Draw one element. `stroke_width=1` is `stroke-width="1"`; `tip` shows on hover."""
        self._parts.append(_element(tag, f"<title>{_text(tip)}</title>" if tip else "", attributes))

    def text(
        self, x: float, y: float, text: str, anchor: str = "start", **more: str | float
    ) -> None:
        place: dict[str, str | float] = {"x": x, "y": y, "text_anchor": anchor}
        self._parts.append(_element("text", _text(text), place | more))

    def line(self, x1: float, y1: float, x2: float, y2: float, stroke: str = INK) -> None:
        self.add("line", x1=x1, y1=y1, x2=x2, y2=y2, stroke=stroke)

    def box(
        self, x: float, y: float, width: float, height: float, series: int, tip: str = ""
    ) -> None:
        fill = self.fill(series)
        self.add(
            "rect",
            tip,
            x=x,
            y=y,
            width=width,
            height=height,
            fill=fill,
            stroke=INK,
            stroke_width=0.5,
        )

    def marker(self, x: float, y: float, series: int, tip: str = "") -> None:
        outline = f"M{x:.1f} {y:.1f}{_MARKERS[(series + series // len(_COLORS)) % len(_MARKERS)]}"
        self.add("path", tip, d=outline, fill=color(series), stroke=INK, stroke_width=0.6)

    def fill(self, series: int) -> str:
        """A hatched color. Colors and hatches pair up anew in each round, giving 49 fills."""
        name = f"{self.name}-fill-{series}"
        hatch = _HATCHES[(series + series // len(_COLORS)) % len(_HATCHES)]
        self._patterns[series] = (
            f'<pattern id="{_text(name)}" width="6" height="6" patternUnits="userSpaceOnUse">'
            f'<rect width="6" height="6" fill="{color(series)}"/>'
            f'<path d="{hatch}" stroke="#fff" stroke-width="1.1"/></pattern>'
        )
        return f"url(#{name})"

    def legend(self, labels: Sequence[str], marked: bool = False) -> None:
        """Name the series, by their fills or else by their markers, and move `top` below."""
        x = 12.0
        for series, label in enumerate(shortened(label, 50) for label in labels):
            width = 36 + LETTER * len(label)
            if x + width > WIDTH:
                x, self.top = 12, self.top + 20
            if marked:
                self.marker(x + 10, self.top + 6, series)
            else:
                self.box(x, self.top, 20, 12, series)
            self.text(x + 25, self.top + 10, label)
            x += width
        self.top += 22

    def figure(self, height: float, caption: str = "") -> Figure:
        svg = (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height:.0f}" role="img"'
            f' width="{WIDTH}" height="{height:.0f}" font-family="Arial, sans-serif" font-size="12"'
            f' fill="{INK}"><title>{_text(self.title)}</title>'
            f"<defs>{''.join(self._patterns.values())}</defs>"
            '<rect width="100%" height="100%" fill="#fff"/>\n'
        )
        return Figure(self.name, self.title, svg + "\n".join(self._parts) + "\n</svg>\n", caption)


def _element(tag: str, content: str, attributes: dict[str, str | float]) -> str:
    written = (
        f'{name.replace("_", "-")}="{_text(v) if isinstance(v, str) else round(v, 1)}"'
        for name, v in attributes.items()
    )
    return f"<{tag} {' '.join(written)}>{content}</{tag}>"


class Scale:
    """Maps values to a stretch of the canvas, between round ticks that cover them."""

    def __init__(self, values: Sequence[float], start: float, end: float) -> None:
        low, high = min(values, default=0), max(values, default=0)
        if math.isclose(low, high):
            high = low + (abs(low) or 1)
        power = 10.0 ** math.floor(math.log10((high - low) / 6))
        step = next(power * n for n in (1, 2, 5, 10, 20) if (high - low) / (power * n) <= 6)
        first, last = math.floor(round(low / step, 9)), math.ceil(round(high / step, 9))
        self.ticks = [step * n for n in range(first, last + 1)]
        self.start, self.end = start, end

    def __call__(self, value: float) -> float:
        share = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return self.start + share * (self.end - self.start)


def bottom_axis(
    canvas: Canvas, x: Scale, bottom: float, label: str, show: Format, ticks: Sequence[float] = ()
) -> None:
    """Grid lines from `canvas.top` down to `bottom`, and labels in the `AXIS_HEIGHT` below."""
    for tick in ticks or x.ticks:
        canvas.line(x(tick), canvas.top, x(tick), bottom, RULE)
        canvas.text(x(tick), bottom + 16, show(tick), "middle")
    canvas.text((x.start + x.end) / 2, bottom + 35, label, "middle")
