"""Dates and clock times as people write them, one cell at a time."""

import math
import re
from datetime import date, datetime, time, timedelta
from typing import Any, NamedTuple

from crossdock.files.limits import FIRST_YEAR, LAST_YEAR
from crossdock.files.names import text_of

DAY = 86_400.0
ORDERS = ("day-first", "month-first")

_EPOCH = date(1970, 1, 1).toordinal()
_EXCEL_EPOCH = date(1899, 12, 30).toordinal() - _EPOCH
# The dates that spreadsheets give a bare time, and the days that they add: 24:00 falls on the second day.
_BARE_TIME_DAYS = {date(1899, 12, 30): 0, date(1899, 12, 31): 0, date(1900, 1, 1): 1, date(1904, 1, 2): 1}
_MONTH_NAMES = (
    "january januar jänner|february februar|march märz maerz mrz|april|may mai|june juni|july juli|august|"
    "september sept|october oktober|november|december dezember"
)
_MONTHS = {
    spelling: number
    for number, names in enumerate(_MONTH_NAMES.split("|"), start=1)
    for name in names.split()
    for spelling in (name, name[:3])
}
_WEEKDAY = re.compile(
    r"^(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?|mo|di|mi|do|fr|sa|so|mittwoch|"
    r"(?:mon|diens|donners|frei|sams|sonn)tag)\b[., ]*"
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d[ T]\d\d:\d\d(?::\d\d)?|\d{8}T\d{4,6}(?:Z|[+-][\d:]+)?", re.ASCII)
_COMPACT = re.compile(r"(20\d{6}) ?(\d\d)(\d\d)(\d\d)?")
_CLOCK = re.compile(
    r"(?:^|(?<=[ t_]))(?P<hour>\d\d?)"
    r"(?:[:h](?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?"
    r"|(?:\.(?P<dotted>\d\d))?(?= ?(?:[ap]\.?m|uhr)))"
    r" ?(?:(?P<half>[ap])\.?(?: ?m\.?)?|uhr|h)?"
    r"(?: ?(?:[-–—,/] ?)?[(\[]?(?P<zone>z|utc|gmt|[cm]es?[tz]|(?:[ecmph]|ak)[sd]t|bst|[ecmp]t|local))?"
    r" ?(?P<offset>[+-]\d\d?(?::?\d\d)?)?(?(zone)[)\]]?)$",
    re.ASCII,
)
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "bst": 1, "cet": 1, "mez": 1, "cest": 2, "mesz": 2}
_ZONES |= {"edt": -4, "est": -5, "cdt": -5, "cst": -6, "mdt": -6, "mst": -7, "pdt": -7, "pst": -8}
_ZONES |= {"akdt": -8, "akst": -9, "hdt": -9, "hst": -10}
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)|(\d{4})(\d\d)(\d\d)", re.ASCII)
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)", re.ASCII)
_DAY_MONTH = re.compile(
    r"(?P<day>\d\d?)(?:st|nd|rd|th)?[-. /]*(?P<month>[a-zä]+)[-., /]*(?P<year>\d{4}|\d\d)"
)
_MONTH_DAY = re.compile(r"(?P<month>[a-zä]+)[-. /]*(?P<day>\d\d?)(?:st|nd|rd|th)?[-, /]+(?P<year>\d{4}|\d\d)")


class Moment(NamedTuple):
    """All in seconds, and NaN where the cell does not say. A date like 3/4/2026 has two readings."""

    day_first: float = math.nan  # the day's start, from 1970
    month_first: float = math.nan
    clock: float = math.nan  # from the day's start
    offset: float = math.nan  # ahead of UTC


def moment_of(value: Any) -> Moment | None:
    """None if the cell is neither a date nor a time."""
    try:
        if isinstance(value, str):
            return _typed(datetime.fromisoformat(value)) if _ISO.fullmatch(value) else _written(value)
        if isinstance(value, int | float):
            return _written(text_of(value)) if value > 1e7 else None  # such as 20260316
        return _typed(value)
    except (ValueError, KeyError, OverflowError):
        return None


def excel_moment(serial: float) -> Moment | None:
    """Excel counts days, and shows the result to the second."""
    days, clock = divmod(round(serial * DAY), DAY)
    day = (days + _EXCEL_EPOCH) * DAY
    return Moment(day, day, clock) if 0 <= day < _day(LAST_YEAR, 12, 31) else None


def _typed(value: Any) -> Moment | None:
    if isinstance(value, timedelta):
        return Moment(clock=value.total_seconds()) if timedelta() <= value < timedelta(days=366) else None
    if isinstance(value, datetime | time):
        clock = value.hour * 3600 + value.minute * 60 + value.second + value.microsecond / 1e6
        ahead = value.utcoffset()
        offset = math.nan if ahead is None else ahead.total_seconds()
        if isinstance(value, time):
            return Moment(clock=clock, offset=offset)
        if value.date() in _BARE_TIME_DAYS:
            return Moment(clock=clock + DAY * _BARE_TIME_DAYS[value.date()])
        day = _day(value.year, value.month, value.day)
        return Moment(day, day, clock, offset)
    if isinstance(value, date):
        if _BARE_TIME_DAYS.get(value):
            return Moment(clock=DAY)
        day = _day(value.year, value.month, value.day)
        return Moment(day, day)
    return None


def _written(cell: str) -> Moment | None:
    text = _WEEKDAY.sub("", text_of(cell).removeprefix("'").lower())
    if compact := _COMPACT.fullmatch(text):
        text = f"{compact[1]} {compact[2]}:{compact[3]}:{compact[4] or '00'}"
    found = _CLOCK.search(text)
    if not found:
        return Moment(*_days(text))
    before = re.sub(r"(?:(?<=\d)t|[ ,_-]+(?:(?:at|um) )?)$", "", text[: found.start()])
    days = _days(before) if before else (math.nan, math.nan)
    return Moment(*days, _clock(found), _offset(found))


def _clock(found: re.Match[str]) -> float:
    hour, minute = int(found["hour"]), int(found["minute"] or found["dotted"] or 0)
    second = float((found["second"] or "0").replace(",", "."))
    # Timetables go on past midnight with 24:10 and 25:30.
    if minute > 59 or second >= 60 or hour > (12 if found["half"] else 47) or (hour >= 24 and found.start()):
        if (hour, minute, second) != (24, 0, 0):
            raise ValueError(found[0])
    elif found["half"]:
        hour = hour % 12 + 12 * (found["half"] == "p")
    return hour * 3600 + minute * 60 + second


def _offset(found: re.Match[str]) -> float:
    if not found["offset"]:
        # A name such as CT does not say whether it is summer time, so the clock is taken as it stands.
        return _ZONES.get(found["zone"], math.nan) * 3600
    digits = found["offset"][1:].replace(":", "")
    hours, minutes = divmod(int(digits), 100) if len(digits) > 2 else (int(digits), 0)
    # Without a date, 22:00-06:00 is a span of time.
    if (
        hours > 14
        or minutes > 59
        or (not found.start() and found["offset"][0] == "-" and not found["second"])
    ):
        raise ValueError(found[0])
    return (hours * 3600 + minutes * 60) * (-1 if found["offset"][0] == "-" else 1)


def _days(text: str) -> tuple[float, float]:
    """The date read day first and month first. Raises ValueError if it is neither."""
    if found := _YEAR_FIRST.fullmatch(text):
        day = _day(*(int(part) for part in found.groups() if part))
    elif found := _DAY_MONTH.fullmatch(text) or _MONTH_DAY.fullmatch(text):
        day = _day(_year(found["year"]), _MONTHS[found["month"]], int(found["day"]))
    elif found := _YEAR_LAST.fullmatch(text):
        first, second, year = int(found[1]), int(found[3]), _year(found[4])
        if found[2] == ".":  # Nobody puts the month first with points.
            day = _day(year, second, first)
        elif first > 12:
            return _day(year, second, first), math.nan
        else:
            return (math.nan if second > 12 else _day(year, second, first)), _day(year, first, second)
    else:
        raise ValueError(text)
    return day, day


def _year(digits: str) -> int:
    return int(digits) + (2000 if len(digits) == 2 else 0)


def _day(year: int, month: int, day: int) -> float:
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise ValueError(year)
    return (date(year, month, day).toordinal() - _EPOCH) * DAY
