"""Annealing the successors of the part of the night that is still open.

A node is what has a successor: a job, or a worker's outset.
"""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.compiling import lean_kernel
from crossdock.evaluators.draws import draw_below, draw_fraction
from crossdock.evaluators.sequence.records import Clock, Jobs
from crossdock.evaluators.sequence.successors import HOME, Successors, follow

_HOPE = 2.0  # the most minutes that one change is expected to save


class Stage(NamedTuple):
    """Trials take the steps `begin:end`. Short of the night's end, waiting stands in for makespan."""

    begin: int
    end: int
    successors: np.ndarray  # int32: the successors that can still change, the soonest first
    price: float  # of a minute of makespan, in travel
    temperature: float  # in travel
    work: int  # how many jobs may be timed


class Scratch(NamedTuple):
    """Working arrays for trying a change."""

    clock: Clock
    now: Successors
    trial: Successors
    turn: np.ndarray
    stream: np.ndarray


@lean_kernel
def anneal(jobs: Jobs, clock: Clock, best: Successors, stage: Stage, scratch: Scratch) -> None:
    """Leave the cheapest successors that are met in `best`."""
    now, trial, stream = scratch.now, scratch.trial, scratch.stream
    _copy(best, trial)
    cost = least = _cost(jobs, clock, stage, scratch, 0.0)
    _copy(trial, now)
    spent, added = 0, 0.0
    while spent < stage.work:
        _copy(now, trial)
        spent += 8 + (stage.end - stage.begin) // 8 + len(now.goes) // 200
        leeway = -stage.temperature * np.log(draw_fraction(stream))
        rise = _change(jobs, clock, trial, stage, stream)
        if rise > leeway + stage.price * _HOPE * draw_fraction(stream) ** 3:
            continue
        spent += stage.end - stage.begin
        tried = _cost(jobs, clock, stage, scratch, added + rise)
        if tried <= cost + leeway:
            cost, added = tried, added + rise
            _copy(trial, now)
            if cost < least:
                least = cost
                _copy(trial, best)


@lean_kernel
def _cost(jobs: Jobs, clock: Clock, stage: Stage, scratch: Scratch, added: float) -> float:
    """`added` is the travel that the successors have gained in this stage, in its steps or beyond."""
    after, trial = scratch.clock, scratch.trial
    for door in range(len(clock.head)):
        after.head[door], after.opens[door] = clock.head[door], clock.opens[door]
        after.cleared[door] = clock.cleared[door]
    for worker in range(jobs.workers):
        after.free[worker], after.last[worker] = clock.free[worker], clock.last[worker]
    empty = follow(jobs, after, trial, scratch.turn, stage.begin, stage.end)
    idle = -jobs.pace * empty
    for door in range(len(clock.head)):
        for job in trial.queue[clock.head[door] : after.head[door]]:
            trial.worker[job] = -1
            # Progress on a trailer that holds up the night makes up for some of the crew's waiting.
            idle -= jobs.minutes[job] + 0.5 * jobs.workers * jobs.urgency[door] * jobs.hold[job]
    latest = mean = above = 0.0
    for free in after.free:
        latest, mean = max(latest, free), mean + free / jobs.workers
    for worker in range(jobs.workers):
        above += max(after.free[worker] - mean, 0.0) ** 2
        idle += latest if scratch.turn[worker] == np.inf else after.free[worker]
    if stage.end < len(jobs.door):
        return added + stage.price * idle / jobs.workers
    # The makespan alone would not reward relieving one of several workers who finish late.
    return empty + stage.price * 0.5 * (latest + mean + np.sqrt(above))


@lean_kernel
def _change(jobs: Jobs, clock: Clock, trial: Successors, stage: Stage, stream: np.ndarray) -> float:
    """Exchange two units of a trailer, or two or three successors. Return the rise in travel."""
    soon = min(stage.end - stage.begin + jobs.workers, len(stage.successors))
    node, change = stage.successors[draw_below(stream, soon)], 0.0
    if jobs.any_order and node < len(jobs.door) and draw_fraction(stream) < 0.3:
        front = max(jobs.behind[jobs.trailer_end[node] - 1], clock.head[jobs.door[node]])
        left = jobs.trailer_end[node] - front
        if left > 1:
            here, there = front + draw_below(stream, left), front + draw_below(stream, left)
            trial.queue[here], trial.queue[there] = trial.queue[there], trial.queue[here]
            return 0.0
    reach = min(4 * soon, len(stage.successors))
    for _ in range(1 + (draw_fraction(stream) < 0.4)):
        partner, least = node, np.inf
        for _ in range(int(soon ** draw_fraction(stream))):
            other = stage.successors[draw_below(stream, reach)]
            ours, theirs = trial.goes[node], trial.goes[other]
            rise = _leg(jobs, node, theirs) + _leg(jobs, other, ours)
            rise -= _leg(jobs, node, ours) + _leg(jobs, other, theirs)
            if ours != theirs and rise < least:
                partner, least = other, rise
        if partner != node:
            trial.goes[node], trial.goes[partner] = trial.goes[partner], trial.goes[node]
            node, change = partner, change + least
    return change


@lean_kernel
def _leg(jobs: Jobs, node: int, door: int) -> float:
    return 0.0 if door == HOME else jobs.distance[jobs.drop[node], door]


@lean_kernel
def _copy(source: Successors, target: Successors) -> None:
    for node in range(len(source.goes)):
        target.goes[node] = source.goes[node]
    for place in range(len(source.queue)):
        target.queue[place] = source.queue[place]
