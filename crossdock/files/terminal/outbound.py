"""The `[outbound]` table: what fills an outbound trailer."""

from collections.abc import Mapping
from typing import Any, TypeAlias

from crossdock.files.section import Section
from crossdock.problems.errors import InputError

Capacity: TypeAlias = str | float | Mapping[str, float]

MEASURES = ("units", "weight", "cube")


def read_outbound(table: Mapping[str, Any]) -> dict[str, float]:
    """By measure, in the units in which the shipments have it."""
    section = Section(table, "outbound", MEASURES)
    return {measure: section.positive(measure) for measure in section}


def given_capacity(given: Capacity) -> dict[str, float]:
    """From a number of units, a mapping, or text such as "units=26,weight=20000"."""
    try:
        if isinstance(given, str):
            parts = [part.rpartition("=") for part in given.split(",")]
            table = {measure.strip() or "units": float(amount) for measure, _, amount in parts}
            # In "weight=20,000" the comma would otherwise add a capacity of 000 units.
            if len(parts) > 1 and not all(measure for measure, _, _ in parts):
                table = {}
        else:
            table = dict(given) if isinstance(given, Mapping) else {"units": given}
        if capacity := read_outbound(table):
            return capacity
    except (InputError, TypeError, ValueError):
        pass
    raise InputError(
        f"--outbound-capacity is {given!r}. Give a number of units, or amounts above 0 for any of "
        f"{', '.join(MEASURES)}, such as units=26,weight=20000."
    )
