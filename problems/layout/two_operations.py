"""Two operations on one dock, as at Stockton (Bartholdi and Gue, section 5).

Both follow from one standing layout, which gives every destination of either operation its doors. While
an operation has no freight for a destination, that destination's doors unload.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from crossdock.evaluators.house_rules import breaches
from crossdock.evaluators.layout import records
from crossdock.evaluators.layout.score import score_layouts
from crossdock.evaluators.roles import CLOSED, ROLE_OFFSET, STRIP
from crossdock.problems.base import GENE
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.averages import average_strip_doors, average_trailers
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.layout.problem import LayoutProblem
from crossdock.problems.layout.scorer import LayoutScorer
from crossdock.problems.rules.house_rules import broken_rules

OPERATIONS = ("first", "second")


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
        names = self.freight.destinations
        self.scorers = [LayoutScorer(terminal, freight.including(names), policy) for freight in freights]
        loads = np.array([[name in freight.destinations for name in names] for freight in freights])
        # By role, so two more entries answer for CLOSED and STRIP. A door that neither loads stays as it is.
        self._resting = np.pad(~loads & loads.any(axis=0), ((0, 0), (0, 2)))
        may_unload = ~np.isin(np.arange(self.doors), list(terminal.rules.stack_only))
        self._at_rest = np.where(may_unload, STRIP, CLOSED).astype(GENE)

    def layouts(self, roles: np.ndarray) -> list[np.ndarray]:
        """Each operation's roles, from one standing layout or from rows of them."""
        return [np.where(resting[roles], self._at_rest, roles) for resting in self._resting]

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
        return self.table(self.layouts(self.roles(genome)))

    def table(self, layouts: Sequence[np.ndarray]) -> pd.DataFrame:
        """The rows of a layout file that holds both operations."""
        tables = (Layout(roles, self.freight.destinations).table(self.terminal.dock) for roles in layouts)
        named = [table.assign(operation=name) for name, table in zip(OPERATIONS, tables, strict=True)]
        return pd.concat(named, ignore_index=True)

    def broken_rules(self, genome: np.ndarray) -> list[str]:
        roles, limit = self.roles(genome), self.terminal.rules.max_pressure
        broken, scores = (
            broken_rules(roles, self.terminal, self.freight.destinations),
            self.measure(roles[None])[0],
        )
        for name, scorer, own in zip(OPERATIONS, self.scorers, self.layouts(roles), strict=True):
            broken += [f"In the {name} operation: {sentence}" for sentence in scorer.broken_rules(own)]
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


def whole_night(terminal: Terminal, freights: Sequence[Freight]) -> Freight:
    """The operations' mean nights as one, which decides door counts and floor pressure."""
    table = pd.concat([average_trailers(terminal, freight).table for freight in freights], ignore_index=True)
    names = [name for freight in freights for name in freight.destinations]
    return Freight.from_table(table.fillna({"kind": "", "handling": ""}), names)


def standing_layout(first: Layout, second: Layout) -> Layout:
    """The first operation's layout, with doors for the destinations that only the second one loads."""
    added = (first.roles < 0) & (second.roles >= 0) & ~np.isin(second.roles, first.roles)
    return Layout(np.where(added, second.roles, first.roles), first.destinations)
