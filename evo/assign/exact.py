"""Branch and bound, depth first. It proves the best plan of a small dock, and bounds that of a larger one."""

from dataclasses import dataclass

import numpy as np

from crossdock.evo.assign.classic import Classic
from crossdock.evo.assign.memetic import AssignMemetic
from crossdock.evo.run import Run, State
from crossdock.operators.assign.bounds import BARRED, DockBound, MatrixBound
from crossdock.problems.assign.base import SwapProblem
from crossdock.problems.assign.doors import DoorProblem
from crossdock.problems.assign.pooled import PooledProblem
from crossdock.problems.base import DockProblem
from crossdock.problems.errors import InputError

_NODES = 400  # bounded in one step; each counts as an evaluation


@dataclass(frozen=True)
class BranchAndBound(Classic):
    """A node is a row of doors for the first tokens, filled up with -1."""

    warm_up: int = 5  # steps of the default search, whose best plan prunes from the start

    def prepare(self, problem: DockProblem) -> None:
        super().prepare(problem)
        if isinstance(problem, PooledProblem):
            raise InputError("The exact algorithm has no bound for pooled_travel. Leave out --algorithm.")
        AssignMemetic().prepare(problem)

    def step(self, run: Run[SwapProblem], state: State) -> State | None:
        problem = run.problem
        bound = DockBound(problem) if isinstance(problem, DoorProblem) else MatrixBound(problem)
        if state:
            nodes = [
                (least, row[row >= 0]) for least, row in zip(state["bounds"], state["nodes"], strict=True)
            ]
        else:
            members = AssignMemetic().step(run, {})
            for _ in range(self.warm_up):
                members = members if run.done() else AssignMemetic().step(run, members or {})
            nodes = [(bound(np.empty(0, int), np.arange(problem.n_var)), np.empty(0, int))]
        until = run.evaluations + _NODES
        while nodes and run.evaluations < until and not run.done():
            least, doors = nodes.pop()
            if _promising(least, run):
                nodes += _branches(run, bound, doors)
        nodes = [node for node in nodes if _promising(node[0], run)]
        run.facts |= {
            "lower_bound": min([_incumbent(run), *(least for least, _ in nodes)]),
            "proven": not nodes,
        }
        rows = np.full((len(nodes), problem.items), -1, np.int16)
        for row, (_, doors) in zip(rows, nodes, strict=True):
            row[: len(doors)] = doors
        return {"nodes": rows, "bounds": np.array([least for least, _ in nodes])} if nodes else None


def _incumbent(run: Run[SwapProblem]) -> float:
    return float(run.archive.plans.scores[0, 0]) if run.archive.feasible else np.inf


def _promising(least: float, run: Run[SwapProblem]) -> bool:
    return least + 1e-12 * abs(least) < min(_incumbent(run), BARRED / 2)


def _branches(
    run: Run[SwapProblem], bound: DockBound | MatrixBound, doors: np.ndarray
) -> list[tuple[float, np.ndarray]]:
    """The next token at each door that it may take, the most promising last. Whole plans are scored."""
    problem, depth = run.problem, len(doors)
    token, free = bound.order[depth], np.setdiff1d(np.arange(problem.n_var), doors)
    may = problem.allowed[token, free]
    if depth and problem.tokens[token] == problem.tokens[bound.order[depth - 1]]:
        may &= free > doors[-1]  # A destination's doors are interchangeable.
    branches = []
    for index in np.flatnonzero(may):
        longer, rest = np.append(doors, free[index]), np.delete(free, index)
        if len(longer) < problem.items:
            branches.append((bound(longer, rest), longer))
            run.evaluations += 1
        else:
            place = np.append(longer[np.argsort(bound.order)], rest)
            run.evaluate(problem.genome(place)[None])
    return sorted(branches, key=lambda branch: -branch[0])
