"""Finished work lists, with what each trip has to wait for."""

from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter

import numpy as np

from crossdock.evaluators.costs import driving_minutes
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.sequence.trips import trips_per_shipment

_ROUNDING = 1e-6  # minutes: files hold times to the microsecond


@dataclass(frozen=True, eq=False)
class WorkLists:
    """Trips are sorted by worker, then step. Times are minutes from the night's midnight."""

    workers: tuple[str, ...]
    worker: np.ndarray
    trailer: np.ndarray
    destination: np.ndarray
    from_door: np.ndarray
    to_door: np.ndarray
    start: np.ndarray  # as planned
    ahead: np.ndarray  # the trip whose unloading must have ended first, or -1
    ready: np.ndarray  # per trailer: the earliest time at its door
    previous: np.ndarray  # per trailer: the one before it at its door, or -1
    notes: tuple[str, ...]


def order_kept(terminal: Terminal, freight: Freight, trips: dict[str, np.ndarray]) -> bool:
    """Whether the planned times take each trailer's units one after another, as they stand in it."""
    order = np.lexsort((trips["start"], trips["trailer"]))
    gaps = np.diff(trips["start"][order])[np.diff(trips["trailer"][order]) == 0]
    standing = np.repeat(freight.destination, trips_per_shipment(freight))
    in_turn = (gaps >= terminal.systems[0].unload_minutes - _ROUNDING).all()
    return bool(in_turn and np.array_equal(trips["destination"][order], standing))


def linked(
    terminal: Terminal, freight: Freight, workers: tuple[str, ...], trips: dict[str, np.ndarray]
) -> WorkLists:
    """From the per-trip fields up to `start`. What waits for what is read off the planned times."""
    trailer, start = trips["trailer"], trips["start"]
    order = np.lexsort((start, trailer))
    ahead, previous = np.full(len(order), -1), np.full(len(freight.trailers), -1)
    if order_kept(terminal, freight, trips):
        ahead[order] = _one_before(order, trailer[order])
    firsts = order[np.diff(trailer[order], prepend=-1) > 0]
    firsts = firsts[np.lexsort((start[firsts], trips["from_door"][firsts]))]
    previous[trailer[firsts]] = _one_before(trailer[firsts], trips["from_door"][firsts])
    lists = WorkLists(workers, **trips, ahead=ahead, ready=freight.arrival, previous=previous, notes=())
    # A trip that starts later than anything else explains has waited for its trailer to be brought.
    held = firsts[np.isin(trailer[firsts], trailer[start > _earliest(terminal, lists) + _ROUNDING])]
    ready = freight.arrival.copy()
    ready[trailer[held]] = np.maximum(start[held], ready[trailer[held]])
    return replace(lists, ready=ready)


def deadlocked(lists: WorkLists) -> list[int]:
    """Trips that wait for each other in a ring, if there are any."""
    count, waits = len(lists.worker), TopologicalSorter[int]()
    behind = _one_before(np.arange(count), lists.worker)
    # After the trips come the trailers, each of which stands for the moment it is empty.
    door_free = np.where(lists.previous >= 0, count + lists.previous, -1)[lists.trailer]
    for trip, earlier in enumerate(np.column_stack([behind, lists.ahead, door_free]).tolist()):
        waits.add(trip, *(other for other in earlier if other >= 0))
        waits.add(count + int(lists.trailer[trip]), trip)
    try:
        waits.prepare()
    except CycleError as ring:
        return sorted({trip for trip in ring.args[1] if trip < count})
    return []


def _one_before(items: np.ndarray, groups: np.ndarray) -> np.ndarray:
    return np.where(np.diff(groups, prepend=-1) == 0, np.roll(items, 1), -1)


def _earliest(terminal: Terminal, lists: WorkLists) -> np.ndarray:
    """Per trip, the soonest it could start if all the others keep their planned times."""
    system, distance = terminal.systems[0], terminal.dock.distance
    unloaded = np.append(lists.start + system.unload_minutes, -np.inf)
    onward = distance[lists.from_door, lists.to_door] + distance[lists.to_door, np.roll(lists.from_door, -1)]
    there = np.append(unloaded[:-1] + system.load_minutes + driving_minutes(onward, system.speed), -np.inf)
    emptied = np.full(len(lists.ready) + 1, -np.inf)
    np.maximum.at(emptied, lists.trailer, unloaded[:-1])
    door_free = np.maximum(lists.ready, emptied[lists.previous] + terminal.changeover_minutes)
    behind = _one_before(np.arange(len(lists.worker)), lists.worker)
    return np.maximum.reduce([there[behind], unloaded[lists.ahead], door_free[lists.trailer]])
