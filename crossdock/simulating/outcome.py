"""What `simulate` returns."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from crossdock.evaluators.simulation.measures import MEASURES
from crossdock.evaluators.simulation.records import Conditions
from crossdock.problems.dock.terminal import Terminal
from crossdock.results.intervals import paired_interval


@dataclass(frozen=True, eq=False)
class Simulation:
    """`low` and `high` bound 95% t-intervals over the replications."""

    summary: pd.DataFrame  # plan, measure, mean, low, high
    pairs: pd.DataFrame  # plan, other, measure, difference (plan less other), low, high
    replications: pd.DataFrame  # plan, replication, and a column for each measure
    settings: dict[str, Any]
    notes: list[str]
    defaults: dict[str, Any]
    warnings: Sequence[str] = ()


def floor_notes(terminal: Terminal, conditions: Conditions) -> list[str]:
    """What a reader must know to set the figures beside those of `evaluate`."""
    if not conditions.blocking:
        return [
            "Nobody is blocked, so labour here is handling and driving alone. `evaluate` adds congestion, "
            "its estimate of the hold-ups at busy doors and of any wait for dragline carts."
        ]
    notes = [
        "Labour here is handling, driving and blocked_time, of which passing_time is the hold-ups at busy "
        "doors. `evaluate` estimates those by a formula, as congestion, and has no queues at trailers."
    ]
    if conditions.hold_ups == 0:
        notes.append("[handling] interference is 0, so forklifts pass busy doors without a hold-up.")
    elif conditions.hold_ups != 1:
        notes.append(
            f"[handling] interference is {terminal.interference:.3g}, so each hold-up at a busy door lasts "
            f"{conditions.hold_ups:.3g} times the wait for its loading."
        )
    if terminal.dragline:
        notes.append("Waiting for empty dragline carts is not simulated; `evaluate` counts it as congestion.")
    return notes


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
