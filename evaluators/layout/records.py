"""The arrays that the layout kernels read, and those they work in."""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.simd import LANES

# How trailers get doors. An average trailer is spread over all the strip doors of its kind.
BEST_DOOR, FCFS, GIVEN, AVERAGE = range(4)

# Places in a row of scores. A night's row has the first five.
SCORES = 7
TRAVEL, WAITING, CONGESTION, LABOUR, VIOLATION, MOVES, PRESSURE = range(SCORES)

# The terms of a race: how far a layout may trail on the way, and at the end; its nights' mean square lag.
MARGIN, ALLOWANCE, SPREAD = range(3)

NEVER = 1e30  # a time that never comes, or the cost at a door that cannot be used
USABLE = NEVER / 2
BUSY_CAP = 0.95
QUAD = 4  # each trailer's lots are padded to a multiple of this


class Model(NamedTuple):
    """A terminal and its freight. A lot is all that one trailer holds for one destination."""

    policy: int
    changeover: float
    fetch: float
    crew: int
    load_minutes: float  # of a forklift
    carts: float  # 0 without a dragline
    missed: float
    distance: np.ndarray  # (to door, from door): a stack door's row is contiguous
    passed: np.ndarray  # (from door, to door, 2 * stretches), uint16: ranges of wall places
    wall_place: np.ndarray
    line_place: np.ndarray  # each door's rank along the dragline
    barred: np.ndarray  # (kinds of trailer, doors): 0 or NEVER
    first_trailer: np.ndarray  # per night
    window: np.ndarray  # per night
    busy: np.ndarray  # (nights, destinations): a forklift's share of the window, were there one door
    arrival: np.ndarray  # per trailer, as are the next three
    handling: np.ndarray
    kind: np.ndarray
    first_lot: np.ndarray  # uint32
    destination: np.ndarray  # per lot, uint32
    driving: np.ndarray  # per lot: minutes per unit of distance
    trips: np.ndarray  # (3, lots): all trips, those by forklift, those by dragline


class Workspace(NamedTuple):
    """One thread's working arrays. A slot is an open strip door, counted in the order of door numbers."""

    sizes: (
        np.ndarray
    )  # slots, slots padded to whole LANES, stack doors, whether each destination has one door
    strip_door: np.ndarray  # per slot
    first_stack: np.ndarray  # per destination, into `stack_door`
    stack_door: np.ndarray
    reach: np.ndarray  # (destinations + kinds, slots): mean distances, then `barred`
    service: np.ndarray  # (a night's trailers, slots)
    clocks: np.ndarray  # (3, slots): when each is free, its next event, and scratch
    yard: np.ndarray
    least: np.ndarray  # per yard place: 1 / the trailer's least service
    start: np.ndarray  # per trailer
    first_visit: np.ndarray  # per night. A visit is a trailer at a slot; only average trailers make several.
    trailer: np.ndarray  # per visit, as are the next two
    slot: np.ndarray
    share: np.ndarray
    along: np.ndarray  # (3, doors + 1): running sums along the walls and the dragline
    nightly: np.ndarray  # (nights, 5)
    rival: np.ndarray  # (nights,): the weighted scores of the layout to beat in a race
    race: np.ndarray  # (3, SCORES): the weights, the rival's scores, and the terms of the race


def new_workspace(model: Model) -> Workspace:
    doors, trailers = len(model.wall_place), len(model.arrival)
    nights, destinations = model.busy.shape
    slots, most = -(-doors // LANES) * LANES, int(np.diff(model.first_trailer).max())
    visits = trailers * doors if model.policy == AVERAGE else trailers
    return Workspace(
        sizes=np.zeros(4, np.int64),
        strip_door=np.empty(slots, np.uint32),
        first_stack=np.empty(destinations + 2, np.uint32),
        stack_door=np.empty(doors, np.uint32),
        reach=_aligned(destinations + len(model.barred), slots),
        service=_aligned(most, slots),
        clocks=_aligned(3, slots),
        yard=np.empty(most, np.uint32),
        least=np.empty(most),
        start=np.empty(trailers),
        first_visit=model.first_trailer.copy(),
        trailer=np.arange(visits, dtype=np.uint32),
        slot=np.zeros(visits, np.uint32),
        share=np.ones(visits),
        along=np.empty((3, doors + 1)),
        nightly=np.zeros((nights, 5)),
        rival=np.zeros(nights),
        race=np.zeros((3, SCORES)),
    )


def _aligned(rows: int, columns: int) -> np.ndarray:
    """Rows that start on cache lines; the extra line keeps them from all sharing one cache set."""
    space = np.empty(rows * (columns + 8) + 8)
    skip = -space.ctypes.data % 64 // 8
    return space[skip : skip + rows * (columns + 8)].reshape(rows, -1)
