"""What the floor simulation is given. Times are minutes from the night's midnight."""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.simulation.routes import PassedDoors

# Tong (2009, appendix E): 0.70 to 0.78 minutes a unit, and 3.48 to 4.28 feet a second.
HANDLING_SPREAD = 0.04 / 0.74
SPEED_SPREAD = 0.40 / 3.88

# How the dock office hands out doors.
BEST_DOOR, CUTOFF_FIRST, LOWEST_DOOR, RANDOM_DOOR = range(4)


class Conditions(NamedTuple):
    """What a plan meets on the floor."""

    outbound_capacity: float  # units
    hold_ups: float  # multiplies each wait of a forklift that passes a busy stack door
    handling_spread: float = HANDLING_SPREAD  # a handling time is uniform within this share of its mean
    speed_spread: float = SPEED_SPREAD  # and so is a speed
    trailer_spread: float = 0.0  # sigma of a lognormal factor on each trailer's set-up and unloading
    late_share: float = 0.0  # of the trailers
    late_minutes: float = 30.0  # a late trailer's delay is uniform up to this
    blocking: bool = True
    worker_starts: tuple[float, ...] = ()  # minutes after the night begins; further workers are there at once
    worker_slowness: tuple[float, ...] = ()  # multiplies each worker's times; 1 for further workers


class Trips(NamedTuple):
    """One value per trip. Where a plan shares freight out in fractions, a trip may be a part of one."""

    trailer: np.ndarray
    to_door: np.ndarray
    draw: np.ndarray  # its row of the random numbers: a unit of freight has the same one in every plan
    part: np.ndarray  # of a whole trip
    forklift: np.ndarray  # the part of a whole trip that a forklift makes
    units: np.ndarray
    unload: np.ndarray  # minutes
    load: np.ndarray
    pace: np.ndarray  # minutes per unit of length, one way


class Policy(NamedTuple):
    """Trailers get their doors as they come."""

    choice: int  # one of the four above; under the last two, trailers are taken in order of arrival
    service: np.ndarray  # (trailers, doors): expected minutes, infinite where the trailer cannot dock
    fetch: float
    spot: float
    break_at: float  # infinite where there is no meal break
    break_minutes: float


class Timetable(NamedTuple):
    door: np.ndarray  # per trailer
    start: np.ndarray


class Rounds(NamedTuple):
    """Work lists. Trips are in order of worker, then step."""

    worker: np.ndarray  # per trip
    from_door: np.ndarray
    ahead: np.ndarray  # the trip that must have left the trailer first, or -1
    ready: np.ndarray  # per trailer: when it is planned to be at its door
    previous: np.ndarray  # the trailer before it at that door, or -1


class Cutoffs(NamedTuple):
    """One value per shipment whose destination has a cut-off."""

    time: np.ndarray
    trailer: np.ndarray
    destination: np.ndarray  # the shipment's own, also where it shares a door
    units: np.ndarray


class PlannedNight(NamedTuple):
    """One plan on one night."""

    number: int  # chooses the random numbers
    plan: Policy | Timetable | Rounds
    trips: Trips
    draws: int  # how many rows of random numbers the night's freight has
    workers: int
    arrival: np.ndarray  # per trailer
    due: np.ndarray
    setup: np.ndarray  # minutes before the first trip, with the time for each of its shipments
    cutoffs: Cutoffs
    distance: np.ndarray
    passed: PassedDoors
    changeover: float
