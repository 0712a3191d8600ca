"""A table of volumes: the units for each destination, with no trailers."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from crossdock.files.names import listed
from crossdock.files.shipments.amounts import MEASURES, read_amounts
from crossdock.files.shipments.calendar_dates import settle_dates
from crossdock.files.shipments.chosen_nights import chosen_rows, nights_listed
from crossdock.files.shipments.nights import UNDATED, read_timing, timetable, unread_times
from crossdock.files.shipments.reading_options import ReadingOptions, day_start_of, trip_amounts
from crossdock.files.tables import values
from crossdock.files.tables.grid import Grid
from crossdock.files.tables.header_words import header_words
from crossdock.files.tables.headers import Fit, find_header
from crossdock.files.tables.opening import Hints, Table, fitting, open_table
from crossdock.files.tables.vocabulary import (
    ARRIVAL_COLUMNS,
    MEASURED_VOLUME_COLUMNS,
    SHIPMENT_COLUMNS,
    VOLUME_COLUMNS,
)

_KEYS = ("destination", "kind", "handling")


def find_volumes(grids: Sequence[Grid], hints: Hints, per_trip: Mapping[str, float]) -> Table | None:
    """The table, if the user says that there are no trailers, or if it has amounts and no sign of any."""
    if hints.column.get("trailer"):
        return None
    counted = not per_trip and fitting(grids, VOLUME_COLUMNS, hints)
    columns = VOLUME_COLUMNS if counted else MEASURED_VOLUME_COLUMNS
    if "trailer" in hints.column:
        return _with_its_dates(open_table(grids, [*columns, *ARRIVAL_COLUMNS], hints))
    found = fitting(grids, columns, hints)
    if len(found) != 1 or not found[0][1].places.keys() & {"units", *MEASURES}:
        return None
    fits = find_header(found[0][0], SHIPMENT_COLUMNS, {}).fits
    if any(fits.get(name, Fit.GUESSED) != Fit.GUESSED for name in ("trailer", "arrival", "arrival_date")):
        return None
    return open_table([found[0][0]], columns, hints)


def repeats_destinations(table: Table) -> bool:
    keys = pd.DataFrame({name: table.cells[name].codes for name in (*_KEYS, "date") if name in table})
    return bool(keys.duplicated().any())


def volume_rows(table: Table, options: ReadingOptions) -> pd.DataFrame:
    """The rows as they are. Those of one destination are summed when the mean night is made."""
    if not (table.hints and "trailer" in table.hints.column) and repeats_destinations(table):
        # These may be shipments whose trailer column has a header that we do not know.
        headers = listed([repr(text[:40]) for text in table.header.texts if text], 12)
        table.fault(
            f"no column 'trailer' among {headers}, and destinations repeat. Give --column trailer=HEADER, "
            "or --column trailer= to sum the rows to volumes."
        )
        table.check()
    columns = {name: values.names(table, name) for name in _KEYS if name in table}
    columns |= read_amounts(table, trip_amounts(options))
    if "hours" in table:
        columns["hours"] = values.numbers(table, "hours")
    nights = _nights(table, options)
    _warn_of_copies(table, options)
    chosen = chosen_rows(
        table, np.full(len(table.rows), UNDATED, object) if nights is None else nights, options
    )
    empty = np.equal(columns["units"], 0)
    table.skip(empty & chosen, "no units")
    frame = pd.DataFrame(columns if nights is None else {**columns, "date": nights})[chosen & ~empty]
    if nights is None and repeats_destinations(table):
        table.warn("no column has dates, so all rows were summed as one night. Give --column date=HEADER.")
    elif nights is not None and frame["date"].nunique() > 1:
        units = frame.groupby("date")["units"].sum()
        table.notes.append(f"The volumes are the mean of {len(units)} nights' units: {nights_listed(units)}.")
    return frame


def _with_its_dates(table: Table) -> Table:
    """Rows of many days must not be summed as one night, so a lone column of dates is taken as the night."""
    hints = table.hints or Hints()
    if "date" in hints.column or "date" in table or "arrival_date" in table:
        return table
    titles = [title for title, with_clock in unread_times(table) if not (with_clock and "arrival" in table)]
    # Excel's serial numbers are known for dates only by their header.
    titles = titles or [title for title in table.unused().values() if "date" in header_words(title)]
    if not titles or ("arrival" in table and _has_dates(table)):
        return table
    advice = "Give --column date=HEADER, or --column date= if all the rows are one night."
    if len(titles) > 1:
        table.fault(f"no column 'date', but {listed(map(repr, titles))} could each be it. {advice}")
        return table
    columns = [*table.columns.values(), *(column for column in VOLUME_COLUMNS if column.name == "date")]
    dated = open_table([table.grid], columns, replace(hints, column={**hints.column, "date": titles[0]}))
    dated.notes.append(f"{table.name}: {titles[0]!r}, its only column of dates, was read as the night.")
    return dated


def _has_dates(table: Table) -> bool:
    arrival = read_timing(table.on_trial()).moments.get("arrival")
    return arrival is not None and not np.isnan(arrival.day).all()


def _nights(table: Table, options: ReadingOptions) -> np.ndarray | None:
    timing, day_starts = read_timing(table), day_start_of(options)
    table.check()
    if "arrival" not in timing.moments:
        return timing.named_nights()
    settle_dates(table, timing, day_starts)
    nights = timetable(table, timing, day_starts)["date"].to_numpy(object)
    table.check()
    return None if (nights == UNDATED).all() else nights


def _warn_of_copies(table: Table, options: ReadingOptions) -> None:
    """Pallet counts often repeat, but a weight or cube seldom does, unless the rows are copies."""
    if not trip_amounts(options):
        return
    copies = pd.DataFrame({name: cells.codes for name, cells in table.cells.items()}).duplicated()
    if copies.mean() > 0.25:
        table.warn(
            f"{copies.sum():,} of {len(copies):,} rows repeat another in every column that is read, and all "
            "were summed. If they are copies, delete them or choose one of each with --where."
        )
