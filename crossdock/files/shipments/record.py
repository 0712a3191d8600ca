"""What really happened to each trailer, in a site's record: its door, its stamps and its worker."""

import numpy as np
import pandas as pd

from crossdock.files.names import commonest_spellings, door_label, text_of
from crossdock.files.shipments.nights import Timing
from crossdock.files.tables.moments import Moments, as_times, read_moments
from crossdock.files.tables.opening import Table
from crossdock.files.tables.times import DAY
from crossdock.files.tables.values import absent

_STAMPS = ("start", "end")
_CLOCK_SLIP = 1800.0  # seconds by which the dock's clock may be behind the gate's


def recorded_labels(table: Table) -> dict[str, np.ndarray]:
    """`door` and `worker`, row by row; "" where a cell has no value."""
    labels = {}
    for name in ("door", "worker"):
        if name in table:
            cells = table.cells[name]
            written = [door_label(text_of(value)) for value in cells.values]
            merged = commonest_spellings(written, np.bincount(cells.codes).tolist())
            labels[name] = np.where(absent(table.on_trial(), name), "", cells.spread(merged, object))
    return labels


def recorded_stamps(table: Table) -> dict[str, Moments]:
    """`start` and `end`, row by row. A cell that cannot be read is a missing stamp, and no fault."""
    if not any(name in table for name in _STAMPS):
        return {}
    # The other columns of times are read too, since they can settle the order of day and month.
    timed = [name for name, column in table.columns.items() if column.kind == "time"]
    found = read_moments(table.on_trial(), timed)
    return {name: found[name] for name in _STAMPS if name in found}


def add_stamps(frame: pd.DataFrame, timing: Timing) -> None:
    """Put the stamps of `timing` in `frame`, on the same clock as its arrivals."""
    arrival = frame["arrival"].to_numpy("datetime64[us]").astype(np.int64) / 1e6
    written = timing.moments.get("arrival")
    for name in [name for name in _STAMPS if name in timing.moments]:
        stamp, shift = timing.moments[name], np.zeros(len(frame))
        if written:
            moved = (arrival - written.clock + DAY / 2) % DAY - DAY / 2  # by the night's UTC offset
            shift = np.nan_to_num(written.offset + moved - stamp.offset)
        if stamp.elapsed:
            midnight = arrival - written.clock if written and written.elapsed else arrival // DAY * DAY
            bare = midnight + stamp.clock
        else:
            earliest = arrival - _CLOCK_SLIP
            bare = earliest + (stamp.clock + shift - earliest) % DAY
        frame[name] = as_times(np.where(np.isnan(stamp.day), bare, stamp.day + stamp.clock + shift))


def settle_record(frame: pd.DataFrame) -> None:
    """Give all rows of a trailer its first door and worker, its earliest start and its latest end."""
    for name, choice in {"door": "first", "worker": "first", "start": "min", "end": "max"}.items():
        if name in frame:
            given = frame[name] if name in _STAMPS else frame[name].where(frame[name] != "")
            settled = given.groupby([frame["date"], frame["trailer"]]).transform(choice)
            frame[name] = settled if name in _STAMPS else settled.fillna("")
