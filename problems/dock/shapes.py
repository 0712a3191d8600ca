"""Docks built from a few numbers, or from an outline with its doors."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from crossdock.problems.dock.building import Dock
from crossdock.problems.dock.outline import TOLERANCE, nearest_walls
from crossdock.problems.dock.routes import routes
from crossdock.problems.dock.wings import SHAPES, Stretch

NUMBERINGS = ("wall", "perimeter", "odd_even")


class DoorCounts(NamedTuple):
    wings: Sequence[int]  # on both walls of each wing together
    junction_walls: Sequence[int]
    end_walls: Sequence[int]


def i_dock(
    doors: int, spacing: float = 4.0, width: float = 24.0, aisle: float = 6.0, unit: str = "m"
) -> Dock:
    half = (doors + 1) // 2
    wall, column = np.divmod(np.arange(doors), half)
    along = spacing * np.abs(column[:, None] - column)
    distance = along + np.where(wall[:, None] == wall, 2.0 * aisle, width)
    np.fill_diagonal(distance, 0.0)
    first = wall * half + np.minimum(column[:, None], column) + 1
    last = np.minimum(wall * half + np.maximum(column[:, None], column), doors)
    return Dock(
        labels=_numbers(doors),
        unit=unit,
        centres=np.column_stack([(column + 0.5) * spacing, wall * width]).astype(float),
        inward=np.column_stack([np.zeros(doors), 1.0 - 2 * wall]),
        outline=np.array([[0, 0], [half * spacing, 0], [half * spacing, width], [0, width]], dtype=float),
        distance=distance.astype(float),
        wall_place=np.arange(doors, dtype=np.int32),
        passed=np.stack([np.minimum(first, last), last], axis=-1)[:, :, None, :].astype(np.int16),
    )


def winged_dock(
    shape: str, counts: DoorCounts, spacing: float, width: float, aisle: float, unit: str = "m"
) -> Dock:
    """One of SHAPES. Doors are numbered by wall: the long walls first, then the end walls."""
    building = SHAPES[shape].build([(doors + 1) // 2 * spacing for doors in counts.wings], width)

    def centred(walls: Sequence[Stretch], doors: Sequence[int]) -> list[np.ndarray]:
        return [
            _spots(wall, width / 2 + (np.arange(count) - (count - 1) / 2) * spacing, 0.0)
            for wall, count in zip(walls, doors, strict=True)
        ]

    sides = centred(building.junction_walls, counts.junction_walls)
    for wing, doors in zip(building.wings, counts.wings, strict=True):
        column, wall = np.divmod(np.arange(doors), 2)
        sides.append(_spots(wing, (column + 0.5) * spacing, wall * width))
    outline = np.array(building.outline, dtype=float)
    centres, inward = nearest_walls(outline, np.vstack(sides))
    upright = inward[:, 0] != 0
    along, across = np.where(upright, centres.T[::-1], centres.T)
    by_wall = centres[np.lexsort((along, across, upright))]
    centres = np.vstack([by_wall, *centred(building.end_walls, counts.end_walls)])
    return outline_dock(outline, centres, _numbers(len(centres)), aisle, unit)


def outline_dock(
    outline: np.ndarray, centres: np.ndarray, labels: Sequence[str], aisle: float, unit: str = "m"
) -> Dock:
    """Each door goes on its nearest wall. No lane may lie beyond the middle of the floor."""
    centres, inward = nearest_walls(outline, centres)
    return Dock(tuple(labels), unit, centres, inward, outline, *routes(outline, centres, inward, aisle))


def numbered(dock: Dock, numbering: str) -> Dock:
    """A dock that is numbered by wall, in any of NUMBERINGS."""
    if numbering == "wall":
        return dock
    order = dock.around if numbering == "perimeter" else _in_facing_pairs(dock)
    return dock.reordered(order, dock.labels)


def _in_facing_pairs(dock: Dock) -> np.ndarray:
    """Each door and then the one across the wing from it; doors that face none come last."""
    offset = dock.centres - dock.centres[:, None]
    ahead = (offset * dock.inward[:, None]).sum(axis=2)
    in_line = np.abs(offset).sum(axis=2) - ahead <= TOLERANCE
    facing = in_line & (dock.inward @ dock.inward.T < 0)
    facing &= ahead <= ahead[facing].min(initial=np.inf) + TOLERANCE  # not along a wing, nor across the yard
    paired = np.argwhere(np.triu(facing)).ravel()
    return np.concatenate([paired, np.setdiff1d(np.arange(dock.doors), paired)])


def _spots(stretch: Stretch, along: np.ndarray, across: np.ndarray | float) -> np.ndarray:
    offsets = np.column_stack(np.broadcast_arrays(along, across))
    return np.array([stretch.x, stretch.y]) + (offsets[:, ::-1] if stretch.axis else offsets)


def _numbers(doors: int) -> tuple[str, ...]:
    return tuple(str(door + 1) for door in range(doors))
