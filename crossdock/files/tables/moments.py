"""The dates and times in a table's columns. Faults are recorded in the table, not raised."""

import math
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from crossdock.files.names import text_of
from crossdock.files.tables.header_words import header_unit
from crossdock.files.tables.numbers import mark_shown, number_of
from crossdock.files.tables.opening import Table
from crossdock.files.tables.times import DAY, ORDERS, Moment, excel_moment, moment_of
from crossdock.files.tables.values import absent

_SECONDS_IN = {"min": 60, "mins": 60, "minutes": 60, "minuten": 60, "s": 1, "sec": 1, "seconds": 1}
_SECONDS_IN |= {"h": 3600, "hours": 3600, "std": 3600, "stunden": 3600}
_EXCEL_DAYS = 32_874, 73_051  # 1990 to 2100
_UNIX_SECONDS = 6e8, 4e9  # 1989 to 2096


class Moments(NamedTuple):
    """Per row, in seconds, and NaN where the cell does not say."""

    day: np.ndarray  # its start, from 1970
    clock: np.ndarray  # from the day's start
    offset: np.ndarray  # ahead of UTC
    elapsed: bool = False  # `clock` counts on from a start, and does not go round at midnight

    def at(self, rows: np.ndarray) -> "Moments":
        return Moments(self.day[rows], self.clock[rows], self.offset[rows], self.elapsed)


def read_moments(table: Table, names: Sequence[str], near: float | None = None) -> dict[str, Moments]:
    """The columns are read together, because a file keeps to one order of day and month."""
    parsed = {name: _column(table, name) for name in names}
    readings = {name: parts for name, (parts, _) in parsed.items()}
    order = _order(table, readings, near)
    found = {}
    for name, (parts, elapsed) in parsed.items():
        day, other = parts[:, order], parts[:, 1 - order]
        misfit = (
            f"is not {ORDERS[order]}, as the dates of this file are taken to be. Write it like 2026-03-16."
        )
        table.refuse(np.isnan(day) & ~np.isnan(other), name, misfit)
        found[name] = Moments(np.where(np.isnan(day), other, day), parts[:, 2], parts[:, 3], elapsed)
    return found


def as_times(seconds: np.ndarray) -> np.ndarray:
    """Seconds from 1970 as times, to the microsecond; NaN becomes NaT."""
    return np.round(seconds * 1e6).astype("timedelta64[us]") + np.datetime64(0, "us")


def _column(table: Table, name: str) -> tuple[np.ndarray, bool]:
    cells = table.cells[name]
    found = [moment_of(value) for value in cells.values]
    rest = [place for place, moment in enumerate(found) if moment is None]
    mark = mark_shown(cells.values[place] for place in rest) or ("," if table.grid.separator == ";" else ".")
    amounts = {place: number_of(cells.values[place], mark) for place in rest}
    amounts = {place: amount for place, amount in amounts.items() if 0 <= amount < math.inf}
    elapsed = False
    if amounts:
        written = [cells.values[place] for place in amounts]
        form = _form(table, name, written, np.array(list(amounts.values())), len(rest) < len(found))
        elapsed = form in _SECONDS_IN
        for place, amount in amounts.items():
            found[place] = _from_number(amount, form)
    unread = cells.spread([moment is None for moment in found], bool) & ~absent(table, name)
    table.refuse(unread, name, "is not a date or a time. Write it like 2026-03-16 22:46.")
    parts = cells.spread([moment or Moment() for moment in found], float)
    if name == "arrival_date" and table.grid.sheet and not np.nan_to_num(parts[:, 2]).any():
        parts[:, 2] = math.nan  # Many programs give a workbook's plain dates a format that shows 00:00.
    return parts, elapsed


def _form(table: Table, name: str, written: list[Any], amounts: np.ndarray, among_times: bool) -> str:
    """What the bare numbers in a column of times stand for; "" if they are faults."""
    title, low, high = table.title(name), amounts.min(), amounts.max()
    unit, fractions = header_unit(title).split(" ")[0], bool((amounts % 1).any())
    if unit in _SECONDS_IN or unit == "hhmm":
        return "" if among_times else unit
    if _EXCEL_DAYS[0] <= low <= high <= _EXCEL_DAYS[1]:
        return "excel"
    if high < 2 and fractions:
        table.notes.append(f"The numbers in {title} were read as Excel times, in which 0.5 is noon.")
        return "excel time"
    if among_times or name.endswith("date"):
        return ""
    for scale, form in ((1, "unix"), (1000, "unix ms")):
        if _UNIX_SECONDS[0] * scale <= low <= high <= _UNIX_SECONDS[1] * scale:
            table.notes.append(f"The numbers in {title} were read as Unix times.")
            return form
    return _minutes_or_clock(table, title, [text_of(value) for value in written], amounts)


def _minutes_or_clock(table: Table, title: str, written: list[str], amounts: np.ndarray) -> str:
    clock_like = bool(((amounts % 100 < 60) & (amounts < 2400) & (amounts % 1 == 0)).all())
    # Most rather than all have four digits, so that one typed 130 does not change how the others read.
    padded = [text for text in written if len(text) == 4]
    if clock_like and len(padded) > len(written) / 2 and any(text[0] == "0" for text in padded):
        table.notes.append(f"The numbers in {title} were read as clock times, in which 0130 is 01:30.")
        return "hhmm"
    # Of so many different counts of minutes, some would end in 60 to 99.
    many = clock_like and (amounts >= 100).sum() >= 8
    if many or (
        amounts.max() <= 24 and len(amounts) >= 5 and any(re.search(r"[.,]\d\d", t) for t in written)
    ):
        fault = f"{title} {written[0]!r} may be a clock time or minutes from a start."
        table.fault(f"{fault} Write times like 22:46, or end the header with (min), (h) or (hhmm).")
    else:
        table.notes.append(f"The numbers in {title} were read as minutes from the start of the night's date.")
    return "min"


def _from_number(amount: float, form: str) -> Moment | None:
    if form in _SECONDS_IN:
        seconds = amount * _SECONDS_IN[form]
        return Moment(clock=seconds) if seconds <= 3660 * DAY else None
    if form == "hhmm":
        hours, minutes = divmod(amount, 100)
        return Moment(clock=hours * 3600 + minutes * 60) if hours <= 24 and minutes < 60 else None
    if form.startswith("unix"):
        days, clock = divmod(amount / (1000 if form == "unix ms" else 1), DAY)
        return Moment(days * DAY, days * DAY, clock, 0)
    if form == "excel time":
        return Moment(clock=round(amount * DAY))
    return excel_moment(amount) if form else None


def _order(table: Table, readings: dict[str, np.ndarray], near: float | None) -> int:
    """0 for day first and 1 for month first."""
    if table.hints and table.hints.dates:
        return ORDERS.index(table.hints.dates)
    if not readings:
        return 0
    days = np.stack([parts[:, :2] for parts in readings.values()])  # (columns, rows, orders)
    valid = (~np.isnan(days)).sum(axis=(0, 1))
    if valid[0] != valid[1] or (np.isnan(days[..., 0]) != np.isnan(days[..., 1])).any():
        return int(valid.argmax())
    open_ = np.abs(days[..., 0] - days[..., 1]) > 0
    if not open_.any():
        return 0
    # Columns of one row lie within days of each other, and of `near`; a wrong order is a month or more out.
    anchors = days if near is None else np.concatenate([days, np.full_like(days[:1], near)])
    spread = np.nansum(np.fmax.reduce(anchors) - np.fmin.reduce(anchors), axis=0) / DAY
    if abs(spread[0] - spread[1]) > 20 and spread.min() <= 3 * days.shape[1]:
        return int(spread.argmin())
    column, row = np.argwhere(open_)[0]
    name = list(readings)[column]
    first, second = as_times(days[column, row]).astype("datetime64[D]")
    advice = table.advice("--dates day-first or --dates month-first", "write dates like 2026-03-16")
    value = text_of(table.cells[name].at(row))
    table.fault(f"{table.title(name)} {value!r} may be {first} or {second}. {advice}", open_[column])
    return 0
