"""One replication of one night: its random numbers, its doors, and the tally of its workers."""

from collections.abc import Generator
from dataclasses import dataclass
from typing import Any

import numpy as np
import simpy

from crossdock.evaluators.simulation.records import Conditions, PlannedNight

Process = Generator[simpy.Event, Any, Any]

# Tong's six come first.
MEASURES = (
    *("worker_time", "travel", "makespan", "driving_time", "bottleneck_driving_time", "balance"),
    *("blocked_time", "labour", "waiting", "lateness"),
)


@dataclass(eq=False)
class Worker:
    joins: float
    began: float = np.inf
    ended: float = -np.inf
    travel: float = 0.0
    driving: float = 0.0
    handling: float = 0.0
    blocked: float = 0.0


class Floor:
    """Processes keep their own exact times, and use the environment to act in the right order."""

    def __init__(self, night: PlannedNight, conditions: Conditions, rng: np.random.Generator) -> None:
        self.night, self.conditions, trips = night, conditions, night.trips
        draw = rng.uniform(-1, 1, (night.draws, 4))[trips.draw].T
        late, how_late = rng.random((2, len(night.arrival)))
        self.delay = (late < conditions.late_share) * how_late * conditions.late_minutes
        self.arrival = night.arrival + self.delay
        # Lists, because single values are read much faster from them.
        self.unload = (trips.unload * (1 + conditions.handling_spread * draw[0])).tolist()
        self.load = (trips.load * (1 + conditions.handling_spread * draw[1])).tolist()
        self.loaded_pace = (trips.pace / (1 + conditions.speed_spread * draw[2])).tolist()
        self.empty_pace = (trips.pace / (1 + conditions.speed_spread * draw[3])).tolist()
        self.to_door, self.part, self.units = (
            trips.to_door.tolist(),
            trips.part.tolist(),
            trips.units.tolist(),
        )

        dawn = float(getattr(night.plan, "ready", night.arrival).min())
        self.env = simpy.Environment(dawn)
        offsets = [*conditions.worker_starts, *[0.0] * night.workers][: night.workers]
        self.workers = [Worker(dawn + offset) for offset in offsets]
        self.started, self.emptied = np.full(len(late), np.inf), np.full(len(late), -np.inf)  # per trailer
        self._clear_at, self._filled = [-np.inf] * len(night.distance), [0.0] * len(night.distance)

    def until(self, time: float) -> simpy.Timeout:
        return self.env.timeout(max(time - self.env.now, 0.0))

    def handle(self, worker: Worker, door: int, now: float, minutes: float) -> float:
        """Enter the trailer at a door, behind those who came earlier. Returns when the worker is out."""
        worker.handling += minutes
        if self.conditions.blocking and self._clear_at[door] > now:
            worker.blocked += self._clear_at[door] - now
            now = self._clear_at[door]
        self._clear_at[door] = now + minutes
        return now + minutes

    def drive(self, worker: Worker, trip: int, from_door: int, to_door: int, pace: float) -> float:
        length = self.night.distance.item(from_door, to_door)
        worker.travel += length * self.part[trip]
        worker.driving += length * pace
        return length * pace

    def deliver(self, worker: Worker, trip: int, from_door: int, now: float) -> Process:
        """Drive a picked-up unit to its stack door and load it. Returns when that is done."""
        door = self.to_door[trip]
        now += self.drive(worker, trip, from_door, door, self.loaded_pace[trip])
        yield self.until(now)
        now = self.handle(worker, door, now, self.load[trip])
        self._filled[door] += self.units[trip]
        if self._filled[door] >= self.conditions.outbound_capacity - 1e-9:
            self._filled[door] = 0.0
            self._clear_at[door] += self.night.changeover
        return now

    def strip(self, worker: Worker, trailer: int, door: int, now: float) -> Process:
        """Empty a trailer alone, coming back after every trip. Returns when that is done."""
        self.started[trailer], worker.began = now, min(worker.began, now)
        for trip in range(*np.searchsorted(self.night.trips.trailer, [trailer, trailer + 1])):
            worker.handling += self.unload[trip]
            now = yield from self.deliver(worker, trip, door, now + self.unload[trip])
            now += self.drive(worker, trip, self.to_door[trip], door, self.empty_pace[trip])
        self.emptied[trailer] = worker.ended = now
        return now

    def measures(self) -> list[float]:
        """In the order of MEASURES. A worker who never got a trip takes no part."""
        crew = [worker for worker in self.workers if worker.began < np.inf]
        spans, driving = [worker.ended - worker.began for worker in crew], [worker.driving for worker in crew]
        blocked = sum(worker.blocked for worker in crew)
        late = [self.emptied[feeders].max() - cutoff for cutoff, feeders in self.night.cutoffs]
        return [
            sum(spans),
            sum(worker.travel for worker in crew),
            max(worker.ended for worker in crew) - min(worker.began for worker in crew),
            sum(driving),
            max(driving),
            sum(spans) / (len(spans) * max(spans)) if max(spans) > 0 else 1.0,
            blocked,
            (sum(worker.handling for worker in crew) + sum(driving) + blocked) / 60,
            (self.started - self.arrival)[self.started < np.inf].clip(min=0).sum(),
            np.append(self.emptied - self.night.due, late).clip(min=0).sum(),
        ]
