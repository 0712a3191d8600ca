"""A review: how a layout fares week by week, and what a few changes would save."""

from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.shipments import Freight
from crossdock.results.scoring import saving_of, scores_of


@dataclass(frozen=True, eq=False)
class Review:
    """docs/rollout.md lists the tables' columns."""

    weeks: pd.DataFrame
    destinations: pd.DataFrame  # those that are new or have vanished
    changes: pd.DataFrame  # a row for each door of the best few changes
    layout: pd.DataFrame | None  # with those changes; None where there was no search, or it found no layout
    saving: (
        dict[str, float] | None
    )  # `hours`, `low` and `high`, on the recent `nights` that were not searched
    advised: bool  # whether the changes are worth making, or are needed to obey the rules
    max_moves: int
    policy: str
    unit: str  # of length
    counts_congestion: bool
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    defaults: dict[str, Any] = field(default_factory=dict)
    page: Path | None = None

    def summary(self) -> dict[str, Any]:
        """What `--json` prints."""
        return {
            name: value.to_dict("records") if isinstance(value, pd.DataFrame) else value
            for name, value in vars(self).items()
        }

    def __repr__(self) -> str:
        return f"<Review: {len(self.weeks)} weeks, {len(self.changes) * self.advised} changes advised>"


def week_figures(terminal: Terminal, week: Freight, policy: str, layout: Layout) -> dict[str, float]:
    """Means a night. Travel for each unit shows a layout's ageing apart from the volume's swings."""
    figures = scores_of(terminal, week, policy, layout).overall().iloc[0]
    units = float(week.volume.sum())
    return {
        "nights": len(week.nights),
        "units": units,
        **{str(name): float(value) for name, value in figures.items()},
        "travel_per_unit": figures["travel"] / units if units else np.nan,
    }


def saving_on(
    nights: Collection[str],
    terminal: Terminal,
    freight: Freight,
    policy: str,
    today: Layout,
    plan: Layout | None,
) -> dict[str, float]:
    """The figures are NaN without a plan or without nights."""
    if plan is None or not nights:
        return {"nights": 0, **dict.fromkeys(("hours", "low", "high"), np.nan)}
    before, after = (scores_of(terminal, freight.only(list(nights)), policy, each) for each in (today, plan))
    return {"nights": len(nights), **saving_of(terminal, before, after)}
