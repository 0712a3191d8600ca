"""What all kinds of workbook share: choosing the sheets, and turning a sheet's cells into a grid."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from crossdock.files.limits import MAX_SHEET_CELLS, check_size, within
from crossdock.files.names import name_key
from crossdock.files.tables.grid import Cells, Grid, cells_of
from crossdock.problems.errors import unknown_name

Place: TypeAlias = tuple[int, int]  # row and column, from 0
MergedRange: TypeAlias = tuple[Place, Place]  # the first cell and the last

_BUILT_IN_CLOCK_FORMATS = {18, 19, 20, 21, 22, 45, 46, 47}
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]')


@dataclass
class Sheet:
    """A sheet that is filled cell by cell, for the formats that are read here and not by calamine."""

    name: str
    visible: bool = True
    cells: dict[Place, Any] = field(default_factory=dict)
    merged: list[MergedRange] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def put(self, row: int, column: int, value: Any, rows: int = 1, columns: int = 1) -> None:
        """`rows` and `columns` are how many the cell spans."""
        if value != "":
            self.cells[row, column] = value
        if rows > 1:
            self.merged.append(((row, column), (row + rows - 1, column + columns - 1)))

    def grid(self, file_name: str, form: str) -> Grid:
        height = max((row for row, _ in self.cells), default=-1) + 1
        width = max((column for _, column in self.cells), default=-1) + 1
        check_extent(height, width, file_name, self.name)
        rows = [[""] * width for _ in range(height)]
        for (row, column), value in self.cells.items():
            rows[row][column] = value
        return sheet_grid(rows, self.merged, file_name, self.name, form, self.notes)


def chosen_sheets(visible: Mapping[str, bool], wanted: str | None, file_name: str) -> list[str]:
    """The sheet of that name, or else every visible one. `visible` has an entry for each sheet."""
    if wanted is None:
        return [name for name, shown in visible.items() if shown]
    for name in visible:
        if name_key(name) == name_key(wanted):
            return [name]
    raise unknown_name(f"sheet of {file_name}:", wanted, list(visible))


def chosen_grids(sheets: Sequence[Sheet], wanted: str | None, file_name: str, form: str) -> list[Grid]:
    names = chosen_sheets({sheet.name: sheet.visible for sheet in sheets}, wanted, file_name)
    return [sheet.grid(file_name, form) for sheet in sheets if sheet.name in names]


def check_extent(height: int, width: int, file_name: str, sheet: str) -> None:
    """A sheet takes memory for the whole rectangle up to its farthest cell."""
    advice = "Delete stray cells far from the table, give another --sheet, or save the sheet as CSV."
    within(height * width, MAX_SHEET_CELLS, "cells", f"{file_name}, sheet {sheet}", advice)


def sheet_grid(
    rows: Sequence[Sequence[Any]],
    ranges: Iterable[MergedRange],
    file_name: str,
    sheet: str,
    form: str,
    notes: Iterable[str] = (),
) -> Grid:
    name = f"{file_name}, sheet {sheet}"
    check_size(len(rows), len(rows[0]) if rows else 0, name)
    columns = [cells_of(pd.Series(column, dtype=object)) for column in zip(*rows, strict=True)]
    columns = [Cells(codes, [_to_the_second(value) for value in values]) for codes, values in columns]
    merged: dict[int, np.ndarray] = {}
    for (top, place), (bottom, _) in ranges:
        if top < bottom and place < len(columns):
            if place not in merged:
                merged[place] = np.arange(len(rows), dtype=np.int32)
            merged[place][top : bottom + 1] = top
    return Grid(
        name, form, columns, sheet=sheet, notes=tuple(f"{name}: {note}" for note in notes), merged=merged
    )


def clock_styles(style_formats: Sequence[int], custom_formats: Mapping[int, str]) -> set[int]:
    """The cell styles that show a time of day, given the number format of each style.

    Excel holds midnight and a bare date as the same number, so only the style tells them apart.
    """
    with_clock = _BUILT_IN_CLOCK_FORMATS - custom_formats.keys()
    with_clock |= {number for number, code in custom_formats.items() if shows_clock(code)}
    return {style for style, number in enumerate(style_formats) if number in with_clock}


def shows_clock(number_format: str) -> bool:
    return "h" in _LITERAL_IN_FORMAT.sub("", number_format).lower()


def _to_the_second(value: object) -> object:
    """Excel holds a time as a fraction of a day, so 22:46 can come back as 22:45:59.999."""
    if isinstance(value, timedelta):
        return timedelta(seconds=round(value.total_seconds()))
    if isinstance(value, time) and value.microsecond:
        return _to_the_second(datetime.combine(date.min, value) - datetime.min)
    if isinstance(value, datetime) and value.microsecond and value.year < date.max.year:
        return (value + timedelta(seconds=0.5)).replace(microsecond=0)
    return value
