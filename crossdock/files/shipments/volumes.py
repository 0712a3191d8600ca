"""A table of volumes: the units for each destination, with no trailers."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from crossdock.files.shipments.amounts import read_amounts
from crossdock.files.shipments.nights import read_timing
from crossdock.files.tables import values
from crossdock.files.tables.grid import Grid
from crossdock.files.tables.headers import find_header
from crossdock.files.tables.opening import Hints, Table, fitting
from crossdock.files.tables.vocabulary import SHIPMENT_COLUMNS, VOLUME_COLUMNS

_KEYS = ("destination", "kind", "handling")


def find_volumes(grids: Sequence[Grid], hints: Hints) -> Table | None:
    """Shipments whose trailer column we do not know must not pass for volumes: they repeat destinations."""
    found = fitting(grids, VOLUME_COLUMNS, hints)
    if len(found) != 1 or hints.column.get("trailer"):
        return None
    grid, header = found[0]
    if find_header(grid, SHIPMENT_COLUMNS, {}).places.keys() & {"trailer", "arrival", "arrival_date"}:
        return None
    table = Table(grid, header, VOLUME_COLUMNS, hints)
    keys = pd.DataFrame({name: table.cells[name].codes for name in (*_KEYS, "date") if name in table})
    return None if keys.empty or keys.duplicated().any() else table


def volume_rows(table: Table) -> pd.DataFrame:
    columns = {name: values.names(table, name) for name in _KEYS if name in table} | read_amounts(table, {})
    if "hours" in table:
        columns["hours"] = values.numbers(table, "hours")
    nights = read_timing(table).named_nights()
    if nights is not None:
        columns["date"] = nights
    table.check()
    empty = np.equal(columns["units"], 0)
    table.skip(empty, "no units")
    return pd.DataFrame(columns)[~empty]
