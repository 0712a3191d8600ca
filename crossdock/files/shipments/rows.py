"""From the cells of a table of shipments to typed rows, each with its night and its trailer's visit."""

import numpy as np
import pandas as pd

from crossdock.files.shipments.amounts import read_amounts
from crossdock.files.shipments.calendar_dates import settle_dates
from crossdock.files.shipments.chosen_nights import chosen_rows
from crossdock.files.shipments.doubtful_columns import unscored_names
from crossdock.files.shipments.joining import join_trailers
from crossdock.files.shipments.nights import Timing, read_timing, timetable, unread_times
from crossdock.files.shipments.reading_options import ReadingOptions, day_start_of, trip_amounts
from crossdock.files.shipments.record import add_stamps, recorded_labels, recorded_stamps, settle_record
from crossdock.files.shipments.scans import merge_scans, warn_of_repeated_pallets
from crossdock.files.shipments.visits import settle_visits
from crossdock.files.tables import values
from crossdock.files.tables.opening import Table

_NAMES = ("trailer", "destination", "handling", "kind")


def shipment_rows(table: Table, trailers: Table | None, options: ReadingOptions) -> pd.DataFrame:
    day_starts = day_start_of(options)
    columns, timing = _columns(table, options), read_timing(table)
    timing.moments |= recorded_stamps(table)
    if trailers:
        columns, timing = join_trailers(table, trailers, columns, timing, day_starts)
    _check_unused(table, timing)
    if table.faults:
        sound = table.keep_sound()
        columns, timing = {name: column[sound] for name, column in columns.items()}, timing.at(sound)
    settle_dates(trailers if trailers and "date" in trailers else table, timing, day_starts)
    frame = timetable(table, timing, day_starts).assign(**columns)
    add_stamps(frame, timing)
    if not trailers and not table.grid.stored:
        merge_scans(table, frame, within_nights=timing.named_nights() is not None)
    if not table.faults:
        warn_of_repeated_pallets(table, frame)
        chosen = chosen_rows(table, frame["date"].to_numpy(), options)
        table.narrow(np.flatnonzero(chosen))
        frame = frame[chosen].reset_index(drop=True)
    settle_visits(table, frame)
    table.check()
    settle_record(frame)
    empty = frame["units"].to_numpy() == 0
    table.skip(empty, "no units")
    return frame[~empty]


def _columns(table: Table, options: ReadingOptions) -> dict[str, np.ndarray]:
    """All but the times."""
    columns = {name: values.names(table, name) for name in _NAMES if name in table}
    columns |= read_amounts(table, trip_amounts(options))
    if "position" in table:
        columns["position"] = values.numbers(table, "position")
    columns |= unscored_names(table)
    return columns | recorded_labels(table)


def _check_unused(table: Table, timing: Timing) -> None:
    """Times or dates under a header that we do not know must not be passed over in silence."""
    arrival, declared = timing.moments.get("arrival"), table.hints.column if table.hints else {}
    timed = arrival is not None and not np.isnan(arrival.clock).all()
    dated = timing.named_nights() is not None or (arrival is not None and not np.isnan(arrival.day).all())
    if timed and dated:
        return
    for title, with_clock in unread_times(table):
        name, lacking = ("arrival", not timed) if with_clock else ("date", not dated)
        if lacking and name not in declared:
            calendar = "" if with_clock else " (arrival_date= for a calendar date)"
            advice = f'Give --column "{name}={title}"{calendar}, or --column {name}= if there is none.'
            table.fault(f"no column {name!r}, but {title!r} looks like one. {advice}")
