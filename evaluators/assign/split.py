"""A destination's freight split among its doors, at least travel within capacity (Cohen and Keren, 2009)."""

import numpy as np

from crossdock.evaluators.assign.records import AssignNight, Workspace
from crossdock.evaluators.compiling import inner_kernel

_SLACK = 1e-9


@inner_kernel
def split_freight(night: AssignNight, workspace: Workspace, destination: int) -> None:
    """Each lot goes to its nearest door; then the excess moves along cheapest chains of doors."""
    first, last = night.first_leg[destination], night.first_leg[destination + 1]
    doors = night.first_stack[destination + 1] - night.first_stack[destination]
    share, split, capacity = workspace.share, workspace.split, night.capacity[destination]
    for leg in range(first, last):
        share[leg] = 0.0 if capacity else 1.0 / doors
    if not capacity:
        return
    for door in range(doors):
        split[door].room = capacity
    for lot in range(first, last, doors):
        nearest = 0
        for door in range(1, doors):
            if (
                _unit_cost(night, workspace, lot + door)
                < _unit_cost(night, workspace, lot + nearest) - _SLACK
            ):
                nearest = door
        share[lot + nearest] = 1.0
        split[nearest].room -= night.legs[lot].units
    for door in range(doors):
        while split[door].room < -1e-12 * capacity:
            if not _shed(night, workspace, (first, last, doors), door):
                break


@inner_kernel
def _unit_cost(night: AssignNight, workspace: Workspace, leg: int) -> float:
    about = night.legs[leg]
    length = night.distance[workspace.place[about.trailer], workspace.place[about.stack]]
    return length * about.trips / about.units


@inner_kernel
def _shed(night: AssignNight, workspace: Workspace, legs: tuple[int, int, int], full: int) -> bool:
    """Push freight from a full door to the one with room that is cheapest to reach, by Bellman and Ford."""
    first, last, doors = legs
    share, split = workspace.share, workspace.split
    for door in range(doors):
        split[door].cost = 0.0 if door == full else np.inf
    for _ in range(doors - 1):
        changed = False
        for lot in range(first, last, doors):
            for here in range(doors):
                if share[lot + here] <= 0 or split[here].cost == np.inf:
                    continue
                base = split[here].cost - _unit_cost(night, workspace, lot + here)
                for there in range(doors):
                    cost = base + _unit_cost(night, workspace, lot + there)
                    if there != full and cost < split[there].cost - _SLACK * (1 + abs(cost)):
                        split[there].cost, split[there].source, split[there].lot = cost, here, lot
                        changed = True
        if not changed:
            break
    end = -1
    for door in range(doors):
        if (
            split[door].room > 0
            and split[door].cost < np.inf
            and (end < 0 or split[door].cost < split[end].cost)
        ):
            end = door
    if end < 0:
        return False
    units, door = min(split[end].room, -split[full].room), end
    while door != full:
        lot = split[door].lot
        units = min(units, share[lot + split[door].source] * night.legs[lot].units)
        door = split[door].source
    split[end].room -= units
    split[full].room += units
    while end != full:
        lot, part = split[end].lot, units / night.legs[split[end].lot].units
        left = share[lot + split[end].source] - part
        share[lot + end] += part
        share[lot + split[end].source] = left if left > 1e-13 else 0.0
        end = split[end].source
    return True
