"""Trailers that no schedule can serve, named before any search."""

from collections.abc import Iterator

import numpy as np

from crossdock.evaluators.roles import STRIP
from crossdock.problems.dock.roles import Layout
from crossdock.problems.errors import InfeasibleError, InputError
from crossdock.problems.freight.trailer_costs import trailer_costs
from crossdock.problems.freight.workload import trailer_handling, workload
from crossdock.problems.rules.check import require_strip_door
from crossdock.problems.schedule.packing import buffer_loads, slots
from crossdock.problems.schedule.tonight import Tonight

_SHOWN = 12
_SLACK = 1e-9


def require_possible(tonight: Tonight, roles: np.ndarray | None) -> None:
    if roles is not None:
        require_strip_door(roles)
    if tonight.started.all():
        raise InputError(
            "Every trailer has started by then, so nothing is left to plan. Give an earlier --now."
        )
    if reasons := list(_reasons(tonight, roles)):
        more = [f"And {len(reasons) - _SHOWN} more."] if len(reasons) > _SHOWN else []
        raise InfeasibleError("\n  ".join(["Even with the dock to itself:", *reasons[:_SHOWN], *more]))


def _reasons(tonight: Tonight, roles: np.ndarray | None) -> Iterator[str]:
    terminal, freight, clock = tonight.terminal, tonight.freight, tonight.clock
    usable = tonight.allowed & (True if roles is None else roles == STRIP)
    now = tonight.revision.now if tonight.revision else -np.inf
    start = slots(np.maximum(freight.arrival, now), tonight.slot) * tonight.slot
    end, max_wait = start + _least_service(tonight, roles, usable), terminal.shift.max_wait
    for trailer in np.flatnonzero(~tonight.started).tolist():
        name, wait = freight.trailers[trailer], start[trailer] - freight.arrival[trailer]
        if not usable[trailer].any():
            yield f"{name} has no strip door that [rules] and the unloading buffers allow."
        elif max_wait is not None and wait > max_wait + _SLACK:
            yield (
                f"{name} waits {wait:.4g} minutes for its first slot at {clock(start[trailer])}; max-wait is "
                f"{max_wait:g}. Raise --max-wait, or shorten --slot."
            )
        elif not tonight.late_allowed and end[trailer] > tonight.deadline[trailer] + _SLACK:
            yield (
                f"{name} cannot be unloaded before {clock(end[trailer])}, "
                f"after {_deadline(tonight, trailer)}. Move that time, or add lateness to --objectives."
            )
    if roles is not None:
        loads = buffer_loads(tonight, roles).T * ~tonight.started
        for buffer, need in zip(terminal.shift.loading_buffers, loads, strict=True):
            for trailer in np.flatnonzero(need > buffer.capacity + _SLACK).tolist():
                yield (
                    f"{freight.trailers[trailer]} has {need[trailer]:g} units for the loading buffer at door "
                    f"{terminal.dock.labels[buffer.doors[0]]}, which can take {buffer.capacity:g}."
                )


def _least_service(tonight: Tonight, roles: np.ndarray | None, usable: np.ndarray) -> np.ndarray:
    terminal, freight = tonight.terminal, tonight.freight
    if roles is None:
        return trailer_handling(terminal, freight, workload(terminal, freight))
    service = trailer_costs(terminal, freight, Layout(roles, freight.destinations)).service
    return np.where(usable, service, np.inf).min(axis=1)


def _deadline(tonight: Tonight, trailer: int) -> str:
    deadline = tonight.deadline[trailer]
    if tonight.freight.due[trailer] == deadline:
        return f"its due time {tonight.clock(deadline)}"
    first = np.where(tonight.feeds[trailer], tonight.cutoffs, np.inf).argmin()
    return f"the cut-off of {tonight.real_destinations[first]} at {tonight.clock(deadline)}"
