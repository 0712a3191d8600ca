"""Floor pressure: a stack door's mean nightly load over the floor in front of it."""

import functools
from collections.abc import Sequence

import numpy as np

from crossdock.evaluators.costs import excess
from crossdock.evaluators.house_rules import HouseRules
from crossdock.evaluators.roles import ROLE_OFFSET
from crossdock.problems.dock.building import Dock
from crossdock.problems.dock.door_areas import door_areas
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InfeasibleError
from crossdock.problems.freight.shipments import Freight


def has_floor(dock: Dock) -> bool:
    """A dock without width is a line, on which pressure has no meaning."""
    return bool(np.ptp(dock.outline, axis=0).all())


@functools.lru_cache(maxsize=1)
def floor_areas(dock: Dock) -> np.ndarray:
    """Per door. No area is quite 0, so that a load can be divided by it."""
    return np.maximum(door_areas(dock), 1e-9)


def shipment_loads(freight: Freight) -> np.ndarray:
    """Per shipment, its weight where the freight has weights, and otherwise its units."""
    if "weight" not in freight.table or not freight.table["weight"].notna().any():
        return freight.units
    weight = freight.table["weight"].to_numpy(float)
    known = ~np.isnan(weight)
    # A shipment with no weight counts as units of the mean weight.
    return np.where(known, weight, freight.units * weight[known].sum() / freight.units[known].sum())


def pressure_table(terminal: Terminal, freight: Freight, door_counts: np.ndarray) -> np.ndarray:
    """The floor pressure of each role, from CLOSED up, at each door."""
    load = np.bincount(freight.destination, shipment_loads(freight), len(door_counts)) / len(freight.nights)
    per_door = np.append(np.zeros(ROLE_OFFSET), load / np.maximum(door_counts, 1))
    return per_door[:, None] / floor_areas(terminal.dock)


def door_pressures(terminal: Terminal, freight: Freight, roles: np.ndarray) -> np.ndarray:
    """Per door of a layout, when a destination's doors get equal shares of its freight."""
    counts = np.bincount(roles[roles >= 0], minlength=len(freight.destinations))
    return pressure_table(terminal, freight, counts)[roles + ROLE_OFFSET, np.arange(len(roles))]


def peak_pressure(terminal: Terminal, freight: Freight, roles: np.ndarray) -> float:
    return float(door_pressures(terminal, freight, roles).max())


def within_pressure(rules: HouseRules, table: np.ndarray, limit: float, names: Sequence[str]) -> HouseRules:
    """The rules, with each destination barred from the doors at which it would exceed the limit."""
    allowed = rules.allowed & (excess(table, limit) == 0)
    for role in np.flatnonzero(allowed[ROLE_OFFSET:].sum(axis=1) < rules.door_counts).tolist():
        at_its_doors = np.sort(table[role + ROLE_OFFSET][rules.allowed[role + ROLE_OFFSET]])
        least = at_its_doors[rules.door_counts[role] - 1]
        raise InfeasibleError(
            f"max_pressure is {limit:g}, but {names[role]} has {least:.4g} at the roomiest door it may use. "
            "Give it another door, or raise the limit."
        )
    return rules._replace(allowed=allowed)
