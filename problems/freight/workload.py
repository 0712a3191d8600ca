"""The work in each shipment, once its handling system is known."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from crossdock.problems.dock.equipment import DRAGLINE, FORKLIFT, SYSTEMS, system_key
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError, unknown_name
from crossdock.problems.freight.shipments import Freight

_SHORT_NAMES = {"fork": FORKLIFT, "jack": "pallet_jack", "cart": "hand_cart"}


class Workload(NamedTuple):
    """One value per row of the freight. Over a distance `d`, travel is `2 * trips * d`."""

    trips: np.ndarray
    driving: np.ndarray  # minutes per unit of `d`, out and back
    handling: np.ndarray  # minutes of unloading and loading
    forklift_trips: np.ndarray  # the trips that suffer interference
    forklift_units: np.ndarray  # the units that keep a forklift busy at the stack door
    cart_trips: np.ndarray  # the trips that ride the dragline


def workload(terminal: Terminal, freight: Freight) -> Workload:
    names, row = _handling_names(freight)
    mixes = np.array([_mix(terminal, freight, name) for name in names])
    per_unit = np.array([_per_unit(terminal, name) for name in SYSTEMS])
    return Workload(*((mixes @ per_unit).T.take(row, axis=1) * freight.units))


def _handling_names(freight: Freight) -> tuple[list[str], np.ndarray]:
    """The different entries of the `handling` column, and which one each row has."""
    if "handling" not in freight.table:
        return [""], np.zeros(len(freight.table), dtype=int)
    row, names = pd.factorize(freight.table["handling"].fillna("").astype(str))
    return list(names), row


def _per_unit(terminal: Terminal, name: str) -> tuple[float, ...]:
    """The fields of a Workload for one unit. A system that is not described works like the main one."""
    system = next((system for system in terminal.systems if system.name == name), terminal.systems[0])
    trips, handling = 1 / system.load, system.unload_minutes + system.load_minutes
    pace = trips / (60 * system.speed)
    if name == DRAGLINE and terminal.dragline and terminal.dragline.walk is not None:
        return trips, 0.0, handling + pace * terminal.dragline.walk, 0.0, 0.0, trips
    return trips, 2 * pace, handling, trips * (name == FORKLIFT), name == FORKLIFT, trips * (name == DRAGLINE)


def _mix(terminal: Terminal, freight: Freight, entry: str) -> list[float]:
    """How freight with this entry in its `handling` column divides among SYSTEMS."""
    if not entry.strip():
        _require_shares(terminal, freight)
        shares = {system.name: system.share for system in terminal.systems}
        return [shares.get(name, 0.0) for name in SYSTEMS]
    known = _SHORT_NAMES | {system_key(name): name for name in SYSTEMS}
    known |= {system_key(code): system.name for system in terminal.systems for code in system.codes}
    named = known.get(system_key(entry))
    if named is None:
        raise InputError(
            f"{_first_use(freight, entry)}: {unknown_name('handling system', entry, SYSTEMS)} "
            f"Or list {entry!r} in the terminal file, under a system's `codes`."
        )
    if named == DRAGLINE and terminal.dragline is None:
        raise InputError(
            f"{_first_use(freight, entry)} has freight for a dragline, but the terminal has none. "
            "Add [handling.dragline] with `carts` and `direction` to the terminal file."
        )
    return [float(name == named) for name in SYSTEMS]


def _require_shares(terminal: Terminal, freight: Freight) -> None:
    """A system that is described but can get no freight is an oversight."""
    for system in terminal.systems:
        if f"handling.{system.name}.share" in terminal.defaults and "handling" not in freight.table:
            raise InputError(
                f"No freight goes by {system.name}: the shipments have no `handling` column. "
                f"Add one, or give [handling.{system.name}] a `share` from 0 to 1."
            )


def _first_use(freight: Freight, entry: str) -> str:
    row = freight.table[freight.table["handling"].astype(str) == entry].iloc[0]
    return f"The `handling` column of trailer {row['trailer']} on {row['date']}"
