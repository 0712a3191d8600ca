"""A dock's geometry as the map draws it."""

from typing import Any

import numpy as np
import shapely

from crossdock.problems.dock.building import Dock


def dock_drawing(dock: Dock) -> dict[str, Any]:
    """`pitch` is the least room a door has along its wall, `depth` the floor in front of a typical door."""
    centres, outline, pitch = dock.centres, dock.outline, _pitch(dock)
    floor = shapely.Polygon(outline)
    widened = floor.area < 1e-9
    if widened:
        # Both rows of doors lie on one line, so they are drawn apart.
        centres = centres - 1.5 * pitch * dock.inward
        corners = np.vstack([outline, centres, centres + 3 * pitch * dock.inward])
        floor = shapely.box(*corners.min(axis=0), *corners.max(axis=0))
        outline = np.array(floor.exterior.coords)[:-1]
    return {
        "labels": dock.labels,
        "unit": dock.unit,
        "centres": centres,
        "inward": dock.inward,
        "outline": outline,
        "pitch": pitch,
        "depth": _depth(floor, centres, dock.inward, pitch),
        "widened": widened,
    }


def _pitch(dock: Dock) -> float:
    apart = np.abs(dock.centres[:, None] - dock.centres).sum(axis=2)
    neighbours = apart[(dock.inward @ dock.inward.T > 0.5) & (apart > 1e-9)]
    return float(neighbours.min()) if len(neighbours) else float(np.ptp(dock.outline, axis=0).max() / 4 or 1)


def _depth(floor: shapely.Polygon, centres: np.ndarray, inward: np.ndarray, pitch: float) -> float:
    starts = centres + 1e-3 * pitch * inward
    rays = shapely.linestrings(np.stack([starts, starts + floor.length * inward], axis=1))
    across = shapely.distance(shapely.points(centres), shapely.intersection(rays, floor.exterior))
    across = across[np.isfinite(across)]
    return float(np.quantile(across, 0.25)) if len(across) else 3 * pitch
