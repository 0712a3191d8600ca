"""A dock with its equipment and rules."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from crossdock.problems.dock.building import Dock
from crossdock.problems.dock.equipment import Dragline, HandlingSystem
from crossdock.problems.dock.rules import Rules
from crossdock.problems.dock.shift import Shift

MOST_CREW = 100_000


@dataclass(frozen=True, eq=False)
class Terminal:
    dock: Dock
    systems: tuple[HandlingSystem, ...] = (HandlingSystem(),)  # the main one first
    dragline: Dragline | None = None
    changeover_minutes: float = 3.0
    fetch_minutes: float = 7.5
    crew: int | None = None  # the most trailers worked at once
    rules: Rules = field(default_factory=Rules)
    shift: Shift = field(default_factory=Shift)
    defaults: Mapping[str, Any] = field(default_factory=dict)  # what the file left out, by dotted key
    document: Mapping[str, Any] = field(default_factory=dict)  # a terminal file that stands alone
