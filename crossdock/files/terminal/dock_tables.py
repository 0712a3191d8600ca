"""The two tables that `[dock]` may name: door positions and measured distances."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from crossdock.files.section import Section
from crossdock.files.source import FileCopy, Source
from crossdock.files.tables.matrix import read_matrix
from crossdock.files.tables.table import Column, read_table
from crossdock.files.writing import csv_bytes
from crossdock.problems.dock.building import MOST_DOORS, Dock
from crossdock.problems.errors import InputError

MOST_LENGTH = 100_000

_POSITION = (
    Column("door", "door", ["label", "gate", "tor"]),
    Column("x", "number", signed=True),
    Column("y", "number", signed=True),
)


class DockTables(NamedTuple):
    positions: pd.DataFrame | None = None  # door, x, y
    distances: pd.DataFrame | None = None  # from the row's door to the column's

    def as_text(self) -> dict[str, str]:
        """The values that make the terminal file stand alone."""
        tables = {"positions": self.positions}
        if self.distances is not None:
            tables["distances"] = self.distances.rename_axis("from door").reset_index(allow_duplicates=True)
        return {
            key: csv_bytes(table).decode("utf-8-sig") for key, table in tables.items() if table is not None
        }


def read_dock_tables(section: Section, folder: Path) -> DockTables:
    """`folder` is where relative paths start."""
    positions = distances = None
    if "positions" in section:
        positions = read_table(_source(section, "positions", folder), _POSITION).frame
    if "distances" in section:
        distances = read_matrix(_source(section, "distances", folder))
    for key, table in (("positions", positions), ("distances", distances)):
        if table is not None and not 2 <= len(table) <= MOST_DOORS:
            raise InputError(f"{section.place(key)} lists {len(table):,} doors. Give 2 to {MOST_DOORS:,}.")
    return DockTables(positions, distances)


def measured_distances(table: pd.DataFrame, dock: Dock) -> np.ndarray:
    """In the dock's order. An empty cell takes the value of the opposite direction."""
    given = np.empty((dock.doors, dock.doors))
    given[np.ix_(_doors(table.index, dock, "row"), _doors(table.columns, dock, "column"))] = table.to_numpy()
    distance = np.where(np.isnan(given), given.T, given)
    np.fill_diagonal(distance, np.nan_to_num(given.diagonal()))
    faults = {
        "is empty, and so is the way back. Fill in one of them": np.isnan(distance),
        f"is over {MOST_LENGTH:,} {dock.unit}. Give it in the dock's unit": distance > MOST_LENGTH,
        "is not 0. Check that rows and columns line up": np.diag(distance.diagonal() != 0),
    }
    for fault, where in faults.items():
        if where.any():
            one, other = (dock.labels[door] for door in np.argwhere(where)[0])
            raise InputError(f"[dock] distances: the distance from door {one} to door {other} {fault}.")
    return distance


def _source(section: Section, key: str, folder: Path) -> Source:
    value = section.value(key)
    if isinstance(value, pd.DataFrame):
        return value
    if isinstance(value, str) and "\n" in value:
        return FileCopy(section.place(key), value.encode())
    if not isinstance(value, str | Path) or not str(value).strip() or "\0" in str(value):
        raise section.wrong(key, f'Give a file, such as "{key}.csv", or the table itself in triple quotes.')
    return folder / value


def _doors(labels: pd.Index, dock: Dock, line: str) -> list[int]:
    doors: dict[int, str] = {}
    for label in labels:
        door = dock.find(label)
        if door is None or door in doors:
            why = "is no door of this dock" if door is None else f"repeats {doors[door]!r}"
            raise InputError(f"[dock] distances: the {line} {label!r} {why}. Correct or remove it.")
        doors[door] = label
    if missing := [label for door, label in enumerate(dock.labels) if door not in doors]:
        raise InputError(f"[dock] distances has no {line} for door {missing[0]}. Give one for every door.")
    return list(doors)
