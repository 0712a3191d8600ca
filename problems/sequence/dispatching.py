"""Work lists from rules that a supervisor could apply on the floor (Tong, 2009, chapter 6)."""

from collections.abc import Callable, Sequence

import numpy as np

from crossdock.evaluators.sequence.records import Jobs, new_clock
from crossdock.evaluators.sequence.timing import take

Lists = list[list[int]]  # each worker's jobs, in order


class Dispatcher:
    """Hands out the job at the head of a door's queue, so its lists keep every order and cannot deadlock."""

    def __init__(self, jobs: Jobs) -> None:
        self.jobs, self.clock = jobs, new_clock(jobs)
        self.lists: Lists = [[] for _ in range(jobs.workers)]

    def send(self, worker: int, door: int) -> None:
        job = int(self.clock.head[door])
        take(self.jobs, self.clock, worker, job)
        self.lists[worker].append(job)

    def work_off(self, count: int, choose: Callable[[int], int], team: Sequence[int] | None = None) -> Lists:
        """`count` times, send the team's first free worker to the door that `choose` names for them."""
        members = np.arange(self.jobs.workers) if team is None else np.array(team)
        for _ in range(count):
            worker = int(members[self.clock.free[members].argmin()])
            self.send(worker, choose(worker))
        return self.lists

    def place(self, worker: int) -> int:
        return int(self.jobs.drop[self.clock.last[worker]])

    def left(self) -> np.ndarray:
        """Per door, the jobs still there."""
        return self.jobs.first[1:] - self.clock.head

    def prospects(self, worker: int, doors: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The minutes the worker would drive to each of these doors, and then wait there."""
        jobs, clock = self.jobs, self.clock
        drive = jobs.pace * jobs.distance[self.place(worker)][doors]
        opens = np.maximum(clock.opens[doors], jobs.ready[clock.head[doors]])
        return drive, np.maximum(opens - clock.free[worker] - drive, 0.0)


def trailers_of(jobs: Jobs) -> list[range]:
    """Each trailer's jobs, the trailer that is ready first coming first."""
    ends = np.unique(jobs.trailer_end).tolist()
    return sorted(map(range, [0, *ends[:-1]], ends), key=lambda trailer: jobs.ready[trailer.start])


def round_trip_minutes(jobs: Jobs) -> np.ndarray:
    """Per job, with the drive back to its door."""
    return jobs.minutes + jobs.pace * jobs.distance[jobs.drop[: len(jobs.door)], jobs.door]


def shared_out(work: np.ndarray, team_sizes: np.ndarray) -> np.ndarray:
    """Per piece of work, its team: the largest piece goes to the team with the least work a head."""
    owner, load = np.zeros(len(work), dtype=np.int64), np.zeros(len(team_sizes))
    for piece in np.argsort(-work, kind="stable"):
        owner[piece] = np.argmin((load + work[piece]) / team_sizes)
        load[owner[piece]] += work[piece]
    return owner


def trailer_at_a_time(jobs: Jobs) -> Lists:
    """The first free worker takes the next trailer and empties it."""
    floor = Dispatcher(jobs)
    for trailer in trailers_of(jobs):
        worker = int(floor.clock.free.argmin())
        for job in trailer:
            floor.send(worker, jobs.door[job])
    return floor.lists


def balanced(jobs: Jobs) -> Lists:
    """Trailer-at-a-time with the trailers shared out beforehand, the longest first."""
    trailers, minutes = trailers_of(jobs), round_trip_minutes(jobs)
    owner = shared_out(np.array([minutes[trailer].sum() for trailer in trailers]), np.ones(jobs.workers))
    lists: Lists = [[] for _ in range(jobs.workers)]
    for trailer, worker in zip(trailers, owner, strict=True):
        lists[worker] += trailer
    return lists


def offloading(jobs: Jobs) -> Lists:
    """Balanced, and a worker whose own trailers are empty joins the trailer with the most work left."""
    floor, before = Dispatcher(jobs), np.append(0.0, np.cumsum(round_trip_minutes(jobs)))
    head, to_do = floor.clock.head, [own[::-1] for own in balanced(jobs)]

    def choose(worker: int) -> int:
        own = to_do[worker]
        while own and own[-1] < head[jobs.door[own[-1]]]:
            own.pop()
        if not own:
            fronts = head[floor.left() > 0]
            front = fronts[np.argmax(before[jobs.trailer_end[fronts]] - before[fronts])]
            own.append(int(jobs.trailer_end[front]) - 1)
        return int(jobs.door[own[-1]])

    return floor.work_off(len(jobs.door), choose)


def nearest_neighbour(jobs: Jobs) -> Lists:
    """After each drop, on to the trailer where the next pick-up can begin soonest."""
    floor = Dispatcher(jobs)

    def choose(worker: int) -> int:
        doors = np.flatnonzero(floor.left())
        drive, wait = floor.prospects(worker, doors)
        return int(doors[np.argmin(drive + wait)])

    return floor.work_off(len(jobs.door), choose)


def along_legs(floor: Dispatcher, legs: np.ndarray, doors: np.ndarray, team: Sequence[int]) -> Lists:
    """The team empties `doors` together, driving the planned empty `legs` wherever those are still of use."""
    jobs, legs, stock = floor.jobs, legs.copy(), floor.left()
    total, pull = int(stock[doors].sum()), 0.05 + jobs.urgency * np.bincount(jobs.door, jobs.hold, len(stock))

    def choose(worker: int) -> int:
        left, planned = floor.left(), legs[floor.place(worker)]
        stocked = doors[left[doors] > 0]
        drive, wait = floor.prospects(worker, stocked)
        detour = np.where(planned[stocked] > 0, 0.0, drive + 0.5)
        # Emptying the doors evenly keeps the network connected, and leaves no big trailer for last.
        lag = left[stocked] / stock[stocked] - left[doors].sum() / total
        door = stocked[np.argmin(wait + detour - lag * pull[stocked])]
        planned[door] -= 1
        return int(door)

    return floor.work_off(total, choose, team)
