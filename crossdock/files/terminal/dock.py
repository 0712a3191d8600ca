"""The `[dock]` table of a terminal file."""

import dataclasses
from collections import Counter
from collections.abc import Sequence

import numpy as np
import pandas as pd

from crossdock.files.names import text_of
from crossdock.files.section import Section, is_number, shown
from crossdock.files.terminal.dock_tables import MOST_LENGTH, DockTables, measured_distances
from crossdock.problems.dock.building import METRES, MOST_DOORS, Dock
from crossdock.problems.dock.door_ranges import label_runs
from crossdock.problems.dock.outline import TOLERANCE, checked_outline, least_depth, nearest_walls, point_text
from crossdock.problems.dock.shapes import NUMBERINGS, DoorCounts, i_dock, numbered, outline_dock, winged_dock
from crossdock.problems.dock.wings import SHAPES
from crossdock.problems.errors import InputError

_WINGED_KEYS = (
    "doors",
    "door_spacing",
    "width",
    "wings",
    "junction_doors",
    "end_doors",
    "numbering",
    "labels",
)
_OUTLINE_KEYS = ("outline", "positions")
DOCK_KEYS = ("name", "shape", "unit", "aisle", "distances", *_WINGED_KEYS, *_OUTLINE_KEYS)

_UNITS = {"m": ("m", "metres", "meters"), "ft": ("ft", "feet")}
_SPACING, _WIDTH = 4.0, 24.0  # metres
_OFF_WALL = 0.5  # metres by which a surveyed door may miss its wall
_MOST_CORNERS = 100
_DECIMALS = 5  # so that coordinates are equal, or apart by more than the geometry's tolerance


def read_name(section: Section) -> str:
    """A terminal may be known by a number, so a whole number is a name too."""
    name = section.values.get("name", "")
    if isinstance(name, bool) or not isinstance(name, str | int):
        raise InputError(
            f'{section.place("name")} is {shown(name)}. Give text in quotes, such as "Stockton".'
        )
    return text_of(name)


def read_dock(section: Section, tables: DockTables) -> Dock:
    spelt = section.choice("unit", [name for names in _UNITS.values() for name in names], "m")
    unit = next(unit for unit, names in _UNITS.items() if spelt in names)
    shape = section.choice("shape", [*SHAPES, "outline"], "outline" if "outline" in section else "I")
    for key in _WINGED_KEYS[1:] if shape == "outline" else _OUTLINE_KEYS:
        if key in section:
            raise InputError(f'{section.place(key)} does not apply to shape = "{shape}". Remove one of them.')
    if shape == "outline":
        dock = _outlined(section, tables.positions, unit)
    else:
        dock = _winged(section, shape, unit, _labels(section, tables.distances))
    if "doors" in section and section.whole("doors") != dock.doors:
        raise section.wrong("doors", f"The other keys describe {dock.doors} doors. Correct or remove it.")
    if all(label.isdecimal() for label in dock.labels):
        order = sorted(range(dock.doors), key=lambda door: int(dock.labels[door]))
        if order != sorted(order):
            dock = dock.reordered(np.array(order), [dock.labels[door] for door in order])
    if tables.distances is None:
        return dock
    return dataclasses.replace(dock, distance=measured_distances(tables.distances, dock))


def _labels(section: Section, distances: pd.DataFrame | None) -> list[str] | None:
    """In the order of the numbering: as listed, or else as the distance table names its rows."""
    if "labels" in section:
        return label_runs(section.items("labels"), section.place("labels"), MOST_DOORS)
    if distances is None:
        return None
    labels = list(distances.index)
    return sorted(labels, key=int) if all(label.isdecimal() for label in labels) else labels


def _winged(section: Section, shape: str, unit: str, labels: Sequence[str] | None) -> Dock:
    spacing = section.number("door_spacing", _SPACING / METRES[unit], least=0.001, most=MOST_LENGTH)
    width = section.number("width", _WIDTH / METRES[unit], most=MOST_LENGTH)
    if labels and "wings" not in section:
        section.values.setdefault("doors", len(labels))
    counts = _door_counts(section, shape, int(width / spacing + 1e-9))
    if shape == "I" and not any(counts.end_walls):
        dock = i_dock(
            counts.wings[0], spacing, width, section.number("aisle", width / 4, most=MOST_LENGTH), unit
        )
    elif width < spacing:
        raise section.wrong("width", "A dock with wings is at least one door_spacing wide.")
    else:
        length = (counts.wings[0] + 1) // 2 * spacing if shape == "I" else width  # between end doors
        dock = winged_dock(shape, counts, spacing, width, _aisle(section, min(width, length)), unit)
    dock = numbered(dock, section.choice("numbering", NUMBERINGS) if "numbering" in section else "wall")
    if labels is None:
        return dock
    place = section.place("labels" if "labels" in section else "distances")
    if len(labels) != dock.doors:
        raise InputError(f"{place} names {len(labels)} doors, but the dock has {dock.doors}. Name each once.")
    return dataclasses.replace(dock, labels=_distinct(labels, place))


def _door_counts(section: Section, name: str, fitting: int) -> DoorCounts:
    """`fitting` is how many doors a wall as long as the dock's width can hold."""
    shape = SHAPES[name]
    ends = _per_wall(section, "end_doors", shape.end_walls, fitting)
    junctions = _per_wall(section, "junction_doors", shape.junction_walls, fitting)
    wings, room = section.items("wings"), fitting * shape.junction_walls
    if "wings" not in section:
        least = 2 * len(shape.wings) + sum(ends) + sum(junctions)
        room = section.whole("doors", least=least, most=MOST_DOORS) - least
    elif len(wings) != len(shape.wings) or not all(_is_count(doors, 1, MOST_DOORS) for doors in wings):
        raise section.wrong("wings", f"Give the number of doors in each wing: {', '.join(shape.wings)}.")
    if junctions and "junction_doors" not in section:
        junctions = [section.whole("junction_doors", min(fitting, room // len(junctions)))] * len(junctions)
    if "wings" not in section:
        wings = _even_wings(section.whole("doors") - sum(ends) - sum(junctions), len(shape.wings))
        if junctions:
            section.defaults["dock.wings"] = wings
    total = int(sum(wings) + sum(junctions) + sum(ends))
    if not 2 <= total <= MOST_DOORS:
        raise InputError(f"[dock] describes {total:,} doors. Give a dock of 2 to {MOST_DOORS:,}.")
    return DoorCounts([int(doors) for doors in wings], junctions, ends)


def _even_wings(doors: int, wings: int) -> list[int]:
    """Facing pairs are dealt out in turn, and an odd door goes to the last wing."""
    counts = [2 * len(range(wing, doors // 2, wings)) for wing in range(wings)]
    return [*counts[:-1], counts[-1] + doors % 2]


def _per_wall(section: Section, key: str, walls: int, fitting: int) -> list[int]:
    if key not in section:
        return [0] * walls
    if not walls:
        raise InputError(f"{section.place(key)} does not apply to a straight dock. Remove it.")
    counts = section.items(key)
    if len(counts) not in (1, walls) or not all(_is_count(count, 0, fitting) for count in counts):
        raise section.wrong(
            key,
            f"Give one number for all {walls} such walls, or a list with one for each. "
            f"At this width and door_spacing a wall holds 0 to {fitting} doors.",
        )
    return [int(count) for count in counts] * (walls // len(counts))


def _is_count(value: float, least: int, most: int) -> bool:
    return is_number(value) and least <= value <= most and value == int(value)


def _aisle(section: Section, width: float) -> float:
    aisle = section.number("aisle", width / 4)
    if aisle > width / 2 + TOLERANCE / 4:
        raise section.wrong(
            "aisle", f"The lane lies in the near half of the floor: give {width / 2:g} or less."
        )
    return aisle


def _distinct(labels: Sequence[str], place: str) -> tuple[str, ...]:
    label, count = Counter(labels).most_common(1)[0]
    if count > 1:
        raise InputError(f"{place} names door {label!r} {count} times. Name each door once.")
    if long := [label for label in labels if len(label) > 100]:
        raise InputError(f"{place} has a label of {len(long[0])} characters. Give 100 or fewer.")
    return tuple(labels)


def _outlined(section: Section, positions: pd.DataFrame | None, unit: str) -> Dock:
    outline = _outline(section)
    if positions is None:
        raise section.wrong("positions", "Name a table with the columns door, x and y.")
    labels = _distinct(list(positions["door"]), section.place("positions"))
    centres, inward = nearest_walls(outline, positions[["x", "y"]].to_numpy(float).round(_DECIMALS))
    _require_on_walls(positions, centres, outline, unit)
    return outline_dock(
        outline, centres, labels, _aisle(section, least_depth(outline, centres, inward)), unit
    )


def _outline(section: Section) -> np.ndarray:
    corners = section.items("outline")
    if not 4 <= len(corners) <= _MOST_CORNERS or not all(_is_point(corner) for corner in corners):
        raise section.wrong(
            "outline", f"Give 4 to {_MOST_CORNERS} corners, such as [[0, 0], [80, 0], [80, 24], [0, 24]]."
        )
    try:
        return checked_outline(np.array(corners, dtype=float).round(_DECIMALS))
    except InputError as error:
        raise InputError(f"{section.place('outline')}: {error}") from None


def _is_point(value: object) -> bool:
    return isinstance(value, list) and len(value) == 2 and all(is_number(x) and abs(x) <= 1e7 for x in value)


def _require_on_walls(positions: pd.DataFrame, centres: np.ndarray, outline: np.ndarray, unit: str) -> None:
    taken: dict[tuple[float, ...], str] = {}
    for label, point, centre in zip(
        positions["door"], positions[["x", "y"]].to_numpy(), centres, strict=True
    ):
        door, miss = f"[dock] positions: door {label} at {point_text(point)}", np.linalg.norm(point - centre)
        if miss * METRES[unit] > _OFF_WALL:
            raise InputError(f"{door} is {miss:.3g} {unit} from the nearest wall. Put it on the outline.")
        if (centre == outline).all(axis=1).any():
            raise InputError(f"{door} is in a corner. Give the middle of the door, on one wall.")
        if (other := taken.setdefault(tuple(centre), label)) != label:
            raise InputError(f"{door} is where door {other} is. Give each door its own position.")
