"""A layout's scores: what depends on the roles alone, then each night played and driven."""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.compiling import inner_kernel, lean_kernel
from crossdock.evaluators.costs import excess, labour_hours
from crossdock.evaluators.layout import records
from crossdock.evaluators.layout.any_door import queue_night, spread_average_trailers
from crossdock.evaluators.layout.doors import open_doors
from crossdock.evaluators.layout.driving import dragline_night, drive_night, lay_delays
from crossdock.evaluators.layout.policy import play_night
from crossdock.evaluators.layout.records import SCORES, VIOLATION, Model, Workspace
from crossdock.evaluators.layout.service import fill_service, finish_and_missed
from crossdock.evaluators.layout.zones import zone_doors
from crossdock.evaluators.roles import ROLE_OFFSET


class Constraints(NamedTuple):
    """What bounds a layout besides the house rules, and what its moves and pressure are counted from."""

    current: np.ndarray  # today's roles; empty if there are none
    max_moves: int
    pressure: np.ndarray  # (role row, door)
    limits: np.ndarray = np.full(SCORES, np.inf)  # per column of scores


def score_layouts(
    model: Model, workspace: Workspace, constraints: Constraints, roles: np.ndarray, scores: np.ndarray
) -> None:
    """Fill a row of `scores` for each row of `roles`. The workspace is left with the nights of the last."""
    score_nights(model, workspace, constraints, roles, scores, 0, len(model.window))


@lean_kernel
def score_nights(
    model: Model,
    workspace: Workspace,
    constraints: Constraints,
    roles: np.ndarray,
    scores: np.ndarray,
    first: int,
    last: int,
) -> None:
    """As `score_layouts`, for the nights `first:last`. A single layout can so be scored night by night.

    Night 0 begins a row of scores, and the last night of the model completes it.
    """
    nights = len(model.window)
    for index in range(len(roles)):
        row = scores[index]
        if first == 0:
            _score_roles(constraints, roles[index], row)
            open_doors(model, workspace, roles[index])
        for night in range(first, last):
            tonight = _score_night(model, workspace, night)
            for column in range(len(tonight)):
                value = workspace.nightly[night, column] = tonight[column]
                row[column] = max(row[column], value) if model.peak[column] else row[column] + value / nights
        for column in range(SCORES if last == nights else 0):
            row[VIOLATION] += excess(row[column], constraints.limits[column])


@inner_kernel
def _score_night(model: Model, workspace: Workspace, night: int) -> tuple[float, ...]:
    """The figures that `records.NIGHTLY` names, in its order, and then the violation."""
    policy, counts = model.policy[night], workspace.counts
    waiting, stranded, finish, missed = 0.0, 0, 0.0, 0.0
    counts.breaks = counts.workers = 0
    lay_delays(model, workspace, night)
    fill_service(model, workspace, night)
    if policy == records.AVERAGE:
        zone_doors(model, workspace)
    if policy >= records.ANY_DOOR:
        spread_average_trailers(model, workspace, night)
    if policy == records.ANY_DOOR:
        waiting, stranded = queue_night(model, workspace, night)
    elif policy < records.GIVEN:
        waiting, stranded = play_night(model, workspace, night)
    if model.measures_service:
        finish, missed = finish_and_missed(model, workspace, night)
    travel, minutes, interference = drive_night(model, workspace, night)
    cart_wait, jammed = dragline_night(model, workspace, night) if model.carts > 0 else (0.0, 0.0)
    congestion = interference + cart_wait
    labour = labour_hours(minutes, congestion)
    return travel, waiting, congestion, labour, finish, missed, float(counts.workers), stranded + jammed


@inner_kernel
def _score_roles(constraints: Constraints, roles: np.ndarray, scores: np.ndarray) -> None:
    moves, pressure = count_moves(constraints.current, roles), 0.0
    for door in range(len(roles)):
        pressure = max(pressure, constraints.pressure[roles[door] + ROLE_OFFSET, door])
    for column in range(SCORES):
        scores[column] = 0.0
    scores[records.MOVES], scores[records.PRESSURE] = moves, pressure
    scores[VIOLATION] = max(moves - constraints.max_moves, 0)


@inner_kernel
def count_moves(today: np.ndarray, roles: np.ndarray) -> int:
    moves = 0
    for door in range(len(today)):
        moves += roles[door] != today[door]
    return moves
