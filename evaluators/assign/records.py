"""One night in which every trailer has its own door: the arrays that describe it, and those to work in."""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.records import record

# Places in a score vector. VIOLATION is how far the plan is from obeying the limits.
FIGURES = ("travel", "congestion", "labour", "pressure")
SCORES = len(FIGURES) + 1
TRAVEL, CONGESTION, LABOUR, PRESSURE, VIOLATION = range(SCORES)

# A leg runs from a trailer's token to a stack door's. Its amounts are those of its whole lot.
LEG = record("trailer stack", "units trips driving forklift_trips forklift_units cart_trips load", "u4")
# A stack door has the first three, where `delay` is per passing trip. A trailer has `cart_trips`.
TOKEN = record("", "forklift_units delay load cart_trips")
# `driving` is in minutes. The fields with `kept_` hold the values from before the last swap.
TOTALS = record("", "travel driving cart_trips kept_travel kept_driving")
# The forklift trips that pass a place along the walls, and the full carts that pass one along the dragline.
TRAFFIC = record("", "passing riding")
# A destination's door while freight is split: the units that it can still take, and the cheapest way to
# move a unit here, which has this `cost` and ends by moving freight of `lot` from the door `source`.
SPLIT = record("source lot", "room cost")


class AssignNight(NamedTuple):
    """Tokens are the trailers, then each destination's stack doors, then idle strip doors, then closed doors.

    A lot is what one trailer holds for one destination and one handling system. It has a leg to each of
    that destination's doors. Legs go by destination, then lot, then door.
    """

    trailers: int
    idle_strips: int  # open strip doors without a trailer
    first_stack: np.ndarray  # (destinations + 1,): bounds in the tokens
    first_leg: np.ndarray  # (destinations + 1,): bounds in the legs
    capacity: np.ndarray  # per destination, the units that one door takes; 0 for equal shares
    legs: np.ndarray
    first_touch: np.ndarray  # (tokens + 1,): bounds in `touching`
    touching: np.ndarray  # the legs of each token
    distance: np.ndarray
    passed: np.ndarray  # (from door, to door, 2 * stretches): each stretch's first wall place, and its end
    wall_place: np.ndarray
    line_place: np.ndarray
    area: np.ndarray  # per door; empty where pressure is of no interest
    handling: float  # minutes, with the set-ups
    window: float
    load_minutes: float
    interference: float  # the terminal's multiplier
    carts: float  # 0 without a dragline
    missed: float
    max_pressure: float


class Workspace(NamedTuple):
    """One thread's placing, with running sums that a swap updates."""

    place: np.ndarray  # (tokens,)
    share: np.ndarray  # (legs,): of the lot
    tokens: np.ndarray
    totals: np.ndarray  # one record
    passing_steps: np.ndarray  # (doors + 1,): by how much `traffic` changes from place to place
    riding_steps: np.ndarray
    kept_passing_steps: np.ndarray  # as they were before the last swap
    kept_riding_steps: np.ndarray
    traffic: np.ndarray
    scores: np.ndarray
    split: np.ndarray


def new_workspace(night: AssignNight, place: np.ndarray) -> Workspace:
    """To be `settle`d before use."""
    doors = len(night.distance)
    return Workspace(
        place=place.astype(np.uint32),
        share=np.empty(len(night.legs)),
        tokens=np.empty(doors, TOKEN),
        totals=np.empty(1, TOTALS),
        passing_steps=np.empty(doors + 1),
        riding_steps=np.empty(doors + 1),
        kept_passing_steps=np.empty(doors + 1),
        kept_riding_steps=np.empty(doors + 1),
        traffic=np.empty(doors + 1, TRAFFIC),
        scores=np.empty(SCORES),
        split=np.empty(doors, SPLIT),
    )
