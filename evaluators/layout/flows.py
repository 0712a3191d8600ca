"""Flows and delays door by door, for nights that have been played."""

import numpy as np

from crossdock.evaluators.compiling import inner_kernel, lean_kernel
from crossdock.evaluators.layout.driving import dragline_night, lay_delays
from crossdock.evaluators.layout.records import Model, Workspace


@lean_kernel
def sum_flows(model: Model, workspace: Workspace, amounts: np.ndarray, flows: np.ndarray) -> None:
    """Add each lot's amount, as a mean per night, to `flows[slot, destination]`."""
    for visit in range(workspace.first_visit[-1]):
        trailer, row = workspace.trailer[visit], flows[workspace.slot[visit]]
        share = workspace.share[visit] / len(model.window)
        for lot in range(np.uint64(model.first_lot[trailer]), np.uint64(model.first_lot[trailer + 1])):
            row[model.destination[lot]] += share * amounts[lot]


@lean_kernel
def sum_delays(model: Model, workspace: Workspace, congestion: np.ndarray) -> None:
    """Add to each door the congestion that arises there, as a mean per night."""
    passing, nights = workspace.riding, len(model.window)
    for night in range(nights):
        lay_delays(model, workspace, night)
        _count_passing(model, workspace, night, passing)
        for stack in range(workspace.counts.stacks):
            door = workspace.stack_door[stack]
            place = model.wall_place[door]
            delay = workspace.delays[place + 1] - workspace.delays[place]
            congestion[door] += max(passing[place], 0.0) * delay / nights
        if model.carts > 0:
            dragline_night(model, workspace, night)
            for slot in range(workspace.counts.slots):
                congestion[workspace.strip_door[slot]] += workspace.cart_wait[slot] / nights


@inner_kernel
def _count_passing(model: Model, workspace: Workspace, night: int, passing: np.ndarray) -> None:
    """The forklift trips that pass each place along the walls."""
    first = workspace.first_stack
    for place in range(len(passing)):
        passing[place] = 0.0
    for visit in range(workspace.first_visit[night], workspace.first_visit[night + 1]):
        trailer, slot, share = workspace.trailer[visit], workspace.slot[visit], workspace.share[visit]
        passed = model.passed[workspace.strip_door[slot]]
        for lot in range(model.first_lot[trailer], model.first_lot[trailer + 1]):
            to = model.destination[lot]
            for stack in range(first[to], first[to + 1]):
                door, trips = (
                    workspace.stack_door[stack],
                    model.forklift_trips[lot] / (first[to + 1] - first[to]),
                )
                for end in range(0, passed.shape[1], 2):
                    passing[passed[door, end]] += share * trips
                    passing[passed[door, end + 1]] -= share * trips
    for place in range(1, len(passing)):
        passing[place] += passing[place - 1]
