"""A scan log, which has a time for each pallet in place of one for each trailer."""

import numpy as np
import pandas as pd

from crossdock.files.tables.faults import row_ranges
from crossdock.files.tables.opening import Table

_LONGEST_SCAN_GAP = 30.0  # minutes; no trailer is unloaded, reloaded elsewhere and back so soon
_LONGEST_PAUSE = 120.0  # minutes without a scan, after which a trailer counts as a new visit


def merge_scans(table: Table, frame: pd.DataFrame, within_nights: bool) -> None:
    """If the arrivals are scans, give all rows of a visit the time and the night of its first.

    `within_nights` says that a column names the nights, so that no visit spans two.
    """
    keys = ["date", "trailer"] if within_nights else ["trailer"]
    trailer = frame.groupby(keys, sort=False).ngroup().to_numpy()
    times = frame["arrival"].to_numpy()
    order = np.lexsort((times, trailer))
    gaps = np.diff(times[order], prepend=times[order[0]]) / np.timedelta64(1, "m")
    begins = (np.diff(trailer[order], prepend=-1) != 0) | (gaps > _LONGEST_PAUSE)
    visit = np.cumsum(begins) - 1
    if not _are_scans(visit, np.where(begins, 0, gaps), by_pallet="units" not in table or "pallet" in table):
        return
    first = np.empty(len(frame), dtype=np.intp)
    first[order] = order[begins][visit]
    for name in ("date", "arrival"):
        frame[name] = frame[name].to_numpy()[first]
    table.warn(
        "the times differ within a trailer, so they were read as scans, and each trailer arrives at its "
        "first. Its wait in the yard before that is not known. --trailers takes the arrivals from a gate log."
    )


def warn_of_repeated_pallets(table: Table, frame: pd.DataFrame) -> None:
    """Where each row counts as one unit, a pallet that was scanned twice counts twice."""
    if "pallet" not in table or not (frame["units"] == 1).all():
        return
    pallets = table.cells["pallet"]
    again = frame[["date"]].assign(pallet=pallets.codes).duplicated().to_numpy() & pallets.filled()
    if again.any():
        table.warn(
            f"{table.title('pallet')} repeats a pallet of the same night in "
            f"{row_ranges(table.rows[again].tolist())}, and each row counts as a unit. If these are second "
            "scans, delete them or choose one kind of scan with --where."
        )


def _are_scans(visit: np.ndarray, gaps: np.ndarray, by_pallet: bool) -> bool:
    """Most trailers with several rows have several times, close together. A few are typing errors."""
    steps = gaps > 0
    # However slow the scans, a trailer does not come back for every single pallet.
    each_its_own = by_pallet and 2 * steps.sum() > len(visit) - (visit[-1] + 1)
    if not each_its_own and (steps.sum() < 2 or np.median(gaps[steps]) >= _LONGEST_SCAN_GAP):
        return False
    with_several_rows = np.count_nonzero(np.bincount(visit) > 1)
    return bool(2 * len(np.unique(visit[steps])) > with_several_rows)
