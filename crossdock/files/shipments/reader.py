"""Shipments, from a file or a DataFrame."""

from typing import Unpack

import pandas as pd

from crossdock.files.limits import MAX_DESTINATIONS, within
from crossdock.files.shipments.chosen_nights import chosen_rows, warn_of_thin_nights
from crossdock.files.shipments.flows import flow_rows
from crossdock.files.shipments.mixed_rows import warn_of_mixed_rows
from crossdock.files.shipments.reading_options import ReadingOptions
from crossdock.files.shipments.rows import shipment_rows
from crossdock.files.shipments.shapes import Opened, open_shipments
from crossdock.files.shipments.standing import Reading, reading_of
from crossdock.files.shipments.volumes import volume_rows
from crossdock.files.source import Source
from crossdock.files.tables.vocabulary import RECORD_COLUMNS
from crossdock.files.terminal.reader import TerminalSource
from crossdock.problems.errors import InputError
from crossdock.problems.freight.averages import volumes_freight
from crossdock.problems.freight.shipments import Freight

_TIME = "datetime64[us]"
# The order is that of a run's stored inputs, whose bytes must stay the same for a search to resume.
_TYPES: dict[str, type | str] = {
    **{"date": str, "trailer": str, "origin": str, "arrival": _TIME, "destination": str, "units": float},
    **{"due": _TIME, "weight": float, "handling": str, "position": float, "kind": str},
    **{"cube": float, "service": str, "door": str, "start": _TIME, "end": _TIME, "worker": str},
}


def read_shipments(
    source: Source | Freight, *, terminal: TerminalSource | None = None, **options: Unpack[ReadingOptions]
) -> Freight:
    """The freight in a CSV, xlsx or Parquet file, or in a DataFrame, ready for any command.

    The keywords are the command line's reading options: `sheet`, `trailers`, `column`, `where`,
    `from_date`, `to_date`, `drop_nights`, `per_trip`, `day_starts`, `dates`, `decimal` and `encoding`.
    They go before those in the `[reading]` table of `terminal`. What was assumed is in the result's
    `notes`, and those that call for action are also in its `warnings`.
    """
    if isinstance(source, Freight):
        return source
    with reading_of(source, terminal, options) as reading:
        return freight_of(open_shipments(reading), reading)


def read_test_shipments(
    source: Source | Freight, *, terminal: TerminalSource | None = None, **options: Unpack[ReadingOptions]
) -> Freight:
    """Nights to measure on. They lie outside the range of dates that is searched, so it does not apply."""
    options["from_date"] = options["to_date"] = ""
    return read_shipments(source, terminal=terminal, **options)


def read_record(
    source: Source | Freight, *, terminal: TerminalSource | None = None, **options: Unpack[ReadingOptions]
) -> Freight:
    """Like `read_shipments`, with what really happened to each trailer repeated in all its rows.

    `door` and `worker` are text, "" where missing; `start` and `end` are times, NaT where missing or
    unreadable. A column that the record lacks, or that is empty throughout, is not in the table.
    """
    if isinstance(source, Freight):
        return source
    with reading_of(source, terminal, options) as reading:
        return freight_of(open_shipments(reading, RECORD_COLUMNS), reading)


def freight_of(opened: Opened, reading: Reading) -> Freight:
    table, trailers, shape = opened
    table.notes += reading.notes
    frame = _rows(opened, reading.options)
    if frame.empty:
        raise InputError(f"{table.name} holds no freight: every amount is 0. Check the units.")
    advice = "Check that the right column is read as the destination."
    within(frame["destination"].nunique(), MAX_DESTINATIONS, "destinations", table.name, advice)
    if shape != "matrix" and not table.grid.stored:
        warn_of_thin_nights(table, frame)
        for each in filter(None, (table, trailers)):
            warn_of_mixed_rows(each)
    notes = list(dict.fromkeys([*table.notes, *(trailers.notes if trailers else ())]))
    if shape == "volumes":
        average = volumes_freight(frame, notes)
        frame, notes = average.table, list(average.notes)
        table.notes = notes
    return Freight.from_table(_standard(frame), notes=notes)


def _rows(opened: Opened, options: ReadingOptions) -> pd.DataFrame:
    table, trailers, shape = opened
    if shape == "shipments":
        return shipment_rows(table, trailers, options)
    if shape == "volumes":
        return volume_rows(table, options)
    if options.get("per_trip"):
        raise InputError(f"{table.name} has no rows of weight or cube by trailer. Leave out --per-trip.")
    frame = flow_rows(table)
    return frame[chosen_rows(table, frame["date"].to_numpy(), options)]


def _standard(frame: pd.DataFrame) -> pd.DataFrame:
    """The same columns, order and types, whatever the source."""
    filled = [name for name in _TYPES if name in frame and (frame[name].notna() & (frame[name] != "")).any()]
    return frame[filled].astype({name: _TYPES[name] for name in filled})
