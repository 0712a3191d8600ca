"""The non-dominated plans that a compiled search has met."""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.compiling import inner_kernel
from crossdock.evaluators.schedule.records import BREACH, SCORES

_SAME = 1e-7


class Shelf(NamedTuple):
    plans: np.ndarray
    scores: np.ndarray
    weights: np.ndarray  # per place in a score vector; above 0 for the objectives
    marks: np.ndarray  # how many rows are filled, and the row that last turned a plan away

    @property
    def kept(self) -> np.ndarray:
        return self.plans[: self.marks[0]]


def new_shelf(rows: int, plan_size: int, weights: np.ndarray) -> Shelf:
    return Shelf(
        np.empty((rows, plan_size), np.int32), np.empty((rows, SCORES)), weights, np.zeros(2, np.int64)
    )


@inner_kernel
def make_room(shelf: Shelf, scores: np.ndarray) -> int:
    """The row to write a plan with these scores to, or -1 if it is dominated.

    Plans that it equals or dominates go. From a full shelf, so does the one with the highest weighted sum.
    """
    count = shelf.marks[0]
    row = shelf.marks[1]
    for _ in range(count):
        row = row if row < count else 0
        if _no_worse(shelf.scores[row], scores, shelf.weights):
            if not _no_worse(scores, shelf.scores[row], shelf.weights):
                shelf.marks[1] = row
                return -1
            return row
        row += 1
    worst, highest = 0, -np.inf
    for row in range(count - 1, -1, -1):
        if _no_worse(scores, shelf.scores[row], shelf.weights):
            count -= 1
            copy_into(shelf.plans[row], shelf.plans[count])
            for place in range(SCORES):
                shelf.scores[row, place] = shelf.scores[count, place]
        elif weighted(shelf.scores[row], shelf.weights) > highest:
            worst, highest = row, weighted(shelf.scores[row], shelf.weights)
    row = count if count < len(shelf.plans) else worst
    shelf.marks[0] = max(count, row + 1)
    for place in range(SCORES):
        shelf.scores[row, place] = scores[place]
    return row


@inner_kernel
def _no_worse(one: np.ndarray, other: np.ndarray, weights: np.ndarray) -> bool:
    worse = False
    for place in range(BREACH):
        worse |= (weights[place] > 0) & (one[place] > other[place] + _SAME)
    return not worse


@inner_kernel
def weighted(scores: np.ndarray, weights: np.ndarray) -> float:
    total = 0.0
    for place in range(BREACH):
        total += weights[place] * scores[place]
    return total


@inner_kernel
def copy_into(plan: np.ndarray, source: np.ndarray) -> None:
    for place in range(len(plan)):
        plan[place] = source[place]
