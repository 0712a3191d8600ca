"""The layout problem for two operations on one dock. operations.py says how they share its doors."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from crossdock.evaluators.costs import excess
from crossdock.evaluators.house_rules import breaches
from crossdock.evaluators.layout import records
from crossdock.evaluators.layout.score import Constraints, score_layouts
from crossdock.evaluators.roles import ROLE_OFFSET, STRIP
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.averages import average_strip_doors, average_trailers
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.layout.operations import Operations, whole_night
from crossdock.problems.layout.problem import LayoutProblem
from crossdock.problems.layout.scorer import LayoutScorer
from crossdock.problems.rules.check import broken_rules


class TwoOperationsProblem(LayoutProblem):
    """Genomes, roles and rules are those of the standing layout. Nightly scores are the operations' sums.

    Each of `freights` lists the destinations that its operation loads, and no others.
    """

    kind = "two_operations"

    def __init__(
        self, terminal: Terminal, freights: Sequence[Freight], objectives: str | Sequence[str], **options: Any
    ) -> None:
        self._freights = freights
        super().__init__(terminal, whole_night(terminal, freights), objectives, **options)
        self.operations = Operations(terminal, freights, self.freight.destinations)
        self.scorers = [LayoutScorer(terminal, own, self.policies[0]) for own in self.operations.freights]
        self._models = [self._search_model(scorer) for scorer in self.scorers]

    @property
    def is_averaged(self) -> bool:
        return any(own.is_averaged for own in self._freights)

    def layouts(self, roles: np.ndarray) -> list[np.ndarray]:
        return self.operations.layouts(roles)

    def measure(self, roles: np.ndarray) -> np.ndarray:
        parts = np.empty((len(self._models), len(roles), records.SCORES))
        unlimited = Constraints(self.constraints.current, self.doors, self.constraints.pressure)
        for model, own, part in zip(self._models, self.layouts(roles), parts, strict=True):
            score_layouts(model, records.new_workspace(model), unlimited, own, part)
        scores, today, peaks = parts.sum(axis=0), self.constraints.current, np.flatnonzero(self.model.peak)
        scores[:, peaks] = parts.max(axis=0)[:, peaks]
        scores[:, records.MOVES] = (roles != today).sum(axis=1) if len(today) else 0
        by_door = self.constraints.pressure[roles + ROLE_OFFSET, np.arange(self.doors)]
        scores[:, records.PRESSURE] = by_door.max(axis=1)
        scores[:, records.VIOLATION] += np.maximum(scores[:, records.MOVES] - self.constraints.max_moves, 0)
        scores[:, records.VIOLATION] += [breaches(row, self.rules) for row in roles]
        for name, limit in self.limits.items():
            scores[:, records.VIOLATION] += excess(scores[:, records.COLUMNS[name]], limit)
        return scores

    def plan(self, genome: np.ndarray) -> pd.DataFrame:
        return self.operations.table(self.layouts(self.roles(genome)))

    def broken_rules(self, genome: np.ndarray) -> list[str]:
        roles = self.roles(genome)
        jams = self.operations.attributed(
            list(map(LayoutScorer.broken_rules, self.scorers, self.layouts(roles)))
        )
        limits = self.broken_limits(self.measure(roles[None])[0])
        return [*broken_rules(roles, self.terminal, self.freight), *jams, *limits]

    def _usual_strip_doors(self, most: int) -> tuple[int, int]:
        """Of the doors that unload in both operations."""
        if not self.is_averaged:
            return 1, most
        if self.current is not None:
            needed = int((self.current.roles == STRIP).sum())
        else:
            resting = [len(self.freight.destinations) - len(own.destinations) for own in self._freights]
            wanted = [
                average_strip_doors(self.terminal, average_trailers(self.terminal, own), None)
                for own in self._freights
            ]
            needed = int(np.subtract(wanted, resting).max())
        count = min(max(needed, len(self.rules.kind_doors), 1), most)
        return count, count
