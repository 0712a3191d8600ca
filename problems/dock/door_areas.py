"""The floor in front of each door."""

import numpy as np

from crossdock.problems.dock.building import Dock
from crossdock.problems.errors import InputError


def door_areas(dock: Dock) -> np.ndarray:
    """The area of each door's Voronoi cell within the building (Bartholdi and Gue, section 3.2.3)."""
    import shapely
    from scipy.spatial import Voronoi

    middle = dock.outline.mean(axis=0)
    floor = shapely.Polygon(dock.outline - middle)
    if floor.area == 0:
        raise InputError("Floor pressure needs a floor, but [dock] width is 0. Give the dock's real width.")
    # Four far points close the outer cells. GEOS's own diagram has overlapping cells when evenly spaced
    # doors lie almost on one circle, so Qhull draws it.
    far = 2 * np.ptp(dock.outline, axis=0).sum() * np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]])
    diagram = Voronoi(np.vstack([dock.centres - middle, far]))
    corners = (diagram.vertices[diagram.regions[region]] for region in diagram.point_region[: dock.doors])
    cells = shapely.convex_hull([shapely.multipoints(points) for points in corners])
    return np.asarray(shapely.area(shapely.intersection(cells, floor)))
