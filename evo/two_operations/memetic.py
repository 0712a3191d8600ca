"""The default search for two operations on one dock."""

from dataclasses import dataclass

import numpy as np

from crossdock.evo.memetic import Memetic
from crossdock.evo.run import Run
from crossdock.operators.search_task import Found, Origin, SearchTask
from crossdock.operators.two_operations import improve
from crossdock.problems.layout.two_operations import TwoOperationsProblem

_FIRST_EFFORT = 8  # until the cost of an evaluation is known
_GENERATIONS = 12  # that a search by the clock has at least, so that it ends on time


@dataclass(frozen=True)
class TwoOperationsMemetic(Memetic):
    crossover: float = 0.2
    size: int = 300  # evaluations in one local search

    def effort(self, run: Run[TwoOperationsProblem], origin: Origin) -> int:
        if not run.stop.seconds:
            return min(self.size, max(run.evaluations_left // self.brood, _FIRST_EFFORT))
        seconds = min(run.stop.seconds / _GENERATIONS, run.stop.seconds - run.seconds)
        affordable = run.evaluations / run.seconds * seconds / self.brood
        known = run.evaluations > self.brood * _FIRST_EFFORT
        return int(np.clip(affordable, 1, self.size)) if known else _FIRST_EFFORT

    def improve(self, problem: TwoOperationsProblem, task: SearchTask) -> Found:
        if task.origin in (Origin.START, Origin.IMMIGRANT):
            return improve(problem, task, rounds=min(1 + task.budget // 4, 8), hot=0.2)
        # Annealing sees only travel, so half the searches go on from where they stand.
        return improve(problem, task, rounds=task.seed % 2 * min(task.budget // 8, 3), hot=0.06)
