"""The one table of what a plan is measured by. Columns, help texts, ranking and pages all follow it.

This module imports nothing heavy, since `--help` reads it.
"""

from collections.abc import Sequence
from typing import NamedTuple

from crossdock.problems.errors import InputError, unknown_name


class Objective(NamedTuple):
    """A figure that is minimised. In a unit, `{length}` stands for the dock's unit of length."""

    name: str
    label: str
    unit: str
    short_unit: str  # for a column's heading
    digits: int  # the decimals that are worth showing
    decisions: str  # those that can search on it, with spaces between them
    nightly: bool = False  # whether a layout has a value of it for every night
    peak: bool = False  # whether that value is the highest over the nights, and not their mean
    service: bool = False  # whether it measures service, which a recommended plan must not worsen
    departure: bool = False  # whether it counts changes from the plan in use

    @property
    def over_nights(self) -> str:
        """How its nightly values become one figure, as the name of a NumPy and pandas method."""
        return "max" if self.peak else "mean"

    whole: bool = False  # whether it is always a whole number


_EVERY = "layout schedule assign"
_TABLE = (
    Objective("travel", "Travel", "{length}", "{length}", 0, f"{_EVERY} sequence", nightly=True),
    Objective(
        "waiting",
        "Waiting",
        "trailer-minutes",
        "trailer-min",
        1,
        "layout schedule",
        nightly=True,
        service=True,
    ),
    Objective("congestion", "Congestion", "worker-minutes", "worker-min", 1, _EVERY, nightly=True),
    Objective("labour", "Labour", "worker-hours", "worker-h", 2, "layout assign", nightly=True),
    Objective("finish", "Finish", "minutes", "min", 1, "layout", nightly=True, service=True),
    Objective("missed", "Missed cut-offs", "units", "units", 1, "layout", nightly=True, service=True),
    Objective("workers", "Workers", "workers", "at most", 0, "layout", nightly=True, peak=True),
    Objective("moves", "Moves", "doors", "doors", 0, "layout", departure=True, whole=True),
    Objective("pressure", "Floor pressure", "load per square {length}", "per {length}²", 3, "layout assign"),
    Objective("lateness", "Lateness", "minutes", "min", 1, "schedule", service=True),
    Objective("changes", "Door changes", "trailers", "trailers", 0, "schedule", departure=True, whole=True),
    Objective("makespan", "Makespan", "minutes", "min", 1, "sequence"),
)
OBJECTIVES = {objective.name: objective for objective in _TABLE}


def objectives_of(decision: str) -> tuple[str, ...]:
    return tuple(name for name, objective in OBJECTIVES.items() if decision in objective.decisions.split())


def checked_objectives(names: str | Sequence[str], known: Sequence[str]) -> tuple[str, ...]:
    """From a list, or from names with commas between them."""
    if isinstance(names, str):
        names = [name.strip().lower() for name in names.split(",") if name.strip()]
    for name in names:
        if name not in known:
            raise unknown_name("objective", name, known)
    if not names or len(set(names)) < len(names):
        raise InputError(f"Name one or more objectives, each once, from: {', '.join(known)}.")
    return tuple(names)
