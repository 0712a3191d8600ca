"""I, L, T and H buildings, as straight wings that meet in square junctions."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

Point = tuple[float, float]


class Stretch(NamedTuple):
    """Starts at its lower left corner, and runs along x (axis 0) or y (axis 1)."""

    x: float
    y: float
    axis: int


class Building(NamedTuple):
    outline: list[Point]  # counterclockwise from the lower left
    wings: list[Stretch]
    junction_walls: list[Stretch]
    end_walls: list[Stretch]


class Shape(NamedTuple):
    wings: tuple[str, ...]
    junction_walls: int
    end_walls: int
    build: Callable[[Sequence[float], float], Building]  # from the wings' lengths and the width


def _i(lengths: Sequence[float], width: float) -> Building:
    (length,) = lengths
    return Building(
        [(0, 0), (length, 0), (length, width), (0, width)],
        [Stretch(0, 0, 0)],
        [],
        [Stretch(0, 0, 1), Stretch(length, 0, 1)],
    )


def _l(lengths: Sequence[float], width: float) -> Building:
    right, top = width + lengths[0], width + lengths[1]
    return Building(
        [(0, 0), (right, 0), (right, width), (width, width), (width, top), (0, top)],
        [Stretch(width, 0, 0), Stretch(0, width, 1)],
        [Stretch(0, 0, 0), Stretch(0, 0, 1)],
        [Stretch(right, 0, 1), Stretch(0, top, 0)],
    )


def _t(lengths: Sequence[float], width: float) -> Building:
    left, arm, bar = lengths
    right, top = left + width, bar + width
    end = right + arm
    return Building(
        [(0, bar), (left, bar), (left, 0), (right, 0), (right, bar), (end, bar), (end, top), (0, top)],
        [Stretch(0, bar, 0), Stretch(right, bar, 0), Stretch(left, 0, 1)],
        [Stretch(left, top, 0)],
        [Stretch(0, bar, 1), Stretch(end, bar, 1), Stretch(left, 0, 0)],
    )


def _h(lengths: Sequence[float], width: float) -> Building:
    low = max(lengths[0], lengths[3])
    high, inner = low + width, width + lengths[2]
    outer = inner + width
    feet, tips = (low - lengths[0], low - lengths[3]), (high + lengths[1], high + lengths[4])
    below = [(0, feet[0]), (width, feet[0]), (width, low), (inner, low), (inner, feet[1]), (outer, feet[1])]
    above = [(outer, tips[1]), (inner, tips[1]), (inner, high), (width, high), (width, tips[0]), (0, tips[0])]
    left, right = ([Stretch(x, foot, 1), Stretch(x, high, 1)] for x, foot in ((0, feet[0]), (inner, feet[1])))
    return Building(
        [*below, *above],
        [*left, Stretch(width, low, 0), *right],
        [Stretch(0, low, 1), Stretch(outer, low, 1)],
        [Stretch(x, y, 0) for x, y in ((0, feet[0]), (0, tips[0]), (inner, feet[1]), (inner, tips[1]))],
    )


SHAPES = {
    "I": Shape(("the only wing",), 0, 2, _i),
    "L": Shape(("lower", "upright"), 2, 2, _l),
    "T": Shape(("left", "right", "stem"), 1, 3, _t),
    "H": Shape(("lower left", "upper left", "crossbar", "lower right", "upper right"), 2, 4, _h),
}
