"""Work lists as successors: each job names the door to go to next, and there one takes what comes next.

Exchanging two successors changes the travel by four distances, and can never put a trailer out of order.
"""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.compiling import lean_kernel
from crossdock.evaluators.sequence.records import Clock, Jobs
from crossdock.evaluators.sequence.timing import take

HOME = -1
PATIENCE = 3.0  # the queue, in jobs, that is worth joining at a trailer that holds up the night


class Successors(NamedTuple):
    goes: np.ndarray  # int32, per job and then per worker's outset: the next door, or HOME
    queue: np.ndarray  # int32: the jobs in the order they leave their doors, laid out like `Jobs.first`
    worker: np.ndarray  # int32, per job: who took it, or -1
    step: np.ndarray  # int32, per job: how many jobs were taken before it


@lean_kernel
def follow(jobs: Jobs, clock: Clock, successors: Successors, turn: np.ndarray, begin: int, end: int) -> float:
    """Take the steps `begin:end`, and return their empty travel. `turn` is scratch, one number a worker."""
    for worker in range(jobs.workers):
        turn[worker] = clock.free[worker]
    empty, step = 0.0, begin
    while step < end:
        worker, soonest = 0, turn[0]
        for other in range(1, jobs.workers):
            if turn[other] < soonest:
                worker, soonest = other, turn[other]
        if soonest == np.inf:
            worker = _call_back(jobs, clock, successors.goes)
        last = clock.last[worker]
        if soonest < np.inf and _wait(jobs, clock, worker, successors.goes[last]) > 0:
            _borrow(jobs, clock, successors, worker)
        door = successors.goes[last]
        if door == HOME or clock.head[door] == jobs.first[door + 1]:
            successors.goes[last], turn[worker] = HOME, np.inf
            continue
        job = np.int64(successors.queue[clock.head[door]])
        empty += jobs.distance[jobs.drop[last], door]
        take(jobs, clock, worker, job)
        successors.worker[job], successors.step[job], turn[worker] = worker, step, clock.free[worker]
        step += 1
    return empty


@lean_kernel
def _wait(jobs: Jobs, clock: Clock, worker: int, door: int) -> float:
    """The minutes of waiting at the door, beyond those that its urgency justifies."""
    if door == HOME or clock.head[door] == jobs.first[door + 1]:
        return np.inf
    front = clock.head[door]
    arrival = clock.free[worker] + jobs.pace * jobs.distance[jobs.drop[clock.last[worker]], door]
    return (
        max(clock.opens[door], jobs.ready[front]) - arrival - PATIENCE * jobs.urgency[door] * jobs.hold[front]
    )


@lean_kernel
def _borrow(jobs: Jobs, clock: Clock, successors: Successors, worker: int) -> None:
    """Wait less by trading successors with a later job to the same stack door, which costs no travel."""
    last = lender = clock.last[worker]
    least, here = _wait(jobs, clock, worker, successors.goes[last]), jobs.drop[last]
    for index in range(jobs.first_drop[here], jobs.first_drop[here + 1]):
        job = jobs.by_drop[index]
        if successors.worker[job] < 0:
            wait = _wait(jobs, clock, worker, successors.goes[job])
            if wait < least:
                lender, least = job, wait
                if wait <= 0:
                    break
    successors.goes[last], successors.goes[lender] = successors.goes[lender], successors.goes[last]


@lean_kernel
def _call_back(jobs: Jobs, clock: Clock, goes: np.ndarray) -> int:
    """Everyone has gone home with freight left: point the worker who is nearest to some of it there."""
    chosen, target, least = 0, 0, np.inf
    for door in range(len(clock.head)):
        if clock.head[door] < jobs.first[door + 1]:
            for worker in range(jobs.workers):
                length = jobs.distance[jobs.drop[clock.last[worker]], door]
                if length < least:
                    chosen, target, least = worker, door, length
    goes[clock.last[chosen]] = target
    return chosen
