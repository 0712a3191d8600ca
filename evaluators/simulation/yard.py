"""A layout on the floor: the dock office gives trailers their doors as they come."""

from collections import deque

import numpy as np

from crossdock.evaluators.simulation.floor import Floor, Process, Worker
from crossdock.evaluators.simulation.records import Policy

# Events this close are simultaneous: doors come before arrivals then, and the lower door first.
_MOMENT = 1e-9
_RATIO = 1e-12


class Office:
    """A worker stays with a door until it is free again. Of idle workers, the longest idle goes first."""

    def __init__(self, floor: Floor, policy: Policy) -> None:
        self.floor, self.policy = floor, policy
        self.free = np.ones(policy.service.shape[1], dtype=bool)
        self.yard: list[int] = []
        self.idle: deque[Worker] = deque()
        self.freeing: list[tuple[int, float, Worker]] = []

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
            yield self.floor.until(arrival + 3 * _MOMENT)
            if self.idle and (door := self._free_door(trailer)) is not None:
                self._send(self.idle.popleft(), trailer, door, arrival)
            else:
                self.yard.append(trailer)

    def _free_door(self, trailer: int) -> int | None:
        service = np.where(self.free, self.policy.service[trailer], np.inf)
        if service.min() == np.inf:
            return None
        return int(
            np.argmax(service < np.inf if self.policy.first_come else service <= service.min() + _MOMENT)
        )

    def _send(self, worker: Worker, trailer: int, door: int, start: float) -> None:
        self.free[door] = False
        self.floor.env.process(self._work(worker, trailer, door, start))

    def _work(self, worker: Worker, trailer: int, door: int, start: float) -> Process:
        free_at = (yield from self.floor.strip(worker, trailer, door, start)) + self.floor.night.changeover
        yield self.floor.until(free_at)
        self.freeing.append((door, free_at, worker))
        yield self.floor.until(free_at + _MOMENT)
        freed, self.freeing = sorted(self.freeing, key=lambda event: event[0]), []
        for event in freed:
            self._door_freed(*event)

    def _door_freed(self, door: int, now: float, worker: Worker) -> None:
        self.free[door] = True
        service = self.policy.service[self.yard]
        fits = service[:, door] < np.inf
        if not fits.any():
            self._find_work(worker, now)
            return
        if not self.policy.first_come:
            ratio = service[:, door] / service.min(axis=1).clip(min=_RATIO)
            fits = ratio <= ratio.min() + _RATIO
        self._send(worker, self.yard.pop(int(fits.argmax())), door, now + self.policy.fetch)

    def _find_work(self, worker: Worker, now: float) -> None:
        """Take the earliest trailer that lacks only a worker, or else stand by."""
        for trailer in self.yard:
            if (door := self._free_door(trailer)) is not None:
                self.yard.remove(trailer)
                self._send(worker, trailer, door, now + self.policy.fetch)
                return
        self.idle.append(worker)
