"""The building: where the doors are, how far apart, and which doors a trip passes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from crossdock.problems.dock.outline import walls_of

METRES = {"m": 1.0, "ft": 0.3048}  # in each unit of length
MOST_DOORS = 1000


@dataclass(frozen=True, eq=False)
class Dock:
    """Doors are indexed from 0 in the order of their numbers; users only ever see `labels`."""

    labels: tuple[str, ...]
    unit: str  # "m" or "ft"
    centres: np.ndarray  # (doors, 2), on the outline
    inward: np.ndarray  # (doors, 2), the unit vector from each door into the building
    outline: np.ndarray  # (corners, 2), counterclockwise with y upwards
    distance: np.ndarray  # (from door, to door), float64
    wall_place: np.ndarray  # (doors,), int32: neighbours along a wall have consecutive places
    passed: np.ndarray  # (from, to, stretches, 2), int16: half-open ranges of places a trip passes

    @property
    def doors(self) -> int:
        return len(self.labels)

    @cached_property
    def index_of(self) -> dict[str, int]:
        return {label: door for door, label in enumerate(self.labels)}

    @cached_property
    def wall(self) -> np.ndarray:
        """Per door, which of the outline's walls it stands in."""
        return walls_of(self.outline, self.centres, self.inward)

    @cached_property
    def around(self) -> np.ndarray:
        """The doors as they are met counterclockwise from the outline's first corner."""
        return np.lexsort((np.abs(self.centres - self.outline[self.wall]).sum(axis=1), self.wall))

    def reordered(self, order: np.ndarray, labels: Sequence[str]) -> "Dock":
        """The same building, whose door `i` is this one's door `order[i]` and is called `labels[i]`."""
        pairs = np.ix_(order, order)
        return replace(
            self,
            labels=tuple(labels),
            centres=self.centres[order],
            inward=self.inward[order],
            distance=self.distance[pairs],
            wall_place=self.wall_place[order],
            passed=self.passed[pairs],
        )

    def find(self, label: str) -> int | None:
        """The door with this label; failing that, the only one that differs by case or leading zeros."""
        return self.index_of.get(label, self._loose_index.get(_loose(label)))

    @cached_property
    def _loose_index(self) -> dict[str, int]:
        loose = [_loose(label) for label in self.labels]
        return {label: door for door, label in enumerate(loose) if loose.count(label) == 1}


def _loose(label: str) -> str:
    return re.sub(r"(?<![0-9])0+(?=[0-9])", "", label.strip().casefold())
