"""What `simulate` returns."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from crossdock.evaluators.simulation.floor import MEASURES
from crossdock.results.savings import paired_interval


@dataclass(frozen=True, eq=False)
class Simulation:
    """`low` and `high` bound 95% t-intervals over the replications."""

    summary: pd.DataFrame  # plan, measure, mean, low, high
    pairs: pd.DataFrame  # plan, other, measure, difference (plan less other), low, high
    replications: pd.DataFrame  # plan, replication, and a column for each measure
    settings: dict[str, Any]
    notes: list[str]
    defaults: dict[str, Any]


def tables(values: np.ndarray, names: Sequence[str]) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """The three tables of a Simulation, from values by replication, plan and measure."""
    summary = [(name, *row) for plan, name in enumerate(names) for row in _intervals(values[:, plan])]
    pairs = [
        (names[plan], names[other], *row)
        for other, plan in combinations(range(len(names)), 2)
        for row in _intervals(values[:, plan] - values[:, other])
    ]
    each = [
        (name, number, *row)
        for plan, name in enumerate(names)
        for number, row in enumerate(values[:, plan], 1)
    ]
    return (
        pd.DataFrame(summary, columns=["plan", "measure", "mean", "low", "high"]),
        pd.DataFrame(pairs, columns=["plan", "other", "measure", "difference", "low", "high"]),
        pd.DataFrame(each, columns=["plan", "replication", *MEASURES]),
    )


def _intervals(values: np.ndarray) -> list[tuple[str, float, float, float]]:
    mean, margin = paired_interval(values.T)
    return list(zip(MEASURES, mean, mean - margin, mean + margin, strict=True))
