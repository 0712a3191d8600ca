"""The non-dominated plans that a compiled local search has met, for every decision."""

from typing import Any, NamedTuple

import numpy as np

from crossdock.evaluators.compiling import inner_kernel
from crossdock.evaluators.records import new_record, record

_SAME = 1e-7  # scores this close count as equal
# `last_blocker` is the row that last turned a plan away. It is likely to turn away the next one too.
_STATE = record("filled last_blocker", "")


class KernelArchive(NamedTuple):
    plans: np.ndarray
    scores: np.ndarray
    objectives: np.ndarray  # the columns of `scores` on which plans are compared
    weights: np.ndarray  # per column of `scores`; they decide which plan leaves a full archive
    state: Any  # a record of _STATE

    @property
    def kept(self) -> np.ndarray:
        return self.plans[: self.state.filled]

    @property
    def kept_scores(self) -> np.ndarray:
        return self.scores[: self.state.filled]


def new_archive(
    rows: int, plan_size: int, weights: np.ndarray, objectives: np.ndarray | None = None
) -> KernelArchive:
    """By default the objectives are the columns that have a weight."""
    columns = np.flatnonzero(weights > 0) if objectives is None else objectives
    plans, scores = np.empty((rows, plan_size), np.int32), np.empty((rows, len(weights)))
    return KernelArchive(plans, scores, columns.astype(np.uint32), weights, new_record(_STATE))


@inner_kernel
def make_room(archive: KernelArchive, scores: np.ndarray) -> int:
    """The row to write a plan with these scores to, or -1 if it is dominated.

    Plans that it equals or dominates leave. So does the one with the highest weighted sum, if all rows are
    full. The caller writes the plan, since building one may be costly and most are turned away.
    """
    count, row = archive.state.filled, archive.state.last_blocker
    for _ in range(count):
        row = row if row < count else 0
        if _no_worse(archive.scores[row], scores, archive.objectives):
            if not _no_worse(scores, archive.scores[row], archive.objectives):
                archive.state.last_blocker = row
                return -1
            copy_into(archive.scores[row], scores)
            return row
        row += 1
    worst, highest = 0, -np.inf
    for row in range(count - 1, -1, -1):
        if _no_worse(scores, archive.scores[row], archive.objectives):
            count -= 1
            copy_into(archive.plans[row], archive.plans[count])
            copy_into(archive.scores[row], archive.scores[count])
        elif weighted(archive.scores[row], archive.weights) > highest:
            worst, highest = row, weighted(archive.scores[row], archive.weights)
    row = count if count < len(archive.plans) else worst
    archive.state.filled = max(count, row + 1)
    copy_into(archive.scores[row], scores)
    return row


@inner_kernel
def _no_worse(one: np.ndarray, other: np.ndarray, objectives: np.ndarray) -> bool:
    worse = False
    for column in objectives:
        worse |= one[column] > other[column] + _SAME
    return not worse


@inner_kernel
def weighted(scores: np.ndarray, weights: np.ndarray) -> float:
    total = 0.0
    for column in range(len(weights)):
        total += weights[column] * scores[column]
    return total


@inner_kernel
def copy_into(target: np.ndarray, source: np.ndarray) -> None:
    """A loop, because assigning a slice may allocate, which lean kernels cannot do."""
    for place in range(len(target)):
        target[place] = source[place]
