"""One replication of one night: its random numbers, its doors, and the trips that its workers make."""

from collections.abc import Generator
from dataclasses import dataclass
from typing import Any

import numpy as np
import simpy

from crossdock.evaluators.door_choice import TIME_TIE
from crossdock.evaluators.simulation.passing import LoadingLog
from crossdock.evaluators.simulation.records import Conditions, PlannedNight
from crossdock.evaluators.simulation.routes import Route

Process = Generator[simpy.Event, Any, Any]


@dataclass(eq=False)
class Worker:
    number: int
    joins: float
    slowness: float  # multiplies the time of all that they do
    began: float = np.inf
    ended: float = -np.inf
    travel: float = 0.0
    driving: float = 0.0
    handling: float = 0.0
    queueing: float = 0.0  # to enter a trailer
    passing: float = 0.0  # held up at other stack doors on the way


class Floor:
    """Processes keep their own exact times, and use the environment to act in the right order."""

    def __init__(self, night: PlannedNight, conditions: Conditions, rng: np.random.Generator) -> None:
        self.night, self.conditions = night, conditions
        self._draw_times(rng)
        trips, trailers, doors = night.trips, len(night.arrival), len(night.distance)
        self.to_door, self._part = trips.to_door.tolist(), trips.part.tolist()
        self._units = trips.units.tolist()
        # Only forklifts are held up in passing. Without hold-ups, no trip needs to count as theirs.
        self._forklift = (trips.forklift * (conditions.blocking and conditions.hold_ups > 0)).tolist()

        dawn = float(getattr(night.plan, "ready", night.arrival).min())
        self.env = simpy.Environment(dawn)
        offsets = [*conditions.worker_starts, *[0.0] * night.workers]
        slowness = [*conditions.worker_slowness, *[1.0] * night.workers]
        self.workers = [Worker(each, dawn + offsets[each], slowness[each]) for each in range(night.workers)]
        # What happened to each trailer. Work lists leave `door` and `worked_by` unset.
        self.started, self.emptied = np.full(trailers, np.inf), np.full(trailers, -np.inf)
        self.door, self.worked_by = np.full(trailers, -1), np.full(trailers, -1)
        self._clear_at, self._filled = [-np.inf] * doors, [0.0] * doors
        self._loadings = LoadingLog(doors)

    def _draw_times(self, rng: np.random.Generator) -> None:
        """Numbers are drawn by unit of freight and by trailer, so every plan of the night gets the same."""
        night, conditions, trips = self.night, self.conditions, self.night.trips
        trailers = len(night.arrival)
        draw = rng.uniform(-1, 1, (night.draws, 4))[trips.draw].T
        late, how_late = rng.random((2, trailers))
        self.delay = (late < conditions.late_share) * how_late * conditions.late_minutes
        self.arrival = night.arrival + self.delay
        self.door_draw = rng.random(trailers)
        # A lognormal factor with a mean of 1.
        spread = conditions.trailer_spread
        difficulty = np.exp(spread * rng.standard_normal(trailers) - spread**2 / 2)
        setup_noise = 1 + conditions.handling_spread * rng.uniform(-1, 1, trailers)
        unload = trips.unload * difficulty[trips.trailer]
        # Lists, because single values are read much faster from them.
        self._setup = (night.setup * difficulty * setup_noise).tolist()
        self.unload = (unload * (1 + conditions.handling_spread * draw[0])).tolist()
        self._load = (trips.load * (1 + conditions.handling_spread * draw[1])).tolist()
        self._loaded_pace = (trips.pace / (1 + conditions.speed_spread * draw[2])).tolist()
        self._empty_pace = (trips.pace / (1 + conditions.speed_spread * draw[3])).tolist()

    def until(self, time: float) -> simpy.Timeout:
        return self.env.timeout(max(time - self.env.now, 0.0))

    def handle(self, worker: Worker, door: int, now: float, minutes: float) -> float:
        """Enter the trailer at a door, behind those who came earlier. Returns when the worker is out."""
        worker.handling += minutes
        if self.conditions.blocking and self._clear_at[door] > now:
            worker.queueing += self._clear_at[door] - now
            now = self._clear_at[door]
        self._clear_at[door] = now + minutes
        return now + minutes

    def deliver(self, worker: Worker, trip: int, strip: int, now: float) -> Process:
        """Drive a picked-up unit to its stack door and load it. Returns when that is done."""
        stack, forklift = self.to_door[trip], self._forklift[trip]
        minutes = self._drive(worker, trip, strip, stack, self._loaded_pace[trip])
        if forklift:
            route = self.night.passed[strip, stack][0]
            came = yield from self._pass_doors(worker, route, now, minutes, forklift)
        else:
            came = now + minutes
            yield self.until(came)
        loading = self._load[trip] * worker.slowness
        now = self.handle(worker, stack, came, loading)
        if forklift:
            # Where a shipment mixes handling systems, only the forklift's share of the loading is in the way.
            began = now - loading
            self._loadings.add(stack, came, began, began + loading * forklift / self._part[trip])
        self._filled[stack] += self._units[trip]
        if self._filled[stack] >= self.conditions.outbound_capacity - 1e-9:
            self._filled[stack] = 0.0
            self._clear_at[stack] += self.night.changeover
        return now

    def come_back(
        self, worker: Worker, trip: int, stack: int, strip: int, now: float, undisturbed: float = 0.0
    ) -> Process:
        """Drive empty to a strip door. Returns when the worker is there.

        The worker then meets nobody for at least `undisturbed` minutes. Waking only after those saves events.
        """
        minutes = self._drive(worker, trip, stack, strip, self._empty_pace[trip])
        if not self._forklift[trip]:
            return now + minutes
        yield self.until(now + minutes + undisturbed)
        route = self.night.passed[strip, stack][1]
        return (yield from self._pass_doors(worker, route, now, minutes, self._forklift[trip]))

    def _drive(self, worker: Worker, trip: int, from_door: int, to_door: int, pace: float) -> float:
        """Count a drive as the worker's. Returns its minutes with a clear way."""
        length: float = self.night.distance.item(from_door, to_door)
        minutes = length * pace * worker.slowness
        worker.travel += length * self._part[trip]
        worker.driving += minutes
        return minutes

    def _pass_doors(
        self, worker: Worker, route: Route, leaves: float, minutes: float, part: float
    ) -> Process:
        """Drive a forklift for `minutes`, and for as long as it is held up. Returns when it arrives."""
        factor, known, ends = self.conditions.hold_ups * part, self.env.now, leaves + minutes
        while True:
            if ends > known + TIME_TIE:
                yield self.until(ends)
                known = ends
            held = self._loadings.held_up(route, leaves, minutes, factor, known)
            ends = leaves + minutes + held
            # Otherwise the drive is not over yet, and others may still begin to load further along.
            if ends <= known + TIME_TIE:
                worker.passing += held
                return ends

    def set_up(self, worker: Worker, trailer: int, now: float) -> float:
        """Get a trailer ready to be unloaded. Returns when that is done."""
        minutes: float = self._setup[trailer] * worker.slowness
        worker.handling += minutes
        return now + minutes

    def strip(self, worker: Worker, trailer: int, door: int, now: float) -> Process:
        """Set a trailer up and empty it alone, coming back after every trip. Returns when that is done."""
        self.started[trailer], worker.began = now, min(worker.began, now)
        self.door[trailer], self.worked_by[trailer] = door, worker.number
        now = self.set_up(worker, trailer, now)
        first, last = np.searchsorted(self.night.trips.trailer, [trailer, trailer + 1]).tolist()
        for trip in range(first, last):
            unloading = self.unload[trip] * worker.slowness
            worker.handling += unloading
            now = yield from self.deliver(worker, trip, door, now + unloading)
            alone = self._to_next_stack_door(worker, trip + 1, door) if trip + 1 < last else 0.0
            now = yield from self.come_back(worker, trip, self.to_door[trip], door, now, alone)
        self.emptied[trailer] = worker.ended = now
        return now

    def _to_next_stack_door(self, worker: Worker, trip: int, door: int) -> float:
        """The least minutes from the start of a trip's unloading until it is at its stack door."""
        driving: float = self.night.distance.item(door, self.to_door[trip]) * self._loaded_pace[trip]
        return float(self.unload[trip] + driving) * worker.slowness
