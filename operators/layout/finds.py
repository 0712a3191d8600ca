"""The non-dominated layouts that one local search has met."""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.compiling import inner_kernel
from crossdock.evaluators.layout.records import SCORES, VIOLATION


class Finds(NamedTuple):
    """Row 0 is the best under the search's weights; the others are a front, while there is room."""

    rows: np.ndarray  # one number: how many are in use
    columns: np.ndarray  # of the objectives
    roles: np.ndarray
    scores: np.ndarray


def new_finds(columns: np.ndarray, doors: int, room: int = 256) -> Finds:
    return Finds(np.zeros(1, np.int64), columns, np.empty((room, doors), np.int32), np.empty((room, SCORES)))


@inner_kernel
def offer(finds: Finds, roles: np.ndarray, scores: np.ndarray, weights: np.ndarray) -> None:
    count = finds.rows[0]
    if count == 0 or rise_between(finds.scores[0], scores, weights) < 0:
        _put(finds, 0, roles, scores)
        count = finds.rows[0] = max(count, 1)
    if scores[VIOLATION] > 0:
        return
    row = 1
    while row < count:
        better = worse = False
        for column in finds.columns:
            better |= scores[column] < finds.scores[row, column]
            worse |= scores[column] > finds.scores[row, column]
        if not better:
            return
        if worse:
            row += 1
        else:
            count = finds.rows[0] = count - 1
            _put(finds, row, finds.roles[count], finds.scores[count])
    if count < len(finds.roles):
        _put(finds, count, roles, scores)
        finds.rows[0] = count + 1


@inner_kernel
def rise_between(before: np.ndarray, after: np.ndarray, weights: np.ndarray) -> float:
    """The weighted change; infinite, up or down, if it changes how far the rules are broken."""
    if after[VIOLATION] != before[VIOLATION]:
        return np.inf if after[VIOLATION] > before[VIOLATION] else -np.inf
    rise = 0.0
    for column in range(len(after)):
        rise += weights[column] * (after[column] - before[column])
    return rise


@inner_kernel
def _put(finds: Finds, row: int, roles: np.ndarray, scores: np.ndarray) -> None:
    for door in range(len(roles)):
        finds.roles[row, door] = roles[door]
    for column in range(len(scores)):
        finds.scores[row, column] = scores[column]
