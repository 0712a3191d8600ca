"""One night as arrays. Times are minutes, or whole slots, from the night's first slot.

A plan is one int32 vector: the trailers in the order they are placed, each trailer's door, each door's role.
"""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.records import record
from crossdock.evaluators.roles import CLOSED

# Places in a score vector. BREACH is how far the plan is from obeying the limits.
FIGURES = ("travel", "waiting", "congestion", "lateness", "changes")
SCORES = len(FIGURES) + 1
TRAVEL, WAITING, CONGESTION, LATENESS, CHANGES, BREACH = range(SCORES)

NEVER = 2**40  # slots
TOLERANCE = 1e-9  # a time or a load this near its limit meets it

# `release` and `last_start` are slots. `deadline` is a hard limit on the end, and `due` a soft one.
# The schedule being revised has it at door `planned` (or -1) from `started`. Its loads are `first:last`.
TRAILER = record("release last_start planned first last", "arrival handling deadline due started")
# What one trailer has for one destination.
LOAD = record("destination", "units trips driving forklift_trips cart_trips")
# Its doors are `first:first + doors` of `Workspace.stacks`. Passing one out and back costs `delay`.
DESTINATION = record("first doors", "delay")
# A trailer that brings freight with a cut-off. Each destination of a shared door has its own number here.
FEED = record("trailer destination", "cutoff")
# `opens` is a slot; `buffer` is its loading buffer among the resources, or -1.
DOOR = record("opens wall_place line_place buffer", "")
OUTAGE = record("door resume", "begin end")
# A trailer at a door: it holds the door for `hold` slots, is worked for `work`, and must start by `latest`.
CELL = record("hold work latest version", "travel service interference price")
# A place along the dragline under the last plan: whether an open strip door is there, the cart trips that
# leave from it, and how far full carts exceed what the line carries past it.
LINE_PLACE = record("open", "leaving jam")

_NO_ROLE = CLOSED - 1


class ScheduleNight(NamedTuple):
    """The first `movable` trailers are to be planned; the others have started.

    Resources are the crew and the buffers.
    """

    trailers: np.ndarray
    loads: np.ndarray
    destinations: np.ndarray
    feeds: np.ndarray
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
    lengthens: bool  # whether interference lengthens a service
    closes_unused: bool  # whether strip doors without a trailer are closed, as when roles are chosen too
    carts: float  # passing a door per minute; 0 without a dragline
    missed: float
    cart_trips: float  # of the whole night
    window: float


class Workspace(NamedTuple):
    """Working space for one thread. A cell is current while its `version` is the workspace's."""

    cells: np.ndarray  # (trailer, door)
    roles: np.ndarray  # those that the cells were priced for
    version: np.ndarray  # one number
    stacks: np.ndarray  # the stack doors, by destination
    delays: np.ndarray  # the cost of passing all places before this one along the walls
    need: np.ndarray  # (trailer, resource)
    needed: np.ndarray  # (trailer, resources): those that it may need come first
    needed_count: np.ndarray  # per trailer, how many those are
    used: np.ndarray  # (resource, slot); zero between plans
    start: np.ndarray  # per trailer, a slot
    counts: np.ndarray  # scratch: a whole number per door or destination
    late: np.ndarray  # per destination of the feeds, the minutes past its cut-off
    line: np.ndarray  # per place along the dragline; empty without one
    riding_steps: np.ndarray  # by how much the full carts change from each such place to the next


def new_workspace(night: ScheduleNight, need: np.ndarray) -> Workspace:
    count, doors = night.allowed.shape
    return Workspace(
        cells=np.zeros((count, doors), CELL),
        roles=np.full(doors, _NO_ROLE, np.int32),
        version=np.zeros(1, np.int64),
        stacks=np.zeros(doors, np.int32),
        delays=np.zeros(doors + 1),
        need=need.copy(),
        needed=np.zeros((count, len(night.room)), np.int64),
        needed_count=np.zeros(count, np.int64),
        used=np.zeros(night.room.shape),
        start=np.zeros(count, np.int64),
        counts=np.zeros(max(doors, len(night.destinations)), np.int64),
        late=np.zeros(night.feeds["destination"].max(initial=-1) + 1),
        line=np.zeros(doors if night.carts else 0, LINE_PLACE),
        riding_steps=np.zeros(doors + 1),
    )


def copy_of(workspace: Workspace) -> Workspace:
    return Workspace(*map(_copied, workspace))


def _copied(array: np.ndarray) -> np.ndarray:
    # NumPy copies records field by field, and bytes many times sooner.
    return array.view(np.uint8).copy().view(array.dtype) if array.dtype.names else array.copy()
