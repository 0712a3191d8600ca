"""Layout files."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from crossdock.evaluators.roles import CLOSED, STRIP
from crossdock.files.names import name_key, respelled
from crossdock.files.plans.operations import holds_operations, with_operations
from crossdock.files.plans.vocabulary import LAYOUT_COLUMNS, ROLE_WORDS
from crossdock.files.source import Source
from crossdock.files.tables.table import Table, read_table
from crossdock.problems.dock.building import Dock
from crossdock.problems.dock.roles import Layout
from crossdock.problems.errors import InputError


def read_layout(source: Source, dock: Dock, spellings: Sequence[str] = ()) -> Layout:
    """A name that differs from one in `spellings` only by case or spacing takes that spelling."""
    return layout_of(open_layout(source, dock), dock, spellings)


def open_layout(source: Source, dock: Dock) -> Table:
    """The checked rows of a layout file. Doors that it leaves out are closed."""
    table = read_table(source, LAYOUT_COLUMNS, doors=dock.labels, check=False)
    frame = table.frame
    if "id" in table and frame["id"].nunique() > 1 and frame["door"].duplicated().any():
        raise InputError(f"{table.name} holds several plans. Write one of them with `crossdock pick`.")
    written = frame["role"]
    frame["role"] = role = written.map(lambda text: ROLE_WORDS.get(name_key(text), ""))
    table.refuse((role == "") & (written != ""), "role", "is not a role. Write strip, stack or closed.")
    repeated = frame.duplicated(["operation", "door"] if holds_operations(frame) else "door", keep=False)
    table.refuse(repeated & (frame["door"] != ""), "door", "has more than one row.")
    frame["destination"] = frame["destination"].where((role == "stack") | (frame["destination"] != "-"), "")
    named = frame["destination"] != ""
    table.fault("a stack door has no destination. Name one, or close the door.", (role == "stack") & ~named)
    stray = "is at a door that is not a stack door. Clear it, or change the role."
    table.refuse(named & role.isin(["strip", "closed"]), "destination", stray)
    if "trailer" in table:
        docked = frame["trailer"] != ""
        stray = "is at a door that is not a strip door. Clear it, or change the role."
        table.refuse(docked & role.isin(["stack", "closed"]), "trailer", stray)
        table.refuse(docked & frame["trailer"].duplicated(keep=False), "trailer", "is at more than one door.")
    table.check()
    return table


def layout_of(table: Table, dock: Dock, spellings: Sequence[str] = ()) -> Layout:
    if not holds_operations(table.frame):
        return _layout(table.frame, dock, spellings)
    operations = table.frame.groupby("operation", sort=False)
    return with_operations({str(name): _layout(rows, dock, spellings) for name, rows in operations})


def _layout(frame: pd.DataFrame, dock: Dock, spellings: Sequence[str]) -> Layout:
    doors, stack = frame["door"].map(dock.index_of).to_numpy(int), (frame["role"] == "stack").to_numpy()
    served = frame["destination"][stack]
    index, names = pd.factorize(served.map(respelled(served, spellings)), sort=True)
    roles = np.full(dock.doors, CLOSED, dtype=np.int32)
    roles[doors[(frame["role"] == "strip").to_numpy()]] = STRIP
    roles[doors[stack]] = index
    trailers = zip(frame["trailer"], doors.tolist(), strict=True) if "trailer" in frame else ()
    return Layout(roles, tuple(names), {trailer: door for trailer, door in trailers if trailer})
