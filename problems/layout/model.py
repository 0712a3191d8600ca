"""A terminal and its freight, packed for the layout kernels."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from crossdock.evaluators.costs import busy_share
from crossdock.evaluators.layout import records
from crossdock.evaluators.layout.records import NEVER, QUAD, Model
from crossdock.problems.dock.policies import ANY_DOOR, BEST_DOOR, CUTOFF_FIRST, FCFS
from crossdock.problems.dock.rules import name_key
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.cutoffs import minutes_of, shipment_cutoffs
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.workload import night_windows, trailer_handling, workload
from crossdock.problems.objectives import OBJECTIVES

_POLICY_CODES = {
    BEST_DOOR: records.BEST_DOOR,
    FCFS: records.FCFS,
    CUTOFF_FIRST: records.CUTOFF_FIRST,
    ANY_DOOR: records.ANY_DOOR,
}


class Packed(NamedTuple):
    model: Model
    units: np.ndarray  # per lot


def pack(terminal: Terminal, freight: Freight, policies: Sequence[str]) -> Packed:
    """The model has each night once for every policy, so its means are also means over the policies."""
    dock, line, work = terminal.dock, terminal.dragline, workload(terminal, freight)
    codes = [records.AVERAGE] if freight.is_averaged else sorted(_POLICY_CODES[name] for name in policies)
    copies, trailers = len(codes), len(freight.night)
    kind, barred = _kinds(terminal, freight)
    handling = trailer_handling(terminal, freight, work)
    first_trailer = np.append(0, np.cumsum(np.tile(np.diff(freight.first_trailer), copies)))

    # For each copy of the freight, which of the model's trailers carries each real trailer's load.
    carriers = [np.arange(trailers) + copy * trailers for copy in range(copies)]
    first_average = first_trailer if freight.is_averaged else np.full(len(first_trailer), copies * trailers)
    if records.ANY_DOOR in codes:
        groups, group = np.unique(freight.night * len(barred) + kind, return_inverse=True)
        carriers.append(copies * trailers + group)
        nights = np.arange(len(freight.nights) + 1)
        first_average[-len(nights) :] += np.searchsorted(groups // len(barred), nights)
    carrier = np.concatenate(carriers)
    kinds = np.zeros(carrier.max() + 1, np.int32)
    kinds[carrier] = np.tile(kind, len(carriers))

    row_carrier = np.concatenate([own[freight.trailer] for own in carriers])
    lot, first_lot = _lots(
        row_carrier, np.tile(freight.destination, len(carriers)), len(freight.destinations)
    )
    destination = np.zeros(first_lot[-1], np.uint32)
    destination[lot] = np.tile(freight.destination, len(carriers))

    def by_lot(amounts: np.ndarray) -> np.ndarray:
        return np.bincount(lot, np.tile(amounts, len(carriers)), len(destination))

    window, meal = night_windows(terminal, freight), terminal.meal_break
    break_at = np.full(len(window), NEVER) if meal is None else minutes_of(meal.at, freight)
    busy = busy_share(
        _by_night(freight, work.forklift_units), terminal.forklift.load_minutes, window[:, None]
    )
    per_trailer, cutoff, cutoff_units = _cutoffs(terminal, freight)
    model = Model(
        changeover=float(terminal.changeover_minutes),
        fetch=float(terminal.fetch_minutes),
        spot=float(terminal.spot_minutes),
        crew=int(terminal.crew or dock.doors),
        break_minutes=float(meal.minutes) if meal else 0.0,
        load_minutes=float(terminal.forklift.load_minutes),
        interference=float(terminal.interference),
        lengthens=terminal.interference_lengthens_service and terminal.interference > 0,
        carts=float(line.carts) if line else 0.0,
        missed_carts=float(line.missed) if line else 0.0,
        mean_handling=float(handling.sum() / len(window)),
        measures_service=not freight.is_averaged,
        peak=np.array([*(OBJECTIVES[name].peak for name in records.NIGHTLY), False]),
        distance=np.array(dock.distance.T, dtype=float, order="C"),
        passed=dock.passed.reshape(dock.doors, dock.doors, -1).astype(np.uint16, order="C"),
        wall_place=dock.wall_place.astype(np.int32),
        line_place=(line.place if line else dock.wall_place).astype(np.int32),
        barred=barred,
        policy=np.repeat(np.array(codes, np.int64), len(window)),
        first_trailer=first_trailer.astype(np.int64),
        first_average=first_average.astype(np.int64),
        window=np.tile(window, copies),
        break_at=np.tile(break_at, copies),
        busy=np.tile(busy, (copies, 1)),
        arrival=np.tile(freight.arrival.astype(float), copies),
        handling=np.bincount(carrier, np.tile(handling, len(carriers))),
        kind=kinds,
        first_lot=first_lot,
        first_cutoff=np.append(0, np.cumsum(np.tile(per_trailer, copies))).astype(np.int64),
        destination=destination,
        driving=by_lot(work.driving),
        trips=by_lot(work.trips),
        forklift_trips=by_lot(work.forklift_trips),
        cart_trips=by_lot(work.cart_trips),
        cutoff=np.tile(cutoff, copies),
        cutoff_units=np.tile(cutoff_units, copies),
    )
    return Packed(model, by_lot(freight.units))


def _by_night(freight: Freight, amounts: np.ndarray) -> np.ndarray:
    """Amounts per shipment, summed into (nights, destinations)."""
    shape = len(freight.nights), len(freight.destinations)
    cell = freight.night[freight.trailer] * shape[1] + freight.destination
    return np.bincount(cell, amounts, shape[0] * shape[1]).reshape(shape)


def _lots(trailer: np.ndarray, destination: np.ndarray, destinations: int) -> tuple[np.ndarray, np.ndarray]:
    """Each shipment's lot, and each trailer's first lot."""
    pairs, pair = np.unique(trailer * destinations + destination, return_inverse=True)
    owner = pairs // destinations
    counts = np.bincount(owner)
    first_lot = np.append(0, np.cumsum(-(-counts // QUAD) * QUAD))
    within = np.arange(len(pairs)) - (np.cumsum(counts) - counts)[owner]
    return (first_lot[owner] + within)[pair], first_lot.astype(np.uint32)


def _cutoffs(terminal: Terminal, freight: Freight) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """How many shipments with a cut-off each trailer has; then their cut-offs and units, earliest first."""
    cutoff = shipment_cutoffs(terminal, freight)
    rows = np.flatnonzero(cutoff < np.inf)
    rows = rows[np.lexsort((cutoff[rows], freight.trailer[rows]))]
    return np.bincount(freight.trailer[rows], minlength=len(freight.night)), cutoff[rows], freight.units[rows]


def _kinds(terminal: Terminal, freight: Freight) -> tuple[np.ndarray, np.ndarray]:
    """Each trailer's row of `barred`, and those rows. The first row bars nothing."""
    kind, rows = np.zeros(len(freight.night), np.int32), [np.zeros(terminal.dock.doors)]
    if "kind" in freight.table:
        names = freight.per_trailer("kind").astype(str).map(name_key).to_numpy()
        for name, doors in terminal.rules.trailer_doors.items():
            kind[names == name_key(name)] = len(rows)
            rows.append(np.where(np.isin(np.arange(terminal.dock.doors), list(doors)), 0.0, NEVER))
    return kind, np.array(rows)
