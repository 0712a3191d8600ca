"""Travel, congestion, labour and floor pressure of a static assignment, in full and after a swap."""

import numpy as np

from crossdock.evaluators import costs
from crossdock.evaluators.assign.records import (
    CONGESTION,
    LABOUR,
    PRESSURE,
    TRAVEL,
    VIOLATION,
    AssignNight,
    Workspace,
)
from crossdock.evaluators.assign.split import split_freight
from crossdock.evaluators.compiling import inner_kernel, lean_kernel

ROUNDING = 1e-9  # minutes of congestion that adding and taking away the same trips may leave behind


@lean_kernel
def settle(night: AssignNight, workspace: Workspace) -> None:
    """Split the freight and score the placing from nothing."""
    for destination in range(len(night.capacity)):
        split_freight(night, workspace, destination)
    tokens, totals = workspace.tokens, workspace.totals[0]
    for index in range(len(tokens)):
        token = tokens[index]
        token.forklift_units = token.delay = token.load = token.cart_trips = 0.0
    for place in range(len(workspace.passing_steps)):
        workspace.passing_steps[place] = workspace.riding_steps[place] = 0.0
    totals.travel = totals.driving = totals.cart_trips = 0.0
    for index in range(len(night.legs)):
        share, leg = workspace.share[index], night.legs[index]
        tokens[leg.stack].forklift_units += share * leg.forklift_units
        tokens[leg.stack].load += share * leg.load
        tokens[leg.trailer].cart_trips += share * leg.cart_trips
        totals.cart_trips += share * leg.cart_trips
    for stack in range(night.trailers, night.first_stack[-1]):
        busy = costs.busy_share(tokens[stack].forklift_units, night.load_minutes, night.window)
        tokens[stack].delay = costs.delay_per_trip(busy, night.load_minutes, night.interference)
        _drive(night, workspace, np.int64(stack), np.int64(stack), 1.0)
    tally(night, workspace)


@inner_kernel
def exchange(night: AssignNight, workspace: Workspace, one: int, other: int) -> None:
    """Swap two tokens' doors and keep the split. The scores follow with `tally`."""
    place, totals = workspace.place, workspace.totals[0]
    _copy(workspace.passing_steps, workspace.kept_passing_steps)
    if night.carts:
        _copy(workspace.riding_steps, workspace.kept_riding_steps)
    totals.kept_travel, totals.kept_driving = totals.travel, totals.driving
    # Both tokens' legs are taken away, and added again after the swap. A loop inlines `_drive` only once.
    for turn in range(4):
        if turn == 2:
            place[one], place[other] = place[other], place[one]
        _drive(night, workspace, other if turn % 2 else one, one, 1.0 if turn >= 2 else -1.0)


@inner_kernel
def take_back(night: AssignNight, workspace: Workspace, one: int, other: int) -> None:
    """Undo the last `exchange`."""
    place, totals = workspace.place, workspace.totals[0]
    place[one], place[other] = place[other], place[one]
    _copy(workspace.kept_passing_steps, workspace.passing_steps)
    if night.carts:
        _copy(workspace.kept_riding_steps, workspace.riding_steps)
    totals.travel, totals.driving = totals.kept_travel, totals.kept_driving


@inner_kernel
def _copy(source: np.ndarray, target: np.ndarray) -> None:
    for place in range(len(source)):
        target[place] = source[place]


@inner_kernel
def _drive(night: AssignNight, workspace: Workspace, token: int, counted: int, sign: float) -> None:
    """Add or take away a token's legs, but for those to another token that is `counted` already."""
    passed, steps = night.passed, workspace.passing_steps
    length = minutes = 0.0
    for touch in range(night.first_touch[token], night.first_touch[token + 1]):
        leg, share = night.legs[night.touching[touch]], sign * workspace.share[night.touching[touch]]
        if token != counted and (leg.trailer == counted or leg.stack == counted):
            continue
        strip, door = workspace.place[leg.trailer], workspace.place[leg.stack]
        reach, passing = share * night.distance[strip, door], share * leg.forklift_trips
        length += reach * leg.trips
        minutes += reach * leg.driving
        steps[passed[strip, door, 0]] += passing
        steps[passed[strip, door, 1]] -= passing
        for end in range(2, passed.shape[2]):  # Only a route round corners has further stretches.
            steps[passed[strip, door, end]] += -passing if end % 2 else passing
        if night.carts:
            from_place, to_place = night.line_place[strip], night.line_place[door]
            costs.add_ride(workspace.riding_steps, from_place, to_place, share * leg.cart_trips)
    workspace.totals[0].travel += 2.0 * length
    workspace.totals[0].driving += minutes


@inner_kernel
def tally(night: AssignNight, workspace: Workspace) -> None:
    """The scores, from the running sums."""
    place, tokens, traffic, scores = workspace.place, workspace.tokens, workspace.traffic, workspace.scores
    totals, passing = workspace.totals[0], 0.0
    for spot in range(len(traffic)):
        passing += workspace.passing_steps[spot]
        traffic[spot].passing = passing
    congestion, violation = _cart_waiting(night, workspace) if night.carts else (0.0, 0.0)
    for stack in range(night.trailers, night.first_stack[-1]):
        congestion += tokens[stack].delay * traffic[night.wall_place[place[stack]]].passing
    pressure = 0.0
    for stack in range(night.trailers, night.first_stack[-1] if len(night.area) else 0):
        here = tokens[stack].load / night.area[place[stack]]
        pressure = max(pressure, here)
        if here > night.max_pressure:
            violation += costs.excess(here, night.max_pressure)
    congestion = congestion if congestion > ROUNDING else 0.0
    scores[TRAVEL], scores[CONGESTION] = totals.travel, congestion
    scores[LABOUR] = costs.labour_hours(night.handling + totals.driving, congestion)
    scores[PRESSURE], scores[VIOLATION] = pressure, violation


@inner_kernel
def _cart_waiting(night: AssignNight, workspace: Workspace) -> tuple[float, float]:
    """The minutes spent waiting for empty carts, and the sum of the jams at all open strip doors."""
    traffic, all_trips = workspace.traffic, workspace.totals[0].cart_trips
    riding = waiting = jams = 0.0
    for spot in range(len(traffic)):
        riding += workspace.riding_steps[spot]
        traffic[spot].riding = riding
    for strip in range(night.trailers + night.idle_strips):
        token = strip if strip < night.trailers else night.first_stack[-1] + strip - night.trailers
        riding = traffic[night.line_place[workspace.place[token]]].riding
        full = costs.full_cart_rate(riding, all_trips, night.missed, night.window)
        waiting += costs.cart_wait(workspace.tokens[token].cart_trips, night.carts, full)
        jams += costs.jam(night.carts, full)
    return waiting, jams


@lean_kernel
def score_swaps(night: AssignNight, workspace: Workspace, pairs: np.ndarray, scores: np.ndarray) -> None:
    """Fill a row of `scores` for each swap of a settled workspace. The split is kept, so travel may fall."""
    for row in range(len(pairs)):
        one, other = np.int64(pairs[row, 0]), np.int64(pairs[row, 1])
        exchange(night, workspace, one, other)
        tally(night, workspace)
        for column in range(scores.shape[1]):
            scores[row, column] = workspace.scores[column]
        take_back(night, workspace, one, other)
