"""From the date and time columns of a table to each row's night, arrival and due time."""

import re
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from crossdock.files.names import text_of
from crossdock.files.shipments.day_start import clock_text, quietest_time, wraps_at
from crossdock.files.tables import values
from crossdock.files.tables.moments import Moments, as_times, read_moments
from crossdock.files.tables.opening import Table
from crossdock.files.tables.times import DAY, moment_of

UNDATED = "2000-01-01"  # stands in where a file has no dates
_UNDATED_DAY = pd.Timestamp(UNDATED).timestamp()
_LONGEST_NIGHT = 3 * DAY
_OVERDUE = DAY / 4  # A bare due time this long before the arrival still belongs to it.
_MEANT_AS_DATE = re.compile(r"\d+[-/.]\d+[-/.]\d*|[3-7]\d{4}(?:\.\d+)?|(?:19|20)\d{6}")


@dataclass
class Timing:
    """What a table's time columns say, row by row."""

    moments: dict[str, Moments] = field(default_factory=dict)  # "date", "arrival" and "due", where given
    labels: np.ndarray | None = None  # the nights' names, where those are no dates

    def at(self, rows: np.ndarray) -> "Timing":
        moments = {name: column.at(rows) for name, column in self.moments.items()}
        return Timing(moments, None if self.labels is None else self.labels[rows])

    def named_nights(self) -> np.ndarray | None:
        return _day_names(self.moments["date"].day) if "date" in self.moments else self.labels


def read_timing(table: Table) -> Timing:
    names = [name for name, column in table.columns.items() if column.kind == "time"]
    names = [name for name in names if name not in ("start", "end")]  # A record's stamps are read apart.
    names = [name for name in names if table.cells[name].values != [""]]
    labelled = "date" in names and not any(map(_is_date, table.cells["date"].values))
    found = read_moments(table, [name for name in names if not (labelled and name == "date")])
    date: Moments | None = found.pop("date", None)
    if date and not {"arrival", "arrival_date"} & found.keys() and (np.nan_to_num(date.clock) > 0).any():
        table.notes.append(f"{table.title('date')} holds times, so it was read as the arrival.")
        found["arrival"] = date
        date = None
    elif date:
        table.refuse(np.isnan(date.day) & ~np.isnan(date.clock), "date", "is a time, not a date.")
    moments = {"date": date, **{name: _joined(table, found, name) for name in ("arrival", "due")}}
    given = {name: value for name, value in moments.items() if value}
    return Timing(given, values.names(table, "date") if labelled else None)


def unread_times(table: Table) -> list[tuple[str, bool]]:
    """The unused columns that hold dates or times: each one's header, and whether it has times of day."""
    found = []
    for place, title in table.unused().items():
        written = [value for value in table.cells_at(place).values[:50] if value != ""]
        moments = [moment for moment in map(moment_of, written) if moment]
        if len(moments) >= max(len(written) / 2, 2):
            found.append((title, any(moment.clock > 0 for moment in moments)))
    return found


def timetable(table: Table, timing: Timing, day_starts: float | None) -> pd.DataFrame:
    """The columns `date` and `arrival`, and `due` if there is one. Faults and notes go to `table`."""
    nights, arrival, due = timing.named_nights(), timing.moments.get("arrival"), timing.moments.get("due")
    day = _night_days(timing, len(table.rows))
    dated = arrival is not None and not np.isnan(arrival.day).all()
    timed = arrival is not None and not np.isnan(arrival.clock).all()
    if "date" not in timing.moments and not dated:
        table.notes.append(f"{table.name} has no dates; its times are shown from {UNDATED}.")
    if arrival is None or not timed:
        table.notes.append(f"{table.name} has no arrival times: every trailer is there at the start.")
        time, offset = arrival.day if arrival and nights is None else day, np.full(len(day), np.nan)
    else:
        time, offset = _arrivals(table, arrival, day, day_starts), arrival.offset
    if nights is None:
        split = timed and (dated or np.ptp(time) >= DAY)
        nights = (
            split_nights(table, time, offset, day_starts) if split else _day_names(day if timed else time)
        )
    night = pd.factorize(nights)[0]
    zone = _night_offsets(table, night, time, offset)
    time = time + np.nan_to_num(zone - offset)
    _check_span(table, night, time)
    frame = pd.DataFrame({"date": nights, "arrival": as_times(time)})
    if due:
        undated = "date" not in timing.moments and not dated
        table.fault("a due time has a date, but the arrivals have none.", ~np.isnan(due.day) & undated)
        frame["due"] = as_times(_due_times(due, day, time if timed else time + _OVERDUE, zone))
    return frame


def split_nights(table: Table, time: np.ndarray, offset: np.ndarray, day_starts: float | None) -> np.ndarray:
    """Each night is named by the date on which it starts."""
    if not np.isnan(offset).any():
        time = time + np.median(offset) - offset
    cut = quietest_time(np.unique(time) % DAY) if day_starts is None else day_starts
    if day_starts is None:
        advice = "the quietest time of day. --day-starts sets another"
        table.notes.append(f"No column names the night, so nights were split at {clock_text(cut)}, {advice}.")
    return _day_names((time - cut) // DAY * DAY)


def _is_date(value: object) -> bool:
    return moment_of(value) is not None or bool(_MEANT_AS_DATE.match(text_of(value)))


def _joined(table: Table, found: dict[str, Moments], name: str) -> Moments | None:
    """One moment from a column of dates and a column of times."""
    date, time = found.get(f"{name}_date"), found.get(name)
    if date and time:
        table.refuse(np.abs(date.day - time.day) > 0, name, f"differs from {table.title(f'{name}_date')}.")
        time = time._replace(day=np.where(np.isnan(time.day), date.day, time.day))
    single = time or date
    return single if single and not np.isnan(np.fmax(single.day, single.clock)).all() else None


def _day_names(day: np.ndarray) -> np.ndarray:
    codes, days = pd.factorize(day, use_na_sentinel=False)
    return as_times(days).astype("datetime64[D]").astype(str).astype(object)[codes]


def _night_days(timing: Timing, rows: int) -> np.ndarray:
    if "date" in timing.moments:
        return timing.moments["date"].day
    order = np.zeros(rows) if timing.labels is None else pd.factorize(timing.labels)[0]
    return _UNDATED_DAY + order % 36_500 * DAY


def _arrivals(table: Table, arrival: Moments, day: np.ndarray, day_starts: float | None) -> np.ndarray:
    bare, clock = np.isnan(arrival.day), np.nan_to_num(arrival.clock)
    if np.isnan(arrival.clock).any():
        table.notes.append(
            "Arrivals with a date but no time were read as midnight at the start of that date."
        )
    if not bare.all() and (day == _UNDATED_DAY).any():
        table.fault("the arrival has no date, though others have. Write it like 2026-03-16 22:46.", bare)
    if bare.any() and not arrival.elapsed:
        cut = wraps_at(table, clock, day) if day_starts is None else day_starts
        late = bare & (clock < cut)
        if late.any() and day_starts is None:
            reading = f"Arrivals before {clock_text(cut)} were read as after midnight, on the day after"
            table.notes.append(f"{reading} the night's date. --day-starts sets another time.")
        clock = clock + DAY * late
    return np.where(bare, day, arrival.day) + clock


def _night_offsets(table: Table, night: np.ndarray, time: np.ndarray, offset: np.ndarray) -> np.ndarray:
    """A night keeps the UTC offset of its first arrival, so that a change of clocks loses no hour."""
    missing = np.isnan(offset)
    if missing.any():
        if not missing.all():
            table.fault("the arrival has no UTC offset, though others have. Give all one, or none.", missing)
        return offset
    zone = offset[pd.Series(time - offset).groupby(night).idxmin().to_numpy()][night]
    table.notes.append("Times are shown at the UTC offset of each night's first arrival.")
    return zone


def _check_span(table: Table, night: np.ndarray, time: np.ndarray) -> None:
    far = np.abs(time - pd.Series(time).groupby(night).transform("median").to_numpy()) > _LONGEST_NIGHT
    table.fault("the arrival is more than three days from the others of its night. Check its date.", far)


def _due_times(due: Moments, day: np.ndarray, arrival: np.ndarray, zone: np.ndarray) -> np.ndarray:
    shift, earliest = np.nan_to_num(zone - due.offset), arrival - _OVERDUE
    bare = day + due.clock if due.elapsed else earliest + (due.clock + shift - earliest) % DAY
    # In a column of dates alone, a date means the end of that day. Among times it is midnight.
    clock = np.nan_to_num(due.clock, nan=DAY if np.isnan(due.clock).all() else 0)
    return np.where(np.isnan(due.day), bare, due.day + clock + shift)
