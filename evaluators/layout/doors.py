"""From each door's role to the tables that a night is played on."""

import numpy as np

from crossdock.evaluators.compiling import inner_kernel
from crossdock.evaluators.layout.records import NEVER, Model, Workspace
from crossdock.evaluators.roles import STRIP
from crossdock.evaluators.simd import LANES


@inner_kernel
def open_doors(model: Model, workspace: Workspace, roles: np.ndarray) -> None:
    """List the strip doors and the stack doors of each destination, and the mean distances between them."""
    first, destinations = workspace.first_stack, model.busy.shape[1]
    for place in range(destinations + 2):
        first[place] = 0
    # This is a counting sort. Counts begin two places up, so that placing the doors leaves the bounds right.
    slots = 0
    for door in range(len(roles)):
        if roles[door] == STRIP:
            workspace.strip_door[slots] = door
            slots += 1
        elif roles[door] >= 0:
            first[roles[door] + 2] += 1
    single = 1
    for place in range(2, destinations + 2):
        single &= first[place] == 1
        first[place] += first[place - 1]
    for door in range(len(roles)):
        if roles[door] >= 0:
            workspace.stack_door[first[roles[door] + 1]] = door
            first[roles[door] + 1] += 1
    padded = (slots + LANES - 1) // LANES * LANES
    counts = workspace.counts
    counts.slots, counts.padded, counts.stacks, counts.one_door_each = (
        slots,
        padded,
        first[destinations],
        single,
    )
    for destination in range(destinations):
        row = workspace.reach[destination]
        for slot in range(padded):
            row[slot] = 0.0
        for stack in range(first[destination], first[destination + 1]):
            distance = model.distance[workspace.stack_door[stack]]
            share = 1.0 / (first[destination + 1] - first[destination])
            for slot in range(slots):
                row[slot] += share * distance[workspace.strip_door[slot]]
    for kind in range(len(model.barred)):
        for slot in range(padded):
            barred = model.barred[kind, workspace.strip_door[slot]] if slot < slots else NEVER
            workspace.reach[destinations + kind, slot] = barred
