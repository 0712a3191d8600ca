"""The online policies on the slot grid: baselines for a schedule, and plans for a search to start from."""

import numpy as np

from crossdock.evaluators.roles import STRIP
from crossdock.evaluators.schedule.records import ScheduleNight, Workspace


def policy_plan(night: ScheduleNight, workspace: Workspace, policy: str) -> np.ndarray:
    """The plan of "best-door", "fcfs" or "unchanged" under the roles that the workspace is priced for.

    The policies see doors only. The decoder then delays starts for the crew, buffers and outages.
    """
    count, movable = len(night.trailers), night.movable
    lanes = workspace.roles == STRIP
    usable = night.allowed[:movable] & lanes
    usable[~usable.any(axis=1)] = lanes
    service = np.where(usable, workspace.cells["service"][:movable], np.inf)
    order, door = _played(night, workspace, service if policy != "fcfs" else np.where(usable, 1.0, np.inf))
    doors = np.concatenate([door, night.trailers["planned"][movable:]])
    if policy == "unchanged":
        planned = night.trailers["planned"][:movable]
        kept = np.flatnonzero((planned >= 0) & usable[np.arange(movable), planned])
        doors[kept] = planned[kept]
        order = np.argsort(np.fmax(night.trailers["started"], night.trailers["arrival"])[:movable]).tolist()
    return np.concatenate([order, np.arange(movable, count), doors, workspace.roles]).astype(np.int32)


def _played(night: ScheduleNight, workspace: Workspace, service: np.ndarray) -> tuple[list[int], np.ndarray]:
    """Slot by slot: doors that come free serve the yard, then arrivals take the best door left."""
    release, free = night.trailers["release"][: night.movable], night.doors["opens"].copy()
    service = np.round(service, 9) + 1e-12
    ratio = np.round(service / service.min(axis=1, keepdims=True), 12)
    door, order, now = np.full(night.movable, -1), [], int(release.min())

    def dock(trailer: int, at: int) -> None:
        door[trailer], free[at] = at, now + workspace.cells["hold"][trailer, at]
        order.append(trailer)

    while True:
        for at in np.flatnonzero(free == now):
            waiting = np.where((door < 0) & (release < now), ratio[:, at], np.inf)
            if np.isfinite(waiting.min()):
                dock(int(waiting.argmin()), int(at))
        for trailer in np.flatnonzero(release == now):
            offers = np.where(free <= now, service[trailer], np.inf)
            if np.isfinite(offers.min()):
                dock(int(trailer), int(offers.argmin()))
        if len(order) == night.movable:
            return order, door
        events = np.concatenate([free, release])
        now = int(events[events > now].min())
