"""A layout's scores: what depends on the roles alone, then each night played and driven."""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.compiling import inner_kernel, lean_kernel
from crossdock.evaluators.layout import records
from crossdock.evaluators.layout.doors import open_doors
from crossdock.evaluators.layout.driving import dragline_night, drive_night
from crossdock.evaluators.layout.policy import fill_service, play_night
from crossdock.evaluators.layout.records import SCORES, USABLE, VIOLATION, Model, Workspace
from crossdock.evaluators.layout.zones import zone_doors
from crossdock.evaluators.roles import ROLE_OFFSET


class Standing(NamedTuple):
    """What a layout is held against, whatever happens in the night."""

    current: np.ndarray  # today's roles; empty if there are none
    max_moves: int
    pressure: np.ndarray  # (roles from CLOSED up, doors)


@lean_kernel
def score_layouts(
    model: Model, workspace: Workspace, standing: Standing, roles: np.ndarray, scores: np.ndarray
) -> None:
    """A row of `scores` for each row of `roles`; the workspace is left with the nights of the last.

    If the workspace has a race on, a layout that falls too far behind is dropped, with an infinite violation.
    """
    nights, weights, terms = len(model.window), workspace.race[0], workspace.race[2]
    for index in range(len(roles)):
        row, spare, behind, squares = scores[index], terms[records.ALLOWANCE], 0.0, 0.0
        _score_roles(standing, roles[index], row)
        for column in range(VIOLATION + 1, SCORES):
            spare -= weights[column] * (row[column] - workspace.race[1, column])
        open_doors(model, workspace, roles[index])
        for night in range(nights):
            if model.policy != records.GIVEN:
                fill_service(model, workspace, night)
            if model.policy == records.AVERAGE:
                zone_doors(model, workspace)
                _spread_trailers(model, workspace)
            waiting, stranded = (
                play_night(model, workspace, night) if model.policy <= records.FCFS else (0.0, 0)
            )
            travel, minutes, interference = drive_night(model, workspace, night)
            carts, overflow = dragline_night(model, workspace, night) if model.carts > 0 else (0.0, 0.0)
            congestion, lag = interference + carts, -workspace.rival[night]
            tonight = travel, waiting, congestion, (minutes + congestion) / 60.0, stranded + overflow
            for column in range(len(tonight)):
                workspace.nightly[night, column] = tonight[column]
                row[column] += tonight[column] / nights
                lag += weights[column] * tonight[column]
            behind, squares, played = behind + lag, squares + lag * lag, night + 1
            terms[records.SPREAD] = squares / played
            # A sum that must end near a known value strays least at its start and its end.
            leeway = terms[records.MARGIN] * np.sqrt(played * (nights - played) / nights)
            if leeway > 0 and behind > played * spare + leeway:
                row[VIOLATION] = np.inf
                break


@inner_kernel
def _score_roles(standing: Standing, roles: np.ndarray, scores: np.ndarray) -> None:
    moves, pressure = count_moves(standing.current, roles), 0.0
    for door in range(len(roles)):
        pressure = max(pressure, standing.pressure[roles[door] + ROLE_OFFSET, door])
    for column in range(SCORES):
        scores[column] = 0.0
    scores[records.MOVES], scores[records.PRESSURE] = moves, pressure
    scores[VIOLATION] = max(moves - standing.max_moves, 0)


@inner_kernel
def count_moves(today: np.ndarray, roles: np.ndarray) -> int:
    moves = 0
    for door in range(len(today)):
        moves += roles[door] != today[door]
    return moves


@inner_kernel
def _spread_trailers(model: Model, workspace: Workspace) -> None:
    """An equal share of each average trailer at every slot that its zone leaves it."""
    count = 0
    for trailer in range(len(model.arrival)):
        first = count
        for slot in range(workspace.sizes[0]):
            if workspace.service[trailer, slot] < USABLE:
                workspace.trailer[count], workspace.slot[count] = trailer, slot
                count += 1
        for visit in range(first, count):
            workspace.share[visit] = 1.0 / (count - first)
    workspace.first_visit[1] = count
