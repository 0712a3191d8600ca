"""The options that settle what a shipments file leaves open, checked once."""

import math
from collections.abc import Mapping, Sequence
from datetime import date, time
from typing import TypedDict

from crossdock.files.shipments.amounts import MEASURES
from crossdock.files.shipments.day_start import parse_day_start
from crossdock.files.shipments.where import Where
from crossdock.files.source import Source
from crossdock.files.tables.numbers import MARKS, number_of
from crossdock.files.tables.opening import Hints
from crossdock.files.tables.times import ORDERS
from crossdock.files.tables.vocabulary import RECORD_COLUMNS, SHIPMENT_COLUMNS
from crossdock.problems.errors import InputError, unknown_name


class ReadingOptions(TypedDict, total=False):
    sheet: str | None
    trailers: Source | None  # a second table with the arrivals, or the name of its sheet
    column: Mapping[str, str] | None  # the header of a column; "" says that there is none
    where: Where | None  # such as "Shift=PM", ["Status!=Void"] or {"Shift": "PM"}
    from_date: str | date | None  # the first night to read
    to_date: str | date | None  # the last
    drop_nights: str | date | Sequence[str | date] | None
    per_trip: Mapping[str, float | str] | None  # the weight or cube that makes one unit
    day_starts: str | int | time | None
    dates: str | None  # "day-first" or "month-first"
    decimal: str | None  # "point" or "comma"
    encoding: str | None


def hints_of(options: ReadingOptions) -> Hints:
    for name in options.keys() - ReadingOptions.__annotations__.keys():
        raise unknown_name("reading option", name, ReadingOptions.__annotations__)
    column = {
        name.strip().lower(): str(header or "") for name, header in (options.get("column") or {}).items()
    }
    dates, decimal = options.get("dates"), options.get("decimal")
    checks = [
        (name, "column", [known.name for known in SHIPMENT_COLUMNS + RECORD_COLUMNS]) for name in column
    ]
    for given, what, known in [*checks, (dates, "order of dates", ORDERS), (decimal, "decimal mark", MARKS)]:
        if given is not None and given not in known:
            raise unknown_name(what, str(given), known)
    return Hints(column, dates, decimal)


def day_start_of(options: ReadingOptions) -> float | None:
    given = options.get("day_starts")
    return None if given is None or given == "" else parse_day_start(given)


def trip_amounts(options: ReadingOptions) -> dict[str, float]:
    amounts = {}
    for name, given in (options.get("per_trip") or {}).items():
        if name not in MEASURES:
            raise unknown_name("measure for --per-trip:", name, MEASURES)
        if given == "":  # This sets aside an amount from the terminal file.
            continue
        amounts[name] = math.nan if "," in str(given) else number_of(given)
        if not 1e-9 <= amounts[name] < math.inf:
            raise InputError(f"--per-trip {name} got {given!r}. Give a number above 0, such as 500 or 1.5.")
    return amounts
