"""Work lists on the floor: each worker makes their trips in order, each as soon as it can be made."""

import numpy as np

from crossdock.evaluators.simulation.floor import Floor, Process, Worker
from crossdock.evaluators.simulation.records import Rounds


class Crew:
    def __init__(self, floor: Floor, plan: Rounds) -> None:
        self.floor, self.plan, self.trailer = floor, plan, floor.night.trips.trailer
        # A trailer that is planned to wait in the yard may be that much late without harm.
        self.ready = np.maximum(plan.ready, np.minimum(floor.night.arrival, plan.ready) + floor.delay)
        self.aboard = np.bincount(self.trailer, minlength=len(plan.ready))
        self.opened: dict[int, float] = {}  # by trailer, when its set-up ends
        # These events carry the time at which the unit is out, or the door free for the next trailer.
        self.unloaded = [floor.env.event() for _ in self.trailer]
        self.gone = [floor.env.event() for _ in plan.ready]

    def start(self) -> None:
        for number, worker in enumerate(self.floor.workers):
            self.floor.env.process(self._work(worker, np.flatnonzero(self.plan.worker == number).tolist()))

    def _work(self, worker: Worker, trips: list[int]) -> Process:
        floor, now, place = self.floor, worker.joins, None
        for trip in trips:
            door, trailer = int(self.plan.from_door[trip]), self.trailer[trip]
            if place is not None:
                now = yield from floor.come_back(worker, trip, place, door, now)
            now = max(now, (yield from self._available(trip)))
            yield floor.until(now)
            if trailer not in self.opened:  # The first worker to come sets the trailer up.
                floor.started[trailer], self.opened[trailer] = now, floor.set_up(worker, trailer, now)
            if self.opened[trailer] > now:
                now = self.opened[trailer]
                yield floor.until(now)
            worker.began = min(worker.began, now)
            now = floor.handle(worker, door, now, floor.unload[trip] * worker.slowness)
            self._take_out(trip, now)
            now = worker.ended = yield from floor.deliver(worker, trip, door, now)
            place = floor.to_door[trip]

    def _available(self, trip: int) -> Process:
        """Wait until it is known when the unit can be picked up, and return that time."""
        trailer = self.trailer[trip]
        time = float(self.ready[trailer])
        if self.plan.previous[trailer] >= 0:
            time = max(time, (yield self.gone[self.plan.previous[trailer]]))
        if self.plan.ahead[trip] >= 0:
            time = max(time, (yield self.unloaded[self.plan.ahead[trip]]))
        return time

    def _take_out(self, trip: int, time: float) -> None:
        trailer, emptied = self.trailer[trip], self.floor.emptied
        self.unloaded[trip].succeed(time)
        emptied[trailer] = max(emptied[trailer], time)
        self.aboard[trailer] -= 1
        if not self.aboard[trailer]:
            self.gone[trailer].succeed(float(emptied[trailer]) + self.floor.night.changeover)
