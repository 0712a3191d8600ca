"""What a trailer costs at a door under a plan's stack doors, worked out when first needed."""

import numpy as np

from crossdock.evaluators.compiling import inner_kernel, lean_kernel
from crossdock.evaluators.schedule.records import NEVER, TOLERANCE, Night, Sheet


@inner_kernel
def adopt_roles(night: Night, sheet: Sheet, plan: np.ndarray) -> None:
    """Take over the plan's roles. If they are new, every cell goes out of date."""
    doors, differing = len(night.doors), 0
    roles = plan[len(plan) - doors :]
    for door in range(doors):
        differing += roles[door] != sheet.roles[door]
    if differing == 0:
        return
    sheet.version[0] += 1
    for role in range(len(night.destinations)):
        sheet.counts[role] = night.destinations[role].first
    for door in range(doors):
        role = sheet.roles[door] = roles[door]
        sheet.delays[night.doors[door].wall_place + 1] = night.destinations[role].delay if role >= 0 else 0.0
        if role >= 0:
            sheet.stacks[sheet.counts[role]] = door
            sheet.counts[role] += 1
    for place in range(doors):
        sheet.delays[place + 1] += sheet.delays[place]
    if len(night.room):
        _list_needs(night, sheet)


@inner_kernel
def _list_needs(night: Night, sheet: Sheet) -> None:
    for trailer in range(len(night.trailers)):
        needed, count = sheet.needed[trailer], night.first_loading
        for entry in range(1 + count, 1 + needed[0]):
            sheet.need[trailer, needed[entry]] = 0.0
        for resource in range(count):
            needed[1 + resource] = resource
        for index in range(night.trailers[trailer].first, night.trailers[trailer].last):
            load = night.loads[index]
            destination = night.destinations[load.destination]
            for stack in range(destination.first, destination.first + destination.doors):
                buffer = night.doors[sheet.stacks[stack]].buffer
                if buffer >= 0:
                    if sheet.need[trailer, buffer] == 0:
                        count += 1
                        needed[count] = buffer
                    sheet.need[trailer, buffer] += load.units / destination.doors
        needed[0] = count


@inner_kernel
def price_cell(night: Night, sheet: Sheet, trailer: int, door: int) -> None:
    about, cell = night.trailers[trailer], sheet.cells[trailer, door]
    travel = driving = interference = 0.0
    for index in range(about.first, about.last):
        load = night.loads[index]
        destination = night.destinations[load.destination]
        reach = delay = 0.0
        for stack in range(destination.first, destination.first + destination.doors):
            target = sheet.stacks[stack]
            reach += night.distance[door, target]
            for stretch in range(night.passed.shape[2]):
                delay += sheet.delays[night.passed[door, target, stretch, 1]]
                delay -= sheet.delays[night.passed[door, target, stretch, 0]]
        if destination.doors > 1:
            reach, delay = reach / destination.doors, delay / destination.doors
        travel += load.trips * reach
        driving += load.driving * reach
        interference += load.forklift_trips * delay
    cell.travel, cell.interference, cell.service = 2 * travel, 2 * interference, about.handling + driving
    cell.work = max(int(np.ceil((cell.service - TOLERANCE) / night.slot)), 1)
    cell.hold = max(int(np.ceil((cell.service + night.changeover - TOLERANCE) / night.slot)), 1)
    in_time = np.floor((about.deadline - cell.service + TOLERANCE) / night.slot)
    cell.latest = min(about.last_start, int(min(in_time, float(NEVER))))
    cell.version = sheet.version[0]


@lean_kernel
def price_all(night: Night, sheet: Sheet, plan: np.ndarray) -> None:
    adopt_roles(night, sheet, plan)
    for door in range(len(night.doors)):
        if sheet.roles[door] < 0:
            for trailer in range(len(night.trailers)):
                if sheet.cells[trailer, door].version != sheet.version[0]:
                    price_cell(night, sheet, trailer, door)
