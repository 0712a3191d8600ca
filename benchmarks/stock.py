"""NSGA-II as pymoo and DEAP ship it, with their own permutation operators, on our evaluator."""

import random
import time
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from deap import algorithms, base, tools
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.population import Population
from pymoo.core.termination import NoTermination
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling

from crossdock.evo.archive import Archive
from crossdock.evo.run import scored
from crossdock.evo.workers import threads
from crossdock.operators.for_deap import Individual
from crossdock.operators.search_task import joined
from crossdock.problems.base import GENE, DockProblem

_POPULATION = 100

Score = Callable[[Any], np.ndarray]
Generations = Callable[[DockProblem, Score, int], Iterator[None]]


def fronts_at(
    peer: Generations, problem: DockProblem, moments: Sequence[float], seed: int
) -> list[np.ndarray]:
    """The front of all that the peer has scored, after each number of seconds. It scores on every core."""
    archive, fronts = Archive(problem.n_var, problem.n_obj), list[np.ndarray]()
    problem.score(problem.random(np.random.default_rng(0))[None])
    with threads(None) as crew:

        def score(genomes: Any) -> np.ndarray:
            plans = joined(crew.map(scored, problem, np.array_split(np.array(genomes, GENE), crew.count)))
            archive.add(plans)
            return plans.scores

        generations, began = peer(problem, score, seed), time.perf_counter()
        for moment in moments:
            while time.perf_counter() - began < moment:
                next(generations)
            fronts.append(archive.plans.scores)
    return fronts


def pymoo_nsga2(problem: DockProblem, score: Score, seed: int) -> Iterator[None]:
    search = NSGA2(
        _POPULATION, PermutationRandomSampling(), crossover=OrderCrossover(), mutation=InversionMutation()
    )
    search.setup(problem, termination=NoTermination(), seed=seed)
    while True:
        genomes = search.ask().get("X")
        search.tell(infills=Population.new(X=genomes, F=score(genomes), G=np.zeros((len(genomes), 1))))
        yield


def deap_nsga2(problem: DockProblem, score: Score, seed: int) -> Iterator[None]:
    random.seed(seed)
    toolbox, size = base.Toolbox(), problem.n_var
    toolbox.register("clone", lambda plan: Individual(plan, problem.n_obj))  # deepcopy is far slower
    toolbox.register("mate", tools.cxPartialyMatched)
    toolbox.register("mutate", tools.mutShuffleIndexes, indpb=1 / size)
    parents: list[Individual] = []
    children = [Individual(random.sample(range(size), size), problem.n_obj) for _ in range(_POPULATION)]
    while True:
        for child, values in zip(children, score(children).tolist(), strict=True):
            child.fitness.values = values
        parents = tools.selNSGA2(parents + children, _POPULATION, nd="log")
        children = algorithms.varAnd(tools.selTournamentDCD(parents, _POPULATION), toolbox, 0.9, 1.0)
        yield
