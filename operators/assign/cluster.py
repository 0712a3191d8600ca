"""Cohen and Keren's (2009) heuristic: a cluster grows from the middle of the dock, step by step."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from crossdock.problems.assign.doors import DoorProblem
from crossdock.problems.assign.sides import dock_sides
from crossdock.problems.freight.trailer_costs import by_destination
from crossdock.problems.freight.workload import workload

_IN, _OUT = 0, 1
_SEEDS = 3  # the largest flows, which begin the cluster


class Step(NamedTuple):
    step: int  # 0 while the first cluster is laid, then the paper's iteration
    door: str
    trailer: str
    destination: str
    reason: str


def grow_cluster(problem: DoorProblem) -> tuple[np.ndarray, list[Step]]:
    """A placing, which knows no house rules but the two sides, and the steps that led to it."""
    cluster = _Cluster(problem)
    cluster.seed()
    while any(map(len, waiting := [cluster.waiting(side) for side in (_IN, _OUT)])):
        cluster.iteration += 1
        side = cluster.iteration % 2
        cluster.add_closest(side if len(waiting[side]) else 1 - side)
    return cluster.placing(), cluster.steps


class _Cluster:
    """Members are trailers on the inbound side and destinations on the outbound; spots count along a side."""

    def __init__(self, problem: DoorProblem) -> None:
        freight, self.problem = problem.freight, problem
        self.flow = by_destination(freight, workload(problem.terminal, freight).trips)
        self.sides = dock_sides(problem.terminal, problem.trailers, problem.items - problem.trailers)
        self.distance = problem.distance[np.ix_(*self.sides)]
        self.needs = np.ones(problem.trailers, int), problem.rules.door_counts
        self.spots: tuple[dict[int, list[int]], ...] = {}, {}
        self.iteration, self.steps = 0, list[Step]()

    def waiting(self, side: int) -> list[int]:
        return [member for member in range(len(self.needs[side])) if member not in self.spots[side]]

    def seed(self) -> None:
        largest = np.argsort(-self.flow, axis=None, kind="stable")[:_SEEDS]
        trailers, destinations = (
            list(dict.fromkeys(m.tolist())) for m in np.unravel_index(largest, self.flow.shape)
        )
        middle, most = (len(self.sides[_IN]) - 1) // 2, self.flow.max()
        self._settle(
            _IN, trailers[0], [middle], f"It has the largest flow of all, {most:g} trips: the middle door."
        )
        for trailer, end in zip(trailers[1:], (-1, 0), strict=False):
            self._settle(
                _IN, trailer, self._ends(_IN, trailer)[end], "It has one of the three largest flows."
            )
        facing, doors = int(self.distance[middle].argmin()), int(self.needs[_OUT][destinations[0]])
        firsts = range(max(facing - doors + 1, 0), min(facing, len(self.sides[_OUT]) - doors) + 1)
        rows = [list(range(first, first + doors)) for first in firsts]
        self._choose(_OUT, destinations[0], rows, "It receives the largest flow, and faces its trailer.")
        self._flank(destinations[1:])

    def _flank(self, destinations: list[int]) -> None:
        """The first cluster's other destinations: one on each side, whichever way round costs less."""
        why = "It receives one of the three largest flows."
        if len(destinations) == 2:
            ends = [self._ends(_OUT, destination) for destination in destinations]
            costs = [
                self._cost(_OUT, destinations[0], ends[0][end])
                + self._cost(_OUT, destinations[1], ends[1][-1 - end])
                for end in (0, -1)
            ]
            why += f" The pair costs {min(costs):g} this way round, and {max(costs):g} the other."
            end = 0 if costs[0] <= costs[1] else -1
            self._settle(_OUT, destinations[0], ends[0][end], why)
            self._settle(_OUT, destinations[1], self._ends(_OUT, destinations[1])[-1 - end], why)
        elif destinations:
            self._choose(_OUT, destinations[0], self._ends(_OUT, destinations[0]), why)

    def add_closest(self, side: int) -> None:
        """The member that exchanges most with the cluster's other side joins at the cheaper end."""
        waiting, flow = self.waiting(side), self.flow.T if side == _OUT else self.flow
        volumes = flow[np.ix_(waiting, list(self.spots[1 - side]))].sum(axis=1)
        member = waiting[int(volumes.argmax())]
        does = "receives most from the trailers" if side == _OUT else "sends most to the destinations"
        self._choose(
            side, member, self._ends(side, member), f"It {does} placed so far: {volumes.max():g} trips."
        )

    def _ends(self, side: int, member: int) -> list[list[int]]:
        """Its spots before the cluster, and after it, as far as they fit; or else some at each end."""
        taken = [spot for spots in self.spots[side].values() for spot in spots]
        low, high, doors = min(taken), max(taken) + 1, int(self.needs[side][member])
        rows = [list(range(low - doors, low)), list(range(high, high + doors))]
        fitting = [row for row in rows if row[0] >= 0 and row[-1] < len(self.sides[side])]
        return fitting or [[*range(low), *range(high, high + doors - low)]]

    def _cost(self, side: int, member: int, spots: Sequence[int]) -> float:
        """Trips times distance between the member and the cluster, each to the destination's nearest door."""
        flow, distance = (self.flow.T, self.distance.T) if side == _OUT else (self.flow, self.distance)
        others = self.spots[1 - side].items()
        return float(
            sum(flow[member, other] * distance[np.ix_(spots, theirs)].min() for other, theirs in others)
        )

    def _choose(self, side: int, member: int, rows: list[list[int]], why: str) -> None:
        ranked = sorted((self._cost(side, member, row), row) for row in rows)
        why += f" Trips times distance is {ranked[0][0]:g} here"
        if len(ranked) > 1:
            why += f", against {ranked[1][0]:g} at door {self._labels(side, ranked[1][1])}."
        else:
            why += ", and there is no other choice."
        self._settle(side, member, ranked[0][1], why)

    def _settle(self, side: int, member: int, spots: list[int], why: str) -> None:
        freight = self.problem.freight
        names = (freight.trailers[member], "") if side == _IN else ("", freight.destinations[member])
        self.spots[side][member] = spots
        self.steps.append(Step(self.iteration, self._labels(side, spots), *names, why))

    def _labels(self, side: int, spots: list[int]) -> str:
        return " and ".join(self.problem.terminal.dock.labels[door] for door in self.sides[side][spots])

    def placing(self) -> np.ndarray:
        doors = [
            self.sides[side][spot]
            for side in (_IN, _OUT)
            for _, spots in sorted(self.spots[side].items())
            for spot in spots
        ]
        return np.append(doors, np.setdiff1d(np.arange(self.problem.n_var), doors))
