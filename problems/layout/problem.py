"""The layout problem."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from crossdock.evaluators.house_rules import breaches
from crossdock.evaluators.layout import records
from crossdock.evaluators.layout.score import Standing, score_layouts
from crossdock.evaluators.roles import CLOSED, ROLE_OFFSET, STRIP
from crossdock.problems.base import GENE, DockProblem
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InfeasibleError, InputError
from crossdock.problems.freight.averages import average_strip_doors
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.layout import limits
from crossdock.problems.layout.scorer import LayoutScorer
from crossdock.problems.objectives import checked_objectives
from crossdock.problems.rules.house_rules import (
    broken_rules,
    house_rules,
    most_strip_doors,
    obeys,
    repair_roles,
)

# Each objective's place in a row of scores.
COLUMNS = {
    "travel": records.TRAVEL,
    "waiting": records.WAITING,
    "congestion": records.CONGESTION,
    "labour": records.LABOUR,
    "moves": records.MOVES,
    "pressure": records.PRESSURE,
}


class LayoutProblem(DockProblem):
    """The genome lists a token for each door in turn, and then the spare ones.

    Tokens are roles. There are enough strip tokens for the most strip doors and enough closed ones for the
    fewest, so what is left over decides how many are open. Stack tokens are never left over: the last
    strip or closed ones are. That makes every permutation a layout.
    """

    kind = "layout"

    def __init__(
        self,
        terminal: Terminal,
        freight: Freight,
        objectives: str | Sequence[str] = ("travel", "waiting", "congestion"),
        *,
        current: Layout | None = None,
        strip_doors: limits.StripDoors | None = None,
        max_moves: int | None = None,
        policy: str = "best-door",
    ) -> None:
        names, doors = checked_objectives(objectives, list(COLUMNS)), terminal.dock.doors
        if current is None and (max_moves is not None or "moves" in names):
            raise InputError("Moves are counted from today's layout. Give it with --current.")
        if max_moves is not None and max_moves < 0:
            raise InputError(f"--max-moves is {max_moves}. Give 0 or more.")
        if current is not None:
            freight = freight.including(current.destinations)
            current = current.indexed_by(freight.destinations)
        self.terminal, self.freight, self.current = terminal, freight, current
        self.scorer = LayoutScorer(terminal, freight, policy)
        self.model, self.doors = self.scorer.model, doors
        self.columns = np.array([COLUMNS[name] for name in names])

        low, high = (1, doors) if strip_doors is None else limits.strip_range(strip_doors)
        self.rules = house_rules(terminal, freight, current, (low, high))
        high = min(high, most_strip_doors(self.rules))
        if strip_doors is None:
            low, high = self._usual_strip_doors(high)
        self.strip_doors = low, high
        stacks = np.repeat(np.arange(len(freight.destinations)), self.rules.door_counts)
        self._others = doors - len(stacks)
        super().__init__(names, np.concatenate([[CLOSED] * (self._others - low), [STRIP] * high, stacks]))

        self.has_pressure = "pressure" in names or terminal.rules.max_pressure is not None
        pressure = np.zeros(self.rules.allowed.shape)
        if self.has_pressure:
            pressure = limits.pressure_table(terminal, freight, self.rules.door_counts)
        if (limit := terminal.rules.max_pressure) is not None:
            self.rules = limits.within_pressure(self.rules, pressure, limit, freight.destinations)
        today = np.empty(0, GENE) if current is None else current.roles.astype(GENE)
        self.standing = Standing(today, doors if max_moves is None else min(int(max_moves), doors), pressure)
        self.home = None if current is None else self._nearest_to(today)

    def roles(self, genomes: np.ndarray) -> np.ndarray:
        """Each door's role, for one genome or for rows of them."""
        tokens = self.tokens[genomes]
        kept = (tokens >= 0) | (np.cumsum(tokens < 0, axis=-1) <= self._others)
        return tokens[kept].reshape(*tokens.shape[:-1], self.doors)

    def genome(self, roles: np.ndarray) -> np.ndarray:
        """The canonical genome of roles that have this problem's numbers of doors; also row by row."""
        low, high = self.strip_doors
        spare_strips = high - (roles == STRIP).sum(axis=-1, keepdims=True)
        spare = np.where(np.arange(high - low) < spare_strips, STRIP, CLOSED)
        order = np.argsort(np.concatenate([roles, spare], axis=-1).astype(np.int16), axis=-1, kind="stable")
        genomes = np.empty(order.shape, GENE)
        np.put_along_axis(genomes, order, np.arange(self.n_var, dtype=GENE), axis=-1)
        return genomes

    def measure(self, roles: np.ndarray) -> np.ndarray:
        """For rows of roles, every score that `evaluators/layout/records.py` names."""
        scores = np.empty((len(roles), records.SCORES))
        score_layouts(self.model, records.new_workspace(self.model), self.standing, roles, scores)
        if self.rules.relational:
            scores[:, records.VIOLATION] += [breaches(row, self.rules) for row in roles]
        else:
            scores[:, records.VIOLATION] += (
                ~self.rules.allowed[roles + ROLE_OFFSET, np.arange(self.doors)]
            ).sum(axis=1)
        return scores

    def score(self, genomes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        scores = self.measure(self.roles(genomes))
        return scores[:, self.columns], scores[:, records.VIOLATION]

    def plan(self, genome: np.ndarray) -> pd.DataFrame:
        return Layout(self.roles(genome), self.freight.destinations).table(self.terminal.dock)

    def figures(self, genome: np.ndarray) -> dict[str, float]:
        return {"strip_doors": int((self.roles(genome) == STRIP).sum())}

    def without_nights(self, roles: np.ndarray, freight: Freight) -> dict[str, float]:
        """The scores that need no night played, where they mean anything: `moves` and `pressure`."""
        scores: dict[str, float] = {}
        if self.current is not None:
            scores["moves"] = int((roles != self.current.roles).sum())
        if self.has_pressure:
            scores["pressure"] = limits.peak_pressure(self.terminal, freight, roles)
        return scores

    def broken_rules(self, genome: np.ndarray) -> list[str]:
        roles, limit = self.roles(genome), self.terminal.rules.max_pressure
        scores = self.measure(roles[None])[0]
        broken = broken_rules(roles, self.terminal, self.freight.destinations) + self.scorer.broken_rules(
            roles
        )
        if scores[records.MOVES] > self.standing.max_moves:
            broken.append(
                f"--max-moves is {self.standing.max_moves}; it changes {scores[records.MOVES]:g} doors."
            )
        if limit is not None and scores[records.PRESSURE] > limit:
            broken.append(f"max_pressure is {limit:g}; it reaches {scores[records.PRESSURE]:.4g}.")
        return broken

    def starts(self) -> list[np.ndarray]:
        return [] if self.home is None else [self.genome(self.home)]

    def random(self, rng: np.random.Generator) -> np.ndarray:
        """Every number of strip doors is equally likely, which shuffling the tokens would not give."""
        strips = rng.integers(self.strip_doors[0], self.strip_doors[1] + 1)
        others = np.where(np.arange(self._others) < strips, STRIP, CLOSED)
        return self.repair(
            self.genome(rng.permutation(np.append(others, self.tokens[self.tokens >= 0]))), rng
        )

    def repair(self, genome: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        roles = repair_roles(self.roles(genome), self.rules, rng)
        if len(self.rules.example) and not obeys(roles, self.rules):
            # Too few strip doors can be the cause, which no swap repairs.
            example = limits.nearest_roles(self.tokens, self.rules.example, self.rules.allowed)
            roles = repair_roles(example, self.rules, rng)
        today, most = self.standing.current, self.standing.max_moves
        if self.home is not None and (roles != today).sum() > most:
            roles = limits.with_fewer_moves(roles, self.home, today, most, self.rules, rng)
        return self.genome(roles)

    def canonical(self, genome: np.ndarray) -> np.ndarray:
        return self.genome(self.roles(genome))

    def _usual_strip_doors(self, most: int) -> tuple[int, int]:
        kinds = min(len(self.rules.kind_doors) or 1, most)
        if self.freight.is_averaged:
            count = max(min(average_strip_doors(self.terminal, self.freight, self.current), most), kinds)
            return count, count
        today = most if self.current is None else int((self.current.roles == STRIP).sum())
        return max(min(limits.fewest_useful_strips(self.model, most), today), 1), most

    def _nearest_to(self, today: np.ndarray) -> np.ndarray:
        """Today's layout, changed as little as the rules and the range of strip doors demand."""
        counts = np.bincount(today + ROLE_OFFSET, minlength=len(self.rules.allowed))
        low, high = self.strip_doors
        if (
            low <= counts[STRIP + ROLE_OFFSET] <= high
            and (counts[ROLE_OFFSET:] == self.rules.door_counts).all()
            and obeys(today, self.rules)
        ):
            return today
        roles = limits.nearest_roles(self.tokens, today, self.rules.allowed)
        if (needed := int((roles != today).sum())) > self.standing.max_moves:
            raise InfeasibleError(
                f"Today's layout needs {needed} door changes to meet the rules with {low} to {high} strip "
                f"doors, but --max-moves is {self.standing.max_moves}. Raise it, or relax those."
            )
        attempts = [repair_roles(roles, self.rules, np.random.default_rng(seed)) for seed in range(8)]
        return min(attempts, key=lambda plan: (not obeys(plan, self.rules), (plan != today).sum()))
