"""A terminal and its freight, packed for the layout kernels."""

import numpy as np

from crossdock.evaluators.layout.records import AVERAGE, BEST_DOOR, FCFS, NEVER, QUAD, Model
from crossdock.problems.dock.rules import name_key
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import unknown_name
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.workload import night_windows, trailer_handling, workload

POLICIES = {"best-door": BEST_DOOR, "fcfs": FCFS}


def pack(terminal: Terminal, freight: Freight, policy: str) -> tuple[Model, np.ndarray]:
    """The model, and the lot of each shipment."""
    if policy not in POLICIES:
        raise unknown_name("policy", policy, POLICIES)
    dock, line, work = terminal.dock, terminal.dragline, workload(terminal, freight)
    nights, destinations = len(freight.nights), len(freight.destinations)
    lot, first_lot = _lots(freight)
    destination = np.zeros(first_lot[-1], np.uint32)
    destination[lot] = freight.destination
    forklift = next((system for system in terminal.systems if system.name == "forklift"), terminal.systems[0])
    window = night_windows(terminal, freight)
    cell = freight.night[freight.trailer] * destinations + freight.destination
    loaded = np.bincount(cell, work.forklift_units, nights * destinations).reshape(nights, destinations)
    kind, barred = _kinds(terminal, freight)
    trips = (work.trips, work.forklift_trips, work.cart_trips)
    model = Model(
        policy=AVERAGE if freight.is_averaged else POLICIES[policy],
        changeover=float(terminal.changeover_minutes),
        fetch=float(terminal.fetch_minutes),
        crew=int(terminal.crew or dock.doors),
        load_minutes=float(forklift.load_minutes),
        carts=float(line.carts) if line else 0.0,
        missed=float(line.missed) if line else 0.0,
        distance=np.array(dock.distance.T, dtype=float, order="C"),
        passed=dock.passed.reshape(dock.doors, dock.doors, -1).astype(np.uint16, order="C"),
        wall_place=dock.wall_place.astype(np.int32),
        line_place=(line.place if line else dock.wall_place).astype(np.int32),
        barred=barred,
        first_trailer=freight.first_trailer.astype(np.int64),
        window=window,
        busy=loaded * forklift.load_minutes / window[:, None],
        arrival=freight.arrival.astype(float),
        handling=trailer_handling(terminal, freight, work),
        kind=kind,
        first_lot=first_lot,
        destination=destination,
        driving=np.bincount(lot, work.driving, len(destination)),
        trips=np.array([np.bincount(lot, amounts, len(destination)) for amounts in trips]),
    )
    return model, lot


def _lots(freight: Freight) -> tuple[np.ndarray, np.ndarray]:
    destinations = len(freight.destinations)
    pairs, pair = np.unique(freight.trailer * destinations + freight.destination, return_inverse=True)
    trailer = pairs // destinations
    counts = np.bincount(trailer)
    first_lot = np.append(0, np.cumsum(-(-counts // QUAD) * QUAD))
    within = np.arange(len(pairs)) - (np.cumsum(counts) - counts)[trailer]
    return (first_lot[trailer] + within)[pair], first_lot.astype(np.uint32)


def _kinds(terminal: Terminal, freight: Freight) -> tuple[np.ndarray, np.ndarray]:
    """Each trailer's row of `barred`, and those rows. The first bars nothing."""
    kind, rows = np.zeros(len(freight.night), np.int32), [np.zeros(terminal.dock.doors)]
    if "kind" in freight.table:
        names = freight.per_trailer("kind").astype(str).map(name_key).to_numpy()
        for name, doors in terminal.rules.trailer_doors.items():
            kind[names == name_key(name)] = len(rows)
            rows.append(np.where(np.isin(np.arange(terminal.dock.doors), list(doors)), 0.0, NEVER))
    return kind, np.array(rows)
