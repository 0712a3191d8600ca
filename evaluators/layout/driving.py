"""A night's travel and congestion, once trailers have doors (Bartholdi and Gue, 2000)."""

import numpy as np

from crossdock.evaluators.compiling import inner_kernel, lean_kernel
from crossdock.evaluators.layout.records import BUSY_CAP, Model, Workspace


@inner_kernel
def delay_per_trip(busy: float, load_minutes: float) -> float:
    """What a stack door that is `busy` costs a forklift that passes it out and back."""
    capped = min(busy, BUSY_CAP)
    return 2.0 * load_minutes * capped / (1.0 - capped)


@inner_kernel
def drive_night(model: Model, workspace: Workspace, night: int) -> tuple[float, float, float]:
    """The night's travel, its minutes of handling and driving, and its forklift interference."""
    first, delays = workspace.first_stack, workspace.along[0]
    for place in range(len(delays)):
        delays[place] = 0.0
    for destination in range(model.busy.shape[1]):
        busy = model.busy[night, destination] / max(first[destination + 1] - first[destination], 1)
        delay = delay_per_trip(busy, model.load_minutes)
        for stack in range(first[destination], first[destination + 1]):
            delays[model.wall_place[workspace.stack_door[stack]] + 1] = delay
    total = 0.0
    for place in range(len(delays)):
        total += delays[place]
        delays[place] = total

    travel = minutes = interference = 0.0
    plain = workspace.sizes[3] == 1 and model.passed.shape[2] == 2
    for visit in range(workspace.first_visit[night], workspace.first_visit[night + 1]):
        trailer, slot = workspace.trailer[visit], workspace.slot[visit]
        passed, distance, work, delay = (
            model.passed[workspace.strip_door[slot]],
            0.0,
            model.handling[trailer],
            0.0,
        )
        for lot in range(np.uint64(model.first_lot[trailer]), np.uint64(model.first_lot[trailer + 1])):
            to = model.destination[lot]
            distance += model.trips[0, lot] * workspace.reach[to, slot]
            work += model.driving[lot] * workspace.reach[to, slot]
            if plain:
                door = workspace.stack_door[to]
                delay += model.trips[1, lot] * (delays[passed[door, 1]] - delays[passed[door, 0]])
                continue
            for stack in range(first[to], first[to + 1]):
                door, trips = workspace.stack_door[stack], model.trips[1, lot] / (first[to + 1] - first[to])
                for end in range(0, passed.shape[1], 2):
                    delay += trips * (delays[passed[door, end + 1]] - delays[passed[door, end]])
        travel += 2.0 * workspace.share[visit] * distance
        minutes += workspace.share[visit] * work
        interference += workspace.share[visit] * delay
    return travel, minutes, interference


@lean_kernel
def dragline_night(model: Model, workspace: Workspace, night: int) -> tuple[float, float]:
    """The wait for empty carts, and how far full carts exceed what the line carries.

    Leaves the wait of each slot in `workspace.along[2]`.
    """
    first, riding, sent = workspace.first_stack, workspace.along[1], workspace.along[2]
    for place in range(len(riding)):
        riding[place] = sent[place] = 0.0
    total = 0.0
    for visit in range(workspace.first_visit[night], workspace.first_visit[night + 1]):
        trailer, slot, share = workspace.trailer[visit], workspace.slot[visit], workspace.share[visit]
        begin = model.line_place[workspace.strip_door[slot]]
        for lot in range(model.first_lot[trailer], model.first_lot[trailer + 1]):
            to = model.destination[lot]
            for stack in range(first[to], first[to + 1]):
                trips = share * model.trips[2, lot] / (first[to + 1] - first[to])
                end = model.line_place[workspace.stack_door[stack]]
                riding[begin + 1] += trips
                riding[end] -= trips
                riding[0] += trips if end < begin else 0.0
                sent[slot] += trips
                total += trips
    for place in range(1, len(riding)):
        riding[place] += riding[place - 1]
    wait = overflow = 0.0
    for slot in range(workspace.sizes[0]):
        full = (model.missed * total + riding[model.line_place[workspace.strip_door[slot]]]) / model.window[
            night
        ]
        spare = model.carts - full
        if spare <= 1e-12 * model.carts:
            overflow += 1e-3 - spare / model.carts
            spare = 1e-3 * model.carts
        sent[slot] /= spare
        wait += sent[slot]
    return wait, overflow
