"""Each trailer's service time, taken apart into the terms whose factors are to be fitted.

The model is linear in its times and in 1 / speed. So a term is what the model's own service time gains
when one setting goes from 0 to 1, and no formula is repeated here.
"""

from dataclasses import replace

import numpy as np

from crossdock.calibrating.stamps import UNKNOWN
from crossdock.evaluators.costs import busy_share, delay_per_trip
from crossdock.evaluators.roles import STRIP
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.trailer_costs import by_destination, trailer_costs
from crossdock.problems.freight.workload import workload

SETUP, UNIT, SHIPMENT, DRIVING, DELAY = "setup", "unit", "shipment", "driving", "delay"
FASTEST = 1000.0  # the highest speed that a terminal file takes


class ServiceTerms:
    """Arrays have one value per trailer. Where its door is unknown, that is the mean over the strip doors."""

    def __init__(self, terminal: Terminal, freight: Freight, layout: Layout, door: np.ndarray) -> None:
        self.terminal, self.freight, self.layout = terminal, freight, layout
        self.strip = np.flatnonzero(layout.roles == STRIP)
        costs = trailer_costs(terminal, freight, layout)
        self.allowed = costs.allowed[:, self.strip]  # (trailers, strip doors), as is `travel`
        self.travel = costs.travel[:, self.strip]
        at_door = np.where((door == UNKNOWN)[:, None], self.allowed, door[:, None] == self.strip)
        self.at_door = at_door / np.maximum(at_door.sum(axis=1, keepdims=True), 1)

        forklift = terminal.forklift
        handling = forklift.unload_minutes + forklift.load_minutes
        # Stamps show only the sum of unloading and loading, so the given terminal's proportion is kept.
        self.loading_share = forklift.load_minutes / handling if handling else 0.5
        self.stated = self._service()  # the minutes of other handling systems that have their own times
        self.linear = {
            SETUP: self._service(setup=1.0) - self.stated,
            UNIT: self._service(unit=1.0) - self.stated,
            SHIPMENT: self._service(shipment=1.0) - self.stated,
            DRIVING: self._service(speed=1.0) - self.stated,
        }

        # The forklifts' traffic, as (trailers, destinations).
        work = workload(terminal, freight)
        serves = (layout.roles[:, None] == np.arange(len(freight.destinations))).astype(float)
        self.door_units = by_destination(freight, work.forklift_units) / np.maximum(serves.sum(axis=0), 1)
        self.trips_to = by_destination(freight, work.forklift_trips)
        self.trips_past = self._trips_past(serves)

    def delay(self, unit_minutes: float, hours: float) -> np.ndarray:
        """The forklift interference at a multiplier of 1. It depends on the minutes a unit."""
        load_minutes = unit_minutes * self.loading_share
        nightly_units = np.add.reduceat(self.door_units, self.freight.first_trailer[:-1])
        busy = busy_share(nightly_units, load_minutes, 60.0 * hours)
        per_trip = np.vectorize(delay_per_trip)(busy, load_minutes, 1.0)
        return (self.trips_past * per_trip[self.freight.night]).sum(axis=1)

    def _service(
        self, setup: float = 0.0, unit: float = 0.0, shipment: float = 0.0, speed: float = np.inf
    ) -> np.ndarray:
        """A further handling system shares each forklift time that the terminal file does not give it."""
        loading = unit * self.loading_share
        times = {"speed": speed, "unload_minutes": unit - loading, "load_minutes": loading}
        systems = []
        for system in self.terminal.systems:
            shared = {
                key: value
                for key, value in times.items()
                if system is self.terminal.forklift
                or f"handling.{system.name}.{key}" in self.terminal.defaults
            }
            systems.append(replace(system, **shared))  # type: ignore[arg-type]
        probe = replace(self.terminal, systems=tuple(systems), setup_minutes=setup, shipment_minutes=shipment)
        service = trailer_costs(probe, self.freight, self.layout).service
        return (service[:, self.strip] * self.at_door).sum(axis=1)

    def _trips_past(self, serves: np.ndarray) -> np.ndarray:
        """`serves` is (doors, destinations), and is 1 where a door loads a destination."""
        dock, stack = self.terminal.dock, np.flatnonzero(self.layout.roles >= 0)
        trips = self.trips_to / np.maximum(serves.sum(axis=0), 1)  # to each door of a destination
        past, place = np.zeros_like(trips), dock.wall_place[stack]
        for column, door in enumerate(self.strip):
            stretches = dock.passed[door, stack][..., None]
            # (stack door driven to, stack door passed)
            passes = ((stretches[:, :, 0] <= place) & (place < stretches[:, :, 1])).sum(axis=1)
            here = np.flatnonzero(self.at_door[:, column])
            from_door = trips[here] @ serves[stack].T @ passes @ serves[stack]
            past[here] += self.at_door[here, column, None] * from_door
        return past
