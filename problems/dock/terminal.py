"""A dock with its equipment and rules."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from crossdock.problems.dock.building import Dock
from crossdock.problems.dock.equipment import FORKLIFT, Dragline, HandlingSystem
from crossdock.problems.dock.policies import BEST_DOOR, POLICIES
from crossdock.problems.dock.rules import Rules
from crossdock.problems.dock.shift import Shift
from crossdock.problems.errors import unknown_name

MOST_CREW = 100_000


@dataclass(frozen=True)
class Break:
    """Each worker takes it once, after the first trailer that they finish at or after `at`."""

    at: datetime.time
    minutes: float


@dataclass(frozen=True, eq=False)
class Terminal:
    dock: Dock
    systems: tuple[HandlingSystem, ...] = (HandlingSystem(),)  # the main one first
    dragline: Dragline | None = None
    changeover_minutes: float = 3.0
    fetch_minutes: float = 7.5
    spot_minutes: float = 0.0  # from the gate to the start, for a trailer that finds a door free
    setup_minutes: float = 0.0  # once a trailer
    shipment_minutes: float = 0.0  # once a shipment, for its paperwork and scan
    interference: float = 1.0  # multiplies the delay at busy stack doors
    interference_lengthens_service: bool = False
    hours: float | None = None  # the window of every night
    meal_break: Break | None = None
    crew: int | None = None  # the most trailers worked at once
    policy: str | None = None  # how doors are handed out today, where the file says so
    fitted: frozenset[str] = frozenset()  # the dotted keys that were fitted to the site's record
    rules: Rules = field(default_factory=Rules)
    shift: Shift = field(default_factory=Shift)
    defaults: Mapping[str, Any] = field(default_factory=dict)  # what the file left out, by dotted key
    document: Mapping[str, Any] = field(default_factory=dict)  # a terminal file that stands alone
    reading: Mapping[str, Any] = field(default_factory=dict)  # the site's standing options for its exports
    name: str = ""  # for the heading of pages and printed sheets
    outbound_capacity: Mapping[str, float] = field(default_factory=dict)  # by units, weight or cube

    @property
    def forklift(self) -> HandlingSystem:
        """The system whose loading holds up passing traffic; the main one where there is no forklift."""
        return next((system for system in self.systems if system.name == FORKLIFT), self.systems[0])

    def policy_or(self, asked: str | None = None) -> str:
        """The policy that was asked for, else the site's own, else best-door."""
        if asked is not None and asked not in POLICIES:
            raise unknown_name("policy", str(asked), POLICIES)
        return asked or self.policy or BEST_DOOR
