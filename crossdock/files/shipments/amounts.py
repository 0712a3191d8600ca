"""How many units each row of the shipments holds."""

from collections.abc import Mapping

import numpy as np

from crossdock.files.limits import MAX_UNITS
from crossdock.files.names import listed
from crossdock.files.tables import values
from crossdock.files.tables.faults import row_ranges
from crossdock.files.tables.numbers import is_number
from crossdock.files.tables.opening import Table

MEASURES = ("weight", "cube")


def read_amounts(table: Table, per_trip: Mapping[str, float]) -> dict[str, np.ndarray]:
    """`units`, and `weight` if every row has one."""
    wanted = {*per_trip, "weight"} & table.columns.keys()
    measured = {name: values.numbers(table, name) for name in MEASURES if name in wanted}
    if per_trip:
        units = _trips(table, measured, per_trip)
    elif "units" in table:
        units = values.numbers(table, "units", MAX_UNITS)
    else:
        units = _one_each(table)
    if "weight" not in measured:
        return {"units": units}
    unweighed = np.isnan(measured["weight"]) & (units != 0)
    if unweighed.any() and not unweighed.all():
        where = row_ranges(table.rows[unweighed].tolist())
        table.notes.append(f"{table.title('weight')} is empty in {where}, so no weights are used.")
    return {"units": units} if unweighed.any() else {"units": units, "weight": measured["weight"]}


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
            option = f'--column "units={counts[0]}"'
            table.fault(
                f"no column 'units', but numbers in {listed(map(repr, counts))}. Give {option}, {otherwise}."
            )
        elif measures and "pallet" not in table:
            option = f"--per-trip {measures[0]}=AMOUNT for what one trip carries, --column units=HEADER"
            table.fault(f"{table.title(measures[0])} but no column 'units'. Give {option}, {otherwise}.")
    return np.ones(len(table.rows))


def _possible_counts(table: Table) -> list[str]:
    """The headers of columns with small numbers that repeat, as counts do and ids do not."""
    places = table.unused()
    if "pallet" in table:
        if len(table.cells["pallet"].values) == len(table.rows):
            return []
        places[table.header.places["pallet"]] = table.title("pallet")
    found = []
    for place, title in places.items():
        cells = table.cells_at(place)
        written = [value for value in cells.values[:200] if value != ""]
        numeric = sum(is_number(value) and len(str(value)) <= 8 for value in written) > len(written) / 2
        serial = len(cells.values) == len(table.rows) > 30
        if numeric and not serial:
            found.append(title)
    return found
