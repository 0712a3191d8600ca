"""Travel, congestion, labour and floor pressure of a static assignment, in full and after a swap."""

import numpy as np

from crossdock.evaluators.assign.records import (
    CART_TRIPS,
    CONGESTION,
    DRIVING,
    FORKLIFT_TRIPS,
    FORKLIFT_UNITS,
    LABOUR,
    LOAD,
    PRESSURE,
    TRAVEL,
    TRIPS,
    VIOLATION,
    AssignNight,
    Workspace,
)
from crossdock.evaluators.assign.split import split_freight
from crossdock.evaluators.compiling import inner_kernel, lean_kernel
from crossdock.evaluators.layout.driving import delay_per_trip


@lean_kernel
def settle(night: AssignNight, workspace: Workspace) -> None:
    """Split the freight and score the placing from nothing."""
    for destination in range(len(night.capacity)):
        split_freight(night, workspace, destination)
    own, sums, steps = workspace.own, workspace.sums, workspace.steps
    for token in range(len(own)):
        own[token, 0] = own[token, 1] = own[token, 2] = 0.0
    for place in range(steps.shape[1]):
        steps[0, place] = steps[1, place] = 0.0
    sums[0] = sums[1] = sums[2] = 0.0
    for leg in range(len(night.ends)):
        share, trailer, stack = workspace.share[leg], night.ends[leg, 0], night.ends[leg, 1]
        own[stack, 0] += share * night.amounts[leg, FORKLIFT_UNITS]
        own[stack, 1] += share * night.amounts[leg, LOAD]
        own[trailer, 2] += share * night.amounts[leg, CART_TRIPS]
        sums[2] += share * night.amounts[leg, CART_TRIPS]
    for stack in range(night.trailers, night.first_stack[-1]):
        own[stack, 0] = delay_per_trip(own[stack, 0] * night.load_minutes / night.window, night.load_minutes)
        _drive(night, workspace, np.int64(stack), np.int64(stack), 1.0)
    tally(night, workspace)


@inner_kernel
def exchange(night: AssignNight, workspace: Workspace, one: int, other: int) -> None:
    """Swap two tokens' doors and keep the split. The scores follow with `tally`."""
    place, before = workspace.place, workspace.before
    for row in range(2 if night.carts else 1):
        for spot in range(workspace.steps.shape[1]):
            before[row, spot] = workspace.steps[row, spot]
    before[2, 0], before[2, 1] = workspace.sums[0], workspace.sums[1]
    for turn in range(4):  # Both go and both come back; as a loop, `_drive` is pasted in only once.
        if turn == 2:
            place[one], place[other] = place[other], place[one]
        _drive(night, workspace, other if turn % 2 else one, one, 1.0 if turn >= 2 else -1.0)


@inner_kernel
def take_back(night: AssignNight, workspace: Workspace, one: int, other: int) -> None:
    """Undo the last `exchange`."""
    place, before = workspace.place, workspace.before
    place[one], place[other] = place[other], place[one]
    for row in range(2 if night.carts else 1):
        for spot in range(workspace.steps.shape[1]):
            workspace.steps[row, spot] = before[row, spot]
    workspace.sums[0], workspace.sums[1] = before[2, 0], before[2, 1]


@inner_kernel
def _ride(steps: np.ndarray, begin: int, end: int, trips: float) -> None:
    steps[1, begin + 1] += trips
    steps[1, end] -= trips
    steps[1, 0] += trips if end < begin else 0.0


@inner_kernel
def _drive(night: AssignNight, workspace: Workspace, token: int, counted: int, sign: float) -> None:
    """Add or take away a token's legs, but for those to another token that is `counted` already."""
    amounts, passed, steps = night.amounts, night.passed, workspace.steps
    length = minutes = 0.0
    for touch in range(night.first_touch[token], night.first_touch[token + 1]):
        leg = night.touching[touch]
        trailer, stack, share = night.ends[leg, 0], night.ends[leg, 1], sign * workspace.share[leg]
        if token != counted and (trailer == counted or stack == counted):
            continue
        strip, door = workspace.place[trailer], workspace.place[stack]
        reach, passing = share * night.distance[strip, door], share * amounts[leg, FORKLIFT_TRIPS]
        length += reach * amounts[leg, TRIPS]
        minutes += reach * amounts[leg, DRIVING]
        steps[0, passed[strip, door, 0]] += passing
        steps[0, passed[strip, door, 1]] -= passing
        for end in range(2, passed.shape[2]):  # Only a route round corners has further stretches.
            steps[0, passed[strip, door, end]] += -passing if end % 2 else passing
        if night.carts:
            _ride(steps, night.line_place[strip], night.line_place[door], share * amounts[leg, CART_TRIPS])
    workspace.sums[0] += 2.0 * length
    workspace.sums[1] += minutes


@inner_kernel
def tally(night: AssignNight, workspace: Workspace) -> None:
    """The scores, from the running sums."""
    place, own, levels, scores = workspace.place, workspace.own, workspace.levels, workspace.scores
    for row in range(2 if night.carts else 1):
        level = 0.0
        for spot in range(levels.shape[1]):
            level += workspace.steps[row, spot]
            levels[row, spot] = level
    congestion = pressure = violation = 0.0
    for stack in range(night.trailers, night.first_stack[-1]):
        congestion += own[stack, 0] * levels[0, night.wall_place[place[stack]]]
    for stack in range(night.trailers, night.first_stack[-1] if night.area[0] < np.inf else 0):
        here = own[stack, 1] / night.area[place[stack]]
        pressure = max(pressure, here)
        violation += max(here / night.max_pressure - 1 - 1e-12, 0.0)
    for trailer in range(night.trailers if night.carts else 0):
        full = (night.missed * workspace.sums[2] + levels[1, night.line_place[place[trailer]]]) / night.window
        spare = night.carts - full
        if spare <= 1e-12 * night.carts:
            violation += 1e-3 - spare / night.carts
            spare = 1e-3 * night.carts
        congestion += own[trailer, 2] / spare
    congestion = congestion if congestion > 1e-9 else 0.0  # Sums of steps leave crumbs.
    scores[TRAVEL], scores[CONGESTION] = workspace.sums[0], congestion
    scores[LABOUR] = (night.handling + workspace.sums[1] + congestion) / 60
    scores[PRESSURE], scores[VIOLATION] = pressure, violation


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
