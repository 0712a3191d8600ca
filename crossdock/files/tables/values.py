"""The text and the numbers in a table's columns. Faults are recorded in the table, not raised."""

import itertools
import re
from collections.abc import Sequence

import numpy as np

from crossdock.files.limits import MAX_NAME, MAX_NUMBER
from crossdock.files.names import commonest_spellings, door_label, door_spellings, listed, text_of
from crossdock.files.tables.faults import row_ranges
from crossdock.files.tables.grid import Cells
from crossdock.files.tables.lost_cells import UNSAVED, cell_address, is_error, is_null
from crossdock.files.tables.numbers import (
    MARKS,
    groups_thousands,
    in_doubt,
    mark_shown,
    mark_votes,
    number_of,
)
from crossdock.files.tables.opening import Table
from crossdock.files.writing import unguarded

_NO_VALUE = {"", "-", "–", "na", "n/a", "nan", "nat", "none", "\\n"}
_PLACEHOLDERS = {"nan", "NaN", "None", "<NA>", "N/A", "n/a", "undefined", "-", "?"}
_ROUNDED_ID = re.compile(r"\d[.,]\d+E\+\d\d")
_ADDRESSES_SHOWN = 12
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
    unknown = cells.spread([spelling[text] not in known and not is_error(text) for text in written], bool)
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
    empty = [isinstance(cell, str) and (cell.lower() in _NO_VALUE or is_null(cell)) for cell in cells.values]
    none = cells.spread(empty, bool)
    if not table.columns[name].blank:
        table.refuse(none, name, "has no value. Fill it in, or delete the row.")
    return none | _refuse_errors(table, name)


def decimal_mark(table: Table, name: str) -> str:
    """From the user, the column, the other columns of numbers or the kind of file, in that order."""
    if table.hints and table.hints.decimal:
        return MARKS[table.hints.decimal]
    cells = table.cells[name]
    evidence, shown = cells.values, mark_shown(cells.values)
    if not (doubtful := in_doubt(cells.values)):
        return shown or "."
    if not shown:
        others = [table.cells[other] for other, column in table.columns.items() if column.kind == "number"]
        evidence = [value for other in others for value in other.values]
        shown = mark_shown(evidence)
    if not shown:
        return _assumed_mark(table, name, cells, doubtful)
    # One typed 2,5 must not turn a column of weights such as 850 and 3,092 into fractions.
    fractions = [text for text in doubtful if shown in text]
    outnumbered = mark_votes(evidence)[shown] <= len(fractions)
    if outnumbered and groups_thousands(cells.values) and not (shown == "." and _point_is_decimal(table)):
        odd = next(value for value in evidence if mark_shown([value]) == shown)
        _refuse_doubtful(table, name, fractions, f", since the file also has {odd!r}")
    return shown


def _point_is_decimal(table: Table) -> bool:
    return table.grid.separator == "," or table.grid.in_memory


def _assumed_mark(table: Table, name: str, cells: Cells, doubtful: list[str]) -> str:
    with_commas = [text for text in doubtful if "," in text]
    if not with_commas and _point_is_decimal(table):
        return "."
    mark = "." if with_commas else ","
    example = (with_commas or doubtful)[0]
    if groups_thousands(cells.values) and len(with_commas) in (0, len(doubtful)):
        table.notes.append(f"{table.title(name)} {example!r} was read as {number_of(example, mark):.0f}.")
    else:
        _refuse_doubtful(table, name, [example, *doubtful])
    return mark


def _refuse_doubtful(table: Table, name: str, doubtful: list[str], reason: str = "") -> None:
    cells, example, unsure = table.cells[name], doubtful[0], set(doubtful)
    readings = f"{number_of(example, '.'):g} or {number_of(example, ','):g}"
    advice = table.advice("--decimal point or --decimal comma", "write it with one or two decimals")
    rows = cells.spread([value in unsure for value in cells.values], bool)
    table.fault(f"{table.title(name)} {example!r} may be {readings}{reason}. {advice}", rows)


def _refuse_errors(table: Table, name: str) -> np.ndarray:
    """The rows with a spreadsheet's error. That is never an empty cell: the value exists, but is unknown."""
    cells, place = table.cells[name], table.header.places[name]
    errors = [is_error(value) for value in cells.values]
    for error in dict.fromkeys(itertools.compress(cells.values, errors)):
        rows = cells.spread([value == error for value in cells.values], bool)
        addresses = listed((cell_address(row, place) for row in table.rows[rows].tolist()), _ADDRESSES_SHOWN)
        fault = f"{error!r} in {addresses} is what a spreadsheet shows when it has lost the value."
        advice = "Restore it."
        optional = table.columns[name].blank and not table.columns[name].required
        if table.hints and optional and not name.isdigit():  # A matrix's columns are named by number.
            advice = f"Restore it, or give {table.hints.option} {name}= to leave the column out."
        if error == UNSAVED:
            fault = f"in {addresses} is a formula without a saved value."
            advice = "Open the workbook, recalculate it and save it."
        table.fault(f"{table.title(name) or name} {fault} {advice}", rows)
    return cells.spread(errors, bool)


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
        rounded = "is a long number that a spreadsheet has rounded, so the value is lost. Restore it."
        checks[rounded] = [bool(_ROUNDED_ID.fullmatch(text)) for text in written]
    for text, failed in checks.items():
        if any(failed):
            table.refuse(cells.spread(failed, bool), name, text)
    if table.grid.stored:
        return written
    _refuse_errors(table, name)
    _warn_of_placeholders(table, name, written)
    return _without_nulls(table, name, written)


def _warn_of_placeholders(table: Table, name: str, written: list[str]) -> None:
    """A site may really use such a name, so it is kept."""
    found = [text for text in dict.fromkeys(written) if text in _PLACEHOLDERS]
    if found and not table.columns[name].blank and name != "role":  # A chart's role may be a dash.
        rows = table.rows[table.cells[name].spread([text in found for text in written], bool)]
        reading = f"{table.title(name)} {listed(map(repr, found))} in {row_ranges(rows.tolist())}"
        table.warn(f"{reading} was read as a name. If the name is missing, fill it in or delete the row.")


def _without_nulls(table: Table, name: str, written: list[str]) -> list[str]:
    """A database's NULL is an empty cell, and never a name."""
    nulls = [is_null(text) for text in written]
    if not any(nulls):
        return written
    if not table.columns[name].blank:
        fault = "is how a database writes a missing value. Fill it in, or delete the row."
        table.refuse(table.cells[name].spread(nulls, bool), name, fault)
    return ["" if null else text for text, null in zip(written, nulls, strict=True)]


def _swallows(table: Table, cell: object) -> bool:
    """Two stray quotation marks make one cell of all the rows between them."""
    separator = table.grid.separator
    return isinstance(cell, str) and "\n" in cell and bool(separator) and cell.count(separator) > 1
