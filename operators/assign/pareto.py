"""Pareto local search: every swap of a plan is held against the front."""

from typing import NamedTuple

import moocore
import numpy as np

from crossdock.evaluators.compiling import inner_kernel, kernel
from crossdock.operators.search_task import Plans
from crossdock.problems.assign.base import SwapProblem
from crossdock.problems.base import GENE


class Survey(NamedTuple):
    genomes: np.ndarray  # whose swaps to try
    front: np.ndarray  # scores, in rising order of the first objective
    weights: np.ndarray  # (genomes, objectives): which way each walks on
    steps: int = 1


def better_neighbours(problem: SwapProblem, survey: Survey) -> Plans:
    """The plans one swap away that the front does not match or beat.

    With several steps, each plan takes its best swap but the one it has just taken, and looks again.
    """
    places, rows = problem.placing(survey.genomes), np.arange(len(survey.genomes))
    found, worth, taken = [places[:0]], [survey.front[:0]], None
    for step in range(survey.steps if len(problem.pairs) else 0):
        scores = problem.swap_scores(places)
        parent, pair = np.nonzero(
            unbeaten(scores.reshape(-1, problem.n_obj), survey.front).reshape(len(rows), -1)
        )
        found.append(swapped(places[parent], problem.pairs[pair]))
        worth.append(scores[parent, pair])
        if step + 1 < survey.steps:
            sums = (scores @ survey.weights[:, :, None])[:, :, 0]
            if taken is not None:
                sums[rows, taken] = np.inf
            taken = sums.argmin(axis=1)
            places = swapped(places, problem.pairs[taken])
    places = np.concatenate(found)
    if len(places) > 1:
        places = places[moocore.is_nondominated(np.concatenate(worth), keep_weakly=False)]
    genomes = np.array([problem.genome(place) for place in places], GENE).reshape(-1, problem.n_var)
    return Plans(genomes, *problem.score(genomes))


def swapped(places: np.ndarray, pairs: np.ndarray) -> np.ndarray:
    """Each placing with its own pair of tokens exchanged."""
    places, rows, (one, other) = places.copy(), np.arange(len(places)), pairs.T
    places[rows, one], places[rows, other] = places[rows, other], places[rows, one]
    return places


@kernel
def unbeaten(scores: np.ndarray, front: np.ndarray) -> np.ndarray:
    """Per row of `scores`, whether no row of the sorted front is as good in every objective."""
    kept, rival = np.zeros(len(scores), np.bool_), 0
    for row in range(len(scores)):
        # Whatever beat the last swap beats most others of the same plan.
        if scores[row, 0] == np.inf or _beats(front, rival, scores, row):
            continue
        low, high = 0, len(front)
        while low < high:
            middle = (low + high) // 2
            low, high = (middle + 1, high) if front[middle, 0] <= scores[row, 0] else (low, middle)
        kept[row] = True
        # With two objectives, the last that is as good in the first is the best of those in the second.
        for member in range(low - 1, max(low - 2, -1) if front.shape[1] <= 2 else -1, -1):
            if _beats(front, member, scores, row):
                kept[row], rival = False, member
                break
    return kept


@inner_kernel
def _beats(front: np.ndarray, member: int, scores: np.ndarray, row: int) -> bool:
    beats = True
    for objective in range(front.shape[1]):
        beats &= front[member, objective] <= scores[row, objective]
    return beats
