"""A record together with the dock and the layout that it was worked on."""

from dataclasses import dataclass

import numpy as np

from crossdock.calibrating.stamps import UNKNOWN, Stamps, at_strip_doors, stamps_of
from crossdock.calibrating.terms import FASTEST, ServiceTerms
from crossdock.evaluators.roles import CLOSED, STRIP
from crossdock.files.terminal.reader import read_terminal
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight


@dataclass(frozen=True, eq=False)
class Site:
    terminal: Terminal  # as it was given
    freight: Freight
    has_layout: bool
    stamps: Stamps
    terms: ServiceTerms  # its terminal, freight and layout are those that the model is run on
    warnings: list[str]

    @property
    def units(self) -> np.ndarray:
        """Per trailer."""
        return np.bincount(self.freight.trailer, self.freight.units)


def site_of(terminal: Terminal, freight: Freight, layout: Layout | None) -> Site:
    """`layout` is reconciled with the freight."""
    stamps, warnings = stamps_of(freight, terminal.dock)
    if layout is None:
        modelled = _without_distances(terminal, freight, stamps)
    else:
        strip = np.flatnonzero(layout.roles == STRIP)
        if not len(strip):
            raise InputError(
                "The layout has no strip door. Give the layout that was in use during the record."
            )
        stamps, strays = at_strip_doors(stamps, strip, terminal.dock)
        modelled, warnings = (terminal, freight, layout), warnings + strays
    return Site(terminal, freight, layout is not None, stamps, ServiceTerms(*modelled, stamps.door), warnings)


def _without_distances(
    terminal: Terminal, freight: Freight, stamps: Stamps
) -> tuple[Terminal, Freight, Layout]:
    """Stand-ins for a site whose stack doors are unknown.

    They have the recorded strip doors and one stack door for all freight. Driving takes no time in them,
    so the minutes a unit include it.
    """
    roles = np.full(terminal.dock.doors, CLOSED, dtype=np.int32)
    roles[stamps.door[stamps.door != UNKNOWN]] = STRIP
    if not (roles == STRIP).any():
        raise InputError(
            "The record names no strip doors. Give today's layout with --layout, or name the column of the "
            "doors with --column door=HEADER."
        )
    if (roles == STRIP).all():
        raise InputError(
            "The record has trailers unloaded at every door, so it mixes several layouts or outbound "
            "trailers. Keep one operation's inbound rows with --where."
        )
    roles[np.argmax(roles == CLOSED)] = 0
    table = freight.table.drop(columns="handling", errors="ignore").assign(destination="all")
    given = terminal.document
    handling = {key: value for key, value in given.get("handling", {}).items() if not isinstance(value, dict)}
    stand_in = {
        "dock": given["dock"],
        "handling": handling | {"speed": FASTEST, "interference": 0},
        "yard": given.get("yard", {}),
        "rules": {"trailer_doors": given.get("rules", {}).get("trailer_doors", {})},
    }
    return read_terminal(stand_in), Freight.from_table(table), Layout(roles, ("all",))
