"""What bounds a layout beyond the house rules: the number of strip doors, door changes and limits."""

import math

import numpy as np

from crossdock.evaluators.house_rules import HouseRules
from crossdock.evaluators.layout.records import Model
from crossdock.evaluators.roles import CLOSED, ROLE_OFFSET, STRIP
from crossdock.problems.errors import InputError
from crossdock.problems.rules.house_rules import obeys

StripDoors = str | int | tuple[int, int]


def whole_range(given: StripDoors, option: str, example: str) -> tuple[int, int]:
    """From "MIN:MAX", one number or a pair."""
    parts = given.split(":") if isinstance(given, str) else np.atleast_1d(given).tolist()
    if not 1 <= len(parts) <= 2 or not all(str(part).strip().isdecimal() for part in parts):
        raise InputError(f"{option} is {given!r}. Give two whole numbers as MIN:MAX, such as {example}.")
    low, high = int(parts[0]), int(parts[-1])
    if not 1 <= low <= high:
        raise InputError(f"{option} is {low}:{high}. MIN must be at least 1, and no more than MAX.")
    return low, high


def fewest_useful_strips(model: Model, most: int) -> int:
    """Three times the doors that handling alone would fill, and at most a third of all there can be."""
    work = model.mean_handling * len(model.window) + model.changeover * len(model.arrival)
    return max(min(math.ceil(work / model.window.sum()) * 3, most // 3), 1)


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
