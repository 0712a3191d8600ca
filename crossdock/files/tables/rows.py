"""Telling data from the other rows of an export: gaps, totals, repeated headers and footers."""

import math
import re
from collections.abc import Sequence

import numpy as np

from crossdock.files.names import text_of
from crossdock.files.tables.grid import Cells, Grid
from crossdock.files.tables.headers import Column, Header
from crossdock.files.tables.lost_cells import UNSAVED
from crossdock.files.tables.numbers import number_of

_WORD = r"(?:(?:grand|sub)[ -]?)?totals?|sum|(?:gesamt|zwischen|end)?summe|(?:ins)?gesamt|(?:gesamt)?ergebnis"
_TOTAL = re.compile(
    rf"\W*(?:{_WORD})(?:\W*| ?[:(].*| (?:for|of|für|\d).*)|.* (?:total|ergebnis|summe):?", re.I
)
_ONLY_TOTAL = re.compile(rf"\W*(?:{_WORD})\W*", re.I)
_PROSE = re.compile(r"[^\W\d]{3}.* \S|\S .*[^\W\d]{3}|^[-=_*#`]{3}")
_RULE = re.compile(r"(?:[-=_+:]{3,})?")
_COMMENT = re.compile("#(?: .*)?")
_UNIT = re.compile(r"-?|[(\[][^\d]*[)\]]|kg|lbs?|t|m|ft|m3|m³|min|pcs|stk\.?|plt|hh:mm", re.I)
_FOOTER_ROWS = 10


def is_total(value: object) -> bool:
    return isinstance(value, str) and bool(_ONLY_TOTAL.fullmatch(value))


def data_rows(
    grid: Grid, header: Header, columns: Sequence[Column]
) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """The indices of the rows that hold data, and the numbers of the others by why they are left out."""
    left, skipped = np.ones(grid.height, dtype=bool), {}

    def leave_out(reason: str, mask: np.ndarray) -> None:
        if (mask & left).any():
            skipped[reason] = np.flatnonzero(mask & left) + 1
            left[mask] = False

    read = {
        column.name: grid.columns[header.places[column.name]]
        for column in columns
        if column.name in header.places
    }
    keys = [read[column.name] for column in columns if column.required and not column.blank]
    filled = sum((cells.filled() for cells in grid.columns), np.zeros(grid.height, dtype=np.int32))
    incomplete = ~np.logical_and.reduce([left, *(cells.filled() for cells in keys)])
    row, lone = np.arange(grid.height), incomplete & (filled == 1)
    for tops in grid.merged.values():
        lone &= tops == row
    left[header.row] = False
    leave_out("empty", filled == 0)
    leave_out("above the header", row < header.row)
    leave_out("the header again", _like_header(grid, header))
    leave_out("a ruled line", _rows_where(grid.columns, _RULE, left, every=True))
    leave_out(
        "a row of units", _rows_where(grid.columns, _UNIT, incomplete & (row == header.row + 1), every=True)
    )
    leave_out("a comment", _rows_where(grid.columns[:1], _COMMENT, left & lone))
    # Short of the last one, a complete row is data even where a name in it is "Total".
    totals = _rows_where(grid.columns, _TOTAL, left & incomplete)
    leave_out("a footer", _footers(grid, left & ~totals, lone))
    leave_out(
        "nothing in the columns read", ~totals & ~np.logical_or.reduce([c.filled() for c in read.values()])
    )
    rows = np.flatnonzero(left & ~totals)
    if len(rows) > 2 and keys:
        numbers = {column.name for column in columns if column.kind == "number"}
        totals[rows[-1]] = _names_total(keys[0], rows[-1]) or (
            incomplete[rows[-1]] and _bare_total(read, numbers, rows)
        )
    leave_out("a total", totals)
    return np.flatnonzero(left), skipped


def _names_total(cells: Cells, row: int) -> bool:
    return is_total(cells.at(row)) and np.count_nonzero(cells.codes == cells.codes[row]) == 1


def _like_header(grid: Grid, header: Header) -> np.ndarray:
    same = np.ones(grid.height, dtype=bool)
    for place, text in enumerate(header.texts):
        cells, rows = grid.columns[place], np.flatnonzero(same)
        if text:
            found = cells.only(rows)
            same[rows] = found.spread([value == cells.at(header.row) for value in found.values], bool)
    return same


def _rows_where(
    columns: Sequence[Cells], pattern: re.Pattern[str], among: np.ndarray, every: bool = False
) -> np.ndarray:
    """The rows in which one of the cells, or every one, matches."""
    found = among.copy() if every else np.zeros_like(among)
    for column in columns:
        rows = np.flatnonzero(found if every else among & ~found)
        cells = column.only(rows)
        fits = [isinstance(text, str) and bool(pattern.fullmatch(text[:300])) for text in cells.values]
        found[rows] = cells.spread(fits, bool)
    return found


def _footers(grid: Grid, keep: np.ndarray, lone: np.ndarray) -> np.ndarray:
    """Lone remarks at the very end, such as `Printed on 16 March`."""
    found = np.zeros_like(keep)
    for row in np.flatnonzero(keep)[::-1][:_FOOTER_ROWS]:
        if not (lone[row] and _PROSE.search("".join(map(text_of, grid.row(row)))[:300])):
            break
        found[row] = True
    return found


def _bare_total(read: dict[str, Cells], numbers: set[str], rows: np.ndarray) -> bool:
    """Whether the last row has no label, and holds only sums of the rows above, or uncalculated formulas."""
    given = {name: cells for name, cells in read.items() if cells.at(rows[-1]) != ""}
    return all(
        name in numbers
        and (cells.at(rows[-1]) == UNSAVED or any(_sums_up(cells.only(rows), mark) for mark in ".,"))
        for name, cells in given.items()
    )


def _sums_up(cells: Cells, mark: str) -> bool:
    *parts, total = cells.spread([number_of(value, mark) for value in cells.values]).tolist()
    return math.isclose(sum(part for part in parts if not math.isnan(part)), total, rel_tol=1e-6)
