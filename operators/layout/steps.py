"""Random steps on the surrogate that keep every rule."""

from typing import Any, NamedTuple

import numpy as np

from crossdock.evaluators.compiling import inner_kernel
from crossdock.evaluators.draws import draw_below, draw_fraction
from crossdock.evaluators.house_rules import HouseRules, breaches
from crossdock.evaluators.layout.records import Model
from crossdock.evaluators.layout.score import Constraints, count_moves
from crossdock.evaluators.records import record
from crossdock.evaluators.roles import CLOSED, ROLE_OFFSET, STRIP
from crossdock.operators.layout.surrogate import Surrogate, make_swap, swap_effect

_BLIND_TRIES = 50
PRICES = record("", "travel interference temperature_unit")


class MoveSettings(NamedTuple):
    """What a search wants, and where it may go."""

    weights: np.ndarray  # per column of scores
    prices: Any  # a record of PRICES, set anew whenever the surrogate is fitted
    linear: np.ndarray  # (roles from CLOSED up, doors): the price of moves and pressure
    nearest: np.ndarray  # (doors, doors - 1): the other doors, by distance
    fewest_strips: int
    most_strips: int
    stream: np.ndarray


@inner_kernel
def take_steps(
    model: Model,
    constraints: Constraints,
    rules: HouseRules,
    settings: MoveSettings,
    surrogate: Surrogate,
    roles: np.ndarray,
    temperature: float,
    tries: int,
    breach: float,
    taken: np.ndarray,
) -> int:
    """Metropolis steps, until `tries` are spent or `taken` is full of swaps. Returns how many."""
    doors, stream, linear, today = len(roles), settings.stream, settings.linear, constraints.current
    moves, count = count_moves(today, roles), 0
    room = len(taken)
    for attempt in range(tries + _BLIND_TRIES):
        if attempt == tries:
            if count:
                break
            temperature, room = np.inf, 1  # The surrogate sees nothing to gain here, and may be wrong.
        here, near = draw_below(stream, doors), draw_fraction(stream)
        there = np.int64(settings.nearest[here, int(near * near * near * (doors - 1))])
        one, other = roles[here], roles[there]
        if one == other or not (
            rules.allowed[one + ROLE_OFFSET, there] and rules.allowed[other + ROLE_OFFSET, here]
        ):
            continue
        further = 0
        if len(today):
            further = int(one == today[here]) + int(other == today[there])
            further -= int(one == today[there]) + int(other == today[here])
            if further > 0 and moves + further > constraints.max_moves:
                continue
        travel, delay = swap_effect(model, surrogate, roles, here, there)
        rise = settings.prices.travel * travel + settings.prices.interference * delay
        rise += (
            linear[one + ROLE_OFFSET, there]
            - linear[one + ROLE_OFFSET, here]
            + linear[other + ROLE_OFFSET, here]
            - linear[other + ROLE_OFFSET, there]
        )
        if rise > 0 and (rise > 12 * temperature or rise > -temperature * np.log(draw_fraction(stream))):
            continue
        if rules.relational:
            roles[here], roles[there] = other, one
            after = breaches(roles, rules)
            roles[here], roles[there] = one, other
            if after > breach:
                continue
            breach = after
        make_swap(model, surrogate, roles, here, there)
        moves += further
        taken[count, 0], taken[count, 1] = here, there
        count += 1
        if count == room:
            break
    return count


@inner_kernel
def open_or_close(rules: HouseRules, settings: MoveSettings, roles: np.ndarray, strips: int) -> bool:
    """Open a closed door or close a strip door, mostly where the two kinds meet. False if that failed."""
    doors, stream = len(roles), settings.stream
    opening = strips <= settings.fewest_strips or draw_fraction(stream) < 0.5
    old, new = (CLOSED, STRIP) if opening and strips < settings.most_strips else (STRIP, CLOSED)
    if settings.fewest_strips == settings.most_strips:
        return False
    for attempt in range(8 * doors):
        door = draw_below(stream, doors)
        if roles[door] == old and rules.allowed[new + ROLE_OFFSET, door]:
            neighbour = settings.nearest[door, draw_below(stream, min(doors - 1, 24))]
            if roles[neighbour] == new or attempt > doors // 2:
                roles[door] = new
                return True
    return False
