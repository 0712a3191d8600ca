"""What bounds a layout beyond the house rules: the number of strip doors, floor pressure and door changes."""

import functools
import math

import numpy as np

from crossdock.evaluators.house_rules import HouseRules
from crossdock.evaluators.layout.records import Model
from crossdock.evaluators.roles import CLOSED, ROLE_OFFSET, STRIP
from crossdock.problems.dock.building import Dock
from crossdock.problems.dock.door_areas import door_areas
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InfeasibleError, InputError
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.rules.house_rules import obeys

StripDoors = str | int | tuple[int, int]


def strip_range(given: StripDoors) -> tuple[int, int]:
    """From "MIN:MAX", one number or a pair."""
    parts = given.split(":") if isinstance(given, str) else np.atleast_1d(given).tolist()
    if not 1 <= len(parts) <= 2 or not all(str(part).strip().isdecimal() for part in parts):
        raise InputError(f"--strip-doors is {given!r}. Give two whole numbers as MIN:MAX, such as 18:50.")
    low, high = int(parts[0]), int(parts[-1])
    if not 1 <= low <= high:
        raise InputError(f"--strip-doors is {low}:{high}. MIN must be at least 1, and no more than MAX.")
    return low, high


def fewest_useful_strips(model: Model, most: int) -> int:
    """Three times the doors that handling alone would fill, and at most a third of all there can be."""
    work = model.handling.sum() + model.changeover * len(model.handling)
    return max(min(math.ceil(work / model.window.sum()) * 3, most // 3), 1)


@functools.lru_cache(maxsize=1)
def _areas(dock: Dock) -> np.ndarray:
    return np.maximum(door_areas(dock), 1e-9)


def pressure_table(terminal: Terminal, freight: Freight, door_counts: np.ndarray) -> np.ndarray:
    """The floor pressure of each role, from CLOSED up, at each door."""
    load = freight.volume
    if "weight" in freight.table and freight.table["weight"].notna().any():
        weight = freight.table["weight"].to_numpy(float)
        known = ~np.isnan(weight)
        # A shipment with no weight counts as units of the mean weight.
        weight = np.where(known, weight, freight.units * weight[known].sum() / freight.units[known].sum())
        load = np.bincount(freight.destination, weight, len(load)) / len(freight.nights)
    per_door = np.append([0.0, 0.0], load / np.maximum(door_counts, 1))
    return per_door[:, None] / _areas(terminal.dock)


def peak_pressure(terminal: Terminal, freight: Freight, roles: np.ndarray) -> float:
    counts = np.bincount(roles[roles >= 0], minlength=len(freight.destinations))
    return float(pressure_table(terminal, freight, counts)[roles + ROLE_OFFSET, np.arange(len(roles))].max())


def within_pressure(rules: HouseRules, table: np.ndarray, limit: float, names: tuple[str, ...]) -> HouseRules:
    """The limit as doors that a destination may not use."""
    allowed = rules.allowed & (table <= limit * (1 + 1e-12))
    for role in np.flatnonzero(allowed[ROLE_OFFSET:].sum(axis=1) < rules.door_counts):
        least = np.sort(table[role + ROLE_OFFSET][rules.allowed[role + ROLE_OFFSET]])[
            rules.door_counts[role] - 1
        ]
        raise InfeasibleError(
            f"max_pressure is {limit:g}, but {names[role]} has {least:.4g} at the roomiest door it may use. "
            "Give it another door, or raise the limit."
        )
    return rules._replace(allowed=allowed)


def nearest_roles(tokens: np.ndarray, wanted: np.ndarray, allowed: np.ndarray) -> np.ndarray:
    """The tokens on doors that allow them, with the fewest differences from `wanted`. Spares drop out."""
    from scipy.optimize import linear_sum_assignment

    doors = len(wanted)
    cost = np.repeat((tokens >= 0)[None] * 4.0 * doors**2, len(tokens), axis=0)
    cost[:doors] = (wanted[:, None] != tokens) + 2.0 * doors * ~allowed[tokens + ROLE_OFFSET].T
    return tokens[linear_sum_assignment(cost)[1][:doors]]


def with_fewer_moves(
    roles: np.ndarray,
    home: np.ndarray,
    current: np.ndarray,
    most: int,
    rules: HouseRules,
    rng: np.random.Generator,
) -> np.ndarray:
    """Undo chains of changes, toward `home`, until at most `most` doors differ from `current`."""
    roles, door = roles.copy(), -1
    while len(away := np.flatnonzero(roles != home)):
        if door < 0 or roles[door] == home[door]:
            if (roles != current).sum() <= most and obeys(roles, rules):
                break
            door = away[rng.integers(len(away))]
        holders = away[roles[away] == home[door]]
        if len(holders) == 0:  # `home` has more strip doors, or more closed ones.
            holders = away[roles[away] == STRIP + CLOSED - home[door]]
        holder = holders[rng.integers(len(holders))]
        roles[holder], roles[door], door = roles[door], home[door], holder
    return roles
