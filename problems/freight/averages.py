"""Average trailers (Bartholdi and Gue, 2000): freight known only as a night's volume to each destination.

Such freight has one night, named "average", with one trailer for each kind. That trailer holds all that its
kind brings in a night, and is worked from its `arrival` to its `due` time.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from crossdock.evaluators.roles import STRIP
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import AVERAGE_NIGHT, Freight
from crossdock.problems.freight.workload import (
    HOURS_ASSUMED,
    night_windows,
    setup_counts,
    shipment_counts,
    trailer_handling,
    workload,
)

_HOURS = 8.0  # of a night, where the volumes do not say
_BUSY = 0.8  # the share of the night that a strip door is planned to work
_DAWN = pd.Timestamp("2000-01-01")  # only the time from here to `due` means anything


def volumes_freight(table: pd.DataFrame, notes: Sequence[str] = ()) -> Freight:
    """From `destination` and `units`. Optional: `kind`, `handling`, `weight`, `date`, and `hours` a night."""
    hours = pd.to_numeric(table["hours"], errors="coerce").max() if "hours" in table else _HOURS
    if not 0 < hours <= 24 * 7:
        raise InputError("The volumes' column `hours` is the length of a night's work. Give a number like 8.")
    nights = table["date"].nunique() if "date" in table else 1
    note = "The table has volumes but no trailers, so it is read as average trailers, of which none waits."
    length = f"The volumes' night lasts {hours:g} hours." if "hours" in table else HOURS_ASSUMED
    return Freight.from_table(_mean_night(table, nights, 60 * hours), notes=[*notes, note, length])


def average_trailers(terminal: Terminal, freight: Freight) -> Freight:
    """The mean night of a history, which lasts as long as its nights do on average."""
    window = night_windows(terminal, freight).mean()
    if freight.is_averaged:
        return replace(freight, table=freight.table.assign(due=_due(window)))
    table = freight.table
    if terminal.setup_minutes or terminal.shipment_minutes:
        table = table.assign(setups=setup_counts(freight), shipments=shipment_counts(freight))
    return Freight.from_table(
        _mean_night(table, len(freight.nights), window), freight.destinations, freight.notes
    )


def _due(window: float) -> pd.Timestamp:
    return _DAWN + pd.Timedelta(seconds=round(60 * window))


def _mean_night(table: pd.DataFrame, nights: int, window: float) -> pd.DataFrame:
    keys = [name for name in ("kind", "destination", "own_destination", "handling") if name in table]
    amounts = [name for name in ("units", "weight", "setups", "shipments") if name in table]
    rows = table.fillna(dict.fromkeys(keys, "")).groupby(keys, observed=True)[amounts].sum() / nights
    mean = rows.reset_index()
    names = mean["kind"].astype(str).replace("", "other") if "kind" in mean else "average"
    return mean.assign(date=AVERAGE_NIGHT, trailer=names, arrival=_DAWN, due=_due(window))


def average_strip_doors(terminal: Terminal, freight: Freight, current: Layout | None) -> int:
    """Nobody waits for an average trailer, so a search cannot tell how many strip doors are needed.

    They are as many as today, or else enough to do the work at a typical distance.
    """
    if current is not None:
        return int((current.roles == STRIP).sum())
    work, window = workload(terminal, freight), night_windows(terminal, freight).max()
    minutes = (
        trailer_handling(terminal, freight, work).sum() + work.driving.sum() * terminal.dock.distance.mean()
    )
    needed = min(math.ceil(minutes / (_BUSY * window)), terminal.crew or terminal.dock.doors)
    return max(needed, len(freight.trailers))
