"""Timing work lists: every job starts as soon as its worker, its trailer and the freight in front allow."""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.compiling import inline_kernel, kernel, lean_kernel
from crossdock.evaluators.sequence.records import Clock, Jobs, new_clock


class Timing(NamedTuple):
    genome: np.ndarray  # the lists as they were carried out, with a number beyond the jobs between two lists
    start: np.ndarray  # per job
    travel: float
    makespan: float


def timed(jobs: Jobs, genome: np.ndarray) -> Timing:
    """Any permutation gives a plan: where the lists would deadlock, jobs of one door change places."""
    genome, start = np.array(genome, dtype=np.int32), np.full(len(jobs.door), -1.0)
    clock = new_clock(jobs)
    empty = _carry_out(jobs, clock, genome, start)
    return Timing(genome, start, jobs.loaded + empty, float(clock.free.max() - start.min()))


@lean_kernel
def take(jobs: Jobs, clock: Clock, worker: int, job: int) -> float:
    """Let the worker do a job that is within reach, and return its start."""
    door = jobs.door[job]
    arrival = clock.free[worker] + jobs.pace * jobs.distance[jobs.drop[clock.last[worker]], door]
    start = max(arrival, max(jobs.ready[job], clock.opens[door]))
    if jobs.setup > 0 and clock.head[door] == jobs.trailer_begin[job]:
        start = clock.opens[door] = start + jobs.setup
    clock.free[worker], clock.last[worker] = start + jobs.minutes[job], job
    clock.cleared[door] = max(clock.cleared[door], start + jobs.hold[job])
    clock.head[door] += 1
    if clock.head[door] == jobs.trailer_end[job]:
        clock.opens[door] = clock.cleared[door] + jobs.changeover
    elif not jobs.any_order:
        clock.opens[door] = clock.cleared[door]
    return start


@kernel
def _carry_out(jobs: Jobs, clock: Clock, genome: np.ndarray, start: np.ndarray) -> float:
    count = len(jobs.door)
    place, cursor = np.zeros(count, np.int64), np.zeros(jobs.workers, np.int64)
    worker = 0
    for index in range(len(genome)):
        if genome[index] < count:
            place[genome[index]] = index
        else:
            genome[index] = count + worker
            worker += 1
            cursor[worker] = index + 1
    empty = 0.0
    for _ in range(count):
        worker = _next_to_act(jobs, clock, genome, cursor)
        job = wanted = genome[cursor[worker]]
        door = jobs.door[job]
        if jobs.behind[job] > clock.head[door]:
            job = jobs.behind[clock.head[door]]
            while start[job] >= 0:
                job += 1
            genome[cursor[worker]], genome[place[job]], place[wanted] = job, wanted, place[job]
        empty += jobs.distance[jobs.drop[clock.last[worker]], door]
        start[job] = take(jobs, clock, worker, np.int64(job))
        cursor[worker] += 1
    return empty


@inline_kernel
def _next_to_act(jobs: Jobs, clock: Clock, genome: np.ndarray, cursor: np.ndarray) -> int:
    """A worker whose next job is within reach; in a deadlock, the one who has waited longest."""
    stuck = -1
    for worker in range(jobs.workers):
        if cursor[worker] < len(genome) and genome[cursor[worker]] < len(jobs.door):
            job = genome[cursor[worker]]
            if jobs.behind[job] <= clock.head[jobs.door[job]]:
                return worker
            if stuck < 0 or clock.free[worker] < clock.free[stuck]:
                stuck = worker
    return stuck
