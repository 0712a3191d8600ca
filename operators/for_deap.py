"""The problems and operators as a DEAP toolbox."""

import random
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import numpy as np
from deap import base, tools

from crossdock.operators.crossover import insert_walk
from crossdock.operators.mutation import mutate
from crossdock.problems.base import GENE, DockProblem

# DEAP has no constraints that all its selections respect, so a broken rule costs more than any plan.
_PENALTY = 1e15

_GLOBAL_GENERATOR = threading.RLock()  # A cluster's worker runs several searches as threads.


class PlanFitness(base.Fitness):
    """An ordinary class, because those from DEAP's `creator` do not reach other processes."""

    weights: tuple[float, ...] = ()

    def __init__(self, objectives: int) -> None:
        self.weights = (-1.0,) * objectives
        super().__init__()

    def __deepcopy__(self, memo: dict[int, object]) -> "PlanFitness":
        twin = PlanFitness(len(self.weights))
        twin.wvalues = self.wvalues
        return twin


class Individual(list[int]):
    """A list, because DEAP's slice swaps corrupt NumPy views."""

    def __init__(self, genome: Iterable[int], objectives: int) -> None:
        super().__init__(np.asarray(genome).tolist())
        self.fitness = PlanFitness(objectives)

    @property
    def genome(self) -> np.ndarray:
        return np.array(self, dtype=GENE)


def penalised(scores: np.ndarray, violations: np.ndarray) -> np.ndarray:
    """Scores under which every plan that breaks a rule is dominated by every plan that breaks none."""
    return np.where(violations[:, None] > 0, _PENALTY * (1 + violations[:, None]), scores)


def deap_toolbox(problem: DockProblem, seed: int | np.random.Generator = 0) -> base.Toolbox:
    """A toolbox with `individual`, `population`, `evaluate`, `mate`, `mutate` and `select`."""
    rng = np.random.default_rng(seed)

    def evaluate(plan: Individual) -> tuple[float, ...]:
        scores, violations = problem.evaluate(plan.genome[None], return_values_of=["F", "G"])
        return tuple(penalised(scores, violations[:, 0])[0].tolist())

    def mate(first: Individual, second: Individual) -> tuple[Individual, Individual]:
        one, other = first.genome, second.genome
        first[:] = insert_walk(problem, one, other, rng.random(), rng).tolist()
        second[:] = insert_walk(problem, other, one, rng.random(), rng).tolist()
        return first, second

    def change(plan: Individual) -> tuple[Individual]:
        plan[:] = mutate(problem, plan.genome, rng).tolist()
        return (plan,)

    toolbox = base.Toolbox()
    toolbox.register("individual", lambda: Individual(problem.random(rng), problem.n_obj))
    toolbox.register("population", tools.initRepeat, list, toolbox.individual)
    toolbox.register("evaluate", evaluate)
    toolbox.register("mate", mate)
    toolbox.register("mutate", change)
    toolbox.register("select", tools.selNSGA2)
    return toolbox


@contextmanager
def seeded_deap(rng: np.random.Generator) -> Iterator[None]:
    """DEAP's selections draw from the global generator: seed it, and give the caller's state back."""
    with _GLOBAL_GENERATOR:
        before = random.getstate()
        random.seed(int(rng.integers(2**63)))
        try:
            yield
        finally:
            random.setstate(before)
