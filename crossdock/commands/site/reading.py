"""How a site's table was read, with its cells, so that columns and rows can be chosen from lists."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

import numpy as np

from crossdock.commands.check import check
from crossdock.commands.site.inputs import SiteInputs
from crossdock.files.names import text_of
from crossdock.files.plans.vocabulary import LAYOUT_COLUMNS
from crossdock.files.shipments.standing import standing_options
from crossdock.files.shipments.where import conditions_of
from crossdock.files.source import FileCopy
from crossdock.files.tables.faults import Fault, TableError, row_ranges
from crossdock.files.tables.formats import grids_of, is_workbook
from crossdock.files.tables.grid import Grid
from crossdock.files.tables.headers import Column, Header, find_header
from crossdock.files.tables.vocabulary import RECORD_COLUMNS, SHIPMENT_COLUMNS
from crossdock.problems.errors import InputError
from crossdock.problems.remarks import plain_notes, warnings_among

_FIRST_ROWS, _ROWS_A_FAULT, _MOST_FAULTS = 6, 3, 30
_MOST_COLUMNS, _MOST_VALUES, _LONGEST_CELL = 80, 40, 120


def shipments_reading(inputs: SiteInputs) -> dict[str, Any]:
    """What `crossdock check` finds in the shipments, with the table's headers, values and faulty rows."""
    return inputs.kept("shipments reading", inputs.freight_key(), lambda: _shipments_reading(inputs))


def chart_reading(inputs: SiteInputs) -> dict[str, Any]:
    """The same for today's layout or door chart."""
    file, faults = inputs.folder.read(inputs.name("current")), []
    notes: Sequence[str] = ()
    try:
        notes = today.notes if (today := inputs.today()) else ()
    except TableError as error:
        faults = error.faults
    except InputError as error:
        faults = [Fault("", [], str(error))]
    described = _described(_grids(file, None), LAYOUT_COLUMNS, inputs.layout_column(), faults)
    return {**described, "notes": plain_notes(notes), "warnings": warnings_among(notes)}


def _shipments_reading(inputs: SiteInputs) -> dict[str, Any]:
    file, options = inputs.folder.read(inputs.name("shipments")), standing_options(inputs.terminal_file())
    if not is_workbook(file):
        # As in every command, the names of sheets apply only to a workbook.
        options = {name: value for name, value in options.items() if not _names_a_sheet(name, value)}
    found, grids = check(file, **options), _grids(file, options.get("encoding"))
    chosen = [grid for grid in grids if found.tables and grid.name == found.tables[0]["file"]]
    chosen = chosen or [grid for grid in grids if grid.sheet == options.get("sheet")] or grids
    wanted = [*SHIPMENT_COLUMNS, *RECORD_COLUMNS]
    table = found.tables[0] if found.tables else None
    described = _described(chosen, wanted, options.get("column", {}), found.faults, table)
    if table:
        record = {column.name for column in RECORD_COLUMNS}
        stamps = {name: header for name, header in described["columns"].items() if name in record}
        described["columns"] = {**stamps, **table["columns"]}
    return {
        **described,
        "sheets": [grid.sheet for grid in grids if grid.sheet],
        "where": [condition._asdict() for condition in conditions_of(options.get("where"))],
        "freight": None if found.faults else found.freight,
        "notes": found.notes,
        "warnings": found.warnings,
    }


def _names_a_sheet(option: str, value: object) -> bool:
    return option == "sheet" or (option == "trailers" and isinstance(value, str))


def _grids(file: FileCopy, encoding: str | None) -> list[Grid]:
    with suppress(InputError):  # The reader has met the same fault, and reports it.
        return grids_of(file, encoding=encoding or None)
    return []


def _described(
    grids: Sequence[Grid],
    wanted: Sequence[Column],
    chosen: Mapping[str, str],
    faults: Sequence[Fault],
    table: Mapping[str, Any] | None = None,
) -> dict[str, Any]:
    """Of several sheets, the one is shown whose header names the most columns.

    `table` is what `check` says of it, if the reader got as far as its header.
    """
    headed = [(grid, find_header(grid, wanted, chosen)) for grid in grids if grid.height]
    nothing = Grid("", "", []), Header(0, [], {}, {})
    grid, header = max(headed, key=lambda pair: len(pair[1].places), default=nothing)
    if table and table["header_row"] != header.row + 1:  # A from-to matrix has no names for its columns.
        header = Header(table["header_row"] - 1, [], {}, {})
    skipped = {row for rows in table["skipped"].values() for row in rows} if table else set()
    texts = header.texts or [text_of(cell) for cell in grid.row(header.row)]
    first = islice((row for row in range(header.row + 2, grid.height + 1) if row not in skipped), _FIRST_ROWS)
    return {
        "form": grid.form,
        "headers": texts[:_MOST_COLUMNS],
        "columns": {name: texts[place] for name, place in header.places.items()},
        "values": [_values(grid, header, place) for place in range(min(len(texts), _MOST_COLUMNS))],
        "rows": [_row(grid, number) for number in first],
        "fault_count": len(faults),
        "faults": [_fault(fault, grid, header) for fault in faults[:_MOST_FAULTS]],
    }


def _values(grid: Grid, header: Header, place: int) -> list[tuple[str, int]] | None:
    """A column's values with their counts, commonest first, if they are few enough to choose from."""
    cells = grid.columns[place]
    counts = np.bincount(cells.codes[header.row + 1 :], minlength=1)
    if np.count_nonzero(counts) > _MOST_VALUES:
        return None
    found = ((text_of(cells.values[code]), int(counts[code])) for code in np.flatnonzero(counts))
    return sorted((pair for pair in found if pair[0]), key=lambda pair: -pair[1])


def _row(grid: Grid, number: int) -> dict[str, Any]:
    cells = grid.row(number - 1)[:_MOST_COLUMNS]
    return {"number": number, "cells": [text_of(cell)[:_LONGEST_CELL] for cell in cells]}


def _fault(fault: Fault, grid: Grid, header: Header) -> dict[str, Any]:
    own = fault.rows[:_ROWS_A_FAULT] if fault.file == grid.name else []
    return {
        "text": fault.text if fault.file in ("", grid.name) else f"{fault.file}: {fault.text}",
        "where": row_ranges(fault.rows) if len(fault.rows) else "",
        "rows": [_row(grid, number) for number in own if header.row + 1 < number <= grid.height],
    }
