"""The manager's rules on what each door may do."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Group:
    """Destinations kept together or apart: as neighbours on a wall, or by a driving `distance`."""

    destinations: tuple[str, ...]
    distance: float | None = None


@dataclass(frozen=True)
class Rules:
    """Doors are indices into the dock, destinations are names."""

    strip_only: frozenset[int] = frozenset()
    stack_only: frozenset[int] = frozenset()
    closed: frozenset[int] = frozenset()
    door_capacity: float | None = None  # units a night
    max_pressure: float | None = None
    pinned: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    trailer_doors: Mapping[str, frozenset[int]] = field(default_factory=dict)  # by kind of trailer
    destination_doors: Mapping[str, frozenset[int]] = field(default_factory=dict)
    door_counts: Mapping[str, int] = field(default_factory=dict)
    together: tuple[Group, ...] = ()
    apart: tuple[Group, ...] = ()
    side_by_side: bool | tuple[str, ...] = False  # for every destination, or for these
    shared_doors: tuple[tuple[str, ...], ...] = ()  # groups of destinations that are loaded at the same doors


def name_key(name: str) -> str:
    """Names in rules match those in the freight whatever their case and spacing."""
    return " ".join(name.split()).casefold()
