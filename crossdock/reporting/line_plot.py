"""Line plots, drawn as SVG so that they need no script and print as they look."""

from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from crossdock.reporting.measures import figure

PLOT_STYLES = Path(__file__).with_name("plots.css")

_WIDTH, _HEIGHT, _LEFT, _TOP, _RIGHT, _BOTTOM = 420, 220, 62, 12, 34, 40  # pixels: the plot and its margins
STYLES = 6  # plots.css has a colour and a dash for each of so many lines.
_MOST_NAMES = 6  # along the x axis


class Line(NamedTuple):
    """Points whose `y` is NaN are left out. `low` and `high` are the ends of each point's interval."""

    label: str
    x: ArrayLike
    y: ArrayLike
    low: ArrayLike | None = None
    high: ArrayLike | None = None
    style: int | None = None  # for lines that share a colour; otherwise each line takes the next style
    dashed: bool | None = None  # in place of the style's own dash
    ringed: float | None = None  # the x of a point to single out


def plots(*figures: str) -> str:
    """The figures side by side, as far as the page is wide enough."""
    return f'<div class="plots">{"".join(figures)}</div>'


def line_plot(
    title: str,
    x_label: str,
    y_label: str,
    lines: Sequence[Line],
    x_names: Sequence[str] | None = None,
    *,
    goal: float | None = None,
    with_legend: bool = True,
    from_zero: bool = True,
) -> str:
    """The y axis includes the `goal`, which is marked. With `x_names`, x values are places in it."""
    points = [_points(line) for line in lines]
    every = np.concatenate(points)
    if not len(every):
        return ""
    y_ticks = round_ticks(np.append(every[:, 1:], [0] * from_zero + ([] if goal is None else [goal])))
    x_ticks = _x_ticks(every[:, 0], x_names)
    x_ends = (-0.5, len(x_names) - 0.5) if x_names else (min(x_ticks), max(x_ticks))
    right, bottom = _LEFT + _WIDTH, _TOP + _HEIGHT

    def across(value: float) -> str:
        return f"{np.interp(value, x_ends, (_LEFT, right)):.1f}"

    def down(value: float) -> str:
        return f"{np.interp(value, y_ticks[[0, -1]], (bottom, _TOP)):.1f}"

    parts = []
    for tick, name in x_ticks.items():
        parts.append(f'<text x="{across(tick)}" y="{bottom + 15}" text-anchor="middle">{escape(name)}</text>')
    for tick in y_ticks:
        parts += [
            f'<path class="{"grid" if tick else "zero"}" d="M{_LEFT} {down(tick)}H{right}"/>',
            f'<text x="{_LEFT - 6}" y="{down(tick)}" dy="4" text-anchor="end">{figure(tick)}</text>',
        ]
    if goal is not None:
        parts.append(f'<path class="goal" d="M{_LEFT} {down(goal)}H{right}"/>')
    for place, (line, own) in enumerate(zip(lines, points, strict=True)):
        corners = " ".join(f"{across(x)},{down(y)}" for x, y, _, _ in own)
        parts.append(f'<g class="{_classes(line, place)}"><polyline points="{corners}"/>')
        for x, y, low, high in own:
            at = x_names[int(x)] if x_names else f"{x_label} {figure(x)}"
            shape = 'class="ringed" r="6"' if x == line.ringed else 'r="3"'
            parts.append(
                f'<path d="M{across(x)} {down(low)}V{down(high)}"/>'
                f'<circle cx="{across(x)}" cy="{down(y)}" {shape}>'
                f"<title>{escape(f'{line.label}, {at}')}: {figure(y)}</title></circle>"
            )
        parts.append("</g>")
    parts += [
        f'<text x="{_LEFT + _WIDTH / 2}" y="{bottom + 33}" text-anchor="middle">{escape(x_label)}</text>',
        f'<text transform="translate(12 {_TOP + _HEIGHT / 2}) rotate(-90)" text-anchor="middle">'
        f"{escape(y_label)}</text>",
    ]
    return (
        f'<figure class="lines"><figcaption>{escape(title)}</figcaption>'
        f'<svg viewBox="0 0 {right + _RIGHT} {bottom + _BOTTOM}" role="img" aria-label="{escape(title)}">'
        f"{''.join(parts)}</svg>{legend(lines) if with_legend else ''}</figure>"
    )


def _points(line: Line) -> np.ndarray:
    """A row for each point: x, y, low and high. Where there is no interval, both of its ends are y."""
    ends = [line.y if end is None else end for end in (line.low, line.high)]
    points = np.array([line.x, line.y, *ends], dtype=float).T
    points[:, 2:] = np.where(np.isnan(points[:, 2:]), points[:, 1:2], points[:, 2:])
    return np.asarray(points[np.isfinite(points).all(axis=1)])


def _x_ticks(values: np.ndarray, names: Sequence[str] | None) -> dict[float, str]:
    if names:
        stride = -(-len(names) // _MOST_NAMES)
        return {place: names[place] for place in range(0, len(names), stride)}
    ticks = round_ticks(values)
    if (values % 1 == 0).all():  # Such an axis counts things, and there is no half worker or door.
        ticks = np.unique(np.round(ticks))
    return {tick: figure(tick) for tick in ticks}


def _classes(line: Line, place: int) -> str:
    dash = {None: "", True: " dashed", False: " solid"}[line.dashed]
    return f"line line-{(place if line.style is None else line.style) % STYLES}{dash}"


def legend(lines: Sequence[Line]) -> str:
    entries = (
        f'<span><svg viewBox="0 0 28 8" class="{_classes(line, place)}"><polyline points="0,4 28,4"/>'
        f"</svg>{escape(line.label)}</span>"
        for place, line in enumerate(lines)
    )
    return f'<div class="legend">{"".join(entries)}</div>' if len(lines) > 1 else ""


def round_ticks(values: np.ndarray) -> np.ndarray:
    """Up to seven round values that enclose these."""
    span = max(np.ptp(values), 1.0)
    steps = 10.0 ** np.floor(np.log10(span / 5)) * np.array([1, 2, 5, 10])
    step = steps[np.argmax(steps >= span / 5)]
    first = np.floor(values.min() / step)
    return np.round(step * np.arange(first, max(np.ceil(values.max() / step), first + 1) + 1), 6)
