"""Crossovers of placings: ours by region, and Tong's by window."""

import numpy as np

from crossdock.problems.assign.base import AssignProblem, SwapProblem


def differences(problem: AssignProblem, places: np.ndarray) -> np.ndarray:
    """Between each two placings: how many items differ, in the mirror image where the fewest do."""
    places = places[:, : problem.items]
    return np.min([(mirror[places][:, None] != places).sum(axis=2) for mirror in problem.mirrors], axis=0)


def region_crossover(
    problem: AssignProblem, first: np.ndarray, second: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """The first placing around a random place, and beyond that the second, mirrored to face the same way."""
    images, distance = problem.mirrors[:, second], problem.distance
    second = images[distance[images, first][:, : problem.items].sum(axis=1).argmin()]
    around = np.lexsort((rng.random(len(distance)), distance[rng.integers(len(distance))]))
    inside = np.zeros(len(distance), dtype=bool)
    inside[around[: int(rng.uniform(0.3, 0.7) * len(distance))]] = True
    child = np.where(inside[first] | inside[second], first, second)
    if isinstance(problem, SwapProblem):
        homeless = ~inside[first] & inside[second]
        vacant = np.ones(len(child), dtype=bool)
        vacant[child[~homeless]] = False
        homeless &= ~vacant[child]
        vacant[child] = False
        child[homeless] = rng.permutation(np.flatnonzero(vacant))
    return child


def window_crossover(
    first: np.ndarray, second: np.ndarray, low: int, high: int
) -> tuple[np.ndarray, np.ndarray]:
    """The doors that both parents have in `low:high` take the other parent's order (Tong, 2009, 5.4.3.2)."""
    one, other = first.copy(), second.copy()
    mine, theirs = np.isin(first[low:high], second[low:high]), np.isin(second[low:high], first[low:high])
    one[low:high][mine], other[low:high][theirs] = second[low:high][theirs], first[low:high][mine]
    return one, other
