"""The limits on one night's schedule."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

# A time of day holds for every night; a date and time for one only.
Moment: TypeAlias = datetime.time | datetime.datetime

LEAD = datetime.timedelta(hours=4)  # before the first arrival, from when a time of day belongs to the night


def on_night(moment: Moment, first_arrival: datetime.datetime) -> datetime.datetime:
    if isinstance(moment, datetime.datetime):
        return moment
    dawn = first_arrival - LEAD
    return dawn + (datetime.datetime.combine(dawn.date(), moment) - dawn) % datetime.timedelta(days=1)


@dataclass(frozen=True)
class Outage:
    doors: tuple[int, ...]
    begin: Moment
    end: Moment


@dataclass(frozen=True)
class Buffer:
    """Floor that some doors share. A trailer's units lie on it for as long as the trailer is unloaded."""

    doors: tuple[int, ...]
    capacity: float  # units


@dataclass(frozen=True)
class Shift:
    slot: float = 5.0
    max_wait: float | None = None
    cutoffs: Mapping[str, Moment] = field(default_factory=dict)  # by destination
    outages: tuple[Outage, ...] = ()
    unloading_buffers: tuple[Buffer, ...] = ()
    loading_buffers: tuple[Buffer, ...] = ()
