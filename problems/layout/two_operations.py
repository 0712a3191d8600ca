"""The layout problem for two operations on one dock. operations.py says how they share its doors."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from crossdock.evaluators.house_rules import breaches
from crossdock.evaluators.layout import records
from crossdock.evaluators.layout.score import score_layouts
from crossdock.evaluators.roles import ROLE_OFFSET, STRIP
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.averages import average_strip_doors, average_trailers
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.layout.operations import Operations, whole_night
from crossdock.problems.layout.problem import LayoutProblem
from crossdock.problems.layout.scorer import LayoutScorer
from crossdock.problems.rules.house_rules import broken_rules


class TwoOperationsProblem(LayoutProblem):
    """Genomes, roles and rules are those of the standing layout. Nightly scores are the operations' sums.

    Each of `freights` lists the destinations that its operation loads, and no others.
    """

    kind = "two_operations"

    def __init__(
        self,
        terminal: Terminal,
        freights: Sequence[Freight],
        objectives: str | Sequence[str],
        *,
        policy: str = "best-door",
        **limits: Any,
    ) -> None:
        self._freights = freights
        super().__init__(terminal, whole_night(terminal, freights), objectives, policy=policy, **limits)
        self.operations = Operations(terminal, freights, self.freight.destinations)
        self.scorers = [LayoutScorer(terminal, freight, policy) for freight in self.operations.freights]

    def layouts(self, roles: np.ndarray) -> list[np.ndarray]:
        return self.operations.layouts(roles)

    def measure(self, roles: np.ndarray) -> np.ndarray:
        parts = np.empty((len(self.scorers), len(roles), records.SCORES))
        unlimited = self.standing._replace(max_moves=self.doors)
        for scorer, own, part in zip(self.scorers, self.layouts(roles), parts, strict=True):
            score_layouts(scorer.model, records.new_workspace(scorer.model), unlimited, own, part)
        scores, today = parts.sum(axis=0), self.standing.current
        scores[:, records.MOVES] = (roles != today).sum(axis=1) if len(today) else 0
        scores[:, records.PRESSURE] = self.standing.pressure[roles + ROLE_OFFSET, np.arange(self.doors)].max(
            axis=1
        )
        scores[:, records.VIOLATION] += np.maximum(scores[:, records.MOVES] - self.standing.max_moves, 0)
        scores[:, records.VIOLATION] += [breaches(row, self.rules) for row in roles]
        return scores

    def plan(self, genome: np.ndarray) -> pd.DataFrame:
        return self.operations.table(self.layouts(self.roles(genome)))

    def broken_rules(self, genome: np.ndarray) -> list[str]:
        roles, limit = self.roles(genome), self.terminal.rules.max_pressure
        broken, scores = (
            broken_rules(roles, self.terminal, self.freight.destinations),
            self.measure(roles[None])[0],
        )
        broken += self.operations.attributed(
            list(map(LayoutScorer.broken_rules, self.scorers, self.layouts(roles)))
        )
        for key, column, most in (
            ("--max-moves", records.MOVES, self.standing.max_moves),
            ("max_pressure", records.PRESSURE, np.inf if limit is None else limit),
        ):
            if scores[column] > most * (1 + 1e-12):
                broken.append(f"{key} is {most:g}; the two operations come to {scores[column]:.4g}.")
        return broken

    def _usual_strip_doors(self, most: int) -> tuple[int, int]:
        """Of the doors that unload in both operations."""
        if not any(own.is_averaged for own in self._freights):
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
