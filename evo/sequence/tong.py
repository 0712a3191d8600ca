"""The methods of Tong (2009) as algorithms. Each builds one plan, whatever the budget."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from crossdock.evo.run import Algorithm, Run, State
from crossdock.problems.sequence.balancing import balance_and_connect
from crossdock.problems.sequence.problem import SequenceProblem


@dataclass(frozen=True)
class _Heuristic(Algorithm):
    name: ClassVar[str]

    def build(self, problem: SequenceProblem) -> np.ndarray:
        return problem.heuristic(self.name)

    def step(self, run: Run[SequenceProblem], state: State) -> State | None:
        run.evaluate(self.build(run.problem.inner)[None])
        return None


class TrailerAtATime(_Heuristic):
    name = "trailer-at-a-time"


class BalancedTrailers(_Heuristic):
    name = "balanced-trailers"


class Offloading(_Heuristic):
    name = "offloading"


class NearestNeighbour(_Heuristic):
    name = "nearest-neighbour"


class AssignFirst(_Heuristic):
    name = "assign-first"


class BalanceConnect(_Heuristic):
    name = "balance-connect"


@dataclass(frozen=True)
class AmendedBalanceConnect(_Heuristic):
    sharing: int = 2  # the most workers to a trailer

    def build(self, problem: SequenceProblem) -> np.ndarray:
        return problem.genome(balance_and_connect(problem.jobs, self.sharing))
