"""From a genome to successors and back."""

import numpy as np

from crossdock.evaluators.sequence.records import Clock, Jobs
from crossdock.evaluators.sequence.successors import HOME, Successors, follow
from crossdock.evaluators.sequence.timing import Timing


def successors_of(jobs: Jobs, timing: Timing) -> Successors:
    """Successors that nobody has followed yet."""
    count = len(jobs.door)
    # With a mark before the first list too, mark `count + w` is the outset of worker `w`.
    genes = np.append(count, timing.genome + (timing.genome >= count))
    goes = np.empty(len(genes), dtype=np.int32)
    goes[genes] = np.append(jobs.door, np.full(jobs.workers, HOME))[np.roll(genes, -1)]
    queue = np.arange(count)
    if jobs.any_order:
        # A job is claimed when its worker sets out for it, which is when `follow` hands it out.
        claimed = np.empty(len(genes))
        claimed[np.roll(genes, -1)] = np.append(timing.start + jobs.minutes, np.zeros(jobs.workers))[genes]
        queue = np.lexsort((np.argsort(genes)[:count], claimed[:count], jobs.behind))
    return Successors(goes, queue.astype(np.int32), np.full(count, -1, np.int32), np.zeros(count, np.int32))


def followed(jobs: Jobs, clock: Clock, successors: Successors, step: int) -> np.ndarray:
    """The genome that results from following the successors from `step` to the end. They stay as they are."""
    count, marks, successors = len(jobs.door), np.arange(jobs.workers - 1), copied(successors)
    follow(jobs, Clock(*map(np.copy, clock)), successors, np.empty(jobs.workers), step, count)
    worker, steps = (
        np.append(successors.worker, marks),
        np.append(successors.step, np.full(len(marks), count)),
    )
    return np.argsort(worker * (count + 1) + steps).astype(np.int32)


def copied(successors: Successors) -> Successors:
    return Successors(*map(np.copy, successors))
