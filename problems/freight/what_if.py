"""The same terminal and freight under other circumstances: more volume, doors out of use, another crew."""

import dataclasses
from collections.abc import Iterable
from numbers import Integral, Real
from typing import Any

import numpy as np

from crossdock.evaluators.roles import CLOSED, STRIP
from crossdock.problems.dock.door_ranges import parse_doors
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.rules import name_key
from crossdock.problems.dock.terminal import MOST_CREW, Terminal
from crossdock.problems.errors import InfeasibleError, InputError
from crossdock.problems.freight.shipments import Freight

WHAT_IF = "What if:"  # starts the note of each change, by which a page knows a what-if

_MOST_VOLUME = 1000


def what_if(
    terminal: Terminal,
    freight: Freight,
    layout: Layout | None = None,
    *,
    volume: float = 1.0,
    close: Any = (),
    crew: int | None = None,
) -> tuple[Terminal, Freight, Layout | None]:
    """`close` holds doors as users write them. Every change is described in the freight's `notes`."""
    if isinstance(volume, bool) or not isinstance(volume, Real) or not 0.001 <= volume <= _MOST_VOLUME:
        raise InputError(
            f"--volume is {volume!r}. Give a factor from 0.001 to {_MOST_VOLUME}, such as 1.2 for 20% more."
        )
    notes = []
    if volume != 1:
        notes.append(f"{WHAT_IF} every shipment is {volume:g} times its size.")
        amounts = [name for name in ("units", "weight", "cube") if name in freight.table]
        scaled = {name: freight.table[name] * volume for name in amounts}
        freight = dataclasses.replace(freight, table=freight.table.assign(**scaled))
    if crew is not None:
        terminal = _with_crew(terminal, crew)
        notes.append(f"{WHAT_IF} the crew is {crew}.")
    if doors := parse_doors(() if close is None else close, terminal.dock, "--close"):
        notes.append(f"{WHAT_IF} these doors are closed: {', '.join(_labels(terminal, doors))}.")
        terminal = _with_closed(terminal, frozenset(doors), notes)
        if layout is not None:
            layout = _vacated(terminal, freight, layout, doors, notes)
    if notes:
        freight = dataclasses.replace(freight, notes=(*freight.notes, *notes))
    return terminal, freight, layout


def _with_crew(terminal: Terminal, crew: int) -> Terminal:
    if isinstance(crew, bool) or not isinstance(crew, Integral) or not 1 <= crew <= MOST_CREW:
        raise InputError(f"--crew is {crew!r}. Give a whole number from 1 to {MOST_CREW:,}.")
    return dataclasses.replace(
        terminal, crew=int(crew), document=_edited(terminal, "handling", crew=int(crew))
    )


def _with_closed(terminal: Terminal, doors: frozenset[int], notes: list[str]) -> Terminal:
    """Closing a door overrides the rules that would keep it in use."""
    old = terminal.rules
    pinned = {name: tuple(door for door in own if door not in doors) for name, own in old.pinned.items()}
    for name, own in old.pinned.items():
        if lifted := _labels(terminal, doors.intersection(own)):
            notes.append(f"{name} is no longer pinned to door {', '.join(lifted)}.")
    sets = {
        "closed": old.closed | doors,
        "strip_only": old.strip_only - doors,
        "stack_only": old.stack_only - doors,
    }
    pinned = {name: own for name, own in pinned.items() if own}
    written = {key: _labels(terminal, own) for key, own in sets.items()}
    pins = {name: _labels(terminal, own) for name, own in pinned.items()}
    return dataclasses.replace(
        terminal,
        rules=dataclasses.replace(old, pinned=pinned, **sets),  # type: ignore[arg-type]
        document=_edited(terminal, "rules", pinned=pins, **written),
    )


def _edited(terminal: Terminal, table: str, **values: Any) -> dict[str, Any]:
    return {**terminal.document, table: {**terminal.document.get(table, {}), **values}}


def _labels(terminal: Terminal, doors: Iterable[int]) -> list[str]:
    return [terminal.dock.labels[door] for door in sorted(doors)]


def _vacated(
    terminal: Terminal, freight: Freight, layout: Layout, doors: tuple[int, ...], notes: list[str]
) -> Layout:
    """The layout without these doors. What cannot do without its door moves to the nearest that is free."""
    roles, trailers, labels = layout.roles.copy(), dict(layout.trailers), terminal.dock.labels
    roles[list(doors)] = CLOSED
    shipped = {name for name, units in zip(freight.destinations, freight.volume, strict=True) if units}
    for trailer, door in layout.trailers.items():
        if door in doors:
            free = (roles < 0) & ~np.isin(
                np.arange(len(roles)), [*trailers.values(), *terminal.rules.stack_only]
            )
            trailers[trailer] = new = _nearest(terminal, door, free, f"Trailer {trailer}")
            roles[new] = STRIP
            notes.append(f"Trailer {trailer} moves from door {labels[door]} to door {labels[new]}.")
    for role in dict.fromkeys(layout.roles[door] for door in doors if layout.roles[door] >= 0):
        name, door = layout.destinations[role], next(door for door in doors if layout.roles[door] == role)
        if kept := _labels(terminal, np.flatnonzero(roles == role)):
            notes.append(f"{name} loses door {labels[door]}, and all its freight goes to {', '.join(kept)}.")
        elif name in shipped:
            new = _nearest(terminal, door, _free_stack_doors(terminal, roles, trailers.values(), name), name)
            was = "a strip door" if roles[new] == STRIP else "unused"
            notes.append(f"{name} moves from door {labels[door]} to door {labels[new]}, which was {was}.")
            roles[new] = role
    if not (roles == STRIP).any():
        raise InfeasibleError("--close leaves the layout no strip door. Keep at least one open.")
    return Layout(roles, layout.destinations, trailers)


def _free_stack_doors(terminal: Terminal, roles: np.ndarray, held: Iterable[int], name: str) -> np.ndarray:
    """The unused doors that the destination may have; if there are none, the strip doors but the last."""
    rules, every = terminal.rules, np.arange(len(roles))
    pinned = [
        door for other, own in rules.pinned.items() if name_key(other) != name_key(name) for door in own
    ]
    allowed = ~np.isin(every, [*rules.closed, *rules.strip_only, *pinned, *held])
    for other, usable in rules.destination_doors.items():
        if name_key(other) == name_key(name):
            allowed &= np.isin(every, list(usable))
    unused, strip = allowed & (roles == CLOSED), roles == STRIP
    return unused if unused.any() or strip.sum() < 2 else allowed & strip


def _nearest(terminal: Terminal, door: int, free: np.ndarray, who: str) -> int:
    free = free & ~np.isin(np.arange(len(free)), list(terminal.rules.closed))
    if not free.any():
        raise InfeasibleError(
            f"{who} has nowhere to go when door {terminal.dock.labels[door]} closes: "
            "no door that it may use is free. Close fewer doors, or search for a new layout."
        )
    return int(np.where(free, terminal.dock.distance[door], np.inf).argmin())
