"""Schedule files."""

from typing import NamedTuple

import numpy as np

from crossdock.files.names import listed, respelled
from crossdock.files.shipments.one_night import one_night
from crossdock.files.source import Source
from crossdock.files.tables.table import Column, Table, read_table
from crossdock.files.tables.vocabulary import DOOR, TRAILER
from crossdock.problems.dock.building import Dock
from crossdock.problems.freight.shipments import Freight

_COLUMNS = (TRAILER, DOOR, Column("start", "time", ["begin", "starts", "start_time", "beginn"]))
_MINUTE = np.timedelta64(60, "s")


class Schedule(NamedTuple):
    """`door` and `start` follow the order of `freight.trailers`."""

    freight: Freight  # one night
    door: np.ndarray  # -1 for a trailer that the file lacks
    start: np.ndarray  # minutes from the night's midnight; NaN for a trailer that the file lacks
    notes: tuple[str, ...] = ()


def read_schedule(
    source: Source,
    dock: Dock,
    freight: Freight,
    date: object = None,
    *,
    missing_ok: bool = False,
    unknown_ok: bool = False,
) -> Schedule:
    """A table of `trailer, door, start`. Without `date`, the starts tell which night it is for.

    Only the file's form is checked here, and not whether the schedule obeys the rules.
    """
    if date is None and len(freight.nights) > 1:
        date = _night_of(source, dock, freight)
    freight = one_night(freight, date)
    table = _table(source, dock, _middles(freight)[0])
    rows, notes = table.frame, list(table.notes)
    names = rows["trailer"].map(respelled(rows["trailer"], freight.trailers))
    known = names.isin(freight.trailers).to_numpy()
    table.refuse(names.duplicated(keep=False).to_numpy(), "trailer", "has several rows. Keep one of them.")
    if not unknown_ok:
        table.refuse(~known, "trailer", f"is not in the shipments of {freight.nights[0]}. Correct its name.")
    elif not known.all():
        notes.append(f"{table.name} has trailers that are no longer expected: {listed(names[~known])}.")
    if not missing_ok and (missing := sorted(set(freight.trailers) - set(names))):
        table.fault(f"There is no row for {listed(missing)}. Give every trailer a door and a start.")
    table.check()
    index = {name: trailer for trailer, name in enumerate(freight.trailers)}
    trailers = [index[name] for name in names[known]]
    door, start = np.full(len(index), -1), np.full(len(index), np.nan)
    door[trailers] = [dock.index_of[label] for label in rows["door"][known]]
    start[trailers] = (rows["start"].to_numpy()[known] - freight.midnight[0]) / _MINUTE
    return Schedule(freight, door, start, tuple(notes))


def _table(source: Source, dock: Dock, near: np.datetime64) -> Table:
    return read_table(source, _COLUMNS, doors=dock.labels, near=near)


def _middles(freight: Freight) -> np.ndarray:
    first = freight.first_trailer
    minutes = (freight.arrival[first[:-1]] + freight.arrival[first[1:] - 1]) / 2
    return freight.midnight + minutes.astype(np.int64) * _MINUTE


def _night_of(source: Source, dock: Dock, freight: Freight) -> str | None:
    """None where the starts carry no date, for then they fit any night."""
    middles = _middles(freight)
    medians = [_table(source, dock, near).frame["start"].median() for near in (middles[0], middles[-1])]
    nearest = {int(np.abs(middles - median.to_datetime64()).argmin()) for median in medians}
    return freight.nights[nearest.pop()] if len(nearest) == 1 else None
