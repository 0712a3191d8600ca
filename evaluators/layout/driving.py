"""A night's travel and congestion, once trailers have doors (Bartholdi and Gue, 2000)."""

import numpy as np

from crossdock.evaluators.compiling import inner_kernel, lean_kernel
from crossdock.evaluators.costs import add_ride, cart_wait, delay_per_trip, full_cart_rate, jam
from crossdock.evaluators.layout.records import Model, Workspace


@inner_kernel
def lay_delays(model: Model, workspace: Workspace, night: int) -> None:
    """Fill `workspace.delays`, so that the delay along a stretch of wall is the difference of two entries."""
    first, delays = workspace.first_stack, workspace.delays
    for place in range(len(delays)):
        delays[place] = 0.0
    for destination in range(model.busy.shape[1]):
        busy = model.busy[night, destination] / max(first[destination + 1] - first[destination], 1)
        delay = delay_per_trip(busy, model.load_minutes, model.interference)
        for stack in range(first[destination], first[destination + 1]):
            delays[model.wall_place[workspace.stack_door[stack]] + 1] = delay
    total = 0.0
    for place in range(len(delays)):
        total += delays[place]
        delays[place] = total


@inner_kernel
def trip_delay(workspace: Workspace, passed: np.ndarray, destination: int) -> float:
    """The mean delay of a trip to a destination. `passed` is the strip door's row of `Model.passed`."""
    first, delays, total = workspace.first_stack, workspace.delays, 0.0
    for stack in range(first[destination], first[destination + 1]):
        door = workspace.stack_door[stack]
        for end in range(0, passed.shape[1], 2):
            total += delays[passed[door, end + 1]] - delays[passed[door, end]]
    return total / max(first[destination + 1] - first[destination], 1)


@inner_kernel
def drive_night(model: Model, workspace: Workspace, night: int) -> tuple[float, float, float]:
    """The night's travel, its minutes of handling and driving, and its forklift interference."""
    delays, travel, minutes, interference = workspace.delays, 0.0, 0.0, 0.0
    # On a straight dock with one door for each destination, a trip's delay needs no loop.
    plain = workspace.counts.one_door_each == 1 and model.passed.shape[2] == 2
    for visit in range(workspace.first_visit[night], workspace.first_visit[night + 1]):
        trailer, slot = workspace.trailer[visit], workspace.slot[visit]
        passed = model.passed[workspace.strip_door[slot]]
        distance, work, delay = 0.0, model.handling[trailer], 0.0
        for lot in range(np.uint64(model.first_lot[trailer]), np.uint64(model.first_lot[trailer + 1])):
            to = model.destination[lot]
            distance += model.trips[lot] * workspace.reach[to, slot]
            work += model.driving[lot] * workspace.reach[to, slot]
            if plain:
                door = workspace.stack_door[to]
                delay += model.forklift_trips[lot] * (delays[passed[door, 1]] - delays[passed[door, 0]])
            else:
                delay += model.forklift_trips[lot] * trip_delay(workspace, passed, to)
        travel += 2.0 * workspace.share[visit] * distance
        minutes += workspace.share[visit] * work
        interference += workspace.share[visit] * delay
    return travel, minutes, interference


@lean_kernel
def dragline_night(model: Model, workspace: Workspace, night: int) -> tuple[float, float]:
    """The wait for empty carts, and how badly the line is jammed. Also fills `workspace.cart_wait`."""
    first, riding, sent = workspace.first_stack, workspace.riding, workspace.cart_wait
    for place in range(len(riding)):
        riding[place] = 0.0
    for slot in range(workspace.counts.slots):
        sent[slot] = 0.0
    total = 0.0
    for visit in range(workspace.first_visit[night], workspace.first_visit[night + 1]):
        trailer, slot, share = workspace.trailer[visit], workspace.slot[visit], workspace.share[visit]
        begin = model.line_place[workspace.strip_door[slot]]
        for lot in range(model.first_lot[trailer], model.first_lot[trailer + 1]):
            to = model.destination[lot]
            for stack in range(first[to], first[to + 1]):
                trips = share * model.cart_trips[lot] / (first[to + 1] - first[to])
                add_ride(riding, begin, model.line_place[workspace.stack_door[stack]], trips)
                sent[slot] += trips
                total += trips
    for place in range(1, len(riding)):
        riding[place] += riding[place - 1]
    wait = jammed = 0.0
    for slot in range(workspace.counts.slots):
        passing = riding[model.line_place[workspace.strip_door[slot]]]
        full = full_cart_rate(passing, total, model.missed_carts, model.window[night])
        jammed += jam(model.carts, full)
        workspace.cart_wait[slot] = cart_wait(sent[slot], model.carts, full)
        wait += workspace.cart_wait[slot]
    return wait, jammed
