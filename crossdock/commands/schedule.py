"""Tonight's schedule."""

import datetime
from collections.abc import Sequence
from functools import partial
from numbers import Integral
from typing import Unpack

import numpy as np
import pandas as pd

from crossdock.commands.schedule_check import cutoff_notes, with_limits
from crossdock.commands.schedule_findings import annotate
from crossdock.commands.unused_settings import schedule_notes
from crossdock.files.names import listed
from crossdock.files.plans.layouts import LayoutColumns
from crossdock.files.plans.reconciling import read_reconciled
from crossdock.files.plans.schedules import read_schedule
from crossdock.files.section import is_number
from crossdock.files.shipments.one_night import one_night
from crossdock.files.shipments.reader import read_shipments
from crossdock.files.source import Source
from crossdock.files.terminal.reader import TerminalSource, read_terminal, terminal_bytes
from crossdock.files.terminal.shift import parse_moment
from crossdock.files.writing import csv_bytes
from crossdock.problems.decisions import DECISIONS
from crossdock.problems.errors import InputError
from crossdock.problems.freight.cutoffs import cutoff_warnings
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.what_if import what_if
from crossdock.problems.objectives import checked_objectives, objectives_of
from crossdock.problems.rules.door_groups import pooled_by_rules
from crossdock.problems.schedule.problem import DEFAULT_OBJECTIVES, WAIT_WEIGHTS, ScheduleProblem
from crossdock.problems.schedule.tonight import Revision, Tonight
from crossdock.results.result import Result
from crossdock.search import SearchOptions, Study, conduct

SECONDS = DECISIONS["schedule"].seconds
_EXACT_SECONDS = {"column-generation": 60.0, "integer-program": 60.0, "exact-front": 600.0}


def schedule(
    shipments: Source | Freight,
    terminal: TerminalSource,
    *,
    layout: Source | None = None,
    date: str | datetime.date | None = None,
    slot: float | None = None,
    objectives: str | Sequence[str] = DEFAULT_OBJECTIVES,
    max_wait: float | None = None,
    crew: int | None = None,
    replan: Source | None = None,
    now: str | datetime.datetime | None = None,
    max_changes: int | None = None,
    bound: bool = False,
    wait_weights: str | float | Sequence[float] = WAIT_WEIGHTS,
    layout_column: LayoutColumns = None,
    **options: Unpack[SearchOptions],
) -> Result:
    """A front of schedules for one night. Without `layout`, the stack doors are chosen too.

    `replan` is a schedule to revise from the time `now`. `bound` adds lower bounds on travel plus each of
    `wait_weights` times waiting, which are also the sums that the weighted exact methods minimise.
    """
    names, site = checked_objectives(objectives, objectives_of("schedule")), read_terminal(terminal)
    freight = read_shipments(shipments, terminal=site)
    site, _, _ = what_if(with_limits(site, slot, max_wait), freight, crew=crew)
    _require_replanning_options(layout, replan, now, max_changes, names)
    notes, roles, revision = [*freight.notes], None, None
    earlier = (
        None
        if replan is None
        else read_schedule(replan, site.dock, freight, date, missing_ok=True, unknown_ok=True)
    )
    freight = earlier.freight if earlier else one_night(freight, date)
    inputs = {"shipments.csv": csv_bytes(freight.table)}
    if layout is None:
        freight = pooled_by_rules(site, freight)
        notes = [*freight.notes, *cutoff_warnings(site, freight)]
    else:
        site, freight, doors, remarks = read_reconciled(layout, site, freight, layout_column)
        notes += remarks
        roles, inputs["layout.csv"] = doors.roles, csv_bytes(doors.table(site.dock))
    inputs["terminal.toml"] = terminal_bytes(site)
    if earlier:
        minutes = Tonight(site, freight).minutes(parse_moment(now, "--now"))
        revision = Revision(earlier.door, earlier.start, minutes, max_changes)
        names += ("changes",) * (max_changes is None and "changes" not in names)
    tonight = Tonight(site, freight, "lateness" in names, revision)
    if earlier:
        notes += [*earlier.notes, *_revision_notes(tonight, earlier.start)]
        inputs["schedule.csv"] = csv_bytes(_earlier_table(tonight, earlier.door, earlier.start))
    problem = ScheduleProblem(tonight, roles, names, _weights(wait_weights))
    settings = {
        "date": freight.nights[0],
        "slot": site.shift.slot,
        "max_wait": site.shift.max_wait,
        "crew": site.crew,
        "now": str(tonight.times(np.array(revision.now)))[:19].replace("T", " ") if revision else None,
        "max_changes": max_changes,
        "wait_weights": problem.wait_weights,
    }
    study = Study(
        problem,
        settings,
        inputs,
        _EXACT_SECONDS.get(str(options.get("algorithm")), SECONDS),
        [*notes, *cutoff_notes(tonight), *schedule_notes(site)],
        {key: value for key, value in site.defaults.items() if "fetch" not in key},
        partial(annotate, problem, bound),
    )
    return conduct(study, options)


def _require_replanning_options(
    layout: object, replan: object, now: object, max_changes: object, names: Sequence[str]
) -> None:
    if replan is None:
        if now is not None or max_changes is not None or "changes" in names:
            raise InputError(
                "--now, --max-changes and `changes` concern an earlier schedule. Give it as --replan."
            )
    elif now is None or layout is None:
        raise InputError("--replan needs --now, the time to plan from, and --layout, the stack doors in use.")
    if max_changes is not None and (not isinstance(max_changes, Integral) or int(max_changes) < 0):
        raise InputError(f"--max-changes is {max_changes!r}. Give a whole number of 0 or more.")


def _weights(given: str | float | Sequence[float]) -> tuple[float, ...]:
    try:
        weights = tuple(
            float(each) for each in (given.split(",") if isinstance(given, str) else np.ravel(given))
        )
    except (ValueError, TypeError):
        weights = ()
    if not weights or not all(is_number(weight) and 0 <= weight <= 1e6 for weight in weights):
        raise InputError(f"--wait-weights is {given!r}. Give numbers from 0 to 1,000,000, such as 1,10,100.")
    return tuple(dict.fromkeys(weights))


def _revision_notes(tonight: Tonight, start: np.ndarray) -> list[str]:
    names, now = np.array(tonight.freight.trailers), tonight.revision.now if tonight.revision else 0.0
    notes = [f"{tonight.started.sum()} trailers started before {tonight.clock(now)} and stay as they are."]
    if len(late := names[(start < now) & ~tonight.started]):
        notes.append(f"Planned anew, since they had not arrived by their planned start: {listed(late)}.")
    return notes


def _earlier_table(tonight: Tonight, door: np.ndarray, start: np.ndarray) -> pd.DataFrame:
    listed_there, labels = door >= 0, np.array(tonight.terminal.dock.labels)
    names = np.array(tonight.freight.trailers)[listed_there]
    return pd.DataFrame(
        {"trailer": names, "door": labels[door[listed_there]], "start": tonight.times(start[listed_there])}
    )
