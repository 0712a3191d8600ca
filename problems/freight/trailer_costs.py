"""What each trailer would cost at each door, once the stack doors are fixed."""

from typing import NamedTuple

import numpy as np

from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.rules import name_key
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.workload import trailer_handling, workload


class TrailerCosts(NamedTuple):
    travel: np.ndarray  # (trailers, doors)
    service: np.ndarray  # (trailers, doors), minutes
    allowed: np.ndarray  # (trailers, doors), bool: where the trailer's kind may dock


def trailer_costs(terminal: Terminal, freight: Freight, layout: Layout) -> TrailerCosts:
    """`layout` is indexed by the freight's destinations, and has a door for each that gets freight."""
    work, count = workload(terminal, freight), len(freight.destinations)
    serves = layout.roles[:, None] == np.arange(count)
    reach = terminal.dock.distance @ serves / np.maximum(serves.sum(axis=0), 1)
    handling = trailer_handling(terminal, freight, work)
    return TrailerCosts(
        travel=2 * by_destination(freight, work.trips) @ reach.T,
        service=handling[:, None] + by_destination(freight, work.driving) @ reach.T,
        allowed=allowed_doors(terminal, freight),
    )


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
