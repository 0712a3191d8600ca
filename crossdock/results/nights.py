"""Layouts scored night by night, on one operation or on several."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from crossdock.evaluators.layout.records import COLUMNS, VIOLATION
from crossdock.evo.workers import Workers
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.layout.operations import OPERATIONS
from crossdock.problems.layout.scorer import LayoutScorer
from crossdock.problems.objectives import OBJECTIVES


class Group(NamedTuple):
    """Nights that are alike enough to share a mean and an interval."""

    nights: Sequence[str]
    figures: dict[str, np.ndarray]  # by name, as (layouts, nights)


@dataclass(frozen=True)
class NightlyScores:
    """Operations with the same nights form one group of whole nights. Otherwise each is a group."""

    groups: list[Group]
    sound: np.ndarray  # per layout: whether it can be worked on every night, so that its figures are true

    @property
    def names(self) -> list[str]:
        return list(self.groups[0].figures)

    @property
    def nights(self) -> int:
        return min(len(group.nights) for group in self.groups)

    def overall(self) -> pd.DataFrame:
        """A row per layout: each figure's mean a night, or its peak, for the operations together."""
        columns = {}
        for name in self.names:
            over_nights = getattr(np, OBJECTIVES[name].over_nights)
            columns[name] = _together(
                name, [over_nights(group.figures[name], axis=1) for group in self.groups]
            )
        return pd.DataFrame(columns)

    def with_row_of(self, other: "NightlyScores", row: int) -> "NightlyScores":
        """These scores, but with one layout's taken from other scores, of the same layouts or of that one."""
        taken, groups = np.arange(len(self.sound)) == row, []
        for (nights, figures), (_, others) in zip(self.groups, other.groups, strict=True):
            mixed = {name: np.where(taken[:, None], others[name], figures[name]) for name in figures}
            groups.append(Group(nights, mixed))
        return NightlyScores(groups, np.where(taken, other.sound, self.sound))

    def averaged(self, count: int) -> "NightlyScores":
        """Each `count` nights in a row become one night, with the mean of their figures."""
        groups = []
        for nights, figures in self.groups:
            means = {name: own.reshape(len(own), -1, count).mean(axis=2) for name, own in figures.items()}
            groups.append(Group(nights[::count], means))
        return NightlyScores(groups, self.sound)

    def table(self, plans: Sequence[str], held_out: bool) -> pd.DataFrame:
        """The rows of nights.csv."""
        parts = []
        for nights, figures in self.groups:
            keys = pd.MultiIndex.from_product([plans, nights], names=["plan", "night"]).to_frame(index=False)
            columns = {name: values.ravel().round(6) for name, values in figures.items()}
            parts.append(keys.assign(held_out=held_out, **columns))
        return pd.concat(parts, ignore_index=True)


def score_nights(
    terminal: Terminal,
    freights: Sequence[Freight],
    policy: str,
    layouts: Sequence[Sequence[np.ndarray]],
    workers: Workers,
) -> NightlyScores:
    """`freights`, and each entry of `layouts`, have one item for each operation."""
    groups, sound = [], np.ones(len(layouts), bool)
    for place, freight in enumerate(freights):
        scorer = LayoutScorer(terminal, freight, policy)
        scores = np.array(workers.map(LayoutScorer.nightly, scorer, [roles[place] for roles in layouts]))
        groups.append(Group(freight.nights, {name: scores[:, :, COLUMNS[name]] for name in scorer.names}))
        sound &= ~(scores[:, :, VIOLATION] > 0).any(axis=1)
    return NightlyScores(_grouped(groups), sound)


def _grouped(operations: list[Group]) -> list[Group]:
    # An operation of average trailers lacks some figures, and then the whole night lacks them.
    names = [name for name in operations[0].figures if all(name in own.figures for own in operations)]
    if all(own.nights == operations[0].nights for own in operations):
        figures = {name: _together(name, [own.figures[name] for own in operations]) for name in names}
        return [Group(operations[0].nights, figures)]
    return [
        Group([f"{night} ({operation})" for night in own.nights], {name: own.figures[name] for name in names})
        for operation, own in zip(OPERATIONS, operations, strict=True)
    ]


def _together(name: str, parts: Sequence[np.ndarray]) -> np.ndarray:
    """Operations follow one another, so their figures add up, except for a peak."""
    return np.asarray(np.max(parts, axis=0) if OBJECTIVES[name].peak else np.sum(parts, axis=0))
