"""The online policies on the slot grid: baselines for a schedule, and plans for a search to start from."""

import numpy as np

from crossdock.evaluators.door_choice import door_for, trailer_for
from crossdock.evaluators.roles import STRIP
from crossdock.evaluators.schedule.records import ScheduleNight, Workspace
from crossdock.problems.dock.policies import FCFS

UNCHANGED = "unchanged"  # when re-planning: every trailer keeps its door and its turn


def policy_plan(night: ScheduleNight, workspace: Workspace, policy: str) -> np.ndarray:
    """The plan of "best-door", "fcfs" or "unchanged" under the roles that the workspace is priced for.

    The policies see doors only. The decoder then delays starts for the crew, buffers and outages.
    """
    count, movable = len(night.trailers), night.movable
    strips = workspace.roles == STRIP
    usable = night.allowed[:movable] & strips
    usable[~usable.any(axis=1)] = strips
    service = np.where(usable, workspace.cells["service"][:movable], np.inf)
    order, door = _played(night, workspace, service, policy == FCFS)
    doors = np.concatenate([door, night.trailers["planned"][movable:]])
    if policy == UNCHANGED:
        planned = night.trailers["planned"][:movable]
        kept = np.flatnonzero((planned >= 0) & usable[np.arange(movable), planned])
        doors[kept] = planned[kept]
        order = np.argsort(np.fmax(night.trailers["started"], night.trailers["arrival"])[:movable]).tolist()
    return np.concatenate([order, np.arange(movable, count), doors, workspace.roles]).astype(np.int32)


def _played(
    night: ScheduleNight, workspace: Workspace, service: np.ndarray, first_come: bool
) -> tuple[list[int], np.ndarray]:
    """Slot by slot: doors that come free serve the yard, then arrivals take the best door left."""
    release, free = night.trailers["release"][: night.movable], night.doors["opens"].copy()
    least = service.min(axis=1)
    door, order, now = np.full(night.movable, -1), [], int(release.min())

    def dock(trailer: int, at: int) -> None:
        door[trailer], free[at] = at, now + workspace.cells["hold"][trailer, at]
        order.append(trailer)

    while True:
        for at in np.flatnonzero(free == now):
            yard = np.flatnonzero((door < 0) & (release < now))
            place = trailer_for(service[yard, at].tolist(), least[yard].tolist(), first_come)
            if place is not None:
                dock(int(yard[place]), int(at))
        for trailer in np.flatnonzero(release == now):
            chosen = door_for(np.where(free <= now, service[trailer], np.inf).tolist(), first_come)
            if chosen is not None:
                dock(int(trailer), chosen)
        if len(order) == night.movable:
            return order, door
        events = np.concatenate([free, release])
        now = int(events[events > now].min())
