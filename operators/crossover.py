"""Insert-path crossover (Yu, Sharma and Murty, 2008, Figure 2)."""

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from crossdock.evaluators.compiling import kernel
from crossdock.problems.base import DockProblem

# Maps rows of genomes to one number each; lower is better.
Judge = Callable[[np.ndarray], np.ndarray]


@kernel
def insert_from(genome: np.ndarray, guide: np.ndarray, position: int) -> None:
    """Bring the guide's token to `position`, in place.

    Tokens from there on shift right, around the end, over the positions where both genomes agree.
    """
    wanted, carried = guide[position], genome[position]
    genome[position] = wanted
    while carried != wanted:
        position = position + 1 if position + 1 < len(genome) else 0
        if genome[position] != guide[position]:
            carried, genome[position] = genome[position], carried


def insert_path(
    problem: DockProblem, first: np.ndarray, second: np.ndarray, judge: Judge, rng: np.random.Generator
) -> np.ndarray:
    """The paper's crossover: the best plan on a path that always takes the better of two inserts."""
    ends = np.array([first, second])
    child, best = first, np.inf
    for low, high, position in _positions(problem, rng):
        if ends[0, position] == ends[1, position]:
            continue
        moved = ends.copy()
        insert_from(moved[0, low:high], ends[1, low:high], position - low)
        insert_from(moved[1, low:high], ends[0, low:high], position - low)
        plans = np.array([problem.repair(genome, rng) for genome in moved])
        values = judge(plans)
        side = int(values[1] < values[0])
        ends[side] = moved[side]
        if values[side] < best:
            child, best = plans[side], values[side]
    return child.copy()


def insert_walk(
    problem: DockProblem, first: np.ndarray, second: np.ndarray, share: float, rng: np.random.Generator
) -> np.ndarray:
    """The plan `share` of the way along the insert path from `first` to `second`, found without scoring."""
    child = first.copy()
    for low, high in pairwise(problem.segments):
        if high > low:
            _walk(child[low:high], second[low:high], int(rng.integers(high - low)), share)
    return problem.repair(child, rng)


@kernel
def _walk(genome: np.ndarray, guide: np.ndarray, start: int, share: float) -> None:
    differing = 0
    for position in range(len(genome)):
        differing += genome[position] != guide[position]
    steps = share * differing
    for offset in range(len(genome)):
        position = (start + offset) % len(genome)
        if steps > 0 and genome[position] != guide[position]:
            insert_from(genome, guide, position)
            steps -= 1


def _positions(problem: DockProblem, rng: np.random.Generator) -> Iterator[tuple[int, int, int]]:
    for low, high in pairwise(problem.segments):
        start = int(rng.integers(max(high - low, 1)))
        for offset in range(high - low):
            yield low, high, low + (start + offset) % (high - low)
