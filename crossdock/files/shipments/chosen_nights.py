"""Which nights count: a range of dates, nights dropped by name, and a warning of near-empty ones."""

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

from crossdock.files.names import listed, text_of
from crossdock.files.shipments.nights import UNDATED
from crossdock.files.shipments.reading_options import ReadingOptions
from crossdock.files.tables.moments import as_times
from crossdock.files.tables.opening import Table
from crossdock.files.tables.times import ORDERS, moment_of
from crossdock.problems.errors import InputError
from crossdock.problems.remarks import Caution

_THIN_SHARE = 0.2  # of a typical night's units
_DATE = re.compile(r"\d{4}-\d\d-\d\d")


class ThinNights(Caution):
    """This warning is about means, so it lapses once a single night is chosen."""


def chosen_rows(table: Table, nights: np.ndarray, options: ReadingOptions) -> np.ndarray:
    """A mask of the rows whose night is to be read. `nights` names each row's night."""
    night, names = pd.factorize(nights)
    kept = _in_range(table, names, options)
    dropped = {_night_name(given, options): given for given in _items(options.get("drop_nights"))}
    keys = [name.casefold() for name in names]
    if absent := [given for name, given in dropped.items() if name not in keys]:
        table.notes.append(f"{table.name} has no night {listed(absent)} for --drop-nights to drop.")
    kept &= np.array([key not in dropped for key in keys])
    if not kept.any():
        raise InputError(
            f"--from, --to and --drop-nights leave no night of {table.name}, which has "
            f"{min(names)} to {max(names)}. Widen them."
        )
    if not kept.all():
        left = listed(sorted(names[~kept]))
        table.notes.append(f"{table.name}: {kept.sum()} of {len(kept)} nights are read, leaving out {left}.")
    return kept[night]


def warn_of_thin_nights(table: Table, frame: pd.DataFrame) -> None:
    if "date" not in frame:
        return
    units = frame.groupby("date")["units"].sum()
    # A typical night is the one that the median unit moves in, however many near-empty dates there are.
    rising = np.sort(units.to_numpy())
    typical = rising[np.searchsorted(rising.cumsum(), rising.sum() / 2)]
    thin = units[units < _THIN_SHARE * typical]
    if thin.empty:
        return
    lowering = 1 - units.mean() / units.drop(thin.index).mean()
    names = ",".join(thin.index)
    table.notes.append(
        ThinNights(
            f"{table.name}: nearly empty beside a typical night's {typical:,.0f} units: "
            f"{nights_listed(thin)}. Each counts as a night, which lowers the mean volume by {lowering:.0%}. "
            f'To leave them out, give --drop-nights "{names}".'
        )
    )


def nights_listed(units: pd.Series) -> str:
    """Such as `2026-03-02 (600), 2026-03-07 (1)`."""
    return listed((f"{night} ({round(amount, 1):,g})" for night, amount in units.items()), 31)


def _in_range(table: Table, names: np.ndarray, options: ReadingOptions) -> np.ndarray:
    kept = np.ones(len(names), dtype=bool)
    for option, given in (("--from", options.get("from_date")), ("--to", options.get("to_date"))):
        if not given:
            continue
        date = _date_of(given, option, options)
        if date is None:
            raise InputError(f"{option} got {given!r}. Give a date, such as 2026-03-16.")
        if UNDATED in names or not all(map(_DATE.fullmatch, names)):
            raise InputError(f"The nights of {table.name} have no dates. Leave out {option}.")
        kept &= names >= date if option == "--from" else names <= date
    return kept


def _items(given: object) -> list[str]:
    several = given if isinstance(given, Iterable) and not isinstance(given, str) else [given or ""]
    return [part.strip() for item in several for part in text_of(item).split(",") if part.strip()]


def _night_name(given: str, options: ReadingOptions) -> str:
    return _date_of(given, "--drop-nights", options) or given.casefold()


def _date_of(given: object, option: str, options: ReadingOptions) -> str | None:
    """As 2026-03-16, or None if it is no date."""
    moment, order = moment_of(text_of(given)), options.get("dates")
    if moment is None:
        return None
    readings = np.array([moment.day_first, moment.month_first])
    days = np.unique(readings[~np.isnan(readings)])
    if len(days) > 1 and not order:
        raise InputError(f"{option} got {given!r}, which can be read in two ways. Write it like 2026-03-16.")
    if len(days) > 1 and order:
        days = readings[[ORDERS.index(order)]]
    return str(as_times(days).astype("datetime64[D]")[0]) if len(days) else None
