"""The `[rules]` table of a terminal file."""

from collections.abc import Iterable, Mapping
from dataclasses import fields
from typing import Any

from crossdock.files.section import Section, shown
from crossdock.problems.dock.building import Dock
from crossdock.problems.dock.door_ranges import parse_doors
from crossdock.problems.dock.rules import Group, Rules, name_key
from crossdock.problems.errors import InputError

_GROUP_EXAMPLE = '[["Chicago", "Gary"], {destinations = ["Reno", "Boise"], distance = 30}]'


def read_rules(section: Mapping[str, Any], dock: Dock) -> Rules:
    """Names are matched with the freight later, and contradictions found then too."""
    rules = Section(section, "rules", [field.name for field in fields(Rules)])
    counts = _by_name(rules, "door_counts")

    def doors(key: str) -> frozenset[int]:
        return frozenset(parse_doors(rules.items(key), dock, rules.place(key)))

    def door_sets(key: str) -> dict[str, frozenset[int]]:
        return {name: frozenset(listed) for name, listed in _doors_by_name(rules, key, dock).items()}

    return Rules(
        strip_only=doors("strip_only"),
        stack_only=doors("stack_only"),
        closed=doors("closed"),
        door_capacity=rules.positive("door_capacity") if "door_capacity" in rules else None,
        max_pressure=rules.positive("max_pressure") if "max_pressure" in rules else None,
        pinned=_doors_by_name(rules, "pinned", dock),
        trailer_doors=door_sets("trailer_doors"),
        destination_doors=door_sets("destination_doors"),
        door_counts={name: counts.whole(name, least=1, most=dock.doors) for name in counts},
        together=_groups(rules, "together"),
        apart=_groups(rules, "apart"),
        side_by_side=_side_by_side(rules),
        shared_doors=_shared_doors(rules),
    )


def _names(values: Iterable[Any], place: str) -> tuple[str, ...]:
    """Whole numbers count as names, since many destinations are postal codes."""
    names: dict[str, str] = {}
    for value in values:
        if isinstance(value, bool) or not isinstance(value, str | int) or not str(value).strip():
            raise InputError(f'{place} holds {shown(value)}. Give names in quotes, such as "Chicago".')
        if name_key(str(value)) in names:
            raise InputError(f"{place} names {shown(value)} twice. Keep one.")
        names[name_key(str(value))] = str(value)
    return tuple(names.values())


def _by_name(rules: Section, key: str) -> Section:
    table = rules.table(key)
    _names(table, f"[{table.name}]")
    for name in table:
        if isinstance(table.value(name), Mapping):
            raise table.wrong(name, 'Put a name that has a dot in quotes, as in "St. Louis".')
    return table


def _doors_by_name(rules: Section, key: str, dock: Dock) -> dict[str, tuple[int, ...]]:
    table = _by_name(rules, key)
    doors = {name: parse_doors(table.items(name), dock, table.place(name)) for name in table}
    for name in table:
        if not doors[name]:
            raise table.wrong(name, "Give at least one door, or remove the line.")
    return doors


def _groups(rules: Section, key: str) -> tuple[Group, ...]:
    entries = rules.items(key)
    if entries and all(isinstance(entry, str | int) for entry in entries):
        entries = [entries]  # One group, written without the outer brackets.
    groups = []
    for entry in entries:
        given = entry if isinstance(entry, Mapping) else {"destinations": entry}
        group = Section(given, f"rules.{key}", ["destinations", "distance"])
        names = _names(group.items("destinations"), rules.place(key))
        if len(names) < 2:
            example = '[["Reno", "Boise"]]' if key == "shared_doors" else _GROUP_EXAMPLE
            raise rules.wrong(key, f"Give each group two or more destinations, as in {example}.")
        groups.append(Group(names, group.positive("distance") if "distance" in group else None))
    return tuple(groups)


def _shared_doors(rules: Section) -> tuple[tuple[str, ...], ...]:
    groups = _groups(rules, "shared_doors")
    if any(group.distance is not None for group in groups):
        raise rules.wrong("shared_doors", 'Give lists of names alone, as in [["Reno", "Boise"]].')
    _names((name for group in groups for name in group.destinations), rules.place("shared_doors"))
    return tuple(group.destinations for group in groups)


def _side_by_side(rules: Section) -> bool | tuple[str, ...]:
    value = rules.values.get("side_by_side", False)
    if not isinstance(value, bool | list | tuple):
        raise rules.wrong("side_by_side", "Give true or false, without quotes, or a list of destinations.")
    return value if isinstance(value, bool) else _names(value, rules.place("side_by_side"))
