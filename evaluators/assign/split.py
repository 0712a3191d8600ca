"""A destination's freight split among its doors, at least travel within capacity (Cohen and Keren, 2009)."""

import numpy as np

from crossdock.evaluators.assign.records import TRIPS, UNITS, AssignNight, Workspace
from crossdock.evaluators.compiling import inner_kernel

_SLACK = 1e-9


@inner_kernel
def split_freight(night: AssignNight, workspace: Workspace, destination: int) -> None:
    """Each lot goes to its nearest door; then the excess moves along cheapest chains of doors."""
    first, last = night.first_leg[destination], night.first_leg[destination + 1]
    doors = night.first_stack[destination + 1] - night.first_stack[destination]
    share, room, capacity = workspace.share, workspace.spare[0], night.capacity[destination]
    for leg in range(first, last):
        share[leg] = 0.0 if capacity else 1.0 / doors
    if not capacity:
        return
    for door in range(doors):
        room[door] = capacity
    for lot in range(first, last, doors):
        nearest = 0
        for door in range(1, doors):
            if (
                _unit_cost(night, workspace, lot + door)
                < _unit_cost(night, workspace, lot + nearest) - _SLACK
            ):
                nearest = door
        share[lot + nearest] = 1.0
        room[nearest] -= night.amounts[lot, UNITS]
    for door in range(doors):
        while room[door] < -1e-12 * capacity:
            if not _shed(night, workspace, (first, last, doors), door):
                break


@inner_kernel
def _unit_cost(night: AssignNight, workspace: Workspace, leg: int) -> float:
    length = night.distance[workspace.place[night.ends[leg, 0]], workspace.place[night.ends[leg, 1]]]
    return length * night.amounts[leg, TRIPS] / night.amounts[leg, UNITS]


@inner_kernel
def _shed(night: AssignNight, workspace: Workspace, legs: tuple[int, int, int], full: int) -> bool:
    """Push freight from a full door to the one with room that is cheapest to reach, by Bellman and Ford."""
    first, last, doors = legs
    share, room, reach = workspace.share, workspace.spare[0], workspace.spare[1]
    source, carrier = workspace.trail[0], workspace.trail[1]
    for door in range(doors):
        reach[door] = 0.0 if door == full else np.inf
    for _ in range(doors - 1):
        changed = False
        for lot in range(first, last, doors):
            for here in range(doors):
                if share[lot + here] <= 0 or reach[here] == np.inf:
                    continue
                base = reach[here] - _unit_cost(night, workspace, lot + here)
                for there in range(doors):
                    cost = base + _unit_cost(night, workspace, lot + there)
                    if there != full and cost < reach[there] - _SLACK * (1 + abs(cost)):
                        reach[there], source[there], carrier[there], changed = cost, here, lot, True
        if not changed:
            break
    end = -1
    for door in range(doors):
        if room[door] > 0 and reach[door] < np.inf and (end < 0 or reach[door] < reach[end]):
            end = door
    if end < 0:
        return False
    units, door = min(room[end], -room[full]), end
    while door != full:
        units = min(units, share[carrier[door] + source[door]] * night.amounts[carrier[door], UNITS])
        door = source[door]
    room[end] -= units
    room[full] += units
    while end != full:
        lot, part = carrier[end], units / night.amounts[carrier[end], UNITS]
        left = share[lot + source[end]] - part
        share[lot + end] += part
        share[lot + source[end]] = left if left > 1e-13 else 0.0
        end = source[end]
    return True
