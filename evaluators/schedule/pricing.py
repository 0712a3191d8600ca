"""What a trailer costs at a door under a plan's stack doors, worked out when first needed."""

import numpy as np

from crossdock.evaluators.compiling import inner_kernel, lean_kernel
from crossdock.evaluators.costs import service_minutes
from crossdock.evaluators.schedule.records import NEVER, TOLERANCE, ScheduleNight, Workspace


@inner_kernel
def adopt_roles(night: ScheduleNight, workspace: Workspace, plan: np.ndarray) -> None:
    """Take over the plan's roles. If they are new, every cell goes out of date."""
    doors, differing = len(night.doors), 0
    roles = plan[len(plan) - doors :]
    for door in range(doors):
        differing += roles[door] != workspace.roles[door]
    if differing == 0:
        return
    workspace.version[0] += 1
    for role in range(len(night.destinations)):
        workspace.counts[role] = night.destinations[role].first
    for door in range(doors):
        role = workspace.roles[door] = roles[door]
        workspace.delays[night.doors[door].wall_place + 1] = (
            night.destinations[role].delay if role >= 0 else 0.0
        )
        if role >= 0:
            workspace.stacks[workspace.counts[role]] = door
            workspace.counts[role] += 1
    for place in range(doors):
        workspace.delays[place + 1] += workspace.delays[place]
    if len(night.room):
        _list_needs(night, workspace)


@inner_kernel
def _list_needs(night: ScheduleNight, workspace: Workspace) -> None:
    for trailer in range(len(night.trailers)):
        needed, count = workspace.needed[trailer], night.first_loading
        for entry in range(count, workspace.needed_count[trailer]):
            workspace.need[trailer, needed[entry]] = 0.0
        for resource in range(count):
            needed[resource] = resource
        for index in range(night.trailers[trailer].first, night.trailers[trailer].last):
            load = night.loads[index]
            destination = night.destinations[load.destination]
            for stack in range(destination.first, destination.first + destination.doors):
                buffer = night.doors[workspace.stacks[stack]].buffer
                if buffer >= 0:
                    if workspace.need[trailer, buffer] == 0:
                        needed[count] = buffer
                        count += 1
                    workspace.need[trailer, buffer] += load.units / destination.doors
        workspace.needed_count[trailer] = count


@inner_kernel
def price_cell(night: ScheduleNight, workspace: Workspace, trailer: int, door: int) -> None:
    about, cell = night.trailers[trailer], workspace.cells[trailer, door]
    travel = driving = interference = 0.0
    for index in range(about.first, about.last):
        load = night.loads[index]
        destination = night.destinations[load.destination]
        reach = delay = 0.0
        for stack in range(destination.first, destination.first + destination.doors):
            target = workspace.stacks[stack]
            reach += night.distance[door, target]
            for stretch in range(night.passed.shape[2]):
                begin, end = night.passed[door, target, stretch, 0], night.passed[door, target, stretch, 1]
                delay += workspace.delays[end]
                delay -= workspace.delays[begin]
        if destination.doors > 1:
            reach, delay = reach / destination.doors, delay / destination.doors
        travel += load.trips * reach
        driving += load.driving * reach
        interference += load.forklift_trips * delay
    cell.travel, cell.interference = 2 * travel, interference
    cell.service = service_minutes(about.handling, driving, interference, night.lengthens)
    cell.work = max(int(np.ceil((cell.service - TOLERANCE) / night.slot)), 1)
    cell.hold = max(int(np.ceil((cell.service + night.changeover - TOLERANCE) / night.slot)), 1)
    in_time = np.floor((about.deadline - cell.service + TOLERANCE) / night.slot)
    cell.latest = min(about.last_start, int(min(in_time, float(NEVER))))
    cell.version = workspace.version[0]


@lean_kernel
def price_all(night: ScheduleNight, workspace: Workspace, plan: np.ndarray) -> None:
    adopt_roles(night, workspace, plan)
    for door in range(len(night.doors)):
        if workspace.roles[door] < 0:
            for trailer in range(len(night.trailers)):
                if workspace.cells[trailer, door].version != workspace.version[0]:
                    price_cell(night, workspace, trailer, door)
