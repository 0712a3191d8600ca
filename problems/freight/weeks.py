"""The freight through time: its weeks, and the destinations that come and go."""

from math import comb

import pandas as pd

from crossdock.problems.freight.shipments import Freight

_SILENT_DAYS = 7  # A destination has not vanished before it has had no freight for so long.
_CHANCE = 0.005  # It is small because a terminal has many destinations that might fall silent by chance.


def night_dates(freight: Freight) -> pd.Series:
    """Each night's date by its name, in order of time."""
    return pd.Series(freight.midnight, index=list(freight.nights)).sort_values(kind="stable")


def nights_by_week(freight: Freight) -> dict[str, list[str]]:
    """By the date of each week's Monday, in order of time."""
    dates = night_dates(freight)
    mondays = (dates - pd.to_timedelta(dates.dt.day_of_week, unit="D")).dt.strftime("%Y-%m-%d")
    return {str(monday): list(own.index) for monday, own in dates.groupby(mondays)}


def destination_changes(freight: Freight, expected: list[str]) -> pd.DataFrame:
    """A row for each destination that is `new` beside the expected ones, or has `vanished` from them."""
    dates, rows = night_dates(freight), []
    shipped = freight.table[freight.table["units"] > 0]
    units = shipped.groupby(["destination", "date"])["units"].sum()
    seen = {str(name): own.droplevel("destination") for name, own in units.groupby(level="destination")}
    for name in sorted({*seen, *expected}):
        if name not in seen:
            rows.append([name, "vanished", None, None, 0, 0.0])
            continue
        own = dates[dates.index.isin(seen[name].index)]
        if name not in expected or _has_vanished(own, dates):
            change = "vanished" if name in expected else "new"
            rows.append([name, change, own.index[0], own.index[-1], len(own), seen[name].mean()])
    table = pd.DataFrame(rows, columns=["destination", "change", "first", "last", "nights", "units"])
    return table.sort_values(["change", "units"], ascending=[True, False], ignore_index=True, kind="stable")


def _has_vanished(own: pd.Series, dates: pd.Series) -> bool:
    """A small destination skips nights, so its silence must be unlikely to come about by chance.

    That chance is the share of all the ways to spread its nights in which none is later than its last one.
    """
    until_last = int((dates <= own.iloc[-1]).sum())
    chance = comb(until_last, len(own)) / comb(len(dates), len(own))
    return bool((dates.iloc[-1] - own.iloc[-1]).days >= _SILENT_DAYS and chance < _CHANCE)
