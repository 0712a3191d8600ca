"""What each trailer would cost at each door, once the stack doors are fixed."""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.costs import busy_share, delay_per_trip, service_minutes
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.rules import name_key
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.workload import Workload, night_windows, trailer_handling, workload


class TrailerCosts(NamedTuple):
    travel: np.ndarray  # (trailers, doors)
    service: np.ndarray  # (trailers, doors), minutes
    allowed: np.ndarray  # (trailers, doors), bool: where the trailer's kind may dock


def trailer_costs(terminal: Terminal, freight: Freight, layout: Layout) -> TrailerCosts:
    """`layout` is indexed by the freight's destinations, and has a door for each that gets freight."""
    work, shares = workload(terminal, freight), door_shares(layout.roles, len(freight.destinations))
    reach = (terminal.dock.distance @ shares).T
    handling = trailer_handling(terminal, freight, work)[:, None]
    driving = by_destination(freight, work.driving) @ reach
    lengthens, interference = terminal.interference_lengthens_service, np.zeros_like(driving)
    if lengthens:
        trips = by_destination(freight, work.forklift_trips)
        for night, delays in enumerate(stack_delays(terminal, freight, work, np.count_nonzero(shares, 0))):
            own = freight.night == night
            interference[own] = trips[own] @ (route_delays(terminal, layout.roles, delays) @ shares).T
    return TrailerCosts(
        travel=2 * by_destination(freight, work.trips) @ reach,
        service=service_minutes(handling, driving, interference, lengthens),
        allowed=allowed_doors(terminal, freight),
    )


def door_shares(roles: np.ndarray, destinations: int) -> np.ndarray:
    """(doors, destinations): the share of a destination's freight that each door receives."""
    serves = roles[:, None] == np.arange(destinations)
    return serves / np.maximum(serves.sum(axis=0), 1)


def stack_delays(terminal: Terminal, freight: Freight, work: Workload, door_counts: np.ndarray) -> np.ndarray:
    """(nights, destinations): the minutes that one of its doors costs a forklift that passes out and back."""
    units = np.add.reduceat(by_destination(freight, work.forklift_units), freight.first_trailer[:-1])
    load_minutes, windows = terminal.forklift.load_minutes, night_windows(terminal, freight)
    busy = busy_share(units / np.maximum(door_counts, 1), load_minutes, windows[:, None])
    return np.vectorize(delay_per_trip, otypes=[float])(busy, load_minutes, terminal.interference)


def route_delays(terminal: Terminal, roles: np.ndarray, delays: np.ndarray) -> np.ndarray:
    """(from door, to door): the interference of a trip out and back, for one night's `stack_delays`."""
    dock, stacks = terminal.dock, roles >= 0
    at_place = np.bincount(dock.wall_place[stacks], delays[roles[stacks]], dock.doors)
    before_place = np.append(0.0, np.cumsum(at_place))
    begin, end = np.moveaxis(dock.passed, -1, 0)
    return (before_place[end] - before_place[begin]).sum(axis=-1)


def by_destination(freight: Freight, amounts: np.ndarray) -> np.ndarray:
    """Amounts per shipment, summed into (trailers, destinations)."""
    shape = len(freight.night), len(freight.destinations)
    cell = freight.trailer * shape[1] + freight.destination
    return np.bincount(cell, amounts, shape[0] * shape[1]).reshape(shape)


def allowed_doors(terminal: Terminal, freight: Freight) -> np.ndarray:
    allowed = np.ones((len(freight.night), terminal.dock.doors), dtype=bool)
    if "kind" in freight.table:
        kinds = freight.per_trailer("kind").astype(str).map(name_key).to_numpy()
        for kind, doors in terminal.rules.trailer_doors.items():
            allowed[kinds == name_key(kind)] = np.isin(np.arange(terminal.dock.doors), list(doors))
    return allowed
