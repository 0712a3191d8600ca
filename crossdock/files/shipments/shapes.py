"""Finding the tables in a source, and whether they hold shipments, volumes or a from-to matrix."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Literal, NamedTuple

from crossdock.files.limits import MAX_UNITS
from crossdock.files.shipments.doubtful_columns import set_aside_doubtful
from crossdock.files.shipments.flows import find_flows
from crossdock.files.shipments.reading_options import hints_of, trip_amounts
from crossdock.files.shipments.standing import Reading
from crossdock.files.shipments.volumes import find_volumes, repeats_destinations
from crossdock.files.shipments.where import choose_rows, conditions_of
from crossdock.files.source import Source
from crossdock.files.tables.formats import grids_of, is_workbook
from crossdock.files.tables.grid import Grid
from crossdock.files.tables.headers import Column, Fit
from crossdock.files.tables.matrix import open_matrix
from crossdock.files.tables.opening import Hints, Table, fitting, open_table
from crossdock.files.tables.vocabulary import SHIPMENT_COLUMNS, TRAILER_COLUMNS
from crossdock.problems.errors import InputError


class Opened(NamedTuple):
    """The tables of a shipments source, with their headers found but their cells not yet read."""

    shipments: Table
    trailers: Table | None = None
    shape: Literal["shipments", "matrix", "volumes"] = "shipments"


def open_shipments(reading: Reading, further: Sequence[Column] = ()) -> Opened:
    """The tables, narrowed by `where`. `further` columns are looked for besides the usual ones."""
    conditions = conditions_of(reading.options.get("where"))
    opened = _open_tables(reading, further)
    if conditions and opened.shape == "matrix":
        raise InputError(f"{opened.shipments.name} is a from-to matrix. Leave out --where.")
    choose_rows([table for table in (opened.shipments, opened.trailers) if table], conditions)
    if opened.shape == "shipments":
        set_aside_doubtful(opened.shipments)
    return opened


def _open_tables(reading: Reading, further: Sequence[Column]) -> Opened:
    source, options = reading.source, reading.options
    hints, second = hints_of(options), options.get("trailers")
    grids = grids_of(source, options.get("sheet") or None, options.get("encoding") or None)
    if second is not None:
        return _open_both(grids, _trailer_grids(source, second, options.get("encoding")), hints, further)
    fits = fitting(grids, SHIPMENT_COLUMNS, hints)
    if all(header.fits["trailer"] == Fit.GUESSED for _, header in fits):
        volumes = find_volumes(grids, hints, trip_amounts(options))
        if volumes and not (fits and repeats_destinations(volumes)):
            return Opened(volumes, shape="volumes")
    if not fits and not hints.column and (flows := find_flows(grids)):
        return Opened(open_matrix(*flows, hints, MAX_UNITS), shape="matrix")
    table = open_table(grids, [*SHIPMENT_COLUMNS, *further], hints)
    if "arrival" not in table and "arrival" not in hints.column:
        _look_for_arrivals(table, reading, grids)
    return Opened(table)


def _look_for_arrivals(table: Table, reading: Reading, grids: Sequence[Grid]) -> None:
    """Another sheet with arrivals is a fault, or only a note where the user has named the sheet to read."""
    named = bool(reading.options.get("sheet"))
    if named:
        with suppress(InputError):  # The other sheets need not be readable.
            grids = grids_of(reading.source)
    for grid, header in fitting([grid for grid in grids if grid.sheet != table.grid.sheet], TRAILER_COLUMNS):
        if "arrival" not in header.places:
            continue
        found, option = f"no arrivals, but the sheet {grid.sheet} has some", f'--trailers "{grid.sheet}"'
        if named:
            table.notes.append(f"{table.name} has {found}. To use them, give {option}.")
        else:
            table.fault(f'{found}. Give --sheet "{table.grid.sheet}" {option}, or --sheet alone.')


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
