"""The (1+1) EA in plain Python, for travel and waiting on a fixed layout with no further limits.

It draws the same random numbers as the compiled one, so the two end with the same archive.
"""

from math import ceil

from crossdock.evaluators.roles import STRIP
from crossdock.problems.schedule.problem import ScheduleProblem

_MASK = 2**64 - 1


class Twin:
    """With `tables` it looks up each trailer's cost at each door, as the kernel does. Without, it sums over
    the trailer's loads in every evaluation, as the paper's objective is written."""

    def __init__(self, problem: ScheduleProblem, seed: int, tables: bool = False) -> None:
        night, self.roles = problem.night, problem.coding.roles.tolist()
        self.state, self.slot, self.changeover = seed, night.slot, night.changeover
        self.distance = night.distance.tolist()
        self.stacks = [
            [door for door, role in enumerate(self.roles) if role == to]
            for to in range(len(night.destinations))
        ]
        self.trailers = night.trailers[["arrival", "release", "handling"]].tolist()
        loads = night.loads[["destination", "trips", "driving"]].tolist()
        self.loads = [loads[first:last] for first, last in night.trailers[["first", "last"]].tolist()]
        doors = range(len(self.roles))
        self.table = (
            [[self.cost(trailer, door) for door in doors] for trailer in range(len(self.loads))]
            if tables
            else None
        )

    def below(self, count: int) -> int:
        """SplitMix64."""
        bits = self.state = (self.state + 0x9E3779B97F4A7C15) & _MASK
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 & _MASK
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB & _MASK
        return ((bits ^ bits >> 31) >> 32) * count >> 32

    def cost(self, trailer: int, door: int) -> tuple[float, int]:
        """The travel, and the slots for which the door is held."""
        travel, minutes = 0.0, self.trailers[trailer][2] + self.changeover
        for destination, trips, driving in self.loads[trailer]:
            stacks = self.stacks[destination]
            reach = sum(self.distance[door][stack] for stack in stacks) / len(stacks)
            travel += 2 * trips * reach
            minutes += driving * reach
        return travel, ceil((minutes - 1e-9) / self.slot)

    def decode(self, order: list[int], doors: list[int]) -> tuple[tuple[float, float], list[int]]:
        free, starts, travel, waiting = [0] * len(self.roles), [0] * len(order), 0.0, 0.0
        for trailer in order:
            door, (arrival, release, _) = doors[trailer], self.trailers[trailer]
            distance, hold = self.table[trailer][door] if self.table else self.cost(trailer, door)
            start = starts[trailer] = max(free[door], release)
            free[door] = start + hold
            travel += distance
            waiting += start * self.slot - arrival
        return (round(travel, 6), round(waiting, 6)), starts

    def mutate(self, order: list[int], doors: list[int]) -> None:
        count, again = len(order), True
        while again:
            kind, here = self.below(8), self.below(count)
            reach = 1 + self.below(count) // (1 + self.below(4))
            low = max(here - reach, 0)
            there = low + self.below(min(here + reach + 1, count) - low)
            trailer, other = order[here], order[there]
            if kind < 3:
                doors[trailer], doors[other] = doors[other], doors[trailer]
            elif kind < 5:
                doors[trailer] = self.some_door(doors[trailer])
            if kind < 2:
                order[here], order[there] = other, trailer
            elif 3 < kind < 7:
                order.insert(there, order.pop(here))
            elif kind == 7:
                one, two = doors[trailer], self.some_door(doors[trailer])
                for later in order[here:]:
                    doors[later] = {one: two, two: one}.get(doors[later], doors[later])
            again = self.below(4) == 0

    def some_door(self, own: int) -> int:
        for _ in range(64):
            door = self.below(len(self.roles))
            if self.roles[door] == STRIP:
                return door
        return own

    def run(self, plan: list[int], evaluations: int) -> set[tuple[float, float]]:
        """The archive's scores."""
        count = len(self.trailers)
        order, doors, archive = plan[:count], plan[count : 2 * count], set()
        for evaluation in range(evaluations + 1):
            child, its_doors = order[:], doors[:]
            if evaluation:
                self.mutate(child, its_doors)
            score, starts = self.decode(child, its_doors)
            if not any(_dominates(known, score) for known in archive):
                archive = {known for known in archive if not _dominates(score, known)} | {score}
                order, doors = sorted(child, key=starts.__getitem__), its_doors
        return archive


def _dominates(one: tuple[float, float], other: tuple[float, float]) -> bool:
    return one[0] <= other[0] and one[1] <= other[1] and one != other
