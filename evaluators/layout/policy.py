"""One night under an online door policy: best-door (Yu, Sharma and Murty, 2008) or first come, first served.

Ties are common on a regular dock, so times are compared to within 1e-9 minutes and ratios to within 1e-12.
"""

import numpy as np

from crossdock.evaluators.compiling import inner_kernel
from crossdock.evaluators.layout.records import FCFS, NEVER, QUAD, USABLE, Model, Workspace
from crossdock.evaluators.simd import (
    LANES,
    add_scaled,
    filled,
    first_at_most,
    least,
    lesser,
    load,
    store,
    where_at_most,
)

_TIME, _RATIO = 1e-9, 1e-12
_FREE_AT, _EVENT, _OFFER = range(3)  # rows of the workspace's clocks


@inner_kernel
def fill_service(model: Model, workspace: Workspace, night: int) -> None:
    """The minutes that each of the night's trailers would take at each slot."""
    first, reach = model.first_trailer[night], workspace.reach
    for trailer in range(first, model.first_trailer[night + 1]):
        barred = model.busy.shape[1] + model.kind[trailer]
        for block in range(0, workspace.sizes[1], LANES):
            row = add_scaled(filled(model.handling[trailer]), 1.0, load(reach, barred, block))
            for quad in range(model.first_lot[trailer] // QUAD, model.first_lot[trailer + 1] // QUAD):
                for place in range(QUAD):
                    lot = np.uint64(QUAD * quad + place)
                    row = add_scaled(row, model.driving[lot], load(reach, model.destination[lot], block))
            store(workspace.service, trailer - first, block, row)


@inner_kernel
def play_night(model: Model, workspace: Workspace, night: int) -> tuple[float, int]:
    """After `fill_service`, set each trailer's slot and start. Returns waiting, and how many got no door."""
    first, last = model.first_trailer[night], model.first_trailer[night + 1]
    slots, padded, clocks, service = (
        workspace.sizes[0],
        workspace.sizes[1],
        workspace.clocks,
        workspace.service,
    )
    for block in range(0, padded, LANES):
        store(clocks, _FREE_AT, block, filled(-NEVER))
    waiting, parked, trailer = 0.0, 0, first
    while trailer < last or parked:
        now = model.arrival[trailer] if trailer < last else USABLE
        freed = _least(clocks, _EVENT, padded) if parked else NEVER
        if freed <= now + _TIME:
            slot = _first_within(clocks, _EVENT, padded, freed + _TIME)
            clocks[_EVENT, slot] = NEVER
            place, slot = _call_from_yard(model, workspace, parked, slot, freed)
            if place < 0:
                continue
            called, start, parked = np.int64(workspace.yard[place]), freed + model.fetch, parked - 1
            for later in range(place, parked):
                workspace.yard[later], workspace.least[later] = (
                    workspace.yard[later + 1],
                    workspace.least[later + 1],
                )
        elif trailer < last:
            called, start, trailer = trailer - first, now, trailer + 1
            slot = _free_door(workspace, called, now, model.policy)
            if slot < 0 or (model.crew < slots and _occupied(clocks[_FREE_AT], slots, now) >= model.crew):
                # Doors that freed while the yard was empty raise no event.
                for block in range(0, 0 if parked else padded, LANES):
                    free_at = load(clocks, _FREE_AT, block)
                    store(clocks, _EVENT, block, where_at_most(free_at, now + _TIME, filled(NEVER), free_at))
                workspace.yard[parked], workspace.least[parked] = (
                    called,
                    1.0 / max(_least(service, called, padded), 1e-12),
                )
                workspace.slot[first + called], workspace.start[first + called] = 0, now
                parked += 1
                continue
        else:
            break
        workspace.slot[first + called], workspace.start[first + called] = slot, start
        clocks[_FREE_AT, slot] = clocks[_EVENT, slot] = start + service[called, slot] + model.changeover
        waiting += start - model.arrival[first + called]
    return waiting, parked


@inner_kernel
def _call_from_yard(
    model: Model, workspace: Workspace, parked: int, slot: int, now: float
) -> tuple[int, int]:
    """The yard place of the trailer that a freed door calls, or -1; and the slot it goes to."""
    chosen, best = -1, NEVER
    for place in range(parked):
        service = workspace.service[workspace.yard[place], slot]
        ratio = 1.0 if model.policy == FCFS else service * workspace.least[place]
        if ratio < best - _RATIO and service < USABLE:
            chosen, best = place, ratio
    if chosen < 0 and model.crew < workspace.sizes[0]:
        # No trailer may use this door, so its worker takes one that waits only for want of a worker.
        for place in range(parked):
            other = _free_door(workspace, np.int64(workspace.yard[place]), now, model.policy)
            if other >= 0:
                return place, other
    return chosen, slot


@inner_kernel
def _free_door(workspace: Workspace, trailer: int, now: float, policy: int) -> int:
    """The slot that the policy gives to one of the night's trailers, or -1."""
    clocks, lowest = workspace.clocks, filled(NEVER)
    for block in range(0, workspace.sizes[1], LANES):
        service = load(workspace.service, trailer, block)
        offer = where_at_most(load(clocks, _FREE_AT, block), now + _TIME, service, filled(NEVER))
        store(clocks, _OFFER, block, offer)
        lowest = lesser(lowest, offer)
    best = least(lowest)
    if best >= USABLE:
        return -1
    return _first_within(clocks, _OFFER, workspace.sizes[1], USABLE if policy == FCFS else best + _TIME)


@inner_kernel
def _least(table: np.ndarray, row: int, count: int) -> float:
    lowest = filled(NEVER)
    for block in range(0, count, LANES):
        lowest = lesser(lowest, load(table, row, block))
    return least(lowest)


@inner_kernel
def _first_within(table: np.ndarray, row: int, count: int, limit: float) -> int:
    """No early exit: its mispredicted branch costs more than the rest of the row."""
    first = count
    for block in range(0, count, LANES):
        lane = first_at_most(load(table, row, block), limit)
        first = min(first, block + lane + lane // LANES * count)
    return first


@inner_kernel
def _occupied(free_at: np.ndarray, slots: int, now: float) -> int:
    count = 0
    for slot in range(slots):
        count += free_at[slot] > now + _TIME
    return count
