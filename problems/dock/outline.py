"""A rectilinear outline: its corners run counterclockwise, with x to the right and y upwards."""

import numpy as np

from crossdock.problems.errors import InputError

TOLERANCE = 1e-7  # lengths that differ by less are equal


def checked_outline(corners: np.ndarray) -> np.ndarray:
    """The corners counterclockwise, without repeats or points in the middle of a wall."""
    import shapely

    corners = corners[(corners != np.roll(corners, -1, axis=0)).any(axis=1)]
    for corner, following in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        if (corner != following).all():
            raise InputError(
                f"The wall from {point_text(corner)} to {point_text(following)} slants. "
                "List the corners in order round the building, with every wall along x or y."
            )
    if len(corners) < 4 or not shapely.Polygon(corners).is_valid:
        raise InputError(
            "The walls cross, touch or enclose no floor. List the corners in order round the building."
        )
    corners = corners[_turns(corners) != 0]
    return corners if _turns(corners).sum() > 0 else corners[::-1]


def point_text(point: np.ndarray) -> str:
    return f"[{point[0]:g}, {point[1]:g}]"


def inside_corners(outline: np.ndarray) -> np.ndarray:
    """The corners that jut into the floor."""
    return outline[_turns(outline) < 0]


def nearest_walls(outline: np.ndarray, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each point: the nearest spot on the outline, and the inward direction there."""
    following = np.roll(outline, -1, axis=0)
    spots = np.clip(points[:, None], np.minimum(outline, following), np.maximum(outline, following))
    wall = np.linalg.norm(spots - points[:, None], axis=2).argmin(axis=1)
    return spots[np.arange(len(points)), wall], _normals(outline)[wall]


def walls_of(outline: np.ndarray, centres: np.ndarray, inward: np.ndarray) -> np.ndarray:
    """For each door, the corner at which its wall begins."""
    following = np.roll(outline, -1, axis=0)
    spots = np.clip(centres[:, None], np.minimum(outline, following), np.maximum(outline, following))
    # On a dock of no width, only the way a door faces tells its wall.
    facing_alike = (inward[:, None] == _normals(outline)).all(axis=2)
    return np.where(facing_alike, np.abs(spots - centres[:, None]).sum(axis=2), np.inf).argmin(axis=1)


def free_spans(outline: np.ndarray, points: np.ndarray, axis: int) -> np.ndarray:
    """(points, 2): from where to where one can drive along `axis` through each point of the floor."""
    stops, rows = np.unique(outline[:, axis]), np.unique(outline[:, 1 - axis])
    floor = _floor_cells(outline[:, [axis, 1 - axis]], stops, rows)
    along, across = points[:, [axis]], points[:, [1 - axis]]
    touched = (rows[:-1] - TOLERANCE <= across) & (across <= rows[1:] + TOLERANCE)
    blocked = ~(touched @ floor.T)
    behind, ahead = stops[1:] <= along + TOLERANCE, stops[:-1] >= along - TOLERANCE
    low = np.where(blocked & behind, stops[1:], stops[0]).max(axis=1)
    high = np.where(blocked & ahead, stops[:-1], stops[-1]).min(axis=1)
    return np.column_stack([low, high])


def least_depth(outline: np.ndarray, centres: np.ndarray, inward: np.ndarray) -> float:
    """The shortest way from a door straight across to the facing wall."""
    depths = [np.diff(free_spans(outline, centres[inward[:, axis] != 0], axis)) for axis in (0, 1)]
    return float(np.concatenate(depths).min())


def _floor_cells(outline: np.ndarray, xs: np.ndarray, ys: np.ndarray) -> np.ndarray:
    """Which cells of the grid are inside: those with an odd number of corners below and to the left."""
    corners = np.zeros((len(xs), len(ys)), dtype=int)
    corners[np.searchsorted(xs, outline[:, 0]), np.searchsorted(ys, outline[:, 1])] = 1
    return corners.cumsum(axis=0).cumsum(axis=1)[:-1, :-1] % 2 == 1


def _normals(outline: np.ndarray) -> np.ndarray:
    heading = np.sign(np.roll(outline, -1, axis=0) - outline)
    return np.column_stack([0.0 - heading[:, 1], heading[:, 0]])


def _turns(outline: np.ndarray) -> np.ndarray:
    """Per corner: 1 for a turn to the left, -1 to the right."""
    after = _normals(outline)
    before = np.roll(after, 1, axis=0)
    return before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0]
