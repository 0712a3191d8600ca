"""A terminal's rules applied to its destinations, as arrays for a search."""

import logging
from collections.abc import Sequence

import numpy as np

from crossdock.evaluators.house_rules import SLACK, HouseRules
from crossdock.evaluators.roles import ROLE_OFFSET, STRIP
from crossdock.problems.dock.building import Dock
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.rules import Rules, name_key
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError, unknown_name
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.rules.contradictions import (
    find_example,
    most_strip_doors,
    require_no_clash,
    require_room,
)
from crossdock.problems.rules.pooled_rules import pooled_rules
from crossdock.problems.rules.relations import doors_beside, kind_wording, relations_of
from crossdock.problems.rules.repair import obeys, repair_roles

__all__ = ["house_rules", "most_strip_doors", "obeys", "repair_roles"]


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
    relations = list(relations_of(rules, dock, several))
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
        beside=doors_beside(dock),
        distance=np.array(dock.distance, dtype=float, order="C"),
        longest=float(dock.distance.max()) or 1.0,
        example=np.empty(0, dtype=np.int32),
    )
    require_room(house, dock, freight.destinations, strip_doors[0])
    if not house.relational:
        return house
    wording = [*(each.wording for each in relations), *(kind_wording(kind) for kind in rules.trailer_doors)]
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
