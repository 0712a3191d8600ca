"""A from-to matrix as shipments: trailers down, destinations across."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from crossdock.files.limits import MAX_TRAILERS, within
from crossdock.files.names import listed
from crossdock.files.shipments.nights import UNDATED
from crossdock.files.tables.grid import Grid
from crossdock.files.tables.headers import Fit, Header, find_header
from crossdock.files.tables.lost_cells import is_error
from crossdock.files.tables.matrix import matrix_header
from crossdock.files.tables.numbers import is_number
from crossdock.files.tables.opening import Table
from crossdock.files.tables.vocabulary import SHIPMENT_COLUMNS
from crossdock.problems.errors import InputError


def find_flows(grids: Sequence[Grid]) -> tuple[Grid, Header] | None:
    """The matrix, if one of the grids holds one and no other holds a table."""
    tables = [(grid, header) for grid in grids if (header := matrix_header(grid))]
    found = [(grid, header) for grid, header in tables if _holds_flows(grid, header)]
    # Beside shipments whose headers we do not know, a sheet of subtotals must not be taken for the freight.
    if found and len(tables) > 1:
        sheets = listed(repr(grid.sheet) for grid, _ in tables)
        raise InputError(
            f"{found[0][0].name} looks like a from-to matrix, but several sheets hold a table: {sheets}. "
            "Give --sheet NAME."
        )
    return found[0] if found else None


def flow_rows(table: Table) -> pd.DataFrame:
    """One shipment for each cell with freight."""
    table.check()
    within(len(table.frame), MAX_TRAILERS, "trailers", table.name)
    amounts = np.nan_to_num(table.frame.to_numpy())
    down, across = np.nonzero(amounts)
    table.notes.append(
        f"{table.name} was read as a from-to matrix: one night, every trailer there at the start."
    )
    for names, idle in (
        (table.frame.index, ~amounts.any(axis=1)),
        (table.frame.columns, ~amounts.any(axis=0)),
    ):
        if idle.any():
            table.notes.append(f"Without freight, and so left out: {listed(map(repr, names[idle]))}.")
    trailer, destination = table.frame.index[down], table.frame.columns[across]
    rows = {"trailer": trailer, "destination": destination, "units": amounts[down, across]}
    return pd.DataFrame(rows).assign(date=UNDATED, arrival=np.datetime64(UNDATED, "us"))


def _holds_flows(grid: Grid, header: Header) -> bool:
    """Shipments under unknown headers, or under none, must not pass for a matrix."""
    side, *across = header.places.values()
    known = find_header(grid, SHIPMENT_COLUMNS, {})
    # A destination may happen to be called `HU` or `Service`, so only the plainest headers count.
    plain = [
        name for name, fit in known.fits.items() if fit in (Fit.NAMED, Fit.FALLBACK) and name != "service"
    ]
    meanings = {name: known.places[name] for name in plain} if known.row == header.row else {}
    if any(place != side or name not in ("trailer", "origin") for name, place in meanings.items()):
        return False
    rows = np.arange(header.row + 1, min(grid.height, header.row + 200))
    names = [name for name in (grid.columns[side].at(row) for row in rows.tolist()) if name != ""]
    if is_number(header.texts[side]) or len(set(names)) < max(0.8 * len(names), 1):
        return False
    bodies = (
        [value for value in grid.columns[place].only(rows).values if value not in ("", "-")]
        for place in across[:50]
    )
    return all(2 * sum(is_number(cell) or is_error(cell) for cell in body) >= len(body) for body in bodies)
