"""The cross-dock door assignment problem (CDAP): origins or destinations share doors within capacity."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from crossdock.problems.assign.base import AssignProblem
from crossdock.problems.base import GENE
from crossdock.problems.errors import InfeasibleError

SIDES = ("origin", "destination")
_DOORS = ("strip", "stack")
_SLACK = 1e-9


class Side(NamedTuple):
    volume: np.ndarray  # per origin, or per destination
    capacity: np.ndarray  # per door


class SharedDoorProblem(AssignProblem):
    """A genome lists each side's items door by door, with a divider token between one door and the next.

    A placing gives the origins' doors and then the destinations', with stack doors counted after strip doors.
    """

    def __init__(self, flow: np.ndarray, across: np.ndarray, origins: Side, destinations: Side) -> None:
        self.flow, self.across, self.sides = flow, across, (origins, destinations)
        for side, name, door in zip(self.sides, SIDES, _DOORS, strict=True):
            _require_room(side, name, door)
        (first, second), (strips, stacks) = flow.shape, across.shape
        bound = first + strips - 1
        tokens = np.minimum(np.arange(bound), first), np.minimum(np.arange(second + stacks - 1), second)
        super().__init__(
            ["cost"], np.append(tokens[0], bound + tokens[1]), (0, bound, bound + len(tokens[1]))
        )
        self.items, self.bound = first + second, bound
        self.volume, self.capacity = (np.append(*both) for both in zip(*self.sides, strict=True))
        self.distance = np.block([[_along(across), across], [across.T, _along(across.T)]])
        self._item_tokens = np.append(np.arange(first), bound + np.arange(second))
        self._dividers = np.setdiff1d(np.arange(self.n_var), self._item_tokens)

    def placing(self, genome: np.ndarray) -> np.ndarray:
        door: np.ndarray = np.cumsum(np.isin(genome, self._dividers, kind="table"), axis=-1)
        door[..., self.bound :] += 1
        return np.take_along_axis(door, np.argsort(genome)[..., self._item_tokens], -1).astype(GENE)

    def genome(self, place: np.ndarray) -> np.ndarray:
        closing = np.delete(np.arange(len(self.capacity) - 1), len(self.across) - 1)
        order = np.argsort(np.append(place, closing + 0.5), kind="stable")
        return np.append(self._item_tokens, self._dividers)[order].astype(GENE)

    def canonical(self, genome: np.ndarray) -> np.ndarray:
        return self.genome(self.placing(genome))

    def place_traits(self) -> np.ndarray:
        return np.column_stack([self.capacity, np.arange(len(self.capacity)) < len(self.across)])

    def score(self, genomes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        places, first = self.placing(genomes), len(self.flow)
        costs = [np.vdot(self.flow, self.distance[place[:first]][:, place[first:]]) for place in places]
        return np.array(costs).reshape(-1, 1), np.array([self._excess(place).sum() for place in places])

    def repair(self, genome: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """Moves or swaps items out of overfull doors, for as long as that lessens the excess."""
        place, first, strips = self.placing(genome), len(self.flow), len(self.across)
        place[:first] = _relieved(place[:first], self.sides[0], rng)
        place[first:] = _relieved(place[first:] - strips, self.sides[1], rng) + strips
        return self.genome(place)

    def plan(self, genome: np.ndarray) -> pd.DataFrame:
        counts = self.flow.shape
        door = self.placing(genome) - np.repeat([0, len(self.across)], counts)
        item = np.append(*map(np.arange, counts))
        return pd.DataFrame({"side": np.repeat(SIDES, counts), "item": item + 1, "door": door + 1})

    def broken_rules(self, genome: np.ndarray) -> list[str]:
        excess = np.split(self._excess(self.placing(genome)), [len(self.across)])
        return [
            f"capacity: {name} door {door + 1} holds {over[door]:g} too much."
            for name, over in zip(_DOORS, excess, strict=True)
            for door in np.flatnonzero(over)
        ]

    def _excess(self, place: np.ndarray) -> np.ndarray:
        over = np.bincount(place, self.volume, len(self.capacity)) - self.capacity
        return np.where(over > _SLACK, over, 0.0)


def _along(across: np.ndarray) -> np.ndarray:
    """Distances between the doors of one side: by how much their distances to the other side differ."""
    return np.array([np.abs(across - row).max(axis=1) for row in across]) + across.min()


def _require_room(side: Side, name: str, door: str) -> None:
    volume, capacity = side
    if volume.max() > capacity.max() + _SLACK:
        raise InfeasibleError(
            f"capacity: {name} {volume.argmax() + 1} has a volume of {volume.max():g}, "
            f"and the largest {door} door takes {capacity.max():g}."
        )
    if volume.sum() > capacity.sum() + _SLACK:
        raise InfeasibleError(
            f"capacity: the {name}s have a volume of {volume.sum():g}, "
            f"and the {door} doors take {capacity.sum():g}."
        )


def _relieved(door: np.ndarray, side: Side, rng: np.random.Generator) -> np.ndarray:
    # An empty item at each door turns a move into one more swap.
    count, doors = len(door), len(side.capacity)
    door, volume = np.append(door, np.arange(doors)), np.append(side.volume, np.zeros(doors))
    for _ in range(2 * count):
        over = np.bincount(door, volume, doors) - side.capacity
        full = np.flatnonzero(over > _SLACK)
        if not len(full):
            break
        worst = full[rng.integers(len(full))]
        inside = np.flatnonzero(door[:count] == worst)
        shed = volume[inside, None] - volume
        relief = np.minimum(shed, over[worst]) - np.maximum(over[door] + shed, 0) + np.maximum(over[door], 0)
        relief = np.where((shed > 0) & (door != worst), relief + _SLACK * rng.random(shed.shape), -np.inf)
        row, other = np.unravel_index(relief.argmax(), relief.shape)
        if relief[row, other] > -_SLACK:
            door[inside[row]] = door[other]
            door[other] = worst if other < count else door[other]
    return door[:count]
