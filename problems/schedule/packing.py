"""A night, packed for the schedule kernels."""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.costs import service_minutes
from crossdock.evaluators.schedule.records import (
    DESTINATION,
    DOOR,
    FEED,
    LOAD,
    NEVER,
    OUTAGE,
    TOLERANCE,
    TRAILER,
    ScheduleNight,
    Workspace,
    new_workspace,
)
from crossdock.problems.dock.roles import Layout
from crossdock.problems.errors import InputError
from crossdock.problems.freight.trailer_costs import by_destination, door_shares, stack_delays, trailer_costs
from crossdock.problems.freight.workload import Workload, night_windows, trailer_handling, workload
from crossdock.problems.schedule.tonight import Tonight

_MOST_SLOTS = 20_000_000  # over all resources


class Packed(NamedTuple):
    night: ScheduleNight
    workspace: Workspace
    source: np.ndarray  # per packed trailer, its index in the freight
    origin: float  # the first slot, in minutes from midnight


def pack_night(tonight: Tonight, door_counts: np.ndarray, roles: np.ndarray | None) -> Packed:
    """`roles` are None where they are to be chosen, which they cannot be once a trailer has started."""
    terminal, freight, revision, slot = tonight.terminal, tonight.freight, tonight.revision, tonight.slot
    work, window = workload(terminal, freight), float(night_windows(terminal, freight)[0])
    source = np.argsort(tonight.started, kind="stable")
    origin = float(np.floor(max(freight.arrival[0], revision.now if revision else -np.inf) / slot) * slot)
    trailers, loads = _trailers(tonight, work, source, origin), _loads(tonight, work, source)
    outages = _outages(tonight, origin)
    capacity, need, applies = _resources(tonight)
    destinations = _destinations(tonight, work, door_counts)
    # No trailer starts later than this, even if all are unloaded one after another at their worst doors.
    longest = service_minutes(
        trailers["handling"].sum(),
        work.driving.sum() * terminal.dock.distance.max(),
        work.forklift_trips.sum() * (destinations["delay"] @ door_counts),
        terminal.interference_lengthens_service,
    )
    clear = max([trailers["release"].max(), *outages["resume"]])
    horizon = int(clear + 2 * (longest + len(source) * (terminal.changeover_minutes + slot)) / slot + 2)
    if horizon * len(capacity) > _MOST_SLOTS:
        raise InputError(f"This night may span {horizon:,} slots. Give a longer --slot, or check its times.")
    line, limit = terminal.dragline, revision.max_changes if revision else None
    night = ScheduleNight(
        trailers=trailers,
        loads=loads,
        destinations=destinations,
        feeds=_feeds(tonight, source, origin),
        doors=_doors(tonight, len(capacity)),
        outages=outages,
        allowed=tonight.allowed[source],
        carries=tonight.units[source] > 0,
        distance=np.array(terminal.dock.distance, dtype=float, order="C"),
        passed=np.array(terminal.dock.passed, dtype=np.uint16, order="C"),
        room=np.repeat(capacity[:, None], horizon, axis=1),
        applies=applies,
        movable=int((~tonight.started).sum()),
        first_loading=len(capacity) - len(terminal.shift.loading_buffers),
        slot=float(slot),
        changeover=float(terminal.changeover_minutes),
        max_changes=np.inf if limit is None else float(limit),
        soft_cutoffs=bool(tonight.late_allowed and np.isfinite(tonight.cutoffs).any()),
        lengthens=bool(terminal.interference_lengthens_service),
        closes_unused=roles is None,
        carts=float(line.carts) if line else 0.0,
        missed=float(line.missed) if line else 0.0,
        cart_trips=float(work.cart_trips.sum()),
        window=window,
    )
    packed = Packed(night, new_workspace(night, need[source]), source, origin)
    if roles is not None and tonight.started.any():
        _set_aside(tonight, packed, roles)
    return packed


def slots(minutes: np.ndarray | float, slot: float) -> np.ndarray:
    """The whole slots that cover so many minutes."""
    return np.ceil((minutes - TOLERANCE) / slot).astype(np.int64)


def buffer_loads(tonight: Tonight, roles: np.ndarray) -> np.ndarray:
    """(trailers, loading buffers): the units that each trailer puts on each."""
    shares = door_shares(roles, len(tonight.freight.destinations))
    within = [shares[list(buffer.doors)].sum(axis=0) for buffer in tonight.terminal.shift.loading_buffers]
    return tonight.units @ np.reshape(within, (len(within), shares.shape[1])).T


def _trailers(tonight: Tonight, work: Workload, source: np.ndarray, origin: float) -> np.ndarray:
    freight, revision, max_wait = tonight.freight, tonight.revision, tonight.terminal.shift.max_wait
    trailers, arrival = np.zeros(len(source), TRAILER), freight.arrival - origin
    trailers["arrival"] = arrival
    trailers["release"] = slots(np.maximum(arrival, revision.now - origin if revision else 0), tonight.slot)
    trailers["last_start"] = NEVER if max_wait is None else -slots(-arrival - max_wait, tonight.slot)
    trailers["handling"] = trailer_handling(tonight.terminal, freight, work)
    trailers["deadline"] = np.inf if tonight.late_allowed else tonight.deadline - origin
    trailers["due"] = freight.due - origin if tonight.late_allowed else np.inf
    trailers["planned"] = revision.door if revision else -1
    trailers["started"] = revision.start - origin if revision else 0.0
    trailers = trailers[source]
    counts = (tonight.units[source] > 0).sum(axis=1)
    trailers["first"], trailers["last"] = np.cumsum(counts) - counts, np.cumsum(counts)
    return trailers


def _loads(tonight: Tonight, work: Workload, source: np.ndarray) -> np.ndarray:
    trailer, destination = np.nonzero(tonight.units[source] > 0)
    loads = np.zeros(len(trailer), LOAD)
    loads["destination"], loads["units"] = destination, tonight.units[source[trailer], destination]
    for name in ("trips", "driving", "forklift_trips", "cart_trips"):
        loads[name] = by_destination(tonight.freight, getattr(work, name))[source[trailer], destination]
    return loads


def _destinations(tonight: Tonight, work: Workload, counts: np.ndarray) -> np.ndarray:
    destinations = np.zeros(len(counts), DESTINATION)
    destinations["first"], destinations["doors"] = np.cumsum(counts) - counts, counts
    (destinations["delay"],) = stack_delays(tonight.terminal, tonight.freight, work, counts)
    return destinations


def _feeds(tonight: Tonight, source: np.ndarray, origin: float) -> np.ndarray:
    trailer, destination = np.nonzero(tonight.feeds[source] & np.isfinite(tonight.cutoffs))
    feeds = np.zeros(len(trailer), FEED)
    feeds["trailer"], feeds["destination"] = trailer, destination
    feeds["cutoff"] = tonight.cutoffs[destination] - origin
    return feeds


def _outages(tonight: Tonight, origin: float) -> np.ndarray:
    outages = np.zeros(len(tonight.outages), OUTAGE)
    for outage, (door, begin, end) in zip(outages, tonight.outages, strict=True):
        outage["door"], outage["begin"], outage["end"] = door, begin - origin, end - origin
    outages["resume"] = slots(outages["end"], tonight.slot)
    return outages


def _doors(tonight: Tonight, resources: int) -> np.ndarray:
    terminal = tonight.terminal
    dock, line, buffers = terminal.dock, terminal.dragline, terminal.shift.loading_buffers
    doors = np.zeros(dock.doors, DOOR)
    doors["wall_place"], doors["line_place"], doors["buffer"] = dock.wall_place, line.place if line else 0, -1
    for resource, buffer in enumerate(buffers, resources - len(buffers)):
        doors["buffer"][list(buffer.doors)] = resource
    return doors


def _resources(tonight: Tonight) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Capacity, need and `applies` of the crew, then the unloading buffers, then the loading buffers."""
    terminal, units = tonight.terminal, tonight.units.sum(axis=1)
    everywhere = np.ones(terminal.dock.doors, dtype=bool)
    rows = []
    if terminal.crew is not None and terminal.crew < len(units):
        rows.append((float(terminal.crew), np.ones_like(units), everywhere))
    for buffer in terminal.shift.unloading_buffers:
        rows.append((buffer.capacity, units, np.isin(np.arange(len(everywhere)), buffer.doors)))
    rows += [(buffer.capacity, np.zeros_like(units), everywhere) for buffer in terminal.shift.loading_buffers]
    return (
        np.array([capacity for capacity, _, _ in rows], dtype=float),
        np.array([need for _, need, _ in rows], dtype=float).reshape(len(rows), len(units)).T,
        np.array([applies for _, _, applies in rows], dtype=bool).reshape(len(rows), len(everywhere)),
    )


def _set_aside(tonight: Tonight, packed: Packed, roles: np.ndarray) -> None:
    """Take the doors, crew and buffers that started trailers still hold."""
    night, freight = packed.night, tonight.freight
    service = trailer_costs(tonight.terminal, freight, Layout(roles, freight.destinations)).service
    need, loading = packed.workspace.need.copy(), buffer_loads(tonight, roles)[packed.source]
    need[:, night.first_loading :] = loading
    for trailer in range(night.movable, len(packed.source)):
        door = night.trailers["planned"][trailer]
        end = night.trailers["started"][trailer] + service[packed.source[trailer], door]
        night.doors["opens"][door] = max(
            night.doors["opens"][door], slots(end + night.changeover, night.slot)
        )
        drawn = need[trailer] * night.applies[:, door]
        night.room[:, : max(int(slots(end, night.slot)), 0)] -= drawn[:, None]
