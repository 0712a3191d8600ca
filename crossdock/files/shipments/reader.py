"""Shipments, from a file or a DataFrame."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal, NamedTuple, Unpack

import numpy as np
import pandas as pd

from crossdock.files.limits import MAX_DESTINATIONS, MAX_UNITS, within
from crossdock.files.shipments.amounts import read_amounts
from crossdock.files.shipments.day_start import parse_day_start
from crossdock.files.shipments.flows import find_flows, flow_rows
from crossdock.files.shipments.joining import join_trailers
from crossdock.files.shipments.nights import Timing, read_timing, timetable
from crossdock.files.shipments.reading_options import ReadingOptions, hints_of, trip_amounts
from crossdock.files.shipments.record import add_stamps, recorded_labels, recorded_stamps, settle_record
from crossdock.files.shipments.visits import settle_visits
from crossdock.files.shipments.volumes import find_volumes, volume_rows
from crossdock.files.shipments.where import choose_rows, conditions_of
from crossdock.files.source import Source, file_copy
from crossdock.files.tables import values
from crossdock.files.tables.formats import grids_of, is_workbook
from crossdock.files.tables.grid import Grid
from crossdock.files.tables.headers import Column
from crossdock.files.tables.matrix import open_matrix
from crossdock.files.tables.opening import Hints, Table, fitting, open_table
from crossdock.files.tables.times import moment_of
from crossdock.files.tables.vocabulary import RECORD_COLUMNS, SHIPMENT_COLUMNS, TRAILER_COLUMNS
from crossdock.problems.errors import InputError
from crossdock.problems.freight.averages import volumes_freight
from crossdock.problems.freight.shipments import Freight

_TIME = "datetime64[us]"
_TYPES: dict[str, type | str] = {
    "date": str,
    "trailer": str,
    "origin": str,
    "arrival": _TIME,
    "destination": str,
}
_TYPES |= {"units": float, "due": _TIME, "weight": float, "handling": str, "position": float, "kind": str}
_TYPES |= {"door": str, "start": _TIME, "end": _TIME, "worker": str}
_NAMES = ("trailer", "origin", "destination", "handling", "kind")


class Opened(NamedTuple):
    """The tables of a shipments source, with their headers found but their cells not yet read."""

    shipments: Table
    trailers: Table | None = None
    shape: Literal["shipments", "matrix", "volumes"] = "shipments"


def read_shipments(source: Source | Freight, **options: Unpack[ReadingOptions]) -> Freight:
    """The freight in a CSV, xlsx or Parquet file, or in a DataFrame, ready for any command.

    The keywords are the command line's reading options: `sheet`, `trailers`, `column`, `where`,
    `per_trip`, `day_starts`, `dates`, `decimal` and `encoding`.
    What was assumed is in the result's `notes`.
    """
    if isinstance(source, Freight):
        return source
    return freight_of(open_shipments(source, options), options)


def read_record(source: Source | Freight, **options: Unpack[ReadingOptions]) -> Freight:
    """Like `read_shipments`, with what really happened to each trailer repeated in all its rows.

    `door` and `worker` are text, "" where missing; `start` and `end` are times, NaT where missing or
    unreadable. A column that the record lacks, or that is empty throughout, is not in the table.
    """
    if isinstance(source, Freight):
        return source
    return freight_of(open_shipments(source, options, RECORD_COLUMNS), options)


def open_shipments(source: Source, options: ReadingOptions, further: Sequence[Column] = ()) -> Opened:
    conditions = conditions_of(options.get("where"))
    opened = _open_tables(source, options, further)
    if conditions and opened.shape == "matrix":
        raise InputError(f"{opened.shipments.name} is a from-to matrix. Leave out --where.")
    choose_rows([table for table in (opened.shipments, opened.trailers) if table], conditions)
    return opened


def _open_tables(source: Source, options: ReadingOptions, further: Sequence[Column]) -> Opened:
    hints, second = hints_of(options), options.get("trailers")
    source = source if isinstance(source, pd.DataFrame) else file_copy(source)
    grids = grids_of(source, options.get("sheet"), options.get("encoding"))
    if second is not None:
        return _open_both(grids, _trailer_grids(source, second, options.get("encoding")), hints, further)
    if not fitting(grids, SHIPMENT_COLUMNS, hints):
        if volumes := find_volumes(grids, hints):
            return Opened(volumes, shape="volumes")
        if not hints.column and (flows := find_flows(grids)):
            return Opened(open_matrix(*flows, hints, MAX_UNITS), shape="matrix")
    table = open_table(grids, [*SHIPMENT_COLUMNS, *further], hints)
    if "arrival" not in table and "arrival" not in hints.column:
        for grid, header in fitting(grids, TRAILER_COLUMNS):
            if "arrival" in header.places:
                advice = f'Give --sheet "{table.grid.sheet}" --trailers "{grid.sheet}", or --sheet alone.'
                table.fault(f"no arrivals, but the sheet {grid.sheet} has some. {advice}")
    return Opened(table)


def freight_of(opened: Opened, options: ReadingOptions) -> Freight:
    table, trailers, shape = opened
    if shape == "shipments":
        frame = _shipment_rows(table, trailers, options)
    elif options.get("per_trip"):
        raise InputError(f"{table.name} has no rows of weight or cube by trailer. Leave out --per-trip.")
    else:
        frame = flow_rows(table) if shape == "matrix" else volume_rows(table)
    if frame.empty:
        raise InputError(f"{table.name} holds no freight: every amount is 0. Check the units.")
    advice = "Check that the right column is read as the destination."
    within(frame["destination"].nunique(), MAX_DESTINATIONS, "destinations", table.name, advice)
    notes = list(dict.fromkeys([*table.notes, *(trailers.notes if trailers else ())]))
    if shape == "volumes":
        average = volumes_freight(frame, notes)
        frame, notes = average.table, list(average.notes)
        table.notes = notes
    return Freight.from_table(_standard(frame), notes=notes)


def _standard(frame: pd.DataFrame) -> pd.DataFrame:
    """The same columns, order and types, whatever the source."""
    filled = [name for name in _TYPES if name in frame and (frame[name].notna() & (frame[name] != "")).any()]
    return frame[filled].astype({name: _TYPES[name] for name in filled})


def _trailer_grids(source: Source, second: Source, encoding: str | None) -> list[Grid]:
    if isinstance(second, str) and is_workbook(source) and not Path(second).is_file():
        return grids_of(source, second)
    return grids_of(second, encoding=encoding)


def _open_both(
    grids: Sequence[Grid], second: Sequence[Grid], hints: Hints, further: Sequence[Column]
) -> Opened:
    """Each header that the user named counts in whichever of the two tables has it."""
    kept, passed = dict(hints.column), {}
    for column in [*TRAILER_COLUMNS, *further]:
        if column.name in kept:
            only = Hints({column.name: kept[column.name]})
            if fitting(second, [column], only):
                passed[column.name] = kept[column.name]
                if not fitting(grids, [column], only):
                    del kept[column.name]
    return Opened(
        open_table(grids, [*SHIPMENT_COLUMNS, *further], replace(hints, column=kept)),
        open_table(second, [*TRAILER_COLUMNS, *further], replace(hints, column=passed)),
    )


def _shipment_rows(table: Table, trailers: Table | None, options: ReadingOptions) -> pd.DataFrame:
    given = options.get("day_starts")
    day_starts = None if given is None else parse_day_start(given)
    columns = {name: values.names(table, name) for name in _NAMES if name in table}
    columns |= read_amounts(table, trip_amounts(options))
    if "position" in table:
        columns["position"] = values.numbers(table, "position")
    columns |= recorded_labels(table)
    timing = read_timing(table)
    timing.moments |= recorded_stamps(table)
    if trailers:
        join_trailers(table, trailers, columns, timing, day_starts)
    _check_unused(table, timing)
    if table.faults:
        sound = table.keep_sound()
        columns, timing = {name: column[sound] for name, column in columns.items()}, timing.at(sound)
    frame = timetable(table, timing, day_starts).assign(**columns)
    add_stamps(frame, timing)
    settle_visits(table, frame)
    table.check()
    settle_record(frame)
    empty = columns["units"] == 0
    table.skip(empty, "no units")
    return frame[~empty]


def _check_unused(table: Table, timing: Timing) -> None:
    """Times or dates under a header that we do not know must not be passed over in silence."""
    arrival, declared = timing.moments.get("arrival"), table.hints.column if table.hints else {}
    timed = arrival is not None and not np.isnan(arrival.clock).all()
    dated = timing.named_nights() is not None or (arrival is not None and not np.isnan(arrival.day).all())
    for place, title in table.unused().items() if not (timed and dated) else ():
        written = [value for value in table.cells_at(place).values[:50] if value != ""]
        moments = [moment for moment in map(moment_of, written) if moment]
        if len(moments) < max(len(written) / 2, 2):
            continue
        with_clock = any(moment.clock > 0 for moment in moments)
        name, lacking = ("arrival", not timed) if with_clock else ("date", not dated)
        if lacking and name not in declared:
            calendar = "" if with_clock else " (arrival_date= for a calendar date)"
            advice = f'Give --column "{name}={title}"{calendar}, or --column {name}= if there is none.'
            table.fault(f"no column {name!r}, but {title!r} looks like one. {advice}")
