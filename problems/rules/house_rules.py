"""A terminal's rules applied to its destinations: as arrays for a search, as sentences for people."""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from crossdock.evaluators.house_rules import AT_LEAST, IN_A_ROW, NOT_BESIDE, SLACK, WITHIN, HouseRules
from crossdock.evaluators.roles import CLOSED, ROLE_OFFSET, STRIP
from crossdock.problems.dock.building import Dock
from crossdock.problems.dock.pools import members_of, real_destinations
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.rules import Rules, name_key
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError, unknown_name
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.rules.contradictions import (
    door_list,
    find_example,
    most_strip_doors,
    require_no_clash,
    require_room,
)
from crossdock.problems.rules.pooled_rules import counts_pools, pooled_rules
from crossdock.problems.rules.repair import obeys, repair_roles

__all__ = ["broken_rules", "house_rules", "most_strip_doors", "obeys", "repair_roles"]


class _Relation(NamedTuple):
    relation: int
    names: tuple[str, ...]
    limit: float
    wording: str


def house_rules(
    terminal: Terminal, freight: Freight, current: Layout | None, strip_doors: tuple[int, int]
) -> HouseRules:
    """The rules over `freight.destinations`, for layouts with this range of strip doors.

    Raises InputError for a name that the freight lacks, and InfeasibleError for a contradiction.
    """
    dock, rules = terminal.dock, pooled_rules(terminal.rules, freight.destinations, current)
    require_no_clash(rules, dock)
    index = _named_destinations(rules, freight.destinations)
    _warn_of_absent_kinds(rules, freight)
    counts = _door_counts(rules, freight, current, index)
    several = [name for name, count in zip(freight.destinations, counts, strict=True) if count > 1]
    relations = list(_relations(rules, dock, several))
    index |= {name: freight.destinations.index(name) for name in several}
    kinds = [np.isin(np.arange(dock.doors), list(doors)) for doors in rules.trailer_doors.values()]
    member = np.zeros((len(relations), len(counts) + ROLE_OFFSET), dtype=bool)
    for row, each in zip(member, relations, strict=True):
        row[[index[name] + ROLE_OFFSET for name in each.names]] = True
    house = HouseRules(
        allowed=_mask(rules, dock, counts, index),
        door_counts=counts,
        relational=bool(relations or kinds),
        kind_doors=np.array(kinds, dtype=bool).reshape(len(kinds), dock.doors),
        relation=np.array([each.relation for each in relations], dtype=np.int32),
        limit=np.array([each.limit for each in relations], dtype=float),
        member=member,
        beside=_beside(dock),
        distance=np.array(dock.distance, dtype=float, order="C"),
        longest=float(dock.distance.max()) or 1.0,
        example=np.empty(0, dtype=np.int32),
    )
    require_room(house, dock, freight.destinations, strip_doors[0])
    if not house.relational:
        return house
    wording = [*(each.wording for each in relations), *(_kind_wording(kind) for kind in rules.trailer_doors)]
    return house._replace(example=find_example(house, strip_doors, wording))


def needed_doors(terminal: Terminal, freight: Freight, current: Layout | None) -> np.ndarray:
    """Per destination, the number of doors that a search gives it."""
    rules = pooled_rules(terminal.rules, freight.destinations, current)
    return _door_counts(rules, freight, current, _named_destinations(rules, freight.destinations))


def ruled_destinations(rules: Rules) -> dict[str, list[str]]:
    """By key, the destinations whose place or number of doors a rule restricts."""
    return {
        "pinned": [*rules.pinned],
        "destination_doors": [*rules.destination_doors],
        "door_counts": [*rules.door_counts],
        "together": [name for group in rules.together for name in group.destinations],
        "apart": [name for group in rules.apart for name in group.destinations],
        "side_by_side": [] if isinstance(rules.side_by_side, bool) else [*rules.side_by_side],
    }


def _named_destinations(rules: Rules, destinations: Sequence[str]) -> dict[str, int]:
    """The index of each destination that a rule names, by the rule's spelling."""
    known = {name_key(name): place for place, name in enumerate(destinations)}
    named = ruled_destinations(rules)
    for key, names in named.items():
        for name in names:
            if name_key(name) not in known:
                error = unknown_name("destination", name, destinations)
                raise InputError(f"rules.{key} in the terminal file: {error}")
    return {name: known[name_key(name)] for names in named.values() for name in names}


def _warn_of_absent_kinds(rules: Rules, freight: Freight) -> None:
    """No error, since many a night has no trailer of some kind."""
    present = sorted(set(freight.table["kind"].dropna()) - {""}) if "kind" in freight.table else []
    for kind in rules.trailer_doors:
        if name_key(kind) not in map(name_key, present):
            found = f"their kinds are {', '.join(present)}" if present else "they have no column `kind`"
            logging.getLogger("crossdock").warning(
                "Warning: trailer_doors names %r, but the shipments have no such trailer: %s.", kind, found
            )


def _door_counts(rules: Rules, freight: Freight, current: Layout | None, index: dict[str, int]) -> np.ndarray:
    counts = np.ones(len(freight.destinations))
    if rules.door_capacity:
        counts = np.ceil(freight.volume / rules.door_capacity - SLACK)
    elif current is not None:
        today = np.bincount(current.roles[current.roles >= 0], minlength=len(current.destinations))
        by_name = dict(zip(current.destinations, today, strict=True))
        counts = np.array([by_name.get(name, 1) for name in freight.destinations], dtype=float)
        for name, usable in rules.destination_doors.items():  # Today's habit yields to a rule.
            counts[index[name]] = min(counts[index[name]], len(usable))
    for name, count in rules.door_counts.items():
        counts[index[name]] = count
    for name, doors in rules.pinned.items():
        counts[index[name]] = max(counts[index[name]], len(doors))
    return counts.clip(1, np.iinfo(np.int32).max).astype(np.int32)


def _mask(rules: Rules, dock: Dock, counts: np.ndarray, index: dict[str, int]) -> np.ndarray:
    allowed = np.ones((len(counts) + ROLE_OFFSET, dock.doors), dtype=bool)
    allowed[ROLE_OFFSET:, list(rules.strip_only)] = False
    allowed[STRIP + ROLE_OFFSET, list(rules.stack_only)] = False
    allowed[STRIP + ROLE_OFFSET :, list(rules.closed)] = False
    for name, usable in rules.destination_doors.items():
        allowed[index[name] + ROLE_OFFSET] &= np.isin(np.arange(dock.doors), list(usable))
    for name, doors in rules.pinned.items():
        allowed[index[name] + ROLE_OFFSET] &= counts[index[name]] > len(doors)
        allowed[:, list(doors)] = False
        allowed[index[name] + ROLE_OFFSET, list(doors)] = True
    return allowed


def _beside(dock: Dock) -> np.ndarray:
    """Per door the next along its wall, or -1. Doors round a corner are not neighbours."""
    order = np.argsort(dock.wall_place)
    one, other = order[:-1], order[1:]
    beside = np.full(dock.doors, -1, dtype=np.int32)
    beside[one] = np.where(dock.wall[one] == dock.wall[other], other, -1)
    return beside


def _relations(rules: Rules, dock: Dock, destinations: Sequence[str]) -> Iterator[_Relation]:
    """`destinations` are those that `side_by_side = true` concerns."""
    kinds = (
        ("together", rules.together, IN_A_ROW, "fill one unbroken row of doors", WITHIN, "at most"),
        ("apart", rules.apart, NOT_BESIDE, "have no neighbouring doors", AT_LEAST, "at least"),
    )
    for key, groups, on_wall, demand, by_distance, bound in kinds:
        for group in groups:
            names, limit = group.destinations, group.distance
            must = f"{key}: {' and '.join(filter(None, [', '.join(names[:-1]), names[-1]]))} must"
            if limit is None:
                yield _Relation(on_wall, names, 0.0, f"{must} {demand}")
            else:
                yield _Relation(by_distance, names, limit, f"{must} be {bound} {limit:g} {dock.unit} apart")
    for name in destinations if rules.side_by_side is True else rules.side_by_side or ():
        yield _Relation(IN_A_ROW, (name,), 0.0, f"side_by_side: the doors of {name} must be in one row")


def _kind_wording(kind: str) -> str:
    return f"trailer_doors: {kind} trailers must have a strip door among theirs"


def broken_rules(roles: np.ndarray, terminal: Terminal, destinations: Sequence[str]) -> list[str]:
    """One sentence for each house rule that a layout breaks; `roles` index `destinations`."""
    dock, rules = terminal.dock, terminal.rules
    if counts_pools(rules):
        terminal = replace(terminal, rules=replace(rules, door_counts={}))
    held: dict[str, set[int]] = {}
    for role, pool in enumerate(destinations):
        for name in (pool, *members_of(pool)):
            held.setdefault(name_key(name), set()).update(_doors(roles == role))
    broken = [*_misused_doors(roles, terminal), *_misplaced_destinations(held, terminal)]
    for each in _relations(rules, dock, real_destinations(destinations)):
        doors = [held.get(name_key(name), set()) for name in each.names]
        if not _holds(each, doors, dock):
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
            yield f"{_kind_wording(kind)} ({door_list(dock, usable)})."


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


def _holds(rule: _Relation, doors: list[set[int]], dock: Dock) -> bool:
    beside, every = _beside(dock), sorted(set().union(*doors))
    if rule.relation == IN_A_ROW:
        return sum(beside[door] not in every for door in every) <= 1
    if rule.relation == WITHIN:
        return bool((dock.distance[every][:, every] <= rule.limit + SLACK).all())
    pairs = [(a, b) for one, other in combinations(doors, 2) for a in one for b in other]
    pairs += [(b, a) for a, b in pairs]
    if rule.relation == NOT_BESIDE:
        return all(b not in (a, beside[a]) for a, b in pairs)
    return all(dock.distance[a, b] >= rule.limit - SLACK for a, b in pairs)
