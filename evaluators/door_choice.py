"""The choices that a door policy makes, for all Python code that hands out doors.

The layout kernel makes the same choices on vectors, since a search spends most of its time on them.
tests/contract holds the two together. This module imports nothing heavy, since every `dispatch` loads it.
"""

from collections.abc import Sequence
from math import inf

# Ties are common on a regular dock, and rounding must not break them. Values this near are equal.
TIME_TIE = 1e-9  # minutes
RATIO_TIE = 1e-12
URGENCY_TIE = 1e-9  # units a minute
# Freight is at risk once it would make its cut-off by less than this many minutes.
RISK_MINUTES = 60.0


def door_for(service: Sequence[float], first_come: bool) -> int | None:
    """The door that an arriving trailer gets: the quickest, or for `first_come` the first that it may use.

    `service` has its minutes at each door, and is infinite where the door is taken or barred to it.
    """
    return _first_finite(service) if first_come else _first_least(service, TIME_TIE)


def trailer_for(here: Sequence[float], least: Sequence[float], first_come: bool) -> int | None:
    """The place in the yard of the trailer that a freed door calls: the one that loses least by coming here.

    Per trailer in order of arrival, `here` has its minutes at this door, infinite if it may not use it, and
    `least` its minutes at its best strip door. For `first_come`, it is the earliest that may come.
    """
    if first_come:
        return _first_finite(here)
    return _first_least([service_ratio(*minutes) for minutes in zip(here, least, strict=True)], RATIO_TIE)


def most_urgent(
    here: Sequence[float], shipments: Sequence[Sequence[tuple[float, float]]], start: float, overhead: float
) -> int | None:
    """For cutoff-first: the yard place of the trailer that saves most units for each minute of the door.

    `shipments` has each trailer's (cut-off, units) pairs. Work would begin at `start`, and the door is also
    held for `overhead` minutes of fetching and changeover. None if no freight is at risk.
    """
    saved = [
        sum(units_at_risk(units, cutoff - (start + minutes)) for cutoff, units in load)
        if minutes < inf
        else 0.0
        for minutes, load in zip(here, shipments, strict=True)
    ]
    if not any(saved):
        return None
    return _first_least(
        [-urgency(units, minutes + overhead) for units, minutes in zip(saved, here, strict=True)], URGENCY_TIE
    )


def units_at_risk(units: float, slack: float) -> float:
    """A shipment counts in full if it would only just make its cut-off, and not at all once it cannot."""
    return (
        units * (1 - max(slack, 0.0) / RISK_MINUTES) if -TIME_TIE <= slack < RISK_MINUTES - TIME_TIE else 0.0
    )


def urgency(units: float, minutes: float) -> float:
    return units / max(minutes, TIME_TIE)


def service_ratio(here: float, least: float) -> float:
    """How many times as long a trailer takes at this door as at its best one."""
    return here / max(least, RATIO_TIE) if here < inf else inf


def _first_finite(values: Sequence[float]) -> int | None:
    return next((place for place, value in enumerate(values) if value < inf), None)


def _first_least(values: Sequence[float], tolerance: float) -> int | None:
    least = min(values, default=inf)
    if least == inf:
        return None
    return next(place for place, value in enumerate(values) if value <= least + tolerance)
