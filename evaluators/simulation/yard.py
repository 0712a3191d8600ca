"""A layout on the floor: the dock office gives trailers their doors as they come."""

from collections import deque

import numpy as np

from crossdock.evaluators.door_choice import TIME_TIE, door_for, most_urgent, trailer_for
from crossdock.evaluators.simulation.floor import Floor, Process, Worker
from crossdock.evaluators.simulation.records import CUTOFF_FIRST, LOWEST_DOOR, RANDOM_DOOR, Policy


class Office:
    """A worker stays with a door until it is free again. Of idle workers, the longest idle goes first.

    Of events at the same moment, freed doors come before arrivals, and the lower door first.
    """

    def __init__(self, floor: Floor, policy: Policy) -> None:
        self.floor, self.policy = floor, policy
        self.free = np.ones(policy.service.shape[1], dtype=bool)
        self.least_service = policy.service.min(axis=1)
        self.yard: list[int] = []
        self.idle: deque[Worker] = deque()
        self.freeing: list[tuple[int, float, Worker]] = []
        self.called: list[int] = []

    def open(self) -> None:
        for worker in self.floor.workers:
            self.floor.env.process(self._join(worker))
        self.floor.env.process(self._gate())

    def _join(self, worker: Worker) -> Process:
        yield self.floor.until(worker.joins)
        self._find_work(worker, worker.joins)

    def _gate(self) -> Process:
        for trailer in np.argsort(self.floor.arrival, kind="stable"):
            arrival = float(self.floor.arrival[trailer])
            yield self.floor.until(arrival + 3 * TIME_TIE)
            if self.idle and (door := self._free_door(trailer)) is not None:
                self._send(self.idle.popleft(), trailer, door, arrival + self.policy.spot)
            else:
                self.yard.append(trailer)

    def _free_door(self, trailer: int) -> int | None:
        service = np.where(self.free, self.policy.service[trailer], np.inf)
        if self.policy.choice != RANDOM_DOOR:
            return door_for(service.tolist(), self.policy.choice == LOWEST_DOOR)
        usable = np.flatnonzero(service < np.inf)
        return int(usable[int(self.floor.door_draw[trailer] * len(usable))]) if len(usable) else None

    def _send(self, worker: Worker, trailer: int, door: int, start: float) -> None:
        self.free[door] = False
        self.called.append(trailer)
        self.floor.env.process(self._work(worker, trailer, door, start))

    def _work(self, worker: Worker, trailer: int, door: int, start: float) -> Process:
        end = yield from self.floor.strip(worker, trailer, door, start)
        free_at = end + self.floor.night.changeover
        if end >= self.policy.break_at - TIME_TIE:
            yield self.floor.until(end)
            free_at += self.policy.break_minutes if self._break_follows(trailer) else 0.0
        yield self.floor.until(free_at)
        self.freeing.append((door, free_at, worker))
        yield self.floor.until(free_at + TIME_TIE)
        freed, self.freeing = sorted(self.freeing, key=lambda event: event[0]), []
        for event in freed:
            self._door_freed(*event)

    def _break_follows(self, trailer: int) -> bool:
        """Whether a trailer that has just ended is among the first, one for each worker, to end in the break.

        They are counted in the order in which they got their doors. One that is still being worked will end
        after this one, and so it counts too.
        """
        ends = self.floor.emptied[self.called[: self.called.index(trailer)]]
        earlier = (ends >= self.policy.break_at - TIME_TIE) | (ends == -np.inf)
        strip_doors = (self.policy.service < np.inf).any(axis=0).sum()
        return bool(earlier.sum() < min(len(self.floor.workers), strip_doors))

    def _door_freed(self, door: int, now: float, worker: Worker) -> None:
        self.free[door] = True
        place = None
        here, fetch = self.policy.service[self.yard, door].tolist(), self.policy.fetch
        if self.policy.choice == CUTOFF_FIRST:
            shipments = [self._cutoffs_of(trailer) for trailer in self.yard]
            place = most_urgent(here, shipments, now + fetch, fetch + self.floor.night.changeover)
        # A door at random is drawn among all that are free, so this one has no claim on the next trailer.
        if place is None and self.policy.choice != RANDOM_DOOR:
            place = trailer_for(
                here, self.least_service[self.yard].tolist(), self.policy.choice == LOWEST_DOOR
            )
        if place is None:
            self._find_work(worker, now)
        else:
            self._send(worker, self.yard.pop(place), door, now + fetch)

    def _cutoffs_of(self, trailer: int) -> list[tuple[float, float]]:
        cutoffs = self.floor.night.cutoffs
        own = cutoffs.trailer == trailer
        return list(zip(cutoffs.time[own].tolist(), cutoffs.units[own].tolist(), strict=True))

    def _find_work(self, worker: Worker, now: float) -> None:
        """Take the earliest trailer that lacks only a worker, or else stand by."""
        for trailer in self.yard:
            if (door := self._free_door(trailer)) is not None:
                self.yard.remove(trailer)
                self._send(worker, trailer, door, now + self.policy.fetch)
                return
        self.idle.append(worker)
