"""From a plan to its starts and scores: in the plan's order, each trailer starts as early as it can."""

import numpy as np

from crossdock.evaluators import costs
from crossdock.evaluators.compiling import inner_kernel
from crossdock.evaluators.roles import STRIP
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
        for entry in range(workspace.needed_count[trailer]):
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
    for entry in range(workspace.needed_count[trailer]):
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
    count, late, total = len(night.trailers), workspace.late, 0.0
    for destination in range(len(late)):
        late[destination] = 0.0
    for index in range(len(night.feeds)):
        feed = night.feeds[index]
        trailer, about = feed.trailer, night.trailers[feed.trailer]
        begins = workspace.start[trailer] * night.slot if trailer < night.movable else about.started
        end = begins + workspace.cells[trailer, plan[count + trailer]].service
        late[feed.destination] = max(late[feed.destination], end - feed.cutoff)
    for destination in range(len(late)):
        total += late[destination]
    return total


@inner_kernel
def _add_dragline(night: ScheduleNight, workspace: Workspace, plan: np.ndarray, scores: np.ndarray) -> None:
    """Add the wait for empty carts (Bartholdi and Gue), and a breach for a jam at any open strip door."""
    count, line, steps = len(night.trailers), workspace.line, workspace.riding_steps
    for door in range(len(line)):
        place = line[night.doors[door].line_place]
        place.open = workspace.roles[door] == STRIP and not night.closes_unused
        place.leaving = place.jam = steps[door] = 0.0
    steps[len(line)] = 0.0
    for trailer in range(count):
        here = night.doors[plan[count + trailer]].line_place
        line[here].open = True
        for index in range(night.trailers[trailer].first, night.trailers[trailer].last):
            load = night.loads[index]
            destination = night.destinations[load.destination]
            line[here].leaving += load.cart_trips
            for stack in range(destination.first, destination.first + destination.doors):
                there = night.doors[workspace.stacks[stack]].line_place
                costs.add_ride(steps, here, there, load.cart_trips / destination.doors)
    riding = 0.0
    for rank in range(len(line)):
        place, riding = line[rank], riding + steps[rank]
        if place.open:
            full = costs.full_cart_rate(riding, night.cart_trips, night.missed, night.window)
            place.jam = costs.jam(night.carts, full)
            scores[CONGESTION] += costs.cart_wait(place.leaving, night.carts, full)
            scores[BREACH] += MISFIT * (1 + place.jam) if place.jam > 0 else 0.0
