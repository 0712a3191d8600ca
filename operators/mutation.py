"""Small random changes to a genome, and the two-exchange descent."""

from collections.abc import Callable
from itertools import combinations, pairwise

import numpy as np

from crossdock.operators.crossover import Judge
from crossdock.problems.base import DockProblem


def swap(problem: DockProblem, genome: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Exchange two tokens that are not interchangeable."""
    here, there = _two_places(problem, genome, rng)
    return problem.repair(_swapped(genome, here, there), rng)


def relocate(problem: DockProblem, genome: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Move one token elsewhere; those in between close up."""
    here, there = _two_places(problem, genome, rng)
    return problem.repair(np.insert(np.delete(genome, here), there, genome[here]), rng)


def mutate(problem: DockProblem, genome: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    return (swap if rng.random() < 0.7 else relocate)(problem, genome, rng)


def two_exchange(
    problem: DockProblem, genome: np.ndarray, judge: Judge, rng: np.random.Generator, done: Callable[[], bool]
) -> np.ndarray:
    """One pass over all pairs of places in random order, keeping each exchange that helps."""
    pairs = [pair for low, high in pairwise(problem.segments) for pair in combinations(range(low, high), 2)]
    best = judge(genome[None])[0]
    for index in rng.permutation(len(pairs)):
        here, there = pairs[index]
        if problem.tokens[genome[here]] == problem.tokens[genome[there]]:
            continue
        if done():
            break
        trial = problem.repair(_swapped(genome, here, there), rng)
        if (value := judge(trial[None])[0]) < best:
            genome, best = trial, value
    return genome


def _swapped(genome: np.ndarray, here: int, there: int) -> np.ndarray:
    changed = genome.copy()
    changed[here], changed[there] = genome[there], genome[here]
    return changed


def _two_places(problem: DockProblem, genome: np.ndarray, rng: np.random.Generator) -> tuple[int, int]:
    here = int(rng.integers(len(genome)))
    low, high = next(bounds for bounds in pairwise(problem.segments) if here < bounds[1])
    unlike = np.flatnonzero(problem.tokens[genome[low:high]] != problem.tokens[genome[here]])
    return here, low + int(unlike[rng.integers(len(unlike))]) if len(unlike) else here
