"""One night in which every trailer has its own door: the arrays that describe it, and those to work in."""

from typing import NamedTuple

import numpy as np

FIGURES = ("travel", "congestion", "labour", "pressure")
TRAVEL, CONGESTION, LABOUR, PRESSURE, VIOLATION = range(len(FIGURES) + 1)

# What a lot amounts to.
UNITS, TRIPS, DRIVING, FORKLIFT_TRIPS, FORKLIFT_UNITS, CART_TRIPS, LOAD = range(7)


class AssignNight(NamedTuple):
    """Tokens are the trailers, then each destination's stack doors, then the closed doors.

    A lot is what one trailer holds for one destination and one handling system. It has a leg to each of
    that destination's doors. Legs go by destination, then lot, then door.
    """

    trailers: int
    first_stack: np.ndarray  # (destinations + 1,): bounds in the tokens
    first_leg: np.ndarray  # (destinations + 1,): bounds in the legs
    capacity: np.ndarray  # per destination, the units that one door takes; 0 for equal shares
    ends: np.ndarray  # (legs, 2): the trailer's token and the stack door's
    amounts: np.ndarray  # (legs, 7): of the whole lot
    first_touch: np.ndarray  # (tokens + 1,): bounds in `touching`
    touching: np.ndarray  # the legs of each token
    distance: np.ndarray
    passed: np.ndarray  # (from door, to door, 2 * stretches): ranges of wall places
    wall_place: np.ndarray
    line_place: np.ndarray
    area: np.ndarray  # per door; infinite where pressure is of no interest
    handling: float  # minutes
    window: float
    load_minutes: float
    carts: float  # 0 without a dragline
    missed: float
    max_pressure: float


class Workspace(NamedTuple):
    """One thread's placing, with running sums that a swap updates."""

    place: np.ndarray  # (tokens,)
    share: np.ndarray  # (legs,): of the lot
    own: np.ndarray  # (tokens, 3): a stack door's delay per passing trip and its load; a trailer's cart trips
    sums: np.ndarray  # travel, minutes of driving, all cart trips
    steps: np.ndarray  # (2, doors + 1): how passing forklifts and riding carts change from place to place
    before: np.ndarray  # (3, doors + 2): `steps`, then `sums`, as they were before the last swap
    levels: np.ndarray  # the running sums of `steps`
    scores: np.ndarray  # FIGURES, then the violation
    spare: np.ndarray  # (2, doors): scratch for a split
    trail: np.ndarray  # (2, doors), whole numbers: the same


def new_workspace(night: AssignNight, place: np.ndarray) -> Workspace:
    """To be `settle`d before use."""
    doors = len(night.distance)
    return Workspace(
        place=place.astype(np.uint32),
        share=np.empty(len(night.ends)),
        own=np.empty((doors, 3)),
        sums=np.empty(3),
        steps=np.empty((2, doors + 1)),
        before=np.empty((3, doors + 2)),
        levels=np.empty((2, doors + 1)),
        scores=np.empty(VIOLATION + 1),
        spare=np.empty((2, doors)),
        trail=np.empty((2, doors), np.int64),
    )
