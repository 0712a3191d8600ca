"""The `[schedule]` table of a terminal file."""

import datetime
import re
from collections.abc import Iterator, Mapping
from typing import Any

from crossdock.files.section import Section, shown
from crossdock.problems.dock.building import Dock
from crossdock.problems.dock.door_ranges import parse_doors
from crossdock.problems.dock.shift import Buffer, Moment, Outage, Shift
from crossdock.problems.errors import InputError

SHORTEST_SLOT, LONGEST_SLOT = 0.1, 1440.0

_KEYS = ("slot", "max_wait", "cutoffs", "outages", "unloading_buffers", "loading_buffers")
_MOMENT = re.compile(r"(?:(\d{4}-\d\d-\d\d)[ T])?(\d?\d:\d\d(?::\d\d(?:\.\d+)?)?)")


def read_shift(section: Mapping[str, Any], dock: Dock) -> Shift:
    given = Section(section, "schedule", _KEYS)
    cutoffs = given.table("cutoffs")
    return Shift(
        slot=given.number("slot", Shift.slot, least=SHORTEST_SLOT, most=LONGEST_SLOT),
        max_wait=given.number("max_wait") if "max_wait" in given else None,
        cutoffs={name: parse_moment(cutoffs.value(name), cutoffs.place(name)) for name in cutoffs},
        outages=tuple(_outage(entry, dock) for entry in _entries(given, "outages", "from", "until")),
        unloading_buffers=_buffers(given, "unloading_buffers", dock),
        loading_buffers=_buffers(given, "loading_buffers", dock),
    )


def parse_moment(value: Any, place: str) -> Moment:
    """A time of day, or a date and time, on the dock's own clock. `place` names the key or option."""
    if isinstance(value, datetime.time | datetime.datetime) and value.tzinfo is None:
        return value
    advice = 'Give a time such as "23:15" or "2026-03-02 23:15", without a time zone.'
    error = InputError(f"{place} is {'missing' if value is None else shown(value)}. {advice}")
    if not isinstance(value, str) or not (parts := _MOMENT.fullmatch(value.strip())):
        raise error
    day, clock = parts[1], parts[2] if parts[2][2] == ":" else f"0{parts[2]}"
    try:
        return (
            datetime.datetime.fromisoformat(f"{day} {clock}") if day else datetime.time.fromisoformat(clock)
        )
    except ValueError:
        raise error from None


def _entries(given: Section, key: str, *keys: str) -> Iterator[Section]:
    for number, entry in enumerate(given.items(key), 1):
        yield Section(entry, f"schedule.{key} no. {number}", ("doors", *keys))


def _doors(entry: Section, dock: Dock) -> tuple[int, ...]:
    if doors := parse_doors(entry.items("doors"), dock, entry.place("doors")):
        return doors
    raise entry.wrong("doors", 'Give doors such as [3, "7-9"].')


def _outage(entry: Section, dock: Dock) -> Outage:
    begin, end = (parse_moment(entry.value(key), entry.place(key)) for key in ("from", "until"))
    dated = isinstance(begin, datetime.datetime)
    if dated != isinstance(end, datetime.datetime):
        raise entry.wrong("until", "Give `from` and `until` both with a date, or both without.")
    if begin == end or (dated and end.isoformat() < begin.isoformat()):
        raise entry.wrong("until", "Give a time after `from`.")
    return Outage(_doors(entry, dock), begin, end)


def _buffers(given: Section, key: str, dock: Dock) -> tuple[Buffer, ...]:
    buffers: list[Buffer] = []
    for entry in _entries(given, key, "capacity"):
        doors = _doors(entry, dock)
        if shared := set(doors).intersection(door for buffer in buffers for door in buffer.doors):
            raise entry.wrong(
                "doors", f"Door {dock.labels[min(shared)]} has such a buffer already: drop one."
            )
        buffers.append(Buffer(doors, entry.positive("capacity")))
    return tuple(buffers)
