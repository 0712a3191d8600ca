"""Balance-and-connect for several workers (Tong, 2009, section 6.2 and appendix D).

The dissertation divides the balanced network among the workers by integer programming, with no regard to
the order in a trailer. Dividing it by cutting or by walking it, and the teams, are our own.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from crossdock.evaluators.sequence.records import Jobs
from crossdock.problems.sequence.dispatching import (
    Dispatcher,
    Lists,
    along_legs,
    round_trip_minutes,
    shared_out,
)
from crossdock.problems.sequence.euler import EMPTY, euler_tour


def balance_and_connect(jobs: Jobs, sharing: int | None = None) -> Lists:
    """If a trailer would see more than `sharing` workers, teams of that size get doors of their own."""
    lists = _in_teams(jobs, jobs.workers)
    if sharing is None or most_sharing(jobs, lists) <= sharing:
        return lists
    return _in_teams(jobs, sharing)


def assign_first_route_second(jobs: Jobs) -> Lists:
    """The doors are shared out, the longest first, and each worker gets an Euler tour of their own."""
    return _in_teams(jobs, 1)


def most_sharing(jobs: Jobs, lists: Lists) -> int:
    """The most workers that any trailer sees."""
    return int(np.bincount(np.concatenate([np.unique(jobs.trailer_end[own]) for own in lists])).max())


def _in_teams(jobs: Jobs, size: int) -> Lists:
    teams = [range(first, min(first + size, jobs.workers)) for first in range(0, jobs.workers, size)]
    owner = shared_out(np.bincount(jobs.door, round_trip_minutes(jobs)), np.array(list(map(len, teams))))
    floor = Dispatcher(jobs)
    for index, team in enumerate(teams):
        if len(chosen := np.flatnonzero(owner[jobs.door] == index)):
            _divide(floor, np.array([arc.job for arc in euler_tour(jobs, chosen) if arc.job != EMPTY]), team)
    return floor.lists


def _divide(floor: Dispatcher, tour: np.ndarray, team: Sequence[int]) -> None:
    jobs = floor.jobs
    drops, onward = jobs.drop[tour], np.roll(jobs.door[tour], -1)
    minutes = jobs.minutes[tour] + jobs.pace * jobs.distance[drops, onward]
    shares = np.arange(len(team)) * minutes.sum() / len(team)
    cuts = np.searchsorted(np.cumsum(minutes) - minutes / 2, shares)
    independent = (jobs.behind[tour] == jobs.first[jobs.door[tour]]).all() and not jobs.ready[tour].any()
    if len(team) == 1 or independent:
        for worker, (begin, end) in zip(team, pairwise([*cuts, len(tour)]), strict=True):
            floor.lists[worker] = tour[begin:end].tolist()
        return
    # A later stretch of the tour would wait for the earlier ones, so all drive the same network at once.
    legs = np.zeros((len(jobs.distance),) * 2, dtype=np.int64)
    np.add.at(legs, (drops, onward), 1)
    np.add.at(legs[-1], jobs.door[tour[cuts % len(tour)]], 1)
    along_legs(floor, legs, np.unique(onward), team)
