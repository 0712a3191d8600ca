"""The ways through the dock for one trailer's freight: a strip door, and stack doors for each destination."""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.costs import service_minutes
from crossdock.evaluators.roles import ROLE_OFFSET, STRIP
from crossdock.evaluators.schedule.records import TOLERANCE, ScheduleNight
from crossdock.problems.schedule.packing import slots
from crossdock.problems.schedule.problem import ScheduleProblem


class Routes(NamedTuple):
    """One row per route of one trailer. With a start, a route is what Chmielewski et al. call a routing."""

    trailer: int
    door: np.ndarray
    travel: np.ndarray
    service: np.ndarray
    need: np.ndarray  # (route, resource)
    stacks: np.ndarray  # (route, the trailer's load, door), bool

    def take(self, rows: np.ndarray | list[int]) -> "Routes":
        return Routes(self.trailer, *(column[rows] for column in self[1:]))

    def hold(self, night: ScheduleNight) -> np.ndarray:
        return np.maximum(slots(self.service + night.changeover, night.slot), 1)

    def work(self, night: ScheduleNight) -> np.ndarray:
        return np.maximum(slots(self.service, night.slot), 1)


def loads_of(night: ScheduleNight, trailer: int) -> np.ndarray:
    return night.loads[night.trailers["first"][trailer] : night.trailers["last"][trailer]]


def role_choices(problem: ScheduleProblem, roles: np.ndarray | None = None) -> np.ndarray:
    """(role row, door): the roles that each door may have, or has under `roles`."""
    if roles is None and problem.rules:
        return problem.rules.allowed
    given = problem.coding.roles if roles is None else roles
    return np.arange(len(problem.night.destinations) + ROLE_OFFSET)[:, None] == given + ROLE_OFFSET


def cheapest_routes(
    problem: ScheduleProblem, choices: np.ndarray, trailer: int, prices: np.ndarray | float = 0.0
) -> Routes:
    """Per strip door, the route with the least travel plus `prices`, which are per load and stack door."""
    night, loads = problem.night, loads_of(problem.night, trailer)
    doors = np.flatnonzero(choices[STRIP + ROLE_OFFSET] & night.allowed[trailer])
    counts, distance = night.destinations["doors"][loads["destination"]], night.distance[doors]
    open_to = choices[loads["destination"] + ROLE_OFFSET] & (
        doors[:, None, None] != np.arange(len(night.doors))
    )
    cost = np.where(open_to, (2 * loads["trips"] / counts)[:, None] * distance[:, None] + prices, np.inf)
    stacks = np.zeros(cost.shape, dtype=bool)
    for taken in range(counts.max(initial=0)):
        best = np.where(stacks, np.inf, cost).argmin(axis=2)[..., None] == np.arange(len(night.doors))
        stacks |= best & open_to & (taken < counts)[:, None]
    shares = stacks / counts[:, None]
    reach = np.einsum("rld,rd->rl", shares, distance)
    in_buffer = night.doors["buffer"][:, None] == np.arange(len(night.room))
    need = problem.workspace.need[trailer] * night.applies[:, doors].T + (loads["units"] @ shares) @ in_buffer
    # Where stack doors are chosen, interference depends on all of them. Without it, bounds still hold.
    delay = np.zeros(len(doors)) if problem.rules else problem.priced.cells["interference"][trailer, doors]
    handling = night.trailers["handling"][trailer]
    service = service_minutes(handling, reach @ loads["driving"], delay, night.lengthens)
    routes = Routes(trailer, doors, 2 * reach @ loads["trips"], service, need, stacks)
    return routes.take((stacks.sum(axis=2) == counts).all(axis=1))


def best_case(problem: ScheduleProblem, choices: np.ndarray, trailer: int) -> Routes:
    """Per strip door, a route that no real one beats in travel, time or the use of anything."""
    routes, night = cheapest_routes(problem, choices, trailer), problem.night
    need = problem.workspace.need[trailer] * night.applies[:, routes.door].T
    return routes._replace(need=need, stacks=np.zeros_like(routes.stacks))


def in_time(night: ScheduleNight, routes: Routes, starts: np.ndarray) -> np.ndarray:
    """(route, start): whether it is neither too late, nor too much for a buffer on its own."""
    about = night.trailers[routes.trailer]
    end = starts * night.slot + routes.service[:, None] - TOLERANCE
    fits = (routes.need <= night.room[:, -1] + TOLERANCE).all(axis=1)[:, None]
    return fits & (starts <= about["last_start"]) & (end <= about["deadline"])


def may_start(night: ScheduleNight, routes: Routes, starts: np.ndarray) -> np.ndarray:
    """(route, start): whether the trailer's own limits and the outages allow it."""
    earliest = np.maximum(night.doors["opens"][routes.door, None], night.trailers["release"][routes.trailer])
    allowed = in_time(night, routes, starts) & (starts >= earliest)
    end = starts * night.slot + routes.service[:, None] - TOLERANCE
    for outage in night.outages:
        here = (routes.door == outage["door"])[:, None]
        affected = here | routes.stacks[:, :, outage["door"]].any(axis=1, keepdims=True)
        allowed &= ~(
            affected & (starts < outage["resume"]) & (end + here * night.changeover > outage["begin"])
        )
    return allowed
