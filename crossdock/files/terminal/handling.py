"""The `[handling]` table of a terminal file. Its own keys describe the forklifts."""

import dataclasses

import numpy as np

from crossdock.files.section import Section
from crossdock.problems.dock.building import METRES, Dock
from crossdock.problems.dock.equipment import (
    DRAGLINE,
    FORKLIFT,
    SYSTEMS,
    Dragline,
    HandlingSystem,
    system_key,
)
from crossdock.problems.errors import InputError

MOST_MINUTES = 10_000

_SYSTEM_KEYS = ("speed", "load", "unload_minutes", "load_minutes", "codes")
_LINE_KEYS = ("carts", "direction", "missed", "walk")
_OTHERS = tuple(name for name in SYSTEMS if name != FORKLIFT)

HANDLING_KEYS = (*_SYSTEM_KEYS, *_OTHERS)


def read_systems(handling: Section, dock: Dock) -> tuple[HandlingSystem, ...]:
    """The forklift first. It carries whatever share the others leave."""
    standard = HandlingSystem()
    forklift = _system(handling, dataclasses.replace(standard, speed=standard.speed / METRES[dock.unit]))
    others = []
    for name in _OTHERS:
        if name in handling:
            own = handling.table(name, [*_SYSTEM_KEYS, "share", *(_LINE_KEYS if name == DRAGLINE else ())])
            like = dataclasses.replace(forklift, name=name, share=own.number("share", 0.0, most=1))
            others.append(_system(own, like))
    taken = sum(system.share for system in others)
    if taken > 1 + 1e-9:
        raise InputError(f"[handling]: the systems' shares add up to {taken:g}. Lower them to 1 or less.")
    systems = (dataclasses.replace(forklift, share=max(round(1.0 - taken, 9), 0.0)), *others)
    _require_distinct_codes(systems)
    return systems


def read_dragline(handling: Section, dock: Dock) -> Dragline | None:
    if DRAGLINE not in handling:
        return None
    line = handling.table(DRAGLINE)
    carts, direction = line.positive("carts"), line.choice("direction", ["clockwise", "counterclockwise"])
    order = dock.around[::-1] if direction == "clockwise" else dock.around
    walk = line.number("walk", most=100_000) if "walk" in line else None
    return Dragline(np.argsort(order).astype(np.int32), carts, line.number("missed", 0.0, most=100), walk)


def _system(section: Section, like: HandlingSystem) -> HandlingSystem:
    codes = section.items("codes")
    if any(isinstance(code, bool) or not isinstance(code, str | int) for code in codes):
        raise section.wrong("codes", 'Give the words of your `handling` column, such as ["PJ", "jack"].')
    return dataclasses.replace(
        like,
        speed=section.number("speed", like.speed, least=0.001, most=1000),
        load=section.number("load", like.load, least=0.001, most=1e6) if "load" in section else 1.0,
        unload_minutes=section.number("unload_minutes", like.unload_minutes, most=MOST_MINUTES),
        load_minutes=section.number("load_minutes", like.load_minutes, most=MOST_MINUTES),
        codes=tuple(map(str, codes)),
    )


def _require_distinct_codes(systems: tuple[HandlingSystem, ...]) -> None:
    owners: dict[str, str] = {}
    for system in systems:
        for code in system.codes:
            if (owner := owners.setdefault(system_key(code), system.name)) != system.name:
                raise InputError(
                    f"[handling]: {owner} and {system.name} both have the code {code!r}. Keep one."
                )
