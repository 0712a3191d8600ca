"""Scoring a given schedule, and listing the rules that it breaks."""

from dataclasses import replace
from typing import Any

import numpy as np

from crossdock.commands.unused_settings import schedule_notes
from crossdock.files.names import listed
from crossdock.files.plans.schedules import read_schedule
from crossdock.files.section import LARGEST, is_number
from crossdock.files.source import Source
from crossdock.files.terminal.shift import LONGEST_SLOT, SHORTEST_SLOT
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.rules import name_key
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.layout.scorer import LayoutScorer
from crossdock.problems.rules.check import broken_rules, jam_sentence
from crossdock.problems.schedule.faults import Faults
from crossdock.problems.schedule.given import given_timetable
from crossdock.problems.schedule.tonight import Tonight


def score_schedule(
    terminal: Terminal,
    freight: Freight,
    layout: Layout,
    schedule_source: Source,
    *,
    date: object = None,
    slot: float | None = None,
    max_wait: float | None = None,
) -> dict[str, Any]:
    """The scores of the trailers listed. `layout` is indexed by the freight's destinations."""
    terminal = with_limits(terminal, slot, max_wait)
    freight, door, start, notes = read_schedule(
        schedule_source, terminal.dock, freight, date, missing_ok=True
    )
    broken_by_layout = broken_rules(layout.roles, terminal, freight)
    missing = [name for name, at in zip(freight.trailers, door, strict=True) if at < 0]
    if missing:
        table = freight.table[~freight.table["trailer"].isin(missing)]
        midnight, freight = freight.midnight[0], Freight.from_table(table, freight.destinations)
        door, start = (
            door[door >= 0],
            start[door >= 0] + (midnight - freight.midnight[0]) / np.timedelta64(60, "s"),
        )
    tonight = Tonight(terminal, freight)
    timetable = given_timetable(tonight, layout.roles, door, start)
    return {
        **{name: value for name, value in timetable.figures.items() if name != "changes"},
        "nights": 1,
        "broken_rules": [
            *(f"{name} is missing from the schedule, and from its scores." for name in missing),
            *Faults(tonight, layout.roles, door, start).sentences(),
            *([jam_sentence(freight.nights)] if timetable.jammed else []),
            *broken_by_layout,
        ],
        "warnings": LayoutScorer(terminal, freight).warnings(layout.roles),
        "notes": [*notes, *cutoff_notes(tonight), *schedule_notes(terminal)],
    }


def with_limits(terminal: Terminal, slot: float | None, max_wait: float | None) -> Terminal:
    """The terminal with these options in place of what its file says."""
    limits: dict[str, Any] = {}
    if slot is not None:
        if not (is_number(slot) and SHORTEST_SLOT <= slot <= LONGEST_SLOT):
            raise InputError(f"--slot is {slot!r}. Give minutes from {SHORTEST_SLOT:g} to {LONGEST_SLOT:g}.")
        limits["slot"] = float(slot)
    if max_wait is not None:
        if not (is_number(max_wait) and 0 <= max_wait <= LARGEST):
            raise InputError(f"--max-wait is {max_wait!r}. Give a number of minutes, 0 or more.")
        limits["max_wait"] = float(max_wait)
    if not limits:
        return terminal
    return replace(
        terminal,
        shift=replace(terminal.shift, **limits),
        defaults={key: value for key, value in terminal.defaults.items() if key.split(".")[-1] not in limits},
        document={**terminal.document, "schedule": {**terminal.document.get("schedule", {}), **limits}},
    )


def cutoff_notes(tonight: Tonight) -> list[str]:
    known = {name_key(name) for name in tonight.real_destinations}
    unknown = [name for name in tonight.terminal.shift.cutoffs if name_key(name) not in known]
    return (
        [f"These cut-offs name no destination here and have no effect: {listed(unknown)}."] if unknown else []
    )
