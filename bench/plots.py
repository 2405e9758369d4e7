"""Small SVG plots, side by side in one file. The y axis is always logarithmic."""

import math
from dataclasses import dataclass, field
from html import escape

WIDTH, HEIGHT = 400, 340
LEFT, RIGHT, TOP, BOTTOM = 64, WIDTH - 20, 36, HEIGHT - 46
KEY_LINE = 18
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#b58900", "#56b4e9", "#555555", "#882255")


@dataclass(frozen=True)
class Point:
    x: float
    y: float
    label: str
    hollow: bool = False  # the value is only a bound


@dataclass
class Plot:
    title: str
    x_title: str
    y_title: str
    series: dict[str, list[Point]] = field(default_factory=dict)
    scatter: bool = False  # no lines, and both axes alike with a diagonal


@dataclass(frozen=True)
class Axis:
    ticks: list[float]
    logarithmic: bool
    start: float  # pixels
    end: float

    def at(self, value: float) -> float:
        low, high, value = (math.log10(v) if self.logarithmic else v for v in (self.ticks[0], self.ticks[-1], value))
        return round(self.start + (value - low) / (high - low) * (self.end - self.start), 1)


def powers_of_ten(values: list[float]) -> list[float]:
    low = math.floor(math.log10(min(values, default=1)))
    high = max(low + 1, math.ceil(math.log10(max(values, default=1))))
    return [10.0 ** exponent for exponent in range(low, high + 1)]


def round_numbers(values: list[float]) -> list[float]:
    top = max(values, default=1)
    step = next(digit * 10 ** power for power in range(12) for digit in (1, 2, 5) if top / (digit * 10 ** power) <= 8)
    return [step * index for index in range(math.ceil(top / step) + 1)]


def tick_text(value: float) -> str:
    return next((f"{value / size:g}{unit}" for size, unit in ((1e6, "M"), (1e3, "k")) if value >= size), f"{value:g}")


def text(x: float, y: float, words: str, attributes: str = 'text-anchor="middle"') -> str:
    return f'<text x="{x}" y="{y}" {attributes}>{escape(words)}</text>'


def frame(plot: Plot, x: Axis, y: Axis) -> list[str]:
    parts = [text((LEFT + RIGHT) / 2, 20, plot.title, 'text-anchor="middle" font-weight="bold"'),
             text((LEFT + RIGHT) / 2, HEIGHT - 10, plot.x_title),
             text(-(TOP + BOTTOM) / 2, 16, plot.y_title, 'text-anchor="middle" transform="rotate(-90)"')]
    for tick in x.ticks:
        parts += [f'<path d="M{x.at(tick)} {TOP}V{BOTTOM}" stroke="#e3e6ea"/>',
                  text(x.at(tick), BOTTOM + 16, tick_text(tick))]
    for tick in y.ticks:
        parts += [f'<path d="M{LEFT} {y.at(tick)}H{RIGHT}" stroke="#e3e6ea"/>',
                  text(LEFT - 6, y.at(tick) + 4, tick_text(tick), 'text-anchor="end"')]
    if plot.scatter:
        parts.append(f'<path d="M{LEFT} {BOTTOM}L{RIGHT} {TOP}" stroke="#888" stroke-dasharray="4 3"/>')
    return parts


def draw(plot: Plot) -> list[str]:
    xs = [point.x for points in plot.series.values() for point in points]
    ys = [point.y for points in plot.series.values() for point in points]
    y = Axis(powers_of_ten(xs + ys if plot.scatter else ys), True, BOTTOM, TOP)
    x = Axis(y.ticks if plot.scatter else round_numbers(xs), plot.scatter, LEFT, RIGHT)
    parts = frame(plot, x, y)
    for index, (name, points) in enumerate(plot.series.items()):
        colour = COLOURS[index % len(COLOURS)]
        if not plot.scatter:
            line = " ".join(f"{x.at(point.x)},{y.at(point.y)}" for point in points)
            parts.append(f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="1.5"/>')
        parts += [f'<circle cx="{x.at(point.x)}" cy="{y.at(point.y)}" r="{3 if plot.scatter else 2}" stroke="{colour}" '
                  f'fill="{"none" if point.hollow else colour}"><title>{escape(point.label)}</title></circle>'
                  for point in points]
        key = HEIGHT + index * KEY_LINE + 8
        parts += [f'<circle cx="{LEFT}" cy="{key}" r="4" fill="{colour}"/>', text(LEFT + 10, key + 4, name, "")]
    return parts


def svg(plots: list[Plot]) -> str:
    width = WIDTH * len(plots)
    height = HEIGHT + KEY_LINE * max(len(plot.series) for plot in plots) + 6
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
             f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12">',
             f'<rect width="{width}" height="{height}" fill="white"/>']
    for index, plot in enumerate(plots):
        parts += [f'<g transform="translate({index * WIDTH})">', *draw(plot), "</g>"]
    return "\n".join([*parts, "</svg>", ""])
