"""The arrays that the layout kernels read, and those they work in."""

from typing import Any, NamedTuple

import numpy as np

from crossdock.evaluators.records import new_record, record
from crossdock.evaluators.simd import LANES

# How a night's trailers get their doors. Under the last two, freight is spread over many strip doors.
BEST_DOOR, FCFS, CUTOFF_FIRST, GIVEN, ANY_DOOR, AVERAGE = range(6)

# A row of scores has the figures of a night, how far the rules are broken, and what needs no night played.
# The names are those of the table of objectives.
NIGHTLY = ("travel", "waiting", "congestion", "labour", "finish", "missed", "workers")
COLUMNS = {name: place for place, name in enumerate((*NIGHTLY, "violation", "moves", "pressure"))}
SCORES = len(COLUMNS)
TRAVEL, WAITING, CONGESTION, LABOUR = (
    COLUMNS[name] for name in ("travel", "waiting", "congestion", "labour")
)
VIOLATION, MOVES, PRESSURE = (COLUMNS[name] for name in ("violation", "moves", "pressure"))

NEVER = 1e30  # a time that never comes, or the cost at a door that cannot be used
USABLE = NEVER / 2  # any cost below this is a real one
QUAD = 4  # each trailer's lots are padded to a multiple of this


class Model(NamedTuple):
    """A terminal and its freight. A lot is all that one trailer holds for one destination.

    An any-door night also has an average trailer for each kind, which holds all that the kind brings.
    These follow the real trailers in the arrays, and any-door nights follow all other nights.
    """

    changeover: float
    fetch: float
    spot: float
    crew: int
    break_minutes: float
    load_minutes: float  # of a forklift
    interference: float  # the terminal's multiplier
    lengthens: bool  # whether interference lengthens a service
    carts: float  # 0 without a dragline
    missed_carts: float  # how often a cart passes its door before it is pulled
    mean_handling: float  # minutes a night
    measures_service: bool  # whether finish, missed and workers are worked out
    peak: np.ndarray  # per nightly column: whether its highest value counts, and not its mean

    distance: np.ndarray  # (to door, from door), so that a stack door's row is contiguous
    passed: np.ndarray  # (from door, to door, 2 * stretches), uint16: ranges of wall places
    wall_place: np.ndarray
    line_place: np.ndarray  # each door's rank along the dragline
    barred: np.ndarray  # (kinds of trailer, doors): 0 or NEVER

    policy: np.ndarray  # per night, as are the next four
    first_trailer: np.ndarray
    first_average: np.ndarray
    window: np.ndarray
    break_at: np.ndarray
    busy: np.ndarray  # (nights, destinations): a forklift's share of the window, were there one door

    arrival: np.ndarray  # per trailer, as are the next four
    handling: np.ndarray
    kind: np.ndarray
    first_lot: np.ndarray  # uint32
    first_cutoff: np.ndarray

    destination: np.ndarray  # per lot, uint32, as are the next four
    driving: np.ndarray  # minutes per unit of distance
    trips: np.ndarray
    forklift_trips: np.ndarray
    cart_trips: np.ndarray

    cutoff: np.ndarray  # per shipment that has one, by trailer and then earliest first
    cutoff_units: np.ndarray


# `slots` is the number of open strip doors, and `padded` that number rounded up to whole LANES.
# `breaks` and `workers` belong to the night being played: the meal breaks taken, and the most doors held.
_COUNTS = record("slots padded stacks one_door_each breaks workers", "")
FREE_AT, EVENT, OFFER = range(3)  # the rows of `Workspace.clocks`


class Workspace(NamedTuple):
    """One thread's working arrays. A slot is an open strip door, counted in the order of door numbers.

    A visit is a trailer at a slot. A real trailer makes one, and an average trailer makes several.
    """

    counts: Any  # a record of _COUNTS
    strip_door: np.ndarray  # per slot
    first_stack: np.ndarray  # per destination, into `stack_door`
    stack_door: np.ndarray
    reach: np.ndarray  # (destinations + kinds, slots): mean distances, then the rows of `barred`
    service: np.ndarray  # (a night's trailers, slots)
    clocks: np.ndarray  # per slot: when it is free, when it next calls a trailer, and scratch
    yard: np.ndarray
    inverse_least: np.ndarray  # per yard place: 1 / the trailer's least service
    start: np.ndarray  # per trailer, as is the next
    end: np.ndarray
    first_visit: np.ndarray  # per night
    trailer: np.ndarray  # per visit, as are the next two
    slot: np.ndarray
    share: np.ndarray
    delays: np.ndarray  # per wall place: the delay of passing every place before it
    mean_delay: np.ndarray  # (kinds, destinations): what a trip meets under any-door
    riding: np.ndarray  # per place on the dragline: the full carts that pass it
    cart_wait: np.ndarray  # per slot
    nightly: np.ndarray  # (nights, NIGHTLY and the violation)


def new_workspace(model: Model) -> Workspace:
    doors, trailers = len(model.wall_place), int(model.first_trailer[-1])
    nights, destinations = model.busy.shape
    slots, most = -(-doors // LANES) * LANES, int(np.diff(model.first_trailer).max())
    visits = trailers + int(model.first_average[-1] - model.first_average[0]) * doors
    return Workspace(
        counts=new_record(_COUNTS),
        strip_door=np.empty(slots, np.uint32),
        first_stack=np.empty(destinations + 2, np.uint32),
        stack_door=np.empty(doors, np.uint32),
        reach=_aligned(destinations + len(model.barred), slots),
        service=_aligned(most, slots),
        clocks=_aligned(OFFER + 1, slots),
        yard=np.empty(most, np.uint32),
        inverse_least=np.empty(most),
        start=model.arrival[:trailers].copy(),
        end=model.arrival[:trailers].copy(),
        first_visit=model.first_trailer.copy(),
        trailer=np.arange(visits, dtype=np.uint32),
        slot=np.zeros(visits, np.uint32),
        share=np.ones(visits),
        delays=np.empty(doors + 1),
        mean_delay=np.zeros((len(model.barred), destinations)),
        riding=np.empty(doors + 1),
        cart_wait=np.empty(doors),
        nightly=np.zeros((nights, VIOLATION + 1)),
    )


def _aligned(rows: int, columns: int) -> np.ndarray:
    """Rows that start on cache lines. An extra line in each keeps them from all sharing one cache set."""
    space = np.empty(rows * (columns + 8) + 8)
    skip = -space.ctypes.data % 64 // 8
    return space[skip : skip + rows * (columns + 8)].reshape(rows, -1)
