"""Columns whose faults are no reason to refuse a file, so that they are left unread instead."""

import numpy as np
import pandas as pd

from crossdock.files.tables import values
from crossdock.files.tables.headers import Fit
from crossdock.files.tables.moments import Moments, read_moments
from crossdock.files.tables.opening import Table
from crossdock.files.tables.times import DAY, moment_of

_UNSCORED = ("origin", "service")
_DATES = ("date", "arrival_date")
_DUE_TIMES = ("due", "due_date")


def set_aside_doubtful(table: Table) -> None:
    """Set aside, with a warning, each optional column with faults that was recognised only by its words.

    Words are weaker evidence than a column's own name, so the column may well hold something else.
    """
    for name in [name for name in table.columns if table.header.fits[name] == Fit.WORDS]:
        trial = table.on_trial()
        _try_column(trial, name)
        if trial.faults:
            title, fault = table.title(name), trial.faults[0].line()
            table.warn(
                f"{title!r} may be the column {name}, but is not used. {fault} Once that is mended it is "
                f"read; --column {name}= says that it is something else."
            )
            table.set_aside(name)


def unscored_names(table: Table) -> dict[str, np.ndarray]:
    """The readable ones among the columns that stay with the freight, though no figure depends on them."""
    found = {}
    for name in [name for name in _UNSCORED if name in table]:
        if (names := table.if_readable(name, values.names)) is None:
            table.set_aside(name)
        else:
            found[name] = names
    return found


def _try_column(trial: Table, name: str) -> None:
    """Record the column's faults, if it is one that the file can do without."""
    if name in _DATES:
        _try_dates(trial, name)
    elif name in _DUE_TIMES:
        _moments_beside_others(trial, name)
    elif name == "position":
        values.numbers(trial, name)
    elif name == "handling":
        values.names(trial, name)
    elif name == "kind":
        _try_kinds(trial)


def _try_dates(trial: Table, name: str) -> None:
    """Dates are needed where they alone tell the nights apart, and their faults must then be mended."""
    arrival_days = np.full(len(trial.rows), np.nan)
    if "arrival" in trial:
        arrival_days = read_moments(trial.on_trial(), ["arrival"])["arrival"].day
    several_dates = len(set(trial.cells[name].values) - {""}) > 1
    if several_dates and np.isnan(arrival_days).any():
        return
    if not any(map(moment_of, trial.cells[name].values)) and trial.cells[name].filled().all():
        return  # Nights may be named by numbers.
    found = _moments_beside_others(trial, name)
    if "arrival" in found:
        far = np.abs(found[name].day - found["arrival"].day) > DAY
        trial.refuse(far, name, "is more than a day from the row's arrival.")


def _moments_beside_others(trial: Table, name: str) -> dict[str, Moments]:
    """The other columns of times settle the order of day and month, but their faults are their own."""
    others = [other for other in (*_DATES, "arrival") if other in trial and other != name]
    without = trial.on_trial()
    read_moments(without, others)
    found = read_moments(trial, [*others, name])
    trial.faults = [fault for fault in trial.faults if fault not in without.faults]
    return found


def _try_kinds(trial: Table) -> None:
    kinds = pd.Series(values.names(trial, "kind")).replace("", None)
    known = [name for name in ("trailer", *_DATES, "arrival") if name in trial]
    by_visit = kinds.groupby([trial.cells[name].codes for name in known])
    trial.fault("one trailer has several kinds.", by_visit.transform("nunique") > 1)
