"""What the first cells of a column look like, as evidence of what its header means."""

from collections.abc import Sequence
from statistics import median
from typing import Any

import numpy as np

from crossdock.files.names import text_of
from crossdock.files.tables.grid import Grid
from crossdock.files.tables.numbers import is_number, number_of
from crossdock.files.tables.times import moment_of

_SAMPLED_ROWS = 200
_LARGEST_COUNT = 10_000  # Typical numbers above this are ids or weights.


def sample_below(grid: Grid, row: int, place: int) -> list[Any]:
    """The first filled cells under a header."""
    cells = grid.columns[place]
    rows = np.flatnonzero(cells.filled()[row + 1 :])[:_SAMPLED_ROWS] + row + 1
    return [cells.at(below) for below in rows.tolist()]


def suits(name: str, kind: str, sample: Sequence[Any], strict: bool = False) -> bool:
    """Whether most of the cells could belong to a column of this name and kind.

    With `strict`, bare numbers pass neither for times nor for destinations.
    """
    if not sample:
        return False
    if kind == "number":
        return are_counts(sample) if name == "units" else _mostly(list(map(is_number, sample)))
    numbers, moments = list(map(is_number, sample)), list(map(moment_of, sample))
    if kind == "time":
        is_date = name.endswith("date")
        timed = [moment is not None and (is_date or not np.isnan(moment.clock)) for moment in moments]
        return _mostly(timed) or (not strict and _mostly(numbers))
    if _mostly([bool(moment) and not number for moment, number in zip(moments, numbers, strict=True)]):
        return False
    return not (strict and name == "destination" and _mostly(numbers))


def are_counts(sample: Sequence[Any]) -> bool:
    """Numbers, and no ids: those are large, or run on from one row to the next."""
    numbers = [float(np.fmin(number_of(cell, "."), number_of(cell, ","))) for cell in sample]
    if not _mostly([not np.isnan(number) for number in numbers]):
        return False
    numbers = [number for number in numbers if not np.isnan(number)]
    all_differ = len(set(numbers)) == len(numbers) > 1
    one_length = len({len(text_of(cell)) for cell in sample}) == 1
    unbroken = len(numbers) > 5 and np.ptp(numbers) == len(numbers) - 1
    serial = all_differ and (unbroken or (one_length and min(numbers) >= 1000))
    return median(numbers) < _LARGEST_COUNT and not serial


def _mostly(facts: Sequence[bool]) -> bool:
    return 2 * sum(facts) > len(facts)
