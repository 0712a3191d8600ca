"""The arrays that the work-list kernels share."""

from typing import NamedTuple

import numpy as np


class Jobs(NamedTuple):
    """A job is what a worker does without a break: one trip, or all the trips of a shipment.

    Jobs are numbered door by door, in the order they stand there: by trailer, then from its tail to its nose.
    Times are minutes from the moment the first trailer is ready.
    """

    door: np.ndarray  # int32: where it is picked up
    drop: np.ndarray  # int32: where it ends; then, for each worker, the last row of `distance`
    ready: np.ndarray  # when its trailer can be at the door
    hold: np.ndarray  # minutes from its start until its last unit is out of the trailer
    minutes: np.ndarray  # from its start to its last drop
    behind: np.ndarray  # int32: it is within reach once its door's `head` has come this far
    trailer_begin: np.ndarray  # int32: its trailer's first job
    trailer_end: np.ndarray  # int32: one past its trailer's last job
    first: np.ndarray  # int32: door `d` has the jobs `first[d]:first[d + 1]`
    by_drop: np.ndarray  # int32: the jobs, sorted by `drop`
    first_drop: np.ndarray  # int32: the bounds of each door's stretch of `by_drop`
    urgency: np.ndarray  # per door, 0 to 1: how near its unloading alone comes to filling the night
    distance: np.ndarray  # (doors + 1, doors); the last row is zero, for a worker who has not begun
    pace: float  # minutes per unit of length
    changeover: float
    setup: float  # minutes before a trailer's first pick-up, spent by the worker of its first job
    loaded: float  # the travel within jobs, which no plan changes
    workers: int
    any_order: bool


class Clock(NamedTuple):
    """The floor part-way through the night."""

    head: np.ndarray  # per door, int32: `first[door]` plus the jobs taken there
    opens: np.ndarray  # per door: the earliest start of its next job
    cleared: np.ndarray  # per door: when the latest unloading there ends
    free: np.ndarray  # per worker: the end of their latest job
    last: np.ndarray  # per worker, int32: that job, or `len(door) + worker` before the first


def new_clock(jobs: Jobs) -> Clock:
    doors, count = len(jobs.first) - 1, len(jobs.door)
    last = np.arange(count, count + jobs.workers, dtype=np.int32)
    return Clock(jobs.first[:-1].copy(), np.zeros(doors), np.zeros(doors), np.zeros(jobs.workers), last)
