"""The freight through time: its weeks, and the destinations that come and go."""

import numpy as np
import pandas as pd

from crossdock.problems.freight.shipments import Freight

_SILENT_DAYS = 7  # A destination has not vanished before it has had no freight for so long.


def night_dates(freight: Freight) -> pd.Series:
    """Each night's date by its name, in order of time."""
    return pd.Series(freight.midnight, index=list(freight.nights)).sort_values(kind="stable")


def nights_by_week(freight: Freight) -> dict[str, list[str]]:
    """By the date of each week's Monday, in order of time."""
    dates = night_dates(freight)
    mondays = (dates - pd.to_timedelta(dates.dt.day_of_week, unit="D")).dt.strftime("%Y-%m-%d")
    return {str(monday): list(own.index) for monday, own in dates.groupby(mondays)}


def destination_changes(freight: Freight, expected: list[str]) -> pd.DataFrame:
    """A row for each destination that is `new` beside the expected ones, or has `vanished` from among them.

    A small destination skips nights. It has vanished only once its silence outlasts every earlier pause.
    """
    dates, rows = night_dates(freight), []
    shipped = freight.table[freight.table["units"] > 0]
    units = shipped.groupby(["destination", "date"])["units"].sum()
    seen = {str(name): own.droplevel("destination") for name, own in units.groupby(level="destination")}
    for name in sorted({*seen, *expected}):
        if name not in seen:
            rows.append([name, "vanished", None, None, 0, 0.0])
            continue
        own = dates[dates.index.isin(seen[name].index)]
        silence = (dates.iloc[-1] - own.iloc[-1]).days
        longest_pause = np.max(pd.concat([dates.iloc[:1], own]).diff().dt.days.fillna(0))
        if name not in expected or (silence >= _SILENT_DAYS and silence > longest_pause):
            change = "vanished" if name in expected else "new"
            rows.append([name, change, own.index[0], own.index[-1], len(own), seen[name].mean()])
    table = pd.DataFrame(rows, columns=["destination", "change", "first", "last", "nights", "units"])
    return table.sort_values(["change", "units"], ascending=[True, False], ignore_index=True, kind="stable")
