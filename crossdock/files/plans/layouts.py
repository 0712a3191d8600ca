"""Layout files, and door charts as supervisors keep them."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import TypeAlias

import numpy as np
import pandas as pd

from crossdock.evaluators.roles import CLOSED, STRIP
from crossdock.files.names import respelled
from crossdock.files.plans.cut_times import read_cut_times
from crossdock.files.plans.door_cells import spread_door_cells
from crossdock.files.plans.door_roles import header_of_roles, read_roles
from crossdock.files.plans.operations import holds_operations, with_operations
from crossdock.files.plans.unread_columns import remark_on_unread
from crossdock.files.plans.vocabulary import LAYOUT_COLUMNS
from crossdock.files.source import Source
from crossdock.files.tables.formats import grids_of
from crossdock.files.tables.grid import Grid
from crossdock.files.tables.opening import Hints, fitting, open_table
from crossdock.files.tables.table import Table, typed
from crossdock.problems.dock.building import Dock
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError, unknown_name

LayoutColumns: TypeAlias = Mapping[str, str] | None  # the header of a column; "" says that there is none

_OWN_HEADERS = {"id", "stage", "door", "role", "destination", "trailer", "operation"}


def read_layout(
    source: Source, dock: Dock, spellings: Sequence[str] = (), column: LayoutColumns = None
) -> Layout:
    """A name that differs from one in `spellings` only by case or spacing takes that spelling.

    A cell such as `ABQ/BOI` stays whole here. `reconcile` splits it, since that takes the freight's names.
    """
    return layout_of(open_layout(source, dock, column), dock, spellings)


def chart_columns(terminal: Terminal, given: LayoutColumns) -> dict[str, str]:
    """The headers under `[reading.layout_column]` in the terminal file, and over them those `given`."""
    return _checked(terminal.reading.get("layout_column")) | _checked(given)


def open_layout(source: Source, dock: Dock, column: LayoutColumns = None) -> Table:
    """The checked rows of a layout file. Doors that it leaves out are closed."""
    table = _opened(grids_of(source), _checked(column))
    spread_door_cells(table, dock)
    frame = typed(table, doors=dock.labels).frame
    read_roles(table)
    if "id" in table and _holds_several_plans(frame, "id"):
        raise InputError(f"{table.name} holds several plans. Write one of them with `crossdock pick`.")
    if "stage" in table and _holds_several_plans(frame, "stage"):
        raise InputError(
            f"{table.name} holds several stages. Keep the rows of one, or write it with `crossdock rollout "
            "--stage N`."
        )
    _check_repeated_doors(table)
    role = frame["role"]
    stray = "is at a door that is not a stack door. Clear it, or change the role."
    table.refuse((frame["destination"] != "") & role.isin(["strip", "closed"]), "destination", stray)
    if "trailer" in table:
        docked = frame["trailer"] != ""
        stray = "is at a door that is not a strip door. Clear it, or change the role."
        table.refuse(docked & role.isin(["stack", "closed"]), "trailer", stray)
        table.refuse(docked & frame["trailer"].duplicated(keep=False), "trailer", "is at more than one door.")
    if "cutoff" in table:
        frame["cutoff"] = read_cut_times(table, (role == "stack").to_numpy())
    remark_on_unread(table)
    table.check()
    return table


def layout_of(table: Table, dock: Dock, spellings: Sequence[str] = ()) -> Layout:
    if not holds_operations(table.frame):
        return _layout(table.frame, dock, spellings, table.notes)
    operations = table.frame.groupby("operation", sort=False)
    return with_operations(
        {str(name): _layout(rows, dock, spellings, table.notes) for name, rows in operations}
    )


def _checked(column: LayoutColumns) -> dict[str, str]:
    chosen = {name.strip().lower(): str(header or "") for name, header in (column or {}).items()}
    known = [each.name for each in LAYOUT_COLUMNS]
    for name, header in chosen.items():
        if name not in known:
            raise unknown_name("column for --layout-column:", name, known)
        if not header and name in ("door", "destination"):
            raise InputError(f"--layout-column {name}= leaves the layout without its {name}s. Give a header.")
    return chosen


def _opened(grids: Sequence[Grid], chosen: dict[str, str]) -> Table:
    # A command may read a chart and a picked plan side by side. The chart's headers are not for the plan.
    for _, header in fitting(grids, LAYOUT_COLUMNS) if chosen else ():
        if set(filter(None, header.texts)) <= _OWN_HEADERS:
            chosen = {
                name: text for name, text in chosen.items() if text in header.texts or name == "trailer"
            }
    if "role" not in chosen and not fitting(grids, LAYOUT_COLUMNS, Hints(chosen)):
        with suppress(InputError):  # The refusal that counts is the one below, which lists every column.
            title = header_of_roles(_with_headers(grids, chosen | {"role": ""}))
            chosen = chosen if title is None else chosen | {"role": title}
    return _with_headers(grids, chosen)


def _with_headers(grids: Sequence[Grid], chosen: dict[str, str]) -> Table:
    columns = [
        each._replace(required=False) if chosen.get(each.name) == "" else each for each in LAYOUT_COLUMNS
    ]
    return open_table(grids, columns, Hints(chosen, option="--layout-column"))


def _check_repeated_doors(table: Table) -> None:
    frame = table.frame
    door = ["operation", "door"] if holds_operations(frame) else ["door"]
    all_stack = (frame["role"] == "stack").groupby([frame[name] for name in door]).transform("all")
    repeated = (frame.duplicated(door, keep=False) & ~all_stack) | frame.duplicated(
        [*door, "destination"], keep=False
    )
    advice = "has more than one row. Only a shared stack door may, with one for each of its destinations."
    table.refuse(repeated & (frame["door"] != ""), "door", advice)


def _holds_several_plans(frame: pd.DataFrame, key: str) -> bool:
    """A column `key` that only numbers the rows also differs between the rows of a shared door."""
    rows = frame if frame[key].duplicated().any() else frame[frame["role"] != "stack"]
    return bool((rows.groupby("door")[key].nunique() > 1).any())


def _layout(frame: pd.DataFrame, dock: Dock, spellings: Sequence[str], notes: Sequence[str]) -> Layout:
    doors, stack = frame["door"].map(dock.index_of).to_numpy(int), (frame["role"] == "stack").to_numpy()
    served = frame["destination"][stack]
    served = served.map(respelled(served, spellings))
    loads: dict[int, list[str]] = {}
    for door, name in zip(doors[stack].tolist(), served, strict=True):
        loads.setdefault(door, []).append(name)
    roles = np.full(dock.doors, CLOSED, dtype=np.int32)
    roles[doors[(frame["role"] == "strip").to_numpy()]] = STRIP
    trailers = zip(frame["trailer"], doors.tolist(), strict=True) if "trailer" in frame else ()
    cutoffs = zip(served, frame["cutoff"][stack], strict=True) if "cutoff" in frame else ()
    return Layout(
        roles,
        (),
        {trailer: door for trailer, door in trailers if trailer},
        [(name, moment) for name, moment in cutoffs if moment is not None],
        tuple(notes),
    ).loading(loads)
