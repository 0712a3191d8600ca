"""The one reader behind every table: a source and the wanted columns in, typed columns out."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from crossdock.files.source import Source
from crossdock.files.tables import values
from crossdock.files.tables.formats import grids_of
from crossdock.files.tables.headers import Column
from crossdock.files.tables.moments import Moments, as_times, read_moments
from crossdock.files.tables.opening import Table, open_table
from crossdock.files.tables.times import DAY

__all__ = ["Column", "Table", "read_table", "typed"]


def read_table(
    source: Source,
    columns: Sequence[Column],
    *,
    doors: Sequence[str] | None = None,
    near: np.datetime64 | pd.Timestamp | None = None,
    check: bool = True,
) -> Table:
    """The table, with the columns that it has in `frame`, indexed by row number.

    Door columns must hold the labels in `doors`, if given. `near` is a time in the middle of those
    expected: it settles 3/2/2026, and gives a bare 22:15 its date. Without `check` the faults are
    kept, so that the caller can add their own with `refuse` and raise them all with `check()`.
    """
    table = typed(open_table(grids_of(source), columns), doors=doors, near=near)
    if check:
        table.check()
    return table


def typed(
    table: Table, *, doors: Sequence[str] | None = None, near: np.datetime64 | pd.Timestamp | None = None
) -> Table:
    """Fills in the `frame` of an opened table. Its faults are kept, not raised."""
    middle = None if near is None else pd.Timestamp(near).timestamp()
    timed = [name for name, column in table.columns.items() if column.kind == "time"]
    moments = read_moments(table, timed, middle)
    for name, column in table.columns.items():
        if column.kind == "time":
            table.frame[name] = _times(table, name, moments[name], middle)
        elif column.kind == "door":
            table.frame[name] = values.door_labels(table, name, doors)
        else:
            read = {"text": values.texts, "name": values.names, "number": values.numbers}[column.kind]
            table.frame[name] = read(table, name)
    return table


def _times(table: Table, name: str, moments: Moments, near: float | None) -> np.ndarray:
    day, clock, offset, elapsed = moments
    undated = np.isnan(day) & ~np.isnan(clock)
    if near is None or elapsed:
        table.refuse(undated, name, "has no date. Write it like 2026-03-16 22:46.")
    else:
        day = np.where(undated, np.round((near - clock) / DAY) * DAY, day)
    zones = offset[~np.isnan(offset)]
    shift = np.nan_to_num(zones[0] - offset) if len(zones) else 0
    return as_times(day + np.nan_to_num(clock) + shift)
