"""Every cost formula, once. docs/models.md defines them and gives their sources.

These are plain functions, so Python code can call them without loading numba. `compiling.py` registers
each of them, so that kernels can call them too.
"""

from typing import TypeVar

import numpy as np

Amount = TypeVar("Amount", float, np.ndarray)

# The queueing formula has no bound as a door nears full use, so no door counts as busier than this.
BUSY_CAP = 0.95
# A jammed dragline is priced as if this share of its carts were empty, which keeps the wait finite.
_JAMMED_SHARE = 1e-3


def driving_minutes(distance: Amount, speed: float) -> Amount:
    """`speed` is per second."""
    return distance / (60.0 * speed)


def service_minutes(handling: Amount, driving: Amount, interference: Amount, lengthens: bool) -> Amount:
    """How long a trailer is worked. `handling` includes its set-up.

    Interference always counts as labour, but it lengthens the service only where the terminal says so.
    """
    return handling + driving + interference * (1.0 if lengthens else 0.0)


def labour_hours(handling_and_driving: Amount, congestion: Amount) -> Amount:
    return (handling_and_driving + congestion) / 60.0


def busy_share(units: Amount, load_minutes: float, window: Amount | float) -> Amount:
    """The share of the night's window in which a forklift is loading at a stack door."""
    return units * load_minutes / window


def delay_per_trip(busy: float, load_minutes: float, interference: float) -> float:
    """The minutes that a stack door costs a forklift that passes it out and back (Bartholdi and Gue).

    `interference` is the terminal's multiplier.
    """
    capped = min(busy, BUSY_CAP)
    return 2.0 * interference * load_minutes * capped / (1.0 - capped)


def add_ride(steps: np.ndarray, begin: int, end: int, trips: float) -> None:
    """Record carts that ride the dragline from place `begin` to place `end`.

    The running sum of `steps` is then, for each place, the full carts that pass it on their way.
    """
    steps[begin + 1] += trips
    steps[end] -= trips
    steps[0] += trips if end < begin else 0.0


def full_cart_rate(riding: float, all_trips: float, missed: float, window: float) -> float:
    """Full carts a minute at a door that `riding` carts pass. A missed cart goes once round the line."""
    return (missed * all_trips + riding) / window


def jam(carts: float, full: float) -> float:
    """0 while some carts pass a door empty. Otherwise it is above 0, and grows with the excess."""
    return _JAMMED_SHARE + (full - carts) / carts if carts - full <= 1e-12 * carts else 0.0


def cart_wait(trips: float, carts: float, full: float) -> float:
    """The minutes spent at a strip door waiting for `trips` empty carts (Bartholdi and Gue)."""
    return trips / (_JAMMED_SHARE * carts if jam(carts, full) > 0 else carts - full)


def excess(value: Amount, limit: float) -> Amount:
    """By what share of its limit a figure exceeds it; 0 within the limit, or beyond it only by rounding."""
    return np.maximum((value - limit * (1 + 1e-10)) / max(limit, 1e-9), 0.0) if limit < np.inf else 0 * value
