"""Distances and passed doors, against the I-dock's formula and a search on a grid."""

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse.csgraph import shortest_path

from crossdock.problems.dock.door_areas import door_areas
from crossdock.problems.dock.outline import checked_outline, least_depth, nearest_walls
from crossdock.problems.dock.shapes import NUMBERINGS, DoorCounts, i_dock, numbered, outline_dock, winged_dock
from crossdock.problems.dock.wings import SHAPES


@st.composite
def winged_docks(draw, shapes="ILTH"):
    """Doors and lanes fall on whole coordinates. Returns the dock and its aisle."""
    name, width = draw(st.sampled_from(shapes)), draw(st.sampled_from([4, 6]))
    shape, aisle = SHAPES[name], draw(st.integers(0, width // 2))

    def counts(size, least, most):
        return draw(st.lists(st.integers(least, most), min_size=size, max_size=size))

    walls = (counts(size, 0, width // 2) for size in (shape.junction_walls, shape.end_walls))
    return winged_dock(
        name, DoorCounts(counts(len(shape.wings), 5 if name == "I" else 1, 7), *walls), 2.0, width, aisle
    ), aisle


@st.composite
def ragged_docks(draw):
    """A building grown from 4 by 4 rooms, with doors anywhere on its walls."""
    rooms = [(0, 0)]
    for step in draw(st.lists(st.sampled_from([(1, 0), (0, 1), (-1, 0), (0, -1)]), min_size=4, max_size=10)):
        for _ in range(2):
            rooms.append((rooms[-1][0] + step[0], rooms[-1][1] + step[1]))
    floor = shapely.union_all([shapely.box(4 * x, 4 * y, 4 * x + 4, 4 * y + 4) for x, y in rooms])
    outline = checked_outline(np.array(floor.exterior.coords))
    spots = np.array(floor.exterior.segmentize(1).coords)[:-1].round()
    spots = spots[(spots % 4 != 0).any(axis=1)]
    centres = spots[draw(st.lists(st.integers(0, len(spots) - 1), min_size=6, max_size=20, unique=True))]
    aisle = draw(st.integers(0, 2))
    return outline_dock(outline, centres, [str(door) for door in range(len(centres))], aisle), aisle


def grid_distances(dock, aisle):
    floor = shapely.Polygon(dock.outline)
    left, low, right, high = map(int, floor.bounds)
    spots = [(x, y) for x in range(left, right + 1) for y in range(low, high + 1)]
    index = {spot: node for node, spot in enumerate(s for s in spots if shapely.intersects_xy(floor, *s))}
    steps = np.zeros((len(index), len(index)))
    for (x, y), node in index.items():
        for dx, dy in ((1, 0), (0, 1)):
            if (x + dx, y + dy) in index and shapely.intersects_xy(floor, x + dx / 2, y + dy / 2):
                steps[node, index[x + dx, y + dy]] = 1
    lanes = [index[tuple(point)] for point in (dock.centres + aisle * dock.inward).tolist()]
    between = shortest_path(steps, directed=False, indices=lanes)[:, lanes]
    return (between + 2 * aisle) * (1 - np.eye(dock.doors))


def passed(dock, start, goal):
    places = [place for low, high in dock.passed[start, goal] for place in range(low, high)]
    return sorted(np.argsort(dock.wall_place)[places].tolist())


@pytest.mark.parametrize(("doors", "width", "aisle"), [(8, 24, 6), (7, 24, 5), (9, 0, 0), (2, 10, 9)])
def test_a_straight_dock_follows_the_formula(doors, width, aisle):
    dock, half = i_dock(doors, 3.5, width, aisle), (doors + 1) // 2
    for start, goal in np.ndindex(doors, doors):
        (wall, column), (goal_wall, goal_column) = divmod(start, half), divmod(goal, half)
        across = 2 * aisle if wall == goal_wall else width
        assert dock.distance[start, goal] == (start != goal) * (3.5 * abs(column - goal_column) + across)
        low, high = sorted([column, goal_column])
        between = [door for door in range(doors) if door // half == goal_wall and low < door % half < high]
        assert passed(dock, start, goal) == between


@pytest.mark.parametrize("aisle", [0, 5.3, 12])
@pytest.mark.parametrize("doors", [10, 11])
def test_routes_reduce_to_the_straight_dock(doors, aisle):
    routed, plain = (
        winged_dock("I", DoorCounts([doors], [], [0, 0]), 3.7, 24, aisle),
        i_dock(doors, 3.7, 24, aisle),
    )
    assert routed.distance == pytest.approx(plain.distance)
    assert all(passed(routed, *trip) == passed(plain, *trip) for trip in np.ndindex(doors, doors))


@pytest.mark.parametrize("shape", "ILTH")
@given(data=st.data())
def test_distances_are_the_shortest_on_a_grid(shape, data):
    dock, aisle = data.draw(winged_docks(shape))
    assert dock.distance == pytest.approx(grid_distances(dock, aisle))


@given(ragged_docks())
def test_distances_in_any_outline_are_the_shortest_on_a_grid(built):
    assert built[0].distance == pytest.approx(grid_distances(*built))


@given(winged_docks() | ragged_docks())
def test_a_trip_passes_only_doors_beside_a_shortest_route_and_each_once(built):
    dock, aisle = built
    for start, goal in np.ndindex(dock.doors, dock.doors):
        doors = passed(dock, start, goal)
        assert len({start, goal, *doors}) == len({start, goal}) + len(doors)
        detours = dock.distance[start, doors] + dock.distance[doors, goal] - dock.distance[start, goal]
        # Calling at a door costs the way in and out again, and as much more from a route that hugs the wall.
        assert (detours <= 4 * aisle + 1e-9).all()


def doors_at(dock, *points):
    return sorted(dock.centres.tolist().index(list(point)) for point in points)


def trip(dock, start, goal):
    return passed(dock, *doors_at(dock, start), *doors_at(dock, goal))


def test_a_trip_round_the_corner_of_an_l_passes_both_walls_that_it_follows():
    dock = winged_dock("L", DoorCounts([6, 6], [0, 0], [0, 0]), 4, 8, 2)
    assert trip(dock, (18, 8), (8, 18)) == doors_at(dock, (14, 8), (10, 8), (8, 10), (8, 14))
    assert trip(dock, (18, 0), (0, 14)) == doors_at(dock, (14, 0), (10, 0), (0, 10))
    assert trip(dock, (18, 0), (10, 8)) == doors_at(dock, (14, 8))


def test_a_trip_between_the_legs_of_an_h_passes_the_crossbar():
    dock = winged_dock("H", DoorCounts([4] * 5, [0, 0], [0] * 4), 4, 8, 2)
    assert trip(dock, (8, 22), (16, 22)) == doors_at(dock, (8, 18), (10, 16), (14, 16), (16, 18))
    assert dock.distance[*doors_at(dock, (8, 22), (16, 22))] == 2 + 6 + 12 + 6 + 2


@pytest.mark.parametrize(
    ("numbering", "bottom", "top"),
    [("wall", [1, 2, 3], [4, 5, 6]), ("perimeter", [1, 2, 3], [6, 5, 4]), ("odd_even", [1, 3, 5], [2, 4, 6])],
)
@pytest.mark.parametrize("width", [24, 0])
def test_numberings(numbering, bottom, top, width):
    dock = numbered(i_dock(6, 4, width, 0), numbering)
    left_to_right = np.lexsort((dock.centres[:, 0], -dock.inward[:, 1]))
    assert [int(dock.labels[door]) for door in left_to_right] == bottom + top


@given(winged_docks(), st.sampled_from(NUMBERINGS))
def test_numbering_changes_no_trip(built, numbering):
    dock, other = built[0], numbered(built[0], numbering)
    was = np.array([doors_at(dock, centre)[0] for centre in other.centres])
    assert sorted(was) == list(range(dock.doors))
    assert (other.distance == dock.distance[np.ix_(was, was)]).all()
    assert all(sorted(was[passed(other, 0, goal)]) == passed(dock, was[0], was[goal]) for goal in was)


@given(winged_docks() | ragged_docks())
def test_voronoi_areas_sum_to_the_floor_and_match_a_count_of_tiles(built):
    dock, side = built[0], 0.125
    floor, areas = shapely.Polygon(dock.outline), door_areas(dock)
    assert areas.sum() == pytest.approx(floor.area)
    left, low, right, high = floor.bounds
    # The offsets keep tiles off the cells' borders.
    x, y = np.meshgrid(np.arange(left + 0.47 * side, right, side), np.arange(low + 0.52 * side, high, side))
    tiles = np.column_stack([x.ravel(), y.ravel()])[shapely.contains_xy(floor, x, y).ravel()]
    nearest = np.linalg.norm(tiles[:, None] - dock.centres, axis=2).argmin(axis=1)
    assert areas == pytest.approx(np.bincount(nearest, minlength=dock.doors) * side**2, abs=0.8, rel=0.02)


@pytest.mark.parametrize(("shape", "wing"), [("I", 86), ("L", 12), ("T", 8), ("H", 16)])
def test_voronoi_areas_sum_to_the_floor_when_lengths_are_not_round(shape, wing):
    sizes, feet = SHAPES[shape], 1 / 0.3048
    counts = DoorCounts([wing] * len(sizes.wings), [6] * sizes.junction_walls, [2] * sizes.end_walls)
    dock = winged_dock(shape, counts, 4 * feet, 24 * feet, 6 * feet)
    assert door_areas(dock).sum() == pytest.approx(shapely.Polygon(dock.outline).area, rel=1e-9)


def test_cells_are_alike_on_a_straight_dock_and_least_in_a_corner():
    assert door_areas(i_dock(12)) == pytest.approx(np.full(12, 4 * 12))
    dock = winged_dock("I", DoorCounts([24], [], [6, 6]), 4, 24, 6)
    areas = door_areas(dock)
    assert areas[doors_at(dock, (2, 0))[0]] == pytest.approx(areas.min()) == 8


@given(ragged_docks())
def test_the_least_depth_is_the_shortest_way_straight_across(built):
    dock = built[0]
    floor, depth = shapely.Polygon(dock.outline), least_depth(dock.outline, dock.centres, dock.inward)

    def fits(reach):
        return all(
            map(
                floor.covers,
                shapely.linestrings(np.stack([dock.centres, dock.centres + reach * dock.inward], 1)),
            )
        )

    assert fits(depth) and not fits(depth + 0.5)


def test_a_surveyed_door_goes_on_its_wall():
    outline = checked_outline(np.array([[0, 0], [0, 10], [5, 10], [20, 10], [20, 0], [0, 0]], dtype=float))
    centres, inward = nearest_walls(outline, np.array([[3, 0.1], [20.2, 4]]))
    assert (len(outline), centres.tolist(), inward.tolist()) == (4, [[3, 0], [20, 4]], [[0, 1], [-1, 0]])
