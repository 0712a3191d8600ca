"""How many units each row of the shipments holds."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from crossdock.files.limits import MAX_UNITS
from crossdock.files.names import listed
from crossdock.files.tables import values
from crossdock.files.tables.faults import row_ranges
from crossdock.files.tables.header_words import header_words
from crossdock.files.tables.headers import Fit
from crossdock.files.tables.numbers import is_number, number_of
from crossdock.files.tables.opening import Table

MEASURES = ("weight", "cube")

_FULL_TRAILER = 66  # pallets, stacked two high
_COUNT_WORDS = {"pallet", "pallets", "skids", "units", "hu", "pieces", "pcs", "count", "lifts", "moves"}
_ID_WORDS = {"id", "number", "code", "dock", "seq", "sequence", "line", "stop", "zone", "shift"}
_NO_COUNT_WORDS = {
    *("price", "preis", "cost", "charge", "charges", "revenue", "rate", "usd", "eur", "zip", "postal", "plz"),
    *("phone", "year", "week", "month", "miles", "km", "temp", "temperature", "length", "width", "height"),
    "door",
}


def read_amounts(table: Table, per_trip: Mapping[str, float]) -> dict[str, np.ndarray]:
    """`units`, any `cube`, and `weight` if every row has one."""
    measured = _measures(table, per_trip)
    if per_trip:
        units = _trips(table, measured, per_trip)
    elif "units" in table:
        units = values.numbers(table, "units", MAX_UNITS)
        _doubt_pieces(table)
    else:
        units = _one_each(table)
    if "weight" not in measured:
        return {"units": units, **measured}
    unweighed = np.isnan(measured["weight"]) & (units != 0)
    if unweighed.any() and not unweighed.all():
        where = row_ranges(table.rows[unweighed].tolist())
        table.notes.append(f"{table.title('weight')} is empty in {where}, so no weights are used.")
    if unweighed.any():
        del measured["weight"]
    return {"units": units, **measured}


def _measures(table: Table, per_trip: Mapping[str, float]) -> dict[str, np.ndarray]:
    """A fault stops the reading only in a measure that gives the units, or in a plainly named weight."""
    measured = {}
    for name in [name for name in MEASURES if name in table]:
        needed = name in per_trip or (name == "weight" and table.header.fits[name] != Fit.WORDS)
        amounts = values.numbers(table, name) if needed else table.if_readable(name, values.numbers)
        if amounts is not None:
            measured[name] = amounts
    return measured


def _doubt_pieces(table: Table) -> None:
    """Beside a loose header such as `Pieces`, another column of small numbers may count the pallets."""
    if table.header.fits["units"] != Fit.FALLBACK or table.header.runners_up.get("units"):
        return
    if likely := [title for title, likelihood in _possible_counts(table).items() if likelihood]:
        table.warn(
            f"{table.title('units')!r} was read as the column units, but {listed(map(repr, likely))} could "
            'be it too. Give --column "units=HEADER" to choose.'
        )


def _trips(table: Table, measured: dict[str, np.ndarray], per_trip: Mapping[str, float]) -> np.ndarray:
    """With both weight and cube, a row takes the trips of whichever fills the truck first."""
    trips = np.zeros(len(table.rows))
    for name, amount in per_trip.items():
        if name not in table:
            table.fault(f"--per-trip needs a column {name!r}. Give --column {name}=HEADER.")
            continue
        table.refuse(values.absent(table, name), name, "has no value. Fill it in, or delete the row.")
        large = measured[name] > amount * MAX_UNITS
        table.refuse(large, name, f"makes more than {MAX_UNITS:,} trips. Check --per-trip.")
        trips = np.fmax(trips, np.where(large, 0, measured[name]) / amount)
        table.notes.append(f"Units were counted from {table.title(name)}, at {amount:g} a trip.")
    return trips


def _one_each(table: Table) -> np.ndarray:
    """One row per pallet, unless a column may hold the amounts under a header that we do not know."""
    table.notes.append(f"{table.name} has no units column: each row is one unit.")
    if not (table.hints and "units" in table.hints.column):
        otherwise = "or --column units= if each row is one pallet"
        counts, measures = _possible_counts(table), [name for name in MEASURES if name in table]
        if counts:
            likely = [title for title, likelihood in counts.items() if likelihood]
            best = max(likely, key=counts.__getitem__, default="HEADER")
            numbered = listed(map(repr, likely or counts))
            table.fault(
                f"no column 'units', but numbers in {numbered}. Give --column \"units={best}\", {otherwise}."
            )
        elif measures and "pallet" not in table:
            option = f"--per-trip {measures[0]}=AMOUNT for what one trip carries, --column units=HEADER"
            table.fault(f"{table.title(measures[0])} but no column 'units'. Give {option}, {otherwise}.")
    return np.ones(len(table.rows))


def _possible_counts(table: Table) -> dict[str, int]:
    """The headers of columns with numbers that repeat, as counts do and ids do not.

    Each has a likelihood: 2 where its words suggest a count, 1 where only its numbers do, and otherwise 0.
    """
    places = table.unused()
    if "pallet" in table:
        if len(table.cells["pallet"].values) == len(table.rows):
            return {}
        places[table.header.places["pallet"]] = table.title("pallet")
    found = {}
    for place, title in places.items():
        cells = table.cells_at(place)
        written = [value for value in cells.values[:200] if value != ""]
        numeric = sum(is_number(value) and len(str(value)) <= 8 for value in written) > len(written) / 2
        serial = len(cells.values) == len(table.rows) > 30
        words = header_words(title)
        if numeric and not serial and not words & _NO_COUNT_WORDS:
            small = _are_small_counts(written) and not words & _ID_WORDS
            found[title] = 2 if words & _COUNT_WORDS and not words & _ID_WORDS else int(small)
    return found


def _are_small_counts(cells: Sequence[Any]) -> bool:
    amounts = [number_of(cell) for cell in cells[:200] if cell != ""]
    return 2 * sum(0 <= amount <= _FULL_TRAILER and amount % 0.5 == 0 for amount in amounts) > len(amounts)
