"""What the floor simulation is given. Times are minutes from the night's midnight."""

from typing import NamedTuple

import numpy as np


class Conditions(NamedTuple):
    """What a plan meets on the floor."""

    handling_spread: float  # a handling time is uniform within this share of its mean, and so is a speed
    speed_spread: float
    late_share: float  # of the trailers
    late_minutes: float  # a late trailer's delay is uniform up to this
    blocking: bool
    outbound_capacity: float  # units
    worker_starts: tuple[float, ...]  # minutes after the night begins; further workers are there at once


class Trips(NamedTuple):
    """One value per trip. Where a plan shares freight out in fractions, a trip may be a part of one."""

    trailer: np.ndarray
    to_door: np.ndarray
    draw: np.ndarray  # its row of the random numbers: a unit of freight has the same one in every plan
    part: np.ndarray  # of a whole trip
    units: np.ndarray
    unload: np.ndarray  # minutes
    load: np.ndarray
    pace: np.ndarray  # minutes per unit of length, one way


class Policy(NamedTuple):
    """Trailers get their doors as they come."""

    first_come: bool  # else best-door
    service: np.ndarray  # (trailers, doors): expected minutes, infinite where the trailer cannot dock
    fetch: float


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


class PlannedNight(NamedTuple):
    """One plan on one night."""

    number: int  # chooses the random numbers
    plan: Policy | Timetable | Rounds
    trips: Trips
    draws: int  # how many rows of random numbers the night's freight has
    workers: int
    arrival: np.ndarray  # per trailer
    due: np.ndarray
    cutoffs: list[tuple[float, np.ndarray]]  # a destination's cut-off, and the trailers that feed it
    distance: np.ndarray
    changeover: float
