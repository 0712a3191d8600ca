"""The quadratic assignment problem of QAPLIB, and that with several flows (Knowles and Corne)."""

import numpy as np
import pandas as pd

from crossdock.evaluators.assign.matrices import matrix_costs
from crossdock.problems.assign.base import SwapProblem


class QapProblem(SwapProblem):
    """`cost_k = sum flows[k, i, j] * distance[location(i), location(j)]`."""

    def __init__(self, flows: np.ndarray, distance: np.ndarray) -> None:
        count, size = len(flows), len(distance)
        # QAPLIB puts either matrix first. Distances are the denser one, and the search leans on their shape.
        self.turned = count == 1 and np.count_nonzero(flows) > np.count_nonzero(distance)
        if self.turned:
            flows, distance = distance[None], flows[0]
        self.flows, self.distance = np.array(flows, float, order="C"), np.array(distance, float, order="C")
        names = [f"cost{k + 1}" for k in range(count)] if count > 1 else ["cost"]
        super().__init__(names, _twins(self.flows))
        self.items, self.allowed = size, np.ones((size, size), bool)

    def score(self, genomes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return matrix_costs(self.flows, self.distance, self.placing(genomes)), np.zeros(len(genomes))

    def plan(self, genome: np.ndarray) -> pd.DataFrame:
        location = genome if self.turned else self.placing(genome)
        return pd.DataFrame({"item": np.arange(1, self.items + 1), "location": location + 1})

    def flow(self, place: np.ndarray, weights: np.ndarray) -> np.ndarray:
        return np.tensordot(weights, self.flows, 1)

    def swap_scores(self, places: np.ndarray) -> np.ndarray:
        apart, (i, j) = self.distance[places[:, :, None], places[:, None]], self.pairs.T
        gap = _both_ways(apart, i, j)
        scores = np.empty((len(places), len(i), self.n_obj))
        for k, flow in enumerate(self.flows):
            # What each item would cost at each other's place, while all the others stay put.
            moved = flow @ apart.swapaxes(1, 2) + flow.T @ apart
            cost = np.trace(moved, axis1=1, axis2=2) / 2
            scores[:, :, k] = cost[:, None] + _both_ways(moved, i, j) + _both_ways(flow, i, j) * gap
        return scores


def _twins(flows: np.ndarray) -> np.ndarray:
    """Per item, the first that has the same flows to all others. Swapping those two would change nothing."""
    size = flows.shape[1]
    alike = np.ones((size, size), dtype=bool)
    for flow in (*flows, *flows.swapaxes(1, 2)):
        codes = np.unique(flow, return_inverse=True)[1].reshape(size, size).astype(np.uint64)
        marks = codes * np.random.default_rng(0).integers(2**64, size=size, dtype=np.uint64)
        others = (marks.sum(axis=1) - marks.diagonal())[:, None] - marks  # Row i without columns i and j.
        alike &= (others == others.T) & (flow == flow.T) & (flow.diagonal()[:, None] == flow.diagonal())
    return alike.argmax(axis=1)


def _both_ways(matrix: np.ndarray, i: np.ndarray, j: np.ndarray) -> np.ndarray:
    own = matrix.diagonal(axis1=-2, axis2=-1)
    return matrix[..., i, j] + matrix[..., j, i] - own[..., i] - own[..., j]
