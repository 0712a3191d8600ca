"""A scatter plot of predicted against recorded values, drawn as SVG so that it needs no script."""

from collections.abc import Sequence
from html import escape

import numpy as np
import pandas as pd

from crossdock.reporting.line_plot import round_ticks
from crossdock.reporting.measures import figure

_SIDE, _LEFT, _TOP, _RIGHT, _BOTTOM = 240, 58, 12, 22, 40  # pixels: the square plot and its margins


def agreement_plot(
    title: str, recorded: pd.Series, predicted: pd.Series, labels: Sequence[str], radius: float = 3.5
) -> str:
    """Both axes have one scale, so that a point on the diagonal is predicted exactly."""
    ticks = round_ticks(np.concatenate([recorded, predicted]))
    right, bottom = _LEFT + _SIDE, _TOP + _SIDE

    def along(value: float) -> float:
        return _SIDE * (value - ticks[0]) / (ticks[-1] - ticks[0])

    parts = []
    for tick in ticks:
        x, y = _LEFT + along(tick), bottom - along(tick)
        parts += [
            f'<path class="grid" d="M{x:.1f} {_TOP}V{bottom}M{_LEFT} {y:.1f}H{right}"/>',
            f'<text x="{x:.1f}" y="{bottom + 15}" text-anchor="middle">{figure(tick)}</text>',
            f'<text x="{_LEFT - 6}" y="{y + 4:.1f}" text-anchor="end">{figure(tick)}</text>',
        ]
    parts += [
        f'<circle cx="{_LEFT + along(x):.1f}" cy="{bottom - along(y):.1f}" r="{radius}">'
        f"<title>{escape(label)}: recorded {figure(x)}, model {figure(y)}</title></circle>"
        for x, y, label in zip(recorded, predicted, labels, strict=True)
    ]
    parts += [
        f'<path class="diagonal" d="M{_LEFT} {bottom}L{right} {_TOP}"/>',
        f'<text x="{_LEFT + _SIDE / 2}" y="{bottom + 33}" text-anchor="middle">Record</text>',
        f'<text transform="translate(12 {_TOP + _SIDE / 2}) rotate(-90)" text-anchor="middle">Model</text>',
    ]
    return (
        f"<figure><figcaption>{escape(title)}</figcaption>"
        f'<svg viewBox="0 0 {right + _RIGHT} {bottom + _BOTTOM}" role="img" '
        f'aria-label="{escape(title)}: model against record">{"".join(parts)}</svg></figure>'
    )
