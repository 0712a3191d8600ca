"""One night as arrays. Times are minutes, or whole slots, from the night's first slot.

A plan is one int32 vector: the trailers in the order they are placed, each trailer's door, each door's role.
"""

from typing import NamedTuple

import numpy as np

# Places in a score vector. BREACH is how far the plan is from obeying the limits.
TRAVEL, WAITING, CONGESTION, LATENESS, CHANGES, BREACH = range(6)
SCORES = 6

NEVER = 2**40  # slots
TOLERANCE = 1e-9  # a time or a load this near its limit meets it


def _record(wholes: str, reals: str) -> np.dtype:
    fields = [*((name, "i8") for name in wholes.split()), *((name, "f8") for name in reals.split())]
    return np.dtype(fields, align=True)


# `release` and `last_start` are slots. `deadline` is a hard limit on the end, and `due` a soft one.
# The schedule being revised has it at door `planned` (or -1) from `started`. Its loads are `first:last`.
TRAILER = _record("release last_start planned first last", "arrival handling deadline due started")
# What one trailer has for one destination.
LOAD = _record("destination", "units trips driving forklift_trips cart_trips")
# Its doors are `first:first + doors` of `Workspace.stacks`. `delay` is what one pass of such a door costs.
DESTINATION = _record("first doors", "cutoff delay")
# `opens` is a slot; `buffer` is its loading buffer among the resources, or -1.
DOOR = _record("opens wall_place line_place buffer", "")
OUTAGE = _record("door resume", "begin end")
# A trailer at a door: it holds the door for `hold` slots, is worked for `work`, and must start by `latest`.
CELL = _record("hold work latest version", "travel service interference price")


class ScheduleNight(NamedTuple):
    """The first `movable` trailers are to be planned; the others have started.

    Resources are the crew and the buffers.
    """

    trailers: np.ndarray
    loads: np.ndarray
    destinations: np.ndarray
    doors: np.ndarray
    outages: np.ndarray
    allowed: np.ndarray  # (trailer, door), bool
    carries: np.ndarray  # (trailer, destination), bool
    distance: np.ndarray
    passed: np.ndarray  # as in Dock
    room: np.ndarray  # (resource, slot): what started trailers leave; the last slot has the full capacity
    applies: np.ndarray  # (resource, door), bool: whether a trailer at that door draws on it
    movable: int
    first_loading: int  # the first resource that is a loading buffer
    slot: float
    changeover: float
    max_changes: float
    soft_cutoffs: bool
    carts: float  # the dragline's carts over the night's window; 0 without one
    missed_trips: float
    window: float


class Workspace(NamedTuple):
    """Working space for one thread. A cell is current while its `version` is the workspace's."""

    cells: np.ndarray  # (trailer, door)
    roles: np.ndarray  # those that the cells were priced for
    version: np.ndarray  # one number
    stacks: np.ndarray  # the stack doors, by destination
    delays: np.ndarray  # the cost of passing all places before this one along the walls
    need: np.ndarray  # (trailer, resource)
    needed: np.ndarray  # (trailer, 1 + resources): how many resources it may need, then which
    used: np.ndarray  # (resource, slot); zero between plans
    start: np.ndarray  # per trailer, a slot
    counts: np.ndarray  # whole numbers per door, for the moment
    sums: np.ndarray  # (2, doors + 1), likewise


def new_workspace(night: ScheduleNight, need: np.ndarray) -> Workspace:
    count, doors = night.allowed.shape
    return Workspace(
        cells=np.zeros((count, doors), CELL),
        roles=np.full(doors, -3, np.int32),
        version=np.zeros(1, np.int64),
        stacks=np.zeros(doors, np.int32),
        delays=np.zeros(doors + 1),
        need=need.copy(),
        needed=np.zeros((count, 1 + len(night.room)), np.int64),
        used=np.zeros(night.room.shape),
        start=np.zeros(count, np.int64),
        counts=np.zeros(max(doors, len(night.destinations)), np.int64),
        sums=np.zeros((2, max(doors, len(night.destinations)) + 1)),
    )


def copy_of(workspace: Workspace) -> Workspace:
    # NumPy copies records field by field, and bytes many times sooner.
    cells = workspace.cells.view(np.uint8).copy().view(CELL)
    return Workspace(cells, *(array.copy() for array in workspace[1:]))
