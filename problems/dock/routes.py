"""Shortest rectilinear routes inside a building, and the doors they pass.

A route runs between two lane points, each `aisle` in front of its door. It is a chain of links with
at most one bend each, which meet at the building's inside corners: a shortest route can always be
pushed sideways until it has that form.
"""

from typing import NamedTuple

import numpy as np

from crossdock.problems.dock.outline import TOLERANCE, free_spans, inside_corners


class Routes(NamedTuple):
    distance: np.ndarray
    wall_place: np.ndarray
    passed: np.ndarray


class _Wall(NamedTuple):
    """The doors that stand in one line and face one way."""

    axis: int  # along which the line runs
    facing: float
    at: float
    doors: np.ndarray  # in order along the line


def routes(outline: np.ndarray, centres: np.ndarray, inward: np.ndarray, aisle: float) -> Routes:
    doors, corners = len(centres), inside_corners(outline)
    points = np.vstack([centres + aisle * inward, corners])
    facing = np.vstack([inward, np.zeros_like(corners)])
    level_first = _level_first(outline, points)
    length, onward = _shortest(points, level_first | level_first.T, doors)
    distance = length[:doors, :doors] + 2 * aisle
    np.fill_diagonal(distance, 0.0)

    passes = _Passes(centres, inward, aisle)
    level_first = _chosen_bends(level_first, facing)
    trip = np.flatnonzero(~np.eye(doors, dtype=bool))
    here, goal = np.divmod(trip, doors)
    while len(trip):
        there = onward[here, goal]
        for axis in (0, 1):
            # The leg along this axis lies in line with one of the link's two ends.
            end = np.where(level_first[here, there] == (axis == 0), here, there)
            along, across = points[:, axis], points[:, 1 - axis]
            passes.add(trip, axis, across[end], facing[end, 1 - axis], (along[here], along[there]))
        going = there != goal
        trip, here, goal = trip[going], there[going], goal[going]
    return Routes(distance, passes.place, passes.ranges.reshape(doors, doors, -1, 2))


def _level_first(outline: np.ndarray, points: np.ndarray) -> np.ndarray:
    """(from, to): whether driving along x and then along y stays inside."""
    reaches = []
    for axis in (0, 1):
        low, high = free_spans(outline, points, axis).T
        along = points[:, axis]
        reaches.append((low[:, None] - TOLERANCE <= along) & (along <= high[:, None] + TOLERANCE))
    return reaches[0] & reaches[1].T


def _shortest(points: np.ndarray, linked: np.ndarray, doors: int) -> tuple[np.ndarray, np.ndarray]:
    """Lengths, and the next point on the way: Floyd and Warshall's method with only corners between."""
    x, y = points.T
    length = np.where(linked, np.abs(x[:, None] - x) + np.abs(y[:, None] - y), np.inf)
    onward = np.tile(np.arange(len(points)), (len(points), 1))
    for corner in range(doors, len(points)):
        through = length[:, corner, None] + length[corner]
        shorter = through < length - TOLERANCE
        np.copyto(length, through, where=shorter)
        np.copyto(onward, onward[:, [corner]], where=shorter)
    return length, onward


def _chosen_bends(level_first: np.ndarray, facing: np.ndarray) -> np.ndarray:
    """Where both bends fit, end along the stack door's wall; on the way to a corner, keep to the lane."""
    on_level_wall, is_door = facing[:, 1] != 0, facing.any(axis=1)
    wanted = np.where(is_door, ~on_level_wall, on_level_wall[:, None])
    return np.where(level_first & level_first.T, wanted, level_first)


class _Passes:
    """Collects, for every trip, the ranges of places that its legs pass."""

    def __init__(self, centres: np.ndarray, inward: np.ndarray, aisle: float) -> None:
        self.centres, self.aisle, self.walls = centres, aisle, _walls(centres, inward)
        self.place = np.argsort(np.concatenate([wall.doors for wall in self.walls])).astype(np.int32)
        self.ranges = np.zeros((len(centres) ** 2, 1, 2), dtype=np.int16)
        self.used = np.zeros(len(centres) ** 2, dtype=np.int16)

    def add(
        self,
        trip: np.ndarray,
        axis: int,
        at: np.ndarray,
        side: np.ndarray,
        ends: tuple[np.ndarray, np.ndarray],
    ) -> None:
        """One leg for each trip. `side` settles whose lane it is where two walls share a lane."""
        for wall in (wall for wall in self.walls if wall.axis == axis):
            depth = (at - wall.at) * wall.facing
            beside = (depth >= -TOLERANCE) & (depth <= self.aisle + TOLERANCE) & (side != -wall.facing)
            one, other, along = ends[0][beside], ends[1][beside], self.centres[wall.doors, axis]
            first = np.searchsorted(along, np.minimum(one, other) + TOLERANCE)
            last = np.searchsorted(along, np.maximum(one, other) - TOLERANCE)
            some = first < last
            self._append(trip[beside][some], self.place[wall.doors[0]] + np.column_stack([first, last])[some])

    def _append(self, trip: np.ndarray, bounds: np.ndarray) -> None:
        if self.used[trip].max(initial=0) == self.ranges.shape[1]:
            self.ranges = np.pad(self.ranges, ((0, 0), (0, 1), (0, 0)))
        self.ranges[trip, self.used[trip]] = bounds
        self.used[trip] += 1


def _walls(centres: np.ndarray, inward: np.ndarray) -> list[_Wall]:
    walls = []
    for axis, facing in ((0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)):
        alike, across = inward[:, 1 - axis] == facing, centres[:, 1 - axis]
        for at in np.unique(across[alike]):
            doors = np.flatnonzero(alike & (across == at))
            walls.append(_Wall(axis, facing, at, doors[np.argsort(centres[doors, axis])]))
    return walls
