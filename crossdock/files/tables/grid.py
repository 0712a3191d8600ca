"""The cells of a file, before any of them has a meaning."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from crossdock.files.limits import check_size

_USUAL = {str, float, int}


class Cells(NamedTuple):
    """One column. Values repeat a great deal, so each distinct one is held, and later parsed, once."""

    codes: np.ndarray  # per row, an index into `values`
    values: list[Any]  # text without outer spaces, numbers, dates or times; "" is an empty cell

    def at(self, row: int) -> Any:
        return self.values[self.codes[row]]

    def only(self, rows: np.ndarray) -> "Cells":
        codes, kept = pd.factorize(self.codes[rows])
        return Cells(codes, [self.values[code] for code in kept.tolist()])

    def spread(self, per_value: Sequence[Any] | np.ndarray, dtype: Any = None) -> np.ndarray:
        """One item per distinct value, as one per row."""
        return np.asarray(per_value, dtype=dtype)[self.codes]

    def filled(self) -> np.ndarray:
        return self.spread([value != "" for value in self.values], bool)


@dataclass(frozen=True)
class Grid:
    """Row `i` is the one that a spreadsheet numbers `i + 1`."""

    name: str
    form: str  # in words, such as "text, utf-8, separated by ','"
    columns: list[Cells]
    separator: str = ""  # of a text file
    widths: np.ndarray | None = None  # of a text file's rows, unless all are known to be alike
    sheet: str = ""  # of a workbook
    in_memory: bool = False
    stored: bool = False  # a run folder's own input
    notes: tuple[str, ...] = ()
    # For each column with merged cells: per row, the row in which its cell begins.
    merged: Mapping[int, np.ndarray] = field(default_factory=dict)

    @property
    def height(self) -> int:
        return len(self.columns[0].codes) if self.columns else 0

    def row(self, row: int) -> list[Any]:
        return [column.at(row) for column in self.columns]


def cells_of(column: pd.Series) -> Cells:
    if column.dtype == object:
        column = pd.Series(
            [cell if type(cell) in _USUAL else _comparable(cell) for cell in column], dtype=object
        )
    codes, distinct = pd.factorize(column)
    values = [_plain(value) for value in distinct.tolist()]
    return Cells(np.where(codes < 0, len(values), codes).astype(np.int32), [*values, ""])


def frame_grid(frame: pd.DataFrame, name: str, form: str, in_memory: bool = False) -> Grid:
    """The column names become the first row. An index that holds labels counts as a column."""
    check_size(len(frame) + 1, frame.shape[1], name)
    named = [level for level in frame.index.names if level is not None and level not in frame.columns]
    if named or (frame.index.nlevels == 1 and not pd.api.types.is_numeric_dtype(frame.index)):
        frame = frame.reset_index(names=None if named else "", allow_duplicates=True)
    columns = []
    for place, header in enumerate(frame.columns):
        codes, values = cells_of(frame.iloc[:, place])
        columns.append(Cells(np.append(len(values), codes), [*values, _plain(header)]))
    return Grid(name, form, columns, in_memory=in_memory)


def _comparable(cell: Any) -> Any:
    """True equals 1, and a list cannot be hashed: both become text."""
    if isinstance(cell, Decimal):
        return float(cell) if cell.is_finite() else None
    return str(cell) if isinstance(cell, bool | np.bool_ | tuple) or not isinstance(cell, Hashable) else cell


def _plain(value: Any) -> Any:
    if isinstance(value, bytes):
        value = value.decode(errors="replace")
    if isinstance(value, np.generic):
        value = value.item()
    return str(value).strip() if isinstance(value, str | bool | tuple) else value
