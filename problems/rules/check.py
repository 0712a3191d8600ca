"""The one check of whether a layout obeys the rules. Every command takes its sentences from here."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from crossdock.evaluators.costs import excess
from crossdock.evaluators.house_rules import SLACK
from crossdock.evaluators.roles import CLOSED, STRIP
from crossdock.problems.dock.pools import members_of, real_destinations
from crossdock.problems.dock.rules import name_key
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.rules.contradictions import door_list
from crossdock.problems.rules.pooled_rules import counts_pools
from crossdock.problems.rules.pressure import door_pressures
from crossdock.problems.rules.relations import kind_wording, relation_holds, relations_of


def broken_rules(
    roles: np.ndarray, terminal: Terminal, freight: Freight, pressures: np.ndarray | None = None
) -> list[str]:
    """One sentence for each rule that a layout breaks; `roles` index the freight's destinations.

    `pressures`, one per door, are for a plan that does not share freight equally among a destination's doors.
    """
    broken = broken_door_rules(roles, terminal, freight.destinations)
    if (limit := terminal.rules.max_pressure) is not None:
        pressures = door_pressures(terminal, freight, roles) if pressures is None else pressures
        broken += _over_pressure(roles, terminal, freight.destinations, pressures, limit)
    return broken


def rule_warnings(roles: np.ndarray, terminal: Terminal, freight: Freight) -> list[str]:
    """The broken rules, for a command that goes on working with the layout it was given."""
    return [f"The layout breaks a rule. {rule}" for rule in broken_rules(roles, terminal, freight)]


def broken_door_rules(roles: np.ndarray, terminal: Terminal, destinations: Sequence[str]) -> list[str]:
    """The part of `broken_rules` that holds whatever the freight; `roles` index `destinations`."""
    dock, rules = terminal.dock, terminal.rules
    if counts_pools(rules):
        terminal = replace(terminal, rules=replace(rules, door_counts={}))
    held: dict[str, set[int]] = {}
    for role, pool in enumerate(destinations):
        for name in (pool, *members_of(pool)):
            held.setdefault(name_key(name), set()).update(_doors(roles == role))
    broken = [*_misused_doors(roles, terminal), *_misplaced_destinations(held, terminal)]
    for each in relations_of(rules, dock, real_destinations(destinations)):
        doors = [held.get(name_key(name), set()) for name in each.names]
        if not relation_holds(each, doors, dock):
            broken.append(f"{each.wording}; the plan has {door_list(dock, set().union(*doors))}.")
    return broken


def overfull_doors(roles: np.ndarray, terminal: Terminal, freight: Freight) -> list[str]:
    """Warnings, not broken rules: a layout that fits one set of nights may be too tight for another."""
    capacity, counted = terminal.rules.door_capacity, set(map(name_key, terminal.rules.door_counts))
    if not capacity:
        return []
    doors = np.bincount(roles[roles >= 0], minlength=len(freight.destinations))
    return [
        f"door_capacity is {capacity:g}, but {name} has {volume / count:,.1f} units a night per door."
        for name, volume, count in zip(freight.destinations, freight.volume, doors, strict=True)
        if 0 < count < volume / capacity - SLACK and counted.isdisjoint(map(name_key, members_of(name)))
    ]


def jam_sentence(nights: Sequence[str]) -> str:
    """For a plan under which no empty cart reaches some open strip door on these nights."""
    when = f"{len(nights)} of the nights, first on {nights[0]}" if len(nights) > 1 else nights[0]
    return (
        f"Full carts fill the dragline on {when}: raise its `carts`, or move freight to another handling "
        "system. The wait for a cart has no bound there, so this plan's congestion and labour, and any "
        "saving against it, mean nothing."
    )


def require_strip_door(roles: np.ndarray) -> None:
    if not (roles == STRIP).any():
        raise InputError("The layout has no strip door. Give at least one door the role `strip`.")


def _doors(flags: np.ndarray) -> set[int]:
    return set(np.flatnonzero(flags).tolist())


def _misused_doors(roles: np.ndarray, terminal: Terminal) -> Iterator[str]:
    dock, rules, strip = terminal.dock, terminal.rules, _doors(roles == STRIP)
    for key, verb, doors in (
        ("closed", "uses", rules.closed & _doors(roles != CLOSED)),
        ("strip_only", "loads at", rules.strip_only & _doors(roles >= 0)),
        ("stack_only", "unloads at", rules.stack_only & strip),
    ):
        if doors:
            yield f"{key}: the plan {verb} {door_list(dock, doors)}."
    for kind, usable in rules.trailer_doors.items():
        if not usable & strip:
            yield f"{kind_wording(kind)} ({door_list(dock, usable)})."


def _misplaced_destinations(held: dict[str, set[int]], terminal: Terminal) -> Iterator[str]:
    dock, rules = terminal.dock, terminal.rules
    for name, doors in rules.pinned.items():
        if missing := set(doors) - held.get(name_key(name), set()):
            yield f"pinned: {name} is not at {door_list(dock, missing)}."
    for name, usable in rules.destination_doors.items():
        if outside := held.get(name_key(name), set()) - usable:
            yield f"destination_doors: {name} may not use {door_list(dock, outside)}."
    for name, count in rules.door_counts.items():
        if len(has := held.get(name_key(name), set())) != count:
            yield f"door_counts: {name} must have {count}; the plan has {door_list(dock, has)}."
    for names in rules.shared_doors:
        doors_of = [held[name_key(name)] for name in names if held.get(name_key(name))]
        if any(own != doors_of[0] for own in doors_of):
            every = door_list(dock, set().union(*doors_of))
            yield f"shared_doors: {', '.join(names)} must have the same doors; the plan has {every}."


def _over_pressure(
    roles: np.ndarray, terminal: Terminal, names: Sequence[str], pressures: np.ndarray, limit: float
) -> Iterator[str]:
    over = int(np.count_nonzero(excess(pressures, limit)))
    if over:
        worst = int(pressures.argmax())
        others = f", and exceeds it at {over - 1} more door{'s' * (over > 2)}" if over > 1 else ""
        yield (
            f"max_pressure is {limit:g}; the plan reaches {pressures[worst]:.4g} "
            f"at door {terminal.dock.labels[worst]} ({names[roles[worst]]}){others}."
        )
