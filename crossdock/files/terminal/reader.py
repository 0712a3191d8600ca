"""The terminal file."""

import os
from collections.abc import Mapping
from contextlib import suppress
from numbers import Integral
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import tomli_w

from crossdock.files.section import Section, shown, toml_tables
from crossdock.files.source import FileCopy, FileSource, file_copy
from crossdock.files.terminal.dock import DOCK_KEYS, read_dock, read_name
from crossdock.files.terminal.dock_tables import read_dock_tables
from crossdock.files.terminal.handling import HANDLING_KEYS, read_dragline, read_systems
from crossdock.files.terminal.outbound import read_outbound
from crossdock.files.terminal.practice import PRACTICE_KEYS, YARD_KEYS, read_fitted, read_practice
from crossdock.files.terminal.reading import read_reading
from crossdock.files.terminal.rules import read_rules
from crossdock.files.terminal.shift import read_shift
from crossdock.problems.dock.building import MOST_DOORS
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError, unknown_name

TerminalSource: TypeAlias = FileSource | Mapping[str, Any] | int | Terminal

_KEYS = {"dock": DOCK_KEYS, "handling": (*HANDLING_KEYS, *PRACTICE_KEYS), "yard": YARD_KEYS}
_TABLES = (*_KEYS, "rules", "schedule", "outbound", "calibration", "reading")


def read_terminal(source: TerminalSource) -> Terminal:
    """A terminal from its file, from that file's tables, or from the number of doors of an I-shaped dock."""
    if isinstance(source, Terminal):
        return source
    if isinstance(source, Mapping):
        return _terminal(source, Path())
    if isinstance(source, str | os.PathLike | FileCopy):
        copy = file_copy(source)
        try:
            return _terminal(toml_tables(copy.content), Path(copy.name).parent)
        except InputError as error:
            raise InputError(f"{copy.name}: {error}") from None
    if not isinstance(source, Integral) or not 2 <= source <= MOST_DOORS:
        raise InputError(
            f"Cannot make a dock of {shown(source)} doors. Give 2 to {MOST_DOORS:,}, or a terminal file."
        )
    return _terminal({"dock": {"doors": source}}, Path())


def terminal_reading(source: TerminalSource) -> Mapping[str, Any]:
    """`read_terminal(source).reading`, without the work of building the dock."""
    if isinstance(source, str | os.PathLike | FileCopy):
        copy = file_copy(source)
        with suppress(InputError):  # `read_terminal` raises it again, with the file's name.
            return read_reading(toml_tables(copy.content).get("reading", {}), Path(copy.name).parent)
    return read_terminal(source).reading


def terminal_bytes(terminal: Terminal) -> bytes:
    """A terminal file that needs no other file. Stored inputs need no [reading], so that is left out."""
    tables = {name: table for name, table in terminal.document.items() if name != "reading"}
    return tomli_w.dumps(tables, multiline_strings=True).encode()


def _terminal(tables: Mapping[str, Any], folder: Path) -> Terminal:
    document = _plain(tables)
    _require_known_tables(document)
    building, handling, yard = (Section(document.get(name, {}), name, keys) for name, keys in _KEYS.items())
    dock_tables = read_dock_tables(building, folder)
    document["dock"] |= dock_tables.as_text()
    dock = read_dock(building, dock_tables)
    systems, dragline = read_systems(handling, dock), read_dragline(handling, dock)
    practice = read_practice(handling, yard)
    shift = read_shift(document.get("schedule", {}), dock)
    defaults = building.defaults | handling.defaults | yard.defaults
    if "slot" not in document.get("schedule", {}):
        defaults["schedule.slot"] = shift.slot
    return Terminal(
        dock=dock,
        name=read_name(building),
        systems=systems,
        dragline=dragline,
        fitted=read_fitted(document.get("calibration", {})),
        rules=read_rules(document.get("rules", {}), dock),
        shift=shift,
        outbound_capacity=read_outbound(document.get("outbound", {})),
        reading=read_reading(document.get("reading", {}), folder),
        defaults=defaults,
        document=document,
        **practice,
    )


def _require_known_tables(tables: Mapping[str, Any]) -> None:
    """A key that belongs in another table is sent there."""
    homes = {key: name for name, keys in _KEYS.items() for key in keys}
    for name, table in tables.items():
        if name in homes:
            raise InputError(f"{name} stands outside its table. Put it under [{homes[name]}].")
        if name not in _TABLES:
            raise unknown_name("table", name, _TABLES)
        for key in Section(table, name):
            if name in _KEYS and homes.get(key, name) != name:
                raise InputError(f"[{name}] {key} is in the wrong table. Put it under [{homes[key]}].")
    if "dock" not in tables:
        raise InputError("[dock] is missing. Add that line, and under it one such as: doors = 40")
    if "forklift" in tables.get("handling", {}):
        raise InputError("[handling.forklift] is not needed. Put its keys directly under [handling].")


def _plain(value: Any) -> Any:
    """A copy in TOML's types, so that tables from Python can be stored. None stands for a missing key."""
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items() if item is not None}
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist())
    if isinstance(value, set | frozenset):
        value = sorted(value, key=str)
    return [_plain(item) for item in value] if isinstance(value, list | tuple | range) else value
