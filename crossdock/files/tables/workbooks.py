"""Excel workbooks."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta

import numpy as np
import pandas as pd
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from crossdock.files.limits import MAX_SHEET_CELLS, MAX_UNPACKED, check_size, within
from crossdock.files.names import name_key
from crossdock.files.source import FileCopy
from crossdock.files.tables.grid import Cells, Grid, cells_of
from crossdock.problems.errors import InputError, unknown_name


def sheet_grids(file: FileCopy, sheet: str | None = None) -> list[Grid]:
    """The sheet of that name, or else every visible one."""
    with _opening(file.name):
        if file.content.startswith(b"PK"):
            _check_package(file)
        book = CalamineWorkbook.from_filelike(io.BytesIO(file.content))
        sheets = [about for about in book.sheets_metadata if about.typ == SheetTypeEnum.WorkSheet]
        names = [about.name for about in sheets if about.visible == SheetVisibleEnum.Visible]
        if sheet is not None:
            names = [about.name for about in sheets if name_key(about.name) == name_key(sheet)][:1]
            if not names:
                raise unknown_name(f"sheet of {file.name}:", sheet, [about.name for about in sheets])
        return [_grid(book, name, file.name) for name in names]


@contextmanager
def _opening(name: str) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the compiled reader is no `Exception`.
        fault = f"{name} is damaged, locked with a password or not a workbook ({error})"
        raise InputError(f"{fault}. Save it again as xlsx or CSV.") from None


def _check_package(file: FileCopy) -> None:
    """The reader sets memory aside for the whole rectangle up to the farthest cell, so measure that first."""
    with zipfile.ZipFile(io.BytesIO(file.content)) as package:
        size = sum(part.file_size for part in package.infolist())
        within(size, MAX_UNPACKED, "bytes when unpacked", file.name, "Save the sheet as CSV.")
        if "xl/workbook.xml" not in package.namelist():
            raise InputError(
                f"{file.name} is an archive but no xlsx workbook. Unpack it, or save it as xlsx."
            )
        for part in package.infolist():
            with package.open(part) as stream:
                xml = stream.read(part.file_size)
            letters = set(re.findall(rb""" r=["']([A-Z]+)\d+["'][^>/]*>""", xml))
            rows = set(re.findall(rb""" r=["'][A-Z]+(\d+)["'][^>/]*>""", xml))
            cells = max(map(_column_number, letters), default=0) * max(map(int, rows), default=0)
            advice = "Delete stray cells far from the table, or save the sheet as CSV."
            within(cells, MAX_SHEET_CELLS, "cells in one sheet", file.name, advice)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _grid(book: CalamineWorkbook, sheet: str, file_name: str) -> Grid:
    name = f"{file_name}, sheet {sheet}"
    content = book.get_sheet_by_name(sheet)
    rows = content.to_python(skip_empty_area=False)
    check_size(len(rows), len(rows[0]) if rows else 0, name)
    columns = [cells_of(pd.Series(column, dtype=object)) for column in zip(*rows, strict=True)]
    columns = [Cells(codes, [_to_the_second(value) for value in values]) for codes, values in columns]
    merged: dict[int, np.ndarray] = {}
    for (top, place), (bottom, _) in content.merged_cell_ranges or ():
        if top < bottom and place < len(columns):
            if place not in merged:
                merged[place] = np.arange(len(rows), dtype=np.int32)
            merged[place][top : bottom + 1] = top
    return Grid(name, "workbook", columns, sheet=sheet, merged=merged)


def _to_the_second(value: object) -> object:
    """Excel holds a time as a fraction of a day, so 22:46 can come back as 22:45:59.999."""
    if isinstance(value, timedelta):
        return timedelta(seconds=round(value.total_seconds()))
    if isinstance(value, time) and value.microsecond:
        return _to_the_second(datetime.combine(date.min, value) - datetime.min)
    if isinstance(value, datetime) and value.microsecond and value.year < date.max.year:
        return (value + timedelta(seconds=0.5)).replace(microsecond=0)
    return value
