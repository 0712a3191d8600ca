"""Lower bounds on the cost of finishing a partial placing, after Gilmore and Lawler.

Each item that is still to be placed is charged, at each free place, its largest flows times the shortest
distances that are left. A linear assignment of those charges bounds every way to finish.
"""

import numpy as np
from scipy.optimize import linear_sum_assignment

from crossdock.problems.assign.base import SwapProblem
from crossdock.problems.assign.doors import DoorProblem

BARRED = 1e18


class MatrixBound:
    """`doors` are the places of the first tokens of `order`."""

    def __init__(self, problem: SwapProblem) -> None:
        flow = problem.flow(np.arange(problem.n_var), np.ones(1))
        self.order = np.argsort(-np.abs(flow + flow.T).sum(axis=1), kind="stable")
        self.flow, self.distance = flow[np.ix_(self.order, self.order)], problem.distance

    def __call__(self, doors: np.ndarray, free: np.ndarray) -> float:
        flow, done = self.flow, len(doors)
        out, back = self.distance[free], self.distance[doors]
        charge = flow[done:, :done] @ out[:, doors].T + flow[:done, done:].T @ back[:, free]
        flows, lengths = flow[done:, done:], out[:, free]
        charge += (
            np.outer(flows.diagonal(), lengths.diagonal())
            - _sorted_others(-flows) @ _sorted_others(lengths).T
        )
        return float(np.vdot(flow[:done, :done], back[:, doors])) + _least_assignment(charge)


class DockBound:
    """Stack doors come first in `order`. All freight is taken to go to its destination's nearest door."""

    def __init__(self, problem: DoorProblem) -> None:
        night, self.problem = problem.night, problem
        self.flow = np.zeros((problem.trailers, len(night.capacity)))
        destination = problem.roles[night.legs["stack"]]
        trips = 2 * night.legs["trips"] / problem.rules.door_counts[destination]
        np.add.at(self.flow, (night.legs["trailer"], destination), trips)
        stacks = problem.scorer.stacks
        self.stacks = stacks[np.argsort(-self.flow.sum(axis=0)[problem.roles[stacks]], kind="stable")]
        self.trailers = np.argsort(-self.flow.sum(axis=1), kind="stable")
        self.order = np.append(self.stacks, self.trailers)

    def __call__(self, doors: np.ndarray, free: np.ndarray) -> float:
        problem, placed = self.problem, min(len(doors), len(self.stacks))
        reach = np.full((self.flow.shape[1], problem.n_var), np.inf)  # to each destination, from each door
        np.minimum.at(reach, problem.roles[self.stacks[:placed]], problem.distance.T[doors[:placed]])
        begun, to_come = reach[:, 0] < np.inf, self.stacks[placed:]
        charge = np.zeros((problem.trailers, problem.n_var))
        if len(to_come):
            stack_doors = free[problem.allowed[to_come][:, free].any(axis=0)]
            if len(stack_doors) < len(to_come):
                return BARRED
            lengths = problem.distance[:, stack_doors].copy()
            lengths[stack_doors, np.arange(len(stack_doors))] = problem.distance.max()
            lengths, next_role = np.sort(lengths), problem.roles[to_come[0]]
            reach[next_role] = np.minimum(reach[next_role], lengths[:, 0])
            charge += -np.sort(-self.flow[:, ~begun]) @ lengths[:, : (~begun).sum()].T
        charge += self.flow[:, begun] @ reach[begun]
        charge[~problem.allowed[: problem.trailers]] = BARRED
        docked, waiting = np.split(self.trailers, [len(doors) - placed])
        return float(charge[docked, doors[placed:]].sum()) + _least_assignment(charge[waiting][:, free])


def _sorted_others(matrix: np.ndarray) -> np.ndarray:
    """Each row without its diagonal, rising."""
    others = matrix.copy()
    np.fill_diagonal(others, np.inf)
    return np.sort(others)[:, :-1]


def _least_assignment(charge: np.ndarray) -> float:
    return float(charge[linear_sum_assignment(charge)].sum())
