"""From each door's role to the tables that a night is played on."""

import numpy as np

from crossdock.evaluators.compiling import inner_kernel
from crossdock.evaluators.lanes import LANES
from crossdock.evaluators.layout.records import NEVER, Desk, Model


@inner_kernel
def open_doors(model: Model, desk: Desk, roles: np.ndarray) -> None:
    first, destinations = desk.first_stack, model.busy.shape[1]
    for place in range(destinations + 2):
        first[place] = 0
    slots = 0
    for door in range(len(roles)):
        if roles[door] == -1:
            desk.strip_door[slots] = door
            slots += 1
        elif roles[door] >= 0:
            first[roles[door] + 2] += 1
    single = 1
    for place in range(2, destinations + 2):
        single &= first[place] == 1
        first[place] += first[place - 1]
    for door in range(len(roles)):
        if roles[door] >= 0:
            desk.stack_door[first[roles[door] + 1]] = door
            first[roles[door] + 1] += 1
    padded = (slots + LANES - 1) // LANES * LANES
    desk.sizes[0], desk.sizes[1], desk.sizes[2], desk.sizes[3] = slots, padded, first[destinations], single

    for destination in range(destinations):
        row = desk.reach[destination]
        for slot in range(padded):
            row[slot] = 0.0
        for stack in range(first[destination], first[destination + 1]):
            distance = model.distance[desk.stack_door[stack]]
            share = 1.0 / (first[destination + 1] - first[destination])
            for slot in range(slots):
                row[slot] += share * distance[desk.strip_door[slot]]
    for kind in range(len(model.barred)):
        for slot in range(padded):
            barred = model.barred[kind, desk.strip_door[slot]] if slot < slots else NEVER
            desk.reach[destinations + kind, slot] = barred
