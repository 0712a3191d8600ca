"""The choice model: one routing per trailer, within the doors, the crew and the buffers in every slot.

Where stack doors are chosen too, there is a flag for each role at each door, and a routing may use a door
only in the role that its flag gives it. Rows are made when a column first touches them.
"""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.roles import ROLE_OFFSET, STRIP
from crossdock.evaluators.schedule.records import ScheduleNight
from crossdock.evo.schedule.highs import Program
from crossdock.evo.schedule.routes import Routes, role_choices
from crossdock.problems.base import GENE
from crossdock.problems.rules.integer_program import role_flags
from crossdock.problems.schedule.problem import ScheduleProblem


class Weights(NamedTuple):
    travel: float
    waiting: float


class Routings(NamedTuple):
    """Routes of one trailer, each with a start."""

    routes: Routes
    start: np.ndarray
    columns: np.ndarray


class Master:
    def __init__(self, problem: ScheduleProblem, weights: Weights, roles: np.ndarray | None = None) -> None:
        """`roles` fix the doors of a problem that leaves them open."""
        self.problem, self.weights, self.program = problem, weights, Program()
        self.night: ScheduleNight = problem.night
        self.choices = role_choices(problem, roles)
        self.doors, self.horizon = len(self.night.doors), self.night.room.shape[1]
        self.flags: np.ndarray | None = None
        if problem.rules and roles is None:
            self.flags = role_flags(self.program.highs, problem.rules, (1, self.doors))
            self.program.adopt_columns()
        else:  # The relaxation is nearly tight as it stands, and presolving takes longer than it saves.
            self.program.highs.setOptionValue("presolve", "off")
        self.once = self.program.add_rows(np.ones(self.night.movable), 1.0)
        self.changes = self.program.add_rows([-np.inf], self.night.max_changes)[0]
        # Keys: each door's slots, each resource's slots, then each load's stack doors.
        self.first_link = (self.doors + len(self.night.room)) * self.horizon
        self.row_of = np.full(self.first_link + len(self.night.loads) * self.doors, -1)
        self.routings: list[Routings] = []

    @property
    def fixed(self) -> tuple[float, float]:
        """The travel and waiting of the trailers that have started."""
        started = np.arange(self.night.movable, len(self.night.trailers))
        about = self.night.trailers[started]
        travel = self.problem.priced.cells["travel"][started, about["planned"]].sum()
        return float(travel), float((about["started"] - about["arrival"]).sum())

    def cost(self, routes: Routes, start: np.ndarray) -> np.ndarray:
        waiting = start * self.night.slot - self.night.trailers["arrival"][routes.trailer]
        return self.weights.travel * routes.travel + self.weights.waiting * waiting

    def changed(self, routes: Routes) -> np.ndarray:
        planned = self.night.trailers["planned"][routes.trailer]
        return (planned >= 0) & (routes.door != planned)

    def add(self, batches: list[tuple[Routes, np.ndarray]], occupying: bool = True) -> list[Routings]:
        """One column for each route with its start. Unless `occupying`, they take up no slots."""
        if not batches:
            return []
        offsets = np.cumsum([0, *(len(start) for _, start in batches)])
        parts = [self._uses(routes, start, occupying) for routes, start in batches]
        values, keys = (np.concatenate([part[side] for part in parts]) for side in (0, 2))
        places = np.concatenate([part[1] + offset for part, offset in zip(parts, offsets, strict=False)])
        once = np.repeat(self.once[[routes.trailer for routes, _ in batches]], np.diff(offsets))
        changing = np.flatnonzero(np.concatenate([self.changed(routes) for routes, _ in batches]))
        entries = (
            np.concatenate([values, np.ones(len(once) + len(changing))]),
            np.concatenate([places, np.arange(len(once)), changing]),
            np.concatenate([self.rows(keys), once, np.full(len(changing), self.changes)]),
        )
        columns = self.program.add_columns(
            np.concatenate([self.cost(*batch) for batch in batches]), np.inf, entries
        )
        added = [
            Routings(*batch, part)
            for batch, part in zip(batches, np.split(columns, offsets[1:-1]), strict=True)
        ]
        self.routings += added
        return added

    def rows(self, keys: np.ndarray) -> np.ndarray:
        new = np.unique(keys[self.row_of[keys] < 0])
        line, slot = np.divmod(new, self.horizon)
        is_link, is_door = new >= self.first_link, line < self.doors
        shared = ~is_link & ~is_door
        most = np.where(is_door & (self.flags is None), 1.0, 0.0)
        most[shared] = np.maximum(self.night.room[line[shared] - self.doors, slot[shared]], 0)
        gates = np.zeros(0, dtype=int)
        if self.flags is not None:
            load, door = np.divmod(new[is_link] - self.first_link, self.doors)
            stacks = self.flags[self.night.loads["destination"][load] + 2, door]
            gates = np.concatenate([self.flags[STRIP + ROLE_OFFSET, line[is_door]], stacks])
        self.row_of[new] = self.program.add_rows(
            -np.inf, most, (-1.0, np.flatnonzero(~shared)[: len(gates)], gates)
        )
        return self.row_of[keys]

    def plan(self, values: np.ndarray) -> np.ndarray | None:
        """The plan of a solution in whole numbers; None if it leaves a trailer out."""
        night = self.night
        door, start = night.trailers["planned"].copy(), np.full(night.movable, -1)
        for routes, starts, columns in self.routings:
            for row in np.flatnonzero(values[columns] > 0.5):
                door[routes.trailer], start[routes.trailer] = routes.door[row], starts[row]
        if (start < 0).any():
            return None
        roles = (self.choices if self.flags is None else values[self.flags]).argmax(axis=0) - ROLE_OFFSET
        roles = np.maximum(roles, STRIP) if self.problem.rules else roles
        order = np.argsort(start, kind="stable")
        return np.concatenate([order, np.arange(night.movable, len(door)), door, roles]).astype(GENE)

    def _uses(self, routes: Routes, start: np.ndarray, occupying: bool) -> tuple[np.ndarray, ...]:
        """Amounts, the routes that use them, and the keys of what is used."""
        night = self.night
        route, slot = spans(start, routes.hold(night) * occupying)
        parts = [(np.ones(len(route)), route, routes.door[route] * self.horizon + slot)]
        for resource in np.flatnonzero(routes.need.any(axis=0)):
            route, slot = spans(start, routes.work(night) * (routes.need[:, resource] > 0) * occupying)
            parts.append((routes.need[route, resource], route, (self.doors + resource) * self.horizon + slot))
        if self.flags is not None:
            route, load, door = np.nonzero(routes.stacks)
            load = load + night.trailers["first"][routes.trailer]
            parts.append((np.ones(len(route)), route, self.first_link + load * self.doors + door))
        return tuple(np.concatenate(column) for column in zip(*parts, strict=True))


def spans(start: np.ndarray, length: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Every slot of every period, with the period's index."""
    period = np.repeat(np.arange(len(start)), length)
    return period, start[period] + np.arange(len(period)) - (np.cumsum(length) - length)[period]
