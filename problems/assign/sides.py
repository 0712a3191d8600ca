"""Narrowing a terminal: to one side for trailers and one for destinations, or to fixed stack doors."""

from dataclasses import replace

import numpy as np

from crossdock.evaluators.roles import CLOSED
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InfeasibleError
from crossdock.problems.rules.check import broken_door_rules


def dock_sides(terminal: Terminal, trailers: int = 0, stacks: int = 0) -> tuple[np.ndarray, np.ndarray]:
    """The open doors of the inbound and the outbound side, each in order along its walls.

    The rules' strip-only and stack-only doors come first. Otherwise each side is half the dock, unless
    it needs more for so many `trailers` or `stacks`.
    """
    dock, rules = terminal.dock, terminal.rules
    pinned = [door for doors in rules.pinned.values() for door in doors]
    lean = np.zeros(dock.doors)
    lean[list(rules.strip_only)], lean[[*rules.stack_only, *pinned]] = -1, 1
    half = (dock.doors + 1) // 2
    place = dock.wall_place
    if lean @ np.where(place < half, -1, 1) < 0:  # The rules have the trailers on the second wall.
        place = (place - half) % dock.doors
        half = dock.doors - half
    doors = np.setdiff1d(np.arange(dock.doors), list(rules.closed))
    doors = doors[np.lexsort((place[doors], lean[doors]))]
    inbound = ((lean[doors] < 0) | ((lean[doors] == 0) & (place[doors] < half))).sum()
    first, second = np.split(doors, [min(max(inbound, trailers), len(doors) - stacks)])
    return first[np.argsort(place[first])], second[np.argsort(place[second])]


def two_sided(terminal: Terminal) -> Terminal:
    """Tsui and Chang's dock."""
    inbound, outbound = (frozenset(side.tolist()) for side in dock_sides(terminal))
    return replace(terminal, rules=replace(terminal.rules, strip_only=inbound, stack_only=outbound))


def with_stack_doors(terminal: Terminal, layout: Layout) -> Terminal:
    """Every destination pinned where `layout` has it. Trailers may use any other door."""
    unloading_aside = replace(terminal, rules=replace(terminal.rules, trailer_doors={}))
    roles = np.where(layout.roles >= 0, layout.roles, CLOSED)
    if broken := broken_door_rules(roles, unloading_aside, layout.destinations):
        raise InfeasibleError("\n  ".join(["The layout's stack doors break these:", *broken]))
    doors = {name: np.flatnonzero(roles == role) for role, name in enumerate(layout.destinations)}
    pinned = {name: tuple(own.tolist()) for name, own in doors.items() if len(own)}
    counts = {name: len(own) for name, own in pinned.items()}
    settled = replace(terminal.rules, destination_doors={}, together=(), apart=(), side_by_side=False)
    return replace(terminal, rules=replace(settled, pinned=pinned, door_counts=counts))
