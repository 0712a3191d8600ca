"""One night's trips, once every trailer has a door and a time."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from crossdock.evaluators.costs import driving_minutes, service_minutes
from crossdock.evaluators.sequence.records import Jobs
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.trailer_costs import route_delays, stack_delays
from crossdock.problems.freight.workload import shipment_counts, workload
from crossdock.problems.sequence.transport import cheapest_flow

MOST_TRIPS = 100_000


def trips_per_shipment(freight: Freight) -> np.ndarray:
    """One unit a trip; what is left of a unit takes a trip of its own."""
    trips = np.where(freight.units > 0, np.maximum(np.ceil(freight.units - 1e-9), 1), 0)
    if not 0 < trips.sum() <= MOST_TRIPS:
        raise InputError(
            f"The night has {trips.sum():,.0f} units, and work lists take 1 to {MOST_TRIPS:,}. "
            "Check that `units` counts trips, such as pallets."
        )
    return trips.astype(np.int64)


@dataclass(frozen=True, eq=False)
class NightTrips:
    """`freight` is one night, and `layout` is indexed by its destinations and has a door for each."""

    terminal: Terminal
    freight: Freight
    layout: Layout
    door: np.ndarray  # per trailer
    ready: np.ndarray  # per trailer, in minutes from midnight; trailers take a shared door in this order
    workers: int
    any_order: bool = False
    whole_shipments: bool = False

    @cached_property
    def shipment(self) -> np.ndarray:
        """Per trip, its row of the freight. Trips are numbered as `Jobs` are."""
        rows = np.repeat(np.arange(len(self.freight.units)), trips_per_shipment(self.freight))
        trailer = self.freight.trailer[rows]
        return rows[np.lexsort((rows, self.ready[trailer], self.door[trailer]))]

    @cached_property
    def trailer(self) -> np.ndarray:
        return self.freight.trailer[self.shipment]

    @cached_property
    def from_door(self) -> np.ndarray:
        return self.door[self.trailer]

    @cached_property
    def to_door(self) -> np.ndarray:
        """A destination's doors take equal shares of its trips, or what their capacity allows."""
        doors, destination = np.empty_like(self.from_door), self.freight.destination[self.shipment]
        capacity = self.terminal.rules.door_capacity if self.layout.trailers else None
        for index in np.unique(destination):
            trips, own = np.flatnonzero(destination == index), np.flatnonzero(self.layout.roles == index)
            sources, counts = np.unique(self.from_door[trips], return_counts=True)
            share = len(trips) / len(own)
            room = (0, max(int(capacity), np.ceil(share))) if capacity else (np.floor(share), np.ceil(share))
            flow = counts[:, None]
            if len(own) > 1:
                flow = cheapest_flow(self.terminal.dock.distance[np.ix_(sources, own)], counts, *room)
            doors[trips] = np.repeat(np.tile(own, len(sources)), flow.ravel())
        return doors

    @property
    def pace(self) -> float:
        return driving_minutes(1.0, self.terminal.systems[0].speed)

    @cached_property
    def trip_handling(self) -> np.ndarray:
        """Per trip, its unloading and loading, and an equal share of its shipment's own minutes."""
        system, trips = self.terminal.systems[0], trips_per_shipment(self.freight)
        per_shipment = self.terminal.shipment_minutes * shipment_counts(self.freight)
        return system.unload_minutes + system.load_minutes + (per_shipment / trips.clip(1))[self.shipment]

    @cached_property
    def trip_delays(self) -> np.ndarray:
        """Per trip, the interference of a trip out and back, if that lengthens work on this terminal."""
        terminal, freight, roles = self.terminal, self.freight, self.layout.roles
        if not terminal.interference_lengthens_service:
            return np.zeros(len(self.shipment))
        counts = np.bincount(roles[roles >= 0], minlength=len(freight.destinations))
        (delays,) = stack_delays(terminal, freight, workload(terminal, freight), counts)
        return route_delays(terminal, roles, delays)[self.from_door, self.to_door]

    @cached_property
    def trip_minutes(self) -> np.ndarray:
        """From a trip's pick-up to the end of its drop."""
        driving = self.pace * self.terminal.dock.distance[self.from_door, self.to_door]
        lengthens = self.terminal.interference_lengthens_service
        return service_minutes(self.trip_handling, driving, self.trip_delays, lengthens)

    @cached_property
    def handling(self) -> float:
        """The night's minutes of work other than driving."""
        setups = self.terminal.setup_minutes * len(np.unique(self.trailer))
        return float(setups + self.trip_handling.sum() + self.trip_delays.sum())

    @cached_property
    def opening(self) -> float:
        """The minute from which `jobs` counts its times."""
        return float(self.ready[self.trailer].min())

    @cached_property
    def first_trip(self) -> np.ndarray:
        """Job `j` has the trips `first_trip[j]:first_trip[j + 1]`."""
        if not self.whole_shipments:
            return np.arange(len(self.shipment) + 1)
        return np.flatnonzero(np.diff(self.shipment, prepend=-1, append=-1))

    @cached_property
    def job(self) -> np.ndarray:
        """Per trip."""
        return np.repeat(np.arange(len(self.first_trip) - 1), np.diff(self.first_trip))

    @cached_property
    def offset(self) -> np.ndarray:
        """Per trip, the minutes from its job's start to its own."""
        cycle = self.trip_minutes + self.pace * self.terminal.dock.distance[self.to_door, self.from_door]
        before = np.cumsum(cycle) - cycle
        return before - before[self.first_trip[self.job]]

    def _behind(self, trailer_begin: np.ndarray) -> np.ndarray:
        """`Jobs.behind`. Even in a free order, the job that a set-up belongs to comes first."""
        jobs = np.arange(len(trailer_begin), dtype=np.int32)
        if not self.any_order:
            return jobs
        return np.minimum(jobs, trailer_begin + int(self.terminal.setup_minutes > 0))

    def _urgency(self, door: np.ndarray, hold: np.ndarray) -> np.ndarray:
        serial = np.bincount(door, hold * (not self.any_order), self.terminal.dock.doors)
        driving = 2 * self.pace * self.terminal.dock.distance[self.from_door, self.to_door].sum()
        night = max((self.handling + driving) / self.workers, serial.max(), 1e-9)
        # The high power leaves ordinary trailers at next to nothing.
        return (serial / night) ** 4

    @cached_property
    def jobs(self) -> Jobs:
        distance, doors = self.terminal.dock.distance, self.terminal.dock.doors
        last = self.first_trip[1:] - 1
        door, drop, trailer = self.from_door[last], self.to_door[last], self.trailer[last]
        bounds = np.flatnonzero(np.diff(trailer, prepend=-1, append=-1))
        sizes, workers = np.diff(bounds), min(self.workers, len(last))
        trailer_begin = np.repeat(bounds[:-1], sizes).astype(np.int32)
        returns = np.delete(distance[self.to_door, self.from_door], last)
        hold = self.offset[last] + self.terminal.systems[0].unload_minutes
        by_drop = np.argsort(drop, kind="stable")
        return Jobs(
            door=door.astype(np.int32),
            drop=np.append(drop, np.full(workers, doors)).astype(np.int32),
            ready=self.ready[trailer] - self.opening,
            hold=hold,
            minutes=self.offset[last] + self.trip_minutes[last],
            behind=self._behind(trailer_begin),
            trailer_begin=trailer_begin,
            trailer_end=np.repeat(bounds[1:], sizes).astype(np.int32),
            first=np.searchsorted(door, np.arange(doors + 1)).astype(np.int32),
            by_drop=by_drop.astype(np.int32),
            first_drop=np.searchsorted(drop[by_drop], np.arange(doors + 2)).astype(np.int32),
            urgency=self._urgency(door, hold),
            distance=np.ascontiguousarray(np.vstack([distance, np.zeros(doors)])),
            pace=float(self.pace),
            changeover=float(self.terminal.changeover_minutes),
            setup=float(self.terminal.setup_minutes),
            loaded=float(distance[self.from_door, self.to_door].sum() + returns.sum()),
            workers=int(workers),
            any_order=bool(self.any_order),
        )
