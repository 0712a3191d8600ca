"""Gue's flow LP, as Cohen and Keren (2009, equations 5 to 9) state it: freight pooled like one commodity."""

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from crossdock.problems.assign.doors import DoorProblem
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight

POOLED = "pooled_travel"


class PooledProblem(DoorProblem):
    """Each trailer brings its own load, and each stack door draws on at least `min_trailers` of them."""

    def __init__(self, terminal: Terminal, freight: Freight, min_trailers: int) -> None:
        super().__init__(terminal, freight)
        self.objectives = (POOLED,)
        legs = self.night.legs
        per_leg = legs["trips"] / self.rules.door_counts[self.roles[legs["stack"]]]
        trips = np.bincount(np.append(legs["trailer"], legs["stack"]), np.tile(per_leg, 2), self.items)
        supply, demand = trips[: self.trailers], trips[self.trailers :]
        # A trailer may give each door at most 1 / min_trailers of its demand, and so as much of the whole.
        most = int(supply.sum() / supply.max() + 1e-9)
        if type(min_trailers) is not int or not 1 <= min_trailers <= most:
            raise InputError(f"--min-trailers is {min_trailers!r}. These loads allow 1 to {most}.")
        rows = sparse.kron(sparse.eye(len(supply)), np.ones((1, len(demand))))
        columns = sparse.kron(np.ones((1, len(supply))), sparse.eye(len(demand)))
        limit = np.tile(demand / min_trailers, len(supply))
        self._program = {
            "A_eq": sparse.vstack([rows, columns], "csc"),
            "b_eq": trips,
            "bounds": np.column_stack([np.zeros_like(limit), limit]),
        }

    def flow(self, place: np.ndarray, weights: np.ndarray) -> np.ndarray:
        lengths = self.distance[np.ix_(place[: self.trailers], place[self.trailers : self.items])]
        trips = linprog(lengths.ravel(), **self._program).x.reshape(lengths.shape)
        flow = np.zeros((self.n_var, self.n_var))
        flow[: self.trailers, self.trailers : self.items] = 2 * weights[0] * trips
        return flow

    def score(self, genomes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        scores, violations = super().score(genomes)
        for score, place in zip(scores, self.placing(genomes), strict=True):
            score[0] = np.vdot(self.flow(place, np.ones(1)), self.distance[np.ix_(place, place)])
        return scores, violations
