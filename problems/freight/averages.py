"""Average trailers (Bartholdi and Gue, 2000): freight known only as a night's volume to each destination.

Such freight has one night, named "average", with one trailer for each kind. That trailer holds all that its
kind brings in a night, and is worked from its `arrival` to its `due` time.
"""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from crossdock.evaluators.roles import STRIP
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.workload import workload

NIGHT = "average"

_HOURS = 8.0  # of a night, where the volumes do not say
_BUSY = 0.8  # the share of the night that a strip door is planned to work
_DAWN = pd.Timestamp("2000-01-01")  # only the time from here to `due` means anything


def is_averaged(freight: Freight) -> bool:
    return freight.nights == (NIGHT,) and bool(np.isfinite(freight.due).all())


def volumes_freight(table: pd.DataFrame, notes: Sequence[str] = ()) -> Freight:
    """From `destination` and `units`. Optional: `kind`, `handling`, `weight`, `date`, and `hours` a night."""
    hours = pd.to_numeric(table["hours"], errors="coerce").max() if "hours" in table else _HOURS
    if not 0 < hours <= 24 * 7:
        raise InputError("The volumes' column `hours` is the length of a night's work. Give a number like 8.")
    nights = table["date"].nunique() if "date" in table else 1
    assumed = "" if "hours" in table else " (assumed; a column `hours` changes it)"
    note = (
        "The table has volumes but no trailers, so it is read as average trailers: "
        f"one night of {hours:g} hours{assumed}, in which nobody waits."
    )
    return Freight.from_table(_mean_night(table, nights, 60 * hours), notes=[*notes, note])


def average_trailers(freight: Freight, window: float) -> Freight:
    """The mean night of a history, lasting `window` minutes."""
    if is_averaged(freight):
        return freight
    table = _mean_night(freight.table, len(freight.nights), window)
    return Freight.from_table(table, freight.destinations, freight.notes)


def _mean_night(table: pd.DataFrame, nights: int, window: float) -> pd.DataFrame:
    keys = [name for name in ("kind", "destination", "handling") if name in table]
    amounts = [name for name in ("units", "weight") if name in table]
    rows = table.fillna(dict.fromkeys(keys, "")).groupby(keys, observed=True)[amounts].sum() / nights
    mean = rows.reset_index()
    names = mean["kind"].astype(str).replace("", "other") if "kind" in mean else "average"
    due = _DAWN + pd.Timedelta(seconds=round(60 * window))
    return mean.assign(date=NIGHT, trailer=names, arrival=_DAWN, due=due)


def average_strip_doors(terminal: Terminal, freight: Freight, current: Layout | None) -> int:
    """Nobody waits for an average trailer, so a search cannot tell how many strip doors are needed.

    They are as many as today, or else enough to do the work at a typical distance.
    """
    if current is not None:
        return int((current.roles == STRIP).sum())
    work, window = workload(terminal, freight), (freight.due - freight.arrival).max()
    minutes = work.handling.sum() + work.driving.sum() * terminal.dock.distance.mean()
    needed = min(math.ceil(minutes / (_BUSY * window)), terminal.crew or terminal.dock.doors)
    return max(needed, len(freight.trailers))
