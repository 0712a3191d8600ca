"""From a plan to its starts and scores: in the plan's order, each trailer starts as early as it can."""

import numpy as np

from crossdock.evaluators.compiling import inner_kernel
from crossdock.evaluators.schedule.pricing import adopt_roles, price_cell
from crossdock.evaluators.schedule.records import (
    BREACH,
    CHANGES,
    CONGESTION,
    LATENESS,
    TOLERANCE,
    TRAVEL,
    WAITING,
    ScheduleNight,
    Workspace,
)

MISFIT = 20.0  # the breach of a trailer that no other start would help; one slot too late counts 2


@inner_kernel
def decode(night: ScheduleNight, workspace: Workspace, plan: np.ndarray, scores: np.ndarray) -> None:
    """Fill `scores` and `workspace.start`."""
    count, movable, free = len(night.trailers), night.movable, workspace.counts
    adopt_roles(night, workspace, plan)
    for door in range(len(night.doors)):
        free[door] = night.doors[door].opens
    travel = waiting = interference = lateness = breach = 0.0
    changes = horizon = 0
    for place in range(count):
        trailer = plan[place]
        door = plan[count + trailer]
        about, cell = night.trailers[trailer], workspace.cells[trailer, door]
        if cell.version != workspace.version[0]:
            price_cell(night, workspace, np.int64(trailer), np.int64(door))
        begins = about.started
        if trailer < movable:
            start = max(free[door], about.release)
            if len(night.outages) or len(night.room):
                start = _first_opening(night, workspace, np.int64(trailer), np.int64(door), start)
                breach += _occupy(night, workspace, np.int64(trailer), np.int64(door), start)
                horizon = max(horizon, start + cell.work)
            workspace.start[trailer], free[door], begins = start, start + cell.hold, start * night.slot
            if start > cell.latest:
                breach += 1 + start - cell.latest
            if not night.allowed[trailer, door]:
                breach += MISFIT
        travel += cell.travel
        waiting += begins - about.arrival
        interference += cell.interference
        lateness += max(begins + cell.service - about.due, 0.0)
        changes += about.planned >= 0 and about.planned != door
    for resource in range(len(night.room)):
        for slot in range(horizon):
            workspace.used[resource, slot] = 0.0
    scores[TRAVEL], scores[WAITING], scores[CONGESTION] = travel, waiting, interference
    scores[LATENESS], scores[CHANGES] = lateness, changes
    scores[BREACH] = breach + 2 * max(changes - night.max_changes, 0.0)
    if night.soft_cutoffs:
        scores[LATENESS] += _past_cutoffs(night, workspace, plan)
    if night.carts > 0:
        _add_dragline(night, workspace, plan, scores)


@inner_kernel
def after_outages(night: ScheduleNight, workspace: Workspace, trailer: int, door: int, start: int) -> int:
    """The first start at which neither this door nor a stack door that the trailer needs is out."""
    service, index = workspace.cells[trailer, door].service, 0
    while index < len(night.outages):
        outage = night.outages[index]
        role, index = workspace.roles[outage.door], index + 1
        if start < outage.resume and (outage.door == door or (role >= 0 and night.carries[trailer, role])):
            until = start * night.slot + service + (night.changeover if outage.door == door else 0.0)
            if until > outage.begin + TOLERANCE:
                start, index = outage.resume, 0
    return start


@inner_kernel
def _first_opening(night: ScheduleNight, workspace: Workspace, trailer: int, door: int, start: int) -> int:
    work, tried = workspace.cells[trailer, door].work, -1
    while tried != start:
        start = tried = after_outages(night, workspace, trailer, door, start)
        for entry in range(1, 1 + workspace.needed[trailer, 0]):
            resource = workspace.needed[trailer, entry]
            need = workspace.need[trailer, resource] - TOLERANCE
            if need > 0 and night.applies[resource, door] and need <= night.room[resource, -1]:
                slot = start
                while slot < start + work:
                    if workspace.used[resource, slot] + need > night.room[resource, slot]:
                        start = slot + 1
                    slot += 1
    return start


@inner_kernel
def _occupy(night: ScheduleNight, workspace: Workspace, trailer: int, door: int, start: int) -> float:
    """Draw on the crew and the buffers; return the breach where the trailer alone is too much for one."""
    breach = 0.0
    for entry in range(1, 1 + workspace.needed[trailer, 0]):
        resource = workspace.needed[trailer, entry]
        need = workspace.need[trailer, resource]
        if need > 0 and night.applies[resource, door]:
            if need - TOLERANCE > night.room[resource, -1]:
                breach += MISFIT
            for slot in range(start, start + workspace.cells[trailer, door].work):
                workspace.used[resource, slot] += need
    return breach


@inner_kernel
def _past_cutoffs(night: ScheduleNight, workspace: Workspace, plan: np.ndarray) -> float:
    count, late, total = len(night.trailers), workspace.sums[0], 0.0
    for destination in range(len(night.destinations)):
        late[destination] = 0.0
    for trailer in range(count):
        about = night.trailers[trailer]
        begins = workspace.start[trailer] * night.slot if trailer < night.movable else about.started
        end = begins + workspace.cells[trailer, plan[count + trailer]].service
        for index in range(about.first, about.last):
            destination = night.loads[index].destination
            late[destination] = max(late[destination], end - night.destinations[destination].cutoff)
    for destination in range(len(night.destinations)):
        total += late[destination]
    return total


@inner_kernel
def _add_dragline(night: ScheduleNight, workspace: Workspace, plan: np.ndarray, scores: np.ndarray) -> None:
    """The wait for empty carts (Bartholdi and Gue), by place along the line."""
    count, doors, leaving, rise = len(night.trailers), len(night.doors), workspace.sums[0], workspace.sums[1]
    for place in range(doors + 1):
        leaving[place] = rise[place] = 0.0
    for trailer in range(count):
        here = night.doors[plan[count + trailer]].line_place
        for index in range(night.trailers[trailer].first, night.trailers[trailer].last):
            load = night.loads[index]
            destination = night.destinations[load.destination]
            leaving[here] += load.cart_trips
            for stack in range(destination.first, destination.first + destination.doors):
                there, trips = (
                    night.doors[workspace.stacks[stack]].line_place,
                    load.cart_trips / destination.doors,
                )
                rise[here + 1] += trips
                rise[there] -= trips
                if there < here:
                    rise[0] += trips
    full = night.missed_trips
    for place in range(doors):
        full += rise[place]
        if leaving[place] > 0 and full >= night.carts:
            scores[BREACH] += MISFIT * full / night.carts
        elif leaving[place] > 0:
            scores[CONGESTION] += leaving[place] * night.window / (night.carts - full)
