"""The text and the numbers in a table's columns. Faults are recorded in the table, not raised."""

import re
from collections.abc import Sequence

import numpy as np

from crossdock.files.limits import MAX_NAME, MAX_NUMBER
from crossdock.files.names import commonest_spellings, door_label, door_spellings, listed, text_of
from crossdock.files.tables.grid import Cells
from crossdock.files.tables.numbers import MARKS, groups_thousands, in_doubt, mark_shown, number_of
from crossdock.files.tables.opening import Table
from crossdock.files.writing import unguarded

_NO_VALUE = {"", "-", "–", "na", "n/a", "nan", "nat", "null", "none", "\\n"}
_LOST = re.compile(r"#(?:N/A|NV|REF!|BEZUG!|VALUE!|WERT!|NAME\?|DIV/0!|###+)|\d[.,]\d+E\+\d\d")
_CONTROL = re.compile(r"[\x00-\x1f]")


def texts(table: Table, name: str) -> np.ndarray:
    return table.cells[name].spread(_distinct_texts(table, name), object)


def names(table: Table, name: str) -> np.ndarray:
    """Text, with spellings that differ only in case or spacing merged into the commonest."""
    cells, written = table.cells[name], _distinct_texts(table, name)
    merged = commonest_spellings(written, np.bincount(cells.codes).tolist())
    changes = {f"{old!r} as {new!r}" for old, new in zip(written, merged, strict=True) if old != new}
    if changes:
        table.notes.append(f"Spellings of one {name} were merged: {listed(sorted(changes))}.")
    elif len(set(merged)) < len(merged):
        table.notes.append(f"Spellings of one {name} that differ only in spacing were merged.")
    return cells.spread(merged, object)


def door_labels(table: Table, name: str, labels: Sequence[str] | None) -> np.ndarray:
    """With `labels`, each cell must be one of them, and takes its spelling."""
    cells, written = table.cells[name], _distinct_texts(table, name)
    if labels is None:
        return cells.spread([door_label(text) for text in written], object)
    spelling, known = door_spellings(written, labels), {"", *labels}
    unknown = cells.spread([spelling[text] not in known for text in written], bool)
    table.refuse(unknown, name, f"is not a door of this terminal, which has {labels[0]} to {labels[-1]}.")
    return cells.spread([spelling[text] for text in written], object)


def numbers(table: Table, name: str, most: float = MAX_NUMBER) -> np.ndarray:
    """Finite, and not negative unless the column is signed; NaN for an empty or a faulty cell."""
    cells, mark = table.cells[name], decimal_mark(table, name)
    found = cells.spread([number_of(value, mark) for value in cells.values], float)
    example = f"Write it like 12 or 12{mark}5."
    table.refuse(np.isnan(found) & ~absent(table, name), name, f"is not a number. {example}")
    negative = (found < 0) & (not table.columns[name].signed)
    table.refuse(negative, name, "is negative. Correct it, or delete the row.")
    large = (np.abs(found) > most) & ~negative
    table.refuse(large, name, f"is too large; the limit is {most:,.0f}.")
    return np.where(negative | large, np.nan, found + 0.0)


def absent(table: Table, name: str) -> np.ndarray:
    """The rows without a number or a time, which is a fault unless the column may be blank."""
    cells = table.cells[name]
    none = cells.spread([isinstance(cell, str) and cell.lower() in _NO_VALUE for cell in cells.values], bool)
    if not table.columns[name].blank:
        table.refuse(none, name, "has no value. Fill it in, or delete the row.")
    return none


def decimal_mark(table: Table, name: str) -> str:
    """From the user, the column, the other columns of numbers or the kind of file, in that order."""
    if table.hints and table.hints.decimal:
        return MARKS[table.hints.decimal]
    cells = table.cells[name]
    if shown := mark_shown(cells.values):
        return shown
    if not (doubtful := in_doubt(cells.values)):
        return "."
    others = [table.cells[other] for other, column in table.columns.items() if column.kind == "number"]
    shown = mark_shown(value for other in others for value in other.values)
    return shown or _assumed_mark(table, name, cells, doubtful)


def _assumed_mark(table: Table, name: str, cells: Cells, doubtful: list[str]) -> str:
    with_commas = [text for text in doubtful if "," in text]
    if not with_commas and (table.grid.separator == "," or table.grid.in_memory):
        return "."
    mark = "." if with_commas else ","
    example = (with_commas or doubtful)[0]
    if groups_thousands(cells.values) and len(with_commas) in (0, len(doubtful)):
        table.notes.append(f"{table.title(name)} {example!r} was read as {number_of(example, mark):.0f}.")
    else:
        readings = f"{number_of(example, '.'):g} or {number_of(example, ','):g}"
        advice = table.advice("--decimal point or --decimal comma", "write it with one or two decimals")
        unsure = set(doubtful)
        rows = cells.spread([value in unsure for value in cells.values], bool)
        table.fault(f"{table.title(name)} {example!r} may be {readings}. {advice}", rows)
    return mark


def _distinct_texts(table: Table, name: str) -> list[str]:
    cells = table.cells[name]
    written = [text_of(value) for value in cells.values]
    if not table.grid.in_memory:
        written = [unguarded(text) for text in written]
    checks = {
        f"is longer than {MAX_NAME} characters.": [len(text) > MAX_NAME for text in written],
        "holds a control character. Retype it.": [bool(_CONTROL.search(text)) for text in written],
        "runs over several rows. Check its quotation marks.": [
            _swallows(table, cell) for cell in cells.values
        ],
    }
    if not table.columns[name].blank:
        hint = " (pandas reads the name NA as empty unless keep_default_na=False)" * table.grid.in_memory
        checks[f"is empty{hint}. Fill it in, or delete the row."] = [not text for text in written]
        lost = "is what a spreadsheet shows when it has lost the value. Restore it."
        checks[lost] = [bool(_LOST.fullmatch(text)) for text in written]
    for text, failed in checks.items():
        if any(failed):
            table.refuse(cells.spread(failed, bool), name, text)
    return written


def _swallows(table: Table, cell: object) -> bool:
    """Two stray quotation marks make one cell of all the rows between them."""
    separator = table.grid.separator
    return isinstance(cell, str) and "\n" in cell and bool(separator) and cell.count(separator) > 1
