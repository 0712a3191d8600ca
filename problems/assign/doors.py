"""A door for every trailer and destination of one night, on a real dock."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.optimize import linear_sum_assignment

from crossdock.evaluators.assign.records import FIGURES, LABOUR, SCORES, TRAVEL, VIOLATION
from crossdock.evaluators.assign.scoring import score_swaps
from crossdock.evaluators.costs import labour_hours
from crossdock.evaluators.house_rules import breaches
from crossdock.evaluators.roles import CLOSED, ROLE_OFFSET, STRIP
from crossdock.problems.assign.base import SwapProblem
from crossdock.problems.assign.scorer import AssignmentScorer
from crossdock.problems.base import GENE
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InfeasibleError
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.trailer_costs import allowed_doors
from crossdock.problems.freight.workload import workload
from crossdock.problems.objectives import checked_objectives, objectives_of
from crossdock.problems.rules.house_rules import house_rules, repair_roles
from crossdock.problems.rules.pressure import pressure_table, within_pressure


class DoorProblem(SwapProblem):
    """The QAP on a dock. Its rules make it Tsui and Chang's two-sided model, or Cohen and Keren's."""

    def __init__(
        self,
        terminal: Terminal,
        freight: Freight,
        objectives: str | Sequence[str] = "travel",
        history: Freight | None = None,
    ) -> None:
        """`freight` is one night of `history`, with the same destinations."""
        names = checked_objectives(objectives, objectives_of(self.kind))
        trailers, doors = len(freight.trailers), terminal.dock.doors
        if trailers + len(freight.destinations) > doors:
            raise InfeasibleError(
                f"{trailers} trailers and {len(freight.destinations)} destinations each need a door, "
                f"and the dock has {doors}. `crossdock schedule` lets trailers take turns at a door."
            )
        self.terminal, self.freight, self.history = terminal, freight, history or freight
        self.rules = house_rules(terminal, freight, None, (trailers, trailers))
        self.scorer = AssignmentScorer(terminal, freight, self.rules.door_counts, "pressure" in names)
        self.night, self.roles = self.scorer.night, self.scorer.roles
        self.trailers, self.items = trailers, int(self.night.first_stack[-1])
        tokens = np.where(self.roles == CLOSED, doors, trailers + self.roles)
        tokens[:trailers] = np.arange(trailers)
        super().__init__(names, tokens)
        self.columns, self.distance = [FIGURES.index(name) for name in names], self.night.distance
        if terminal.rules.max_pressure:
            table = pressure_table(terminal, freight, self.rules.door_counts)
            table[ROLE_OFFSET:][self.night.capacity > 0] = 0  # Their loads depend on the split.
            self.rules = within_pressure(self.rules, table, terminal.rules.max_pressure, freight.destinations)
        self.allowed = self.rules.allowed[self.roles + ROLE_OFFSET]
        self.allowed[:trailers] &= allowed_doors(terminal, freight)
        self._require_doors()

    def _require_doors(self) -> None:
        tokens, doors = linear_sum_assignment(
            ~self.allowed * np.where(self.roles == STRIP, 1, self.n_var)[:, None]
        )
        for token in tokens[~self.allowed[tokens, doors]]:
            rule = "trailer_doors" if token < self.trailers else "max_pressure"
            raise InfeasibleError(f"{rule}: no door is left for {self.name_of(token)}. Allow it more doors.")

    def name_of(self, token: int) -> str:
        if token < self.trailers:
            return f"trailer {self.freight.trailers[token]}"
        return (
            f"destination {self.freight.destinations[self.roles[token]]}" if token < self.items else "nothing"
        )

    def place_traits(self) -> np.ndarray:
        return self.allowed.T

    def score(self, genomes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        rows = np.empty((len(genomes), SCORES))
        for row, genome in zip(rows, genomes, strict=True):
            row[:] = self.scorer.workspace(self.genome_placing(genome)).scores
            row[VIOLATION] += self.breach(genome)
        return rows[:, self.columns], rows[:, VIOLATION]

    def genome_placing(self, genome: np.ndarray) -> np.ndarray:
        """Canonical, so that equal plans break ties in the split alike."""
        return self.placing(self.canonical(genome))

    def breach(self, genome: np.ndarray) -> float:
        misplaced = float((~self.allowed[genome, np.arange(self.n_var)]).sum())
        return misplaced + (breaches(self.roles[genome], self.rules) if len(self.rules.relation) else 0.0)

    def figure_weights(self, weights: np.ndarray) -> np.ndarray:
        """Weights of the objectives, as weights of FIGURES."""
        return np.bincount(self.columns, weights, len(FIGURES))

    def flow(self, place: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """With the split as it is at `place`. Congestion and pressure fall roughly as travel does."""
        weights, legs = self.figure_weights(weights), self.night.legs
        travel = 2 * legs["trips"] * (weights[TRAVEL] or not weights[LABOUR])
        labour = legs["driving"] * weights[LABOUR] * labour_hours(1.0, 0.0)
        return self.scorer.between(self.scorer.workspace(place), travel + labour)

    def average_flow(self) -> np.ndarray:
        """Between tokens, were every trailer the average one of the history (Tong, 2009, section 5.3)."""
        history, stacks = self.history, self.scorer.stacks
        trips = np.bincount(
            history.destination, workload(self.terminal, history).trips, len(history.destinations)
        )
        each = trips / (len(history.trailers) * self.rules.door_counts)
        flow = np.zeros((self.n_var, self.n_var))
        flow[: self.trailers, stacks] = 2 * each[self.roles[stacks]]
        return flow

    def swap_scores(self, places: np.ndarray) -> np.ndarray:
        scores, (one, other) = np.empty((len(places), len(self.pairs), SCORES)), self.pairs.T
        for place, rows in zip(places, scores, strict=True):
            score_swaps(self.night, self.scorer.workspace(place), self.pairs, rows)
            may = self.allowed[one, place[other]] & self.allowed[other, place[one]]
            rows[~may | (rows[:, VIOLATION] > 0)] = np.inf
        return np.ascontiguousarray(scores[:, :, self.columns])

    def repair(self, genome: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        if self.breach(genome) == 0:
            return self.canonical(genome)
        roles = repair_roles(self.roles[genome], self.rules, rng)
        # Tokens take the doors of their roles and stay as near as they can; a trailer's kind comes first.
        place = self.placing(genome)
        detour = (self.distance[place] / self.rules.longest + (place[:, None] != np.arange(self.n_var))) / 2
        related = np.asarray(self.rules.member.any(axis=0))[self.roles + ROLE_OFFSET]
        recast = (self.roles[:, None] != roles) * np.where(related, 8, 1)[:, None]
        cost = detour + self.n_var * (recast + 16 * self.n_var * ~self.allowed)
        return self.genome(linear_sum_assignment(cost)[1].astype(GENE))

    def layout(self, genome: np.ndarray) -> Layout:
        doors = self.placing(genome)[: self.trailers].tolist()
        docked = dict(zip(self.freight.trailers, doors, strict=True))
        return Layout(self.roles[genome], self.freight.destinations, docked)

    def plan(self, genome: np.ndarray) -> pd.DataFrame:
        return self.layout(genome).table(self.terminal.dock)

    def figures(self, genome: np.ndarray) -> dict[str, float]:
        figures = self.scorer.figures(self.genome_placing(genome))
        return {name: value for name, value in figures.items() if name != "pressure"}

    def broken_rules(self, genome: np.ndarray) -> list[str]:
        return self.scorer.broken_rules(self.genome_placing(genome))
