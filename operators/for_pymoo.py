"""The operators as pymoo classes. Each draws only from the `random_state` it is given."""

from typing import Any

import numpy as np
from pymoo.core.crossover import Crossover
from pymoo.core.duplicate import DuplicateElimination
from pymoo.core.mutation import Mutation
from pymoo.core.population import Population
from pymoo.core.sampling import Sampling

from crossdock.operators.crossover import insert_walk
from crossdock.operators.immigration import Immigration
from crossdock.operators.mutation import mutate
from crossdock.operators.sampling import first_genomes
from crossdock.problems.base import GENE, DockProblem


class PlanSampling(Sampling):
    """Known plans first, then random ones that obey the rules."""

    def _do(self, problem: DockProblem, count: int, *_: Any, random_state: Any, **__: Any) -> np.ndarray:
        return first_genomes(problem, count, random_state)


class InsertPathCrossover(Crossover):
    """Two children, each a short random walk along the insert path from one parent to the other."""

    def __init__(self, prob: float = 0.9) -> None:
        super().__init__(2, 2, prob=prob, vtype=GENE)

    def _do(self, problem: DockProblem, x: np.ndarray, *_: Any, random_state: Any, **__: Any) -> np.ndarray:
        children = np.empty_like(x)
        for side, mating in np.ndindex(x.shape[:2]):
            first, second = np.array([x[side, mating], x[1 - side, mating]])
            children[side, mating] = insert_walk(problem, first, second, random_state.random(), random_state)
        return children


class PlanMutation(Mutation):
    """A swap or a relocation."""

    def __init__(self, prob: float = 0.8) -> None:
        super().__init__(prob=prob)

    def _do(self, problem: DockProblem, x: np.ndarray, *_: Any, random_state: Any, **__: Any) -> np.ndarray:
        return np.array([mutate(problem, genome, random_state) for genome in x.astype(GENE)])


class PlanDuplicates(DuplicateElimination):
    """Drops repeated genomes in linear time, where pymoo's default is quadratic."""

    def _do(self, pop: Population, other: Population | None, is_duplicate: np.ndarray) -> np.ndarray:
        seen = set() if other is None else {member.X.astype(GENE).tobytes() for member in other}
        for index, member in enumerate(pop):
            key = member.X.astype(GENE).tobytes()
            is_duplicate[index] = key in seen
            if other is None:
                seen.add(key)
        return is_duplicate


def with_immigrants(
    problem: DockProblem, offspring: Population, trials_before: int, rng: np.random.Generator
) -> Population:
    """The offspring, and the random plans that fall due while they are bred."""
    count = Immigration().arrivals(trials_before, len(offspring))
    if count == 0:
        return offspring
    return Population.merge(
        offspring, Population.new(X=np.array([problem.random(rng) for _ in range(count)]))
    )
