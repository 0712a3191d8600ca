"""Working a trailer at a door, under any policy, and the service that a night gives."""

import numpy as np

from crossdock.evaluators.compiling import inner_kernel
from crossdock.evaluators.door_choice import TIME_TIE
from crossdock.evaluators.layout.records import EVENT, FREE_AT, QUAD, Model, Workspace
from crossdock.evaluators.simd import LANES, add_scaled, filled, load, store


@inner_kernel
def fill_service(model: Model, workspace: Workspace, night: int) -> None:
    """The minutes of handling and driving that each of the night's trailers would take at each slot."""
    first, reach = model.first_trailer[night], workspace.reach
    for trailer in range(first, model.first_trailer[night + 1]):
        barred = model.busy.shape[1] + model.kind[trailer]
        for block in range(0, workspace.counts.padded, LANES):
            row = add_scaled(filled(model.handling[trailer]), 1.0, load(reach, barred, block))
            for quad in range(model.first_lot[trailer] // QUAD, model.first_lot[trailer + 1] // QUAD):
                for place in range(QUAD):
                    lot = np.uint64(QUAD * quad + place)
                    row = add_scaled(row, model.driving[lot], load(reach, model.destination[lot], block))
            store(workspace.service, trailer - first, block, row)


@inner_kernel
def hold_door(model: Model, workspace: Workspace, night: int, slot: int, call: float, end: float) -> None:
    """Keep a door and its worker from the `call` until the changeover after the service's `end` is done."""
    counts, free_at = workspace.counts, end + model.changeover
    if model.measures_service:
        counts.workers = max(counts.workers, doors_held(workspace, call) + 1)
    if end >= model.break_at[night] - TIME_TIE and counts.breaks < min(model.crew, counts.slots):
        counts.breaks += 1
        free_at += model.break_minutes
    workspace.clocks[FREE_AT, slot] = workspace.clocks[EVENT, slot] = free_at


@inner_kernel
def doors_held(workspace: Workspace, now: float) -> int:
    count = 0
    for slot in range(workspace.counts.slots):
        count += workspace.clocks[FREE_AT, slot] > now + TIME_TIE
    return count


@inner_kernel
def finish_and_missed(model: Model, workspace: Workspace, night: int) -> tuple[float, float]:
    """The minutes from the first arrival to the last end, and the units that end after their cut-off."""
    first = model.first_trailer[night]
    last_end, missed = model.arrival[first], 0.0
    for trailer in range(first, model.first_trailer[night + 1]):
        end = workspace.end[trailer]
        last_end = max(last_end, end)
        for shipment in range(model.first_cutoff[trailer], model.first_cutoff[trailer + 1]):
            if end <= model.cutoff[shipment] + TIME_TIE:
                break
            missed += model.cutoff_units[shipment]
    return last_end - model.arrival[first], missed
