"""What moves the freight."""

import re
from dataclasses import dataclass

import numpy as np

FORKLIFT, DRAGLINE = "forklift", "dragline"
SYSTEMS = (FORKLIFT, "pallet_jack", "hand_cart", DRAGLINE)


@dataclass(frozen=True)
class HandlingSystem:
    name: str = FORKLIFT  # one of SYSTEMS
    speed: float = 1.18  # the dock's length unit per second
    load: float = 1.0  # units per trip
    unload_minutes: float = 0.74  # per unit
    load_minutes: float = 0.74  # per unit
    share: float = 1.0  # of the freight that names no system
    codes: tuple[str, ...] = ()  # the site's own words for it in the `handling` column


@dataclass(frozen=True, eq=False)
class Dragline:
    place: np.ndarray  # (doors,), int32: each door's rank in the direction the carts circle
    carts: float  # passing a door per minute
    missed: float  # how often a cart passes its door before it is pulled
    walk: float | None = None  # on foot per cart, where carts ride the line unattended


def system_key(name: str) -> str:
    """Names of systems match whatever their case, spaces and dashes."""
    return re.sub(r"[\s_-]", "", name.casefold())
