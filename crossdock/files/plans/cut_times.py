"""A door chart's column of cut times, which serve as the destinations' cut-offs."""

import datetime
import math
import re
from dataclasses import replace

import numpy as np

from crossdock.files.names import listed, text_of
from crossdock.files.plans.vocabulary import is_blank, is_catch_all
from crossdock.files.tables.opening import Table
from crossdock.files.tables.times import DAY, moment_of
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.rules import name_key
from crossdock.problems.dock.shift import Moment
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.wording import counted

# `pick` looks for these words among a run's notes.
CUT_TIMES_USED = "The chart's cut times are the cut-offs"

_DAY_FRACTION = re.compile(r"0[.,]\d+")


def read_cut_times(table: Table, needed: np.ndarray) -> np.ndarray:
    """Per row, a time or None. Cells that cannot be read are faults in the rows that are `needed`."""
    cells = table.cells["cutoff"]
    texts = [text_of(value) for value in cells.values]
    # A spreadsheet turns 0030 into 30 and 00:30 into 0.0208. Other cells of the column tell if that happened.
    military = any(len(text) in (3, 4) and text.isdecimal() for text in texts)
    fractions = any(_DAY_FRACTION.fullmatch(text) and len(text) > 4 for text in texts)
    times: list[Moment | None] = []
    for value, text in zip(cells.values, texts, strict=True):
        if military and text.isdecimal():
            times.append(_military(text))
        elif fractions and (text == "0" or _DAY_FRACTION.fullmatch(text)):
            times.append(_time_of_day(float(text.replace(",", ".")) * DAY))
        else:
            times.append(_written(value))
    unread = [time is None and not is_blank(text) for time, text in zip(times, texts, strict=True)]
    advice = "Write it like 23:30, or give --layout-column cutoff= to leave the column out."
    table.refuse(cells.spread(unread, bool) & needed, "cutoff", f"is not a cut time. {advice}")
    return cells.spread(times, object)


def with_cut_times(terminal: Terminal, layout: Layout) -> tuple[Terminal, list[str]]:
    """The terminal with a reconciled layout's cut times as cut-offs, and notes. Its own cut-offs go first."""
    own = {name_key(name): moment for name, moment in terminal.shift.cutoffs.items()}
    added = {name: moment for name, moment in layout.cutoffs if name_key(name) not in own}
    notes = []
    if differing := [name for name, moment in layout.cutoffs if own.get(name_key(name), moment) != moment]:
        notes.append(
            f"The terminal's cut-offs go before the chart's other cut times for {listed(differing)}."
        )
    if not added:
        return terminal, notes
    count = sum(not is_catch_all(name) for name in added)
    notes.append(f"{CUT_TIMES_USED} of {counted(count, 'destination')}.")
    schedule = terminal.document.get("schedule", {})
    written = {name: str(moment).removesuffix(":00") for name, moment in added.items()}
    document = {
        **terminal.document,
        "schedule": {**schedule, "cutoffs": schedule.get("cutoffs", {}) | written},
    }
    shift = replace(terminal.shift, cutoffs={**terminal.shift.cutoffs, **added})
    return replace(terminal, shift=shift, document=document), notes


def _military(text: str) -> datetime.time | None:
    hours, minutes = divmod(int(text), 100)
    return _time_of_day(3600 * hours + 60 * minutes) if int(text) <= 2400 and minutes < 60 else None


def _time_of_day(seconds: float) -> datetime.time:
    return (datetime.datetime.min + datetime.timedelta(minutes=round(seconds / 60))).time()


def _written(value: object) -> Moment | None:
    """A date is taken only where day and month cannot be confused."""
    moment = moment_of(value)
    if moment is None or math.isnan(moment.clock):
        return None
    days = {day for day in (moment.day_first, moment.month_first) if not math.isnan(day)}
    if not days:
        return _time_of_day(moment.clock)
    if len(days) > 1:
        return None
    return datetime.datetime(1970, 1, 1) + datetime.timedelta(seconds=days.pop() + moment.clock)
