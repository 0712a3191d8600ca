"""Bringing freight and a layout, or two sets of freight, to the same names."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from crossdock.evaluators.roles import CLOSED, STRIP
from crossdock.files.names import listed, respelled
from crossdock.files.plans.operations import operation_for
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight


class Reconciled(NamedTuple):
    freight: Freight
    layout: Layout  # over `freight.destinations`, with a door for each that gets freight
    notes: tuple[str, ...]  # for the result to repeat


def reconcile(
    freight: Freight, layout: Layout, terminal: Terminal, *, spare_doors: bool = False
) -> Reconciled:
    """The two over one list of destinations, spelt as the freight spells them.

    Freight for a destination that the layout lacks is an error. With `spare_doors` such a destination
    gets a closed door instead, or else a strip door, and a note says which.
    """
    layout, notes = operation_for(freight, layout)
    spelling = respelled(layout.destinations, freight.destinations)
    trailer = respelled(layout.trailers, freight.trailers if layout.trailers else ())
    notes += _respelling_notes({**spelling, **trailer}, "The layout's")
    freight = freight.including(list(spelling.values()))
    docked = {trailer[name]: door for name, door in layout.trailers.items()}
    layout = Layout(layout.roles, tuple(spelling[name] for name in layout.destinations), docked)
    layout = layout.indexed_by(freight.destinations)
    lacking = np.setdiff1d(np.flatnonzero(freight.volume), layout.roles)
    lacking = lacking[np.argsort(-freight.volume[lacking], kind="stable")]
    if len(lacking):
        spare = _spare_doors(layout, terminal)
        if not spare_doors or len(spare) < len(lacking):
            raise _no_door(freight, lacking, spare_doors)
        roles, closed = layout.roles.copy(), layout.roles == CLOSED
        roles[spare[: len(lacking)]] = lacking
        layout = replace(layout, roles=roles)
        for destination, door in zip(lacking, spare, strict=False):
            name, label = _with_volume(freight, destination), terminal.dock.labels[door]
            was = "closed" if closed[door] else "strip"
            notes.append(f"The layout has no door for {name}, so it is scored at the {was} door {label}.")
    return Reconciled(freight, layout, tuple(notes))


def spelt_like(freight: Freight, destinations: Sequence[str]) -> Freight:
    """The freight of a second file, with its destinations in the spellings of the first."""
    spelling = respelled(freight.destinations, destinations)
    notes = _respelling_notes(spelling, "Destination")
    if not notes:
        return freight
    table = freight.table.assign(destination=freight.table["destination"].map(spelling))
    return Freight.from_table(table, list(spelling.values()), [*freight.notes, *notes])


def _respelling_notes(spelling: dict[str, str], whose: str) -> list[str]:
    changes = [f"{old!r} as {new!r}" for old, new in spelling.items() if old != new]
    return [f"{whose} names were matched to other spellings: {listed(changes)}."] if changes else []


def _spare_doors(layout: Layout, terminal: Terminal) -> np.ndarray:
    """Doors that the rules let load: closed ones, the nearest first; then outlying strip doors, bar one."""
    rules = terminal.rules
    barred = [*rules.closed, *rules.strip_only, *(door for doors in rules.pinned.values() for door in doors)]
    central = np.argsort(terminal.dock.distance[layout.roles == STRIP].sum(axis=0), kind="stable")
    closed, strips = (central[layout.roles[central] == role] for role in (CLOSED, STRIP))
    spare = np.append(closed, strips[:0:-1])
    return spare[~np.isin(spare, [*barred, *layout.trailers.values()])]


def _with_volume(freight: Freight, destination: int) -> str:
    return f"{freight.destinations[destination]!r} ({freight.volume[destination]:,.4g} units a night)"


def _no_door(freight: Freight, lacking: np.ndarray, spare_doors: bool) -> InputError:
    names = listed((_with_volume(freight, destination) for destination in lacking), 10)
    reason = ", and too few other doors to stand in" if spare_doors else ""
    return InputError(
        f"The layout has no stack door for {names}{reason}. Give each destination a door in the layout "
        "file, or correct its spelling."
    )
