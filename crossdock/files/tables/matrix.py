"""Tables of numbers with names down the side and across the top."""

import numpy as np
import pandas as pd

from crossdock.files.limits import MAX_NUMBER
from crossdock.files.names import name_key, text_of
from crossdock.files.source import Source
from crossdock.files.tables import values
from crossdock.files.tables.formats import grids_of
from crossdock.files.tables.grid import Grid
from crossdock.files.tables.headers import Column, Header
from crossdock.files.tables.lost_cells import cell_address, is_error, is_null
from crossdock.files.tables.opening import Hints, Table
from crossdock.files.tables.rows import is_total
from crossdock.files.writing import unguarded
from crossdock.problems.errors import InputError

_SIDE = "names"


def read_matrix(source: Source) -> pd.DataFrame:
    """Numbers that are not negative, NaN for empty cells, and text as the labels of both axes."""
    grids = [grid for grid in grids_of(source) if grid.height]
    found = [(grid, header) for grid in grids if (header := matrix_header(grid))]
    if len(found) > 1:
        raise InputError(
            f"{found[1][0].name} is a second sheet with a table. Keep only the one with the matrix."
        )
    if not found:
        name = grids[0].name if grids else "The file"
        raise InputError(f"{name} holds no matrix. It needs names across the top and down the first column.")
    table = open_matrix(*found[0])
    table.check()
    return table.frame


def matrix_header(grid: Grid) -> Header | None:
    """The first row that is as wide as the table, but for its corner. A column of totals is left out."""
    top = [[text_of(cell) for cell in grid.row(row)] for row in range(min(grid.height, 30))]
    counts = [sum(map(bool, texts)) for texts in top]
    if max(counts, default=0) < 2:
        return None
    row = next(row for row, count in enumerate(counts) if count >= max(counts) - 1 and any(top[row][1:]))
    side = next(place for place, cells in enumerate(grid.columns) if cells.filled()[row:].any())
    across = [place for place, text in enumerate(top[row]) if place > side and text and not is_total(text)]
    places = {_SIDE: side, **{str(place): place for place in across}}
    return Header(row, top[row], places, {}) if across else None


def open_matrix(grid: Grid, header: Header, hints: Hints | None = None, most: float = MAX_NUMBER) -> Table:
    """The table, with the matrix as its `frame` and its faults not yet raised."""
    across = [name for name in header.places if name != _SIDE]
    columns = [Column(_SIDE), *(Column(name, "number", required=False, blank=True) for name in across)]
    table = Table(grid, header, columns, hints)
    side = values.texts(table, _SIDE)
    kept = np.array([not is_total(name) for name in side], dtype=bool)
    table.skip(~kept, "a total")
    top = [unguarded(table.title(name)) for name in across]
    repeated = pd.Series([name_key(name) for name in side]).duplicated(keep=False).to_numpy()
    table.refuse(repeated & kept & (side != ""), _SIDE, "has more than one row. Keep one.")
    for name in pd.Index(top)[pd.Index([name_key(name) for name in top]).duplicated()]:
        table.fault(f"{name!r} heads more than one column. Keep one.")
    for place in range(header.places[_SIDE] + 1, max(header.places.values())):
        if not header.texts[place]:
            table.fault(f"column {place + 1} has no header. Name it.", table.cells_at(place).filled())
    for name in across:
        if not grid.stored and (is_error(table.title(name)) or is_null(table.title(name))):
            address = cell_address(header.row + 1, header.places[name])
            table.fault(f"{table.title(name)!r} in {address} stands for a lost name. Restore it.")
    if not kept.any():
        table.fault("a header but no rows of data. Fill it in.")
    amounts = np.column_stack([values.numbers(table, name, most) for name in across])
    table.frame = pd.DataFrame(amounts[kept], index=side[kept], columns=top)
    return table
