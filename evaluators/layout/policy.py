"""One night under an online door policy: best-door (Yu, Sharma and Murty, 2008), fcfs or cutoff-first."""

import numpy as np

from crossdock.evaluators.compiling import inner_kernel
from crossdock.evaluators.costs import service_minutes
from crossdock.evaluators.door_choice import RATIO_TIE, TIME_TIE, URGENCY_TIE, units_at_risk, urgency
from crossdock.evaluators.layout.driving import trip_delay
from crossdock.evaluators.layout.records import (
    CUTOFF_FIRST,
    EVENT,
    FCFS,
    FREE_AT,
    NEVER,
    OFFER,
    USABLE,
    Model,
    Workspace,
)
from crossdock.evaluators.layout.service import doors_held, hold_door
from crossdock.evaluators.simd import LANES, filled, first_at_most, least, lesser, load, store, where_at_most

inner_kernel(units_at_risk)
inner_kernel(urgency)


@inner_kernel
def play_night(model: Model, workspace: Workspace, night: int) -> tuple[float, int]:
    """After `fill_service`, give each trailer its slot and times.

    Returns the waiting, and how many trailers got no door.
    """
    first, last, policy = model.first_trailer[night], model.first_trailer[night + 1], model.policy[night]
    slots, padded = workspace.counts.slots, workspace.counts.padded
    clocks, service, yard, inverse_least = (
        workspace.clocks,
        workspace.service,
        workspace.yard,
        workspace.inverse_least,
    )
    for block in range(0, padded, LANES):
        store(clocks, FREE_AT, block, filled(-NEVER))
    waiting, parked, trailer = 0.0, 0, first
    while trailer < last or parked:
        now = model.arrival[trailer] if trailer < last else USABLE
        freed = _least(clocks, EVENT, padded) if parked else NEVER
        if freed <= now + TIME_TIE:
            slot = _first_within(clocks, EVENT, padded, freed + TIME_TIE)
            clocks[EVENT, slot] = NEVER
            place = (
                _most_urgent(model, workspace, first, parked, slot, freed) if policy == CUTOFF_FIRST else -1
            )
            if place < 0:
                place, slot = _call_from_yard(model, workspace, policy, parked, slot, freed)
            if place < 0:
                continue
            called, call, start, parked = np.int64(yard[place]), freed, freed + model.fetch, parked - 1
            for later in range(place, parked):
                yard[later], inverse_least[later] = yard[later + 1], inverse_least[later + 1]
        elif trailer < last:
            called, call, start, trailer = trailer - first, now, now + model.spot, trailer + 1
            slot = _free_door(workspace, called, now, policy)
            if slot < 0 or (model.crew < slots and doors_held(workspace, now) >= model.crew):
                # A door that freed while the yard was empty must not call this trailer.
                for block in range(0, 0 if parked else padded, LANES):
                    free_at = load(clocks, FREE_AT, block)
                    store(
                        clocks, EVENT, block, where_at_most(free_at, now + TIME_TIE, filled(NEVER), free_at)
                    )
                yard[parked] = called
                inverse_least[parked] = 1.0 / max(_least(service, called, padded), RATIO_TIE)
                workspace.slot[first + called] = 0
                workspace.start[first + called] = workspace.end[first + called] = now
                parked += 1
                continue
        else:
            break
        delay = _trailer_delay(model, workspace, first + called, slot) if model.lengthens else 0.0
        end = start + service_minutes(service[called, slot], 0.0, delay, model.lengthens)
        workspace.slot[first + called] = slot
        workspace.start[first + called], workspace.end[first + called] = start, end
        hold_door(model, workspace, night, slot, call, end)
        waiting += start - model.arrival[first + called]
    return waiting, parked


@inner_kernel
def _most_urgent(model: Model, workspace: Workspace, first: int, parked: int, slot: int, now: float) -> int:
    """As `door_choice.most_urgent`, with -1 for None. `first` is the night's first trailer."""
    chosen, highest = -1, -NEVER
    for place in range(parked):
        service, trailer, saved = (
            workspace.service[workspace.yard[place], slot],
            first + workspace.yard[place],
            0.0,
        )
        for shipment in range(model.first_cutoff[trailer], model.first_cutoff[trailer + 1]):
            saved += units_at_risk(
                model.cutoff_units[shipment], model.cutoff[shipment] - (now + model.fetch + service)
            )
        rate = urgency(saved, service + model.fetch + model.changeover)
        if saved > 0 and rate > highest + URGENCY_TIE:
            chosen, highest = place, rate
    return chosen


@inner_kernel
def _call_from_yard(
    model: Model, workspace: Workspace, policy: int, parked: int, slot: int, now: float
) -> tuple[int, int]:
    """The yard place of the trailer that a freed door calls, or -1; and the slot that it goes to."""
    chosen, best = -1, NEVER
    for place in range(parked):
        service = workspace.service[workspace.yard[place], slot]
        ratio = 1.0 if policy == FCFS else service * workspace.inverse_least[place]
        if ratio < best - RATIO_TIE and service < USABLE:
            chosen, best = place, ratio
    if chosen < 0 and model.crew < workspace.counts.slots:
        # No trailer may use this door, so its worker takes one that waits only for want of a worker.
        for place in range(parked):
            other = _free_door(workspace, np.int64(workspace.yard[place]), now, policy)
            if other >= 0:
                return place, other
    return chosen, slot


@inner_kernel
def _free_door(workspace: Workspace, trailer: int, now: float, policy: int) -> int:
    """The slot that the policy gives to one of the night's trailers, or -1."""
    clocks, padded, lowest = workspace.clocks, workspace.counts.padded, filled(NEVER)
    for block in range(0, padded, LANES):
        service = load(workspace.service, trailer, block)
        offer = where_at_most(load(clocks, FREE_AT, block), now + TIME_TIE, service, filled(NEVER))
        store(clocks, OFFER, block, offer)
        lowest = lesser(lowest, offer)
    best = least(lowest)
    if best >= USABLE:
        return -1
    return _first_within(clocks, OFFER, padded, USABLE if policy == FCFS else best + TIME_TIE)


@inner_kernel
def _trailer_delay(model: Model, workspace: Workspace, trailer: int, slot: int) -> float:
    passed, delay = model.passed[workspace.strip_door[slot]], 0.0
    for lot in range(model.first_lot[trailer], model.first_lot[trailer + 1]):
        delay += model.forklift_trips[lot] * trip_delay(workspace, passed, model.destination[lot])
    return delay


@inner_kernel
def _least(table: np.ndarray, row: int, count: int) -> float:
    lowest = filled(NEVER)
    for block in range(0, count, LANES):
        lowest = lesser(lowest, load(table, row, block))
    return least(lowest)


@inner_kernel
def _first_within(table: np.ndarray, row: int, count: int, limit: float) -> int:
    """This has no early exit, because a mispredicted branch costs more than the rest of the row."""
    first = count
    for block in range(0, count, LANES):
        lane = first_at_most(load(table, row, block), limit)
        first = min(first, block + lane + lane // LANES * count)
    return first
