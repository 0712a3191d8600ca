"""Where and when one night's trailers stand: from a layout, a schedule file or a schedule's run folder."""

import os
from pathlib import Path
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from crossdock.evaluators.roles import STRIP
from crossdock.files.names import listed
from crossdock.files.plans.layouts import LayoutColumns
from crossdock.files.plans.reconciling import read_reconciled
from crossdock.files.plans.schedules import Schedule, read_schedule
from crossdock.files.shipments.one_night import one_night
from crossdock.files.source import Source
from crossdock.problems.dock.policies import policy_that_names_doors
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InfeasibleError, InputError
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.trailer_costs import allowed_doors
from crossdock.problems.layout.scorer import LayoutScorer
from crossdock.problems.rules.door_groups import pooled_by_rules
from crossdock.problems.sequence.stack_doors import layout_around
from crossdock.results.choosing import choose
from crossdock.results.result import Result, load, rows_of, stored_input

ScheduleSource: TypeAlias = Source | Result


class Docking(NamedTuple):
    freight: Freight  # one night
    layout: Layout
    door: np.ndarray  # per trailer
    ready: np.ndarray  # per trailer, in minutes from midnight
    notes: list[str]
    terminal: Terminal  # with a door chart's cut times
    given: Freight  # the night before the destinations of shared doors were pooled

    def schedule(self, terminal: Terminal) -> pd.DataFrame:
        """The rows of a schedule file."""
        start = self.freight.midnight[0] + np.rint(self.ready * 60e6).astype("timedelta64[us]")
        doors = [terminal.dock.labels[door] for door in self.door]
        return pd.DataFrame({"trailer": self.freight.trailers, "door": doors, "start": start})


def read_docking(
    freight: Freight,
    terminal: Terminal,
    layout: Source | None,
    schedule: ScheduleSource | None,
    date: object,
    layout_column: LayoutColumns = None,
) -> Docking:
    """A schedule decides; without one, the trailers that the layout names; without those, the door policy."""
    notes: list[str] = []
    if isinstance(schedule, str | os.PathLike) and Path(schedule).is_dir():
        schedule = load(schedule)
    if isinstance(schedule, Result):
        schedule, layout = _recommended(schedule, layout, notes)
    planned = None if schedule is None else read_schedule(schedule, terminal.dock, freight, date)
    if layout is None:
        if planned is None:
            raise InputError("Give --layout, which says where each destination is loaded, or --schedule.")
        chosen = layout_around(terminal, pooled_by_rules(terminal, planned.freight), planned.door)
        layout = chosen.table(terminal.dock)
        notes.append(
            "A schedule file does not say where each destination is loaded, so stack doors were chosen to "
            "suit it (inputs/layout.csv). If yours are fixed, these lists do not apply: add --layout."
        )
    given = one_night(freight, date) if planned is None else planned.freight
    terminal, night, doors, matched = read_reconciled(
        layout, terminal, given, layout_column, whole_units=True
    )
    notes += [*night.notes, *matched]
    if planned is not None:
        _require_possible(planned, doors, terminal)
        door, ready = planned.door, planned.start
        notes += planned.notes
    elif doors.trailers:
        door, ready = _named_doors(night, doors), night.arrival + terminal.spot_minutes
    else:
        policy = policy_that_names_doors(terminal.policy_or())
        notes.append(
            f"The layout names no trailers, so the {policy} policy gives each its door and its start."
        )
        door, ready = _by_policy(night, doors, terminal, policy)
    return Docking(night, doors, door, ready, notes, terminal, given)


def _recommended(run: Result, layout: Source | None, notes: list[str]) -> tuple[Source, Source | None]:
    if run.kind != "schedule":
        raise InputError(
            f"--schedule got a run of `crossdock {run.kind}`. Give it a schedule, or write a layout "
            "with `crossdock pick` and give that to --layout."
        )
    plan = choose(run)
    notes.append(f"The schedule is plan {plan}, which its run recommends. `crossdock pick` writes any other.")
    if layout is None and "layouts" in run.tables:
        layout = rows_of(run.tables["layouts"], plan)
    elif layout is None and "layout.csv" in run.inputs:
        layout = stored_input(run, "layout.csv")
    return rows_of(run.solutions, plan), layout


def _require_possible(planned: Schedule, layout: Layout, terminal: Terminal) -> None:
    names, labels = planned.freight.trailers, terminal.dock.labels
    if len(astray := np.flatnonzero(layout.roles[planned.door] != STRIP)):
        where = listed(f"{names[trailer]} at {labels[planned.door[trailer]]}" for trailer in astray)
        raise InputError(
            f"The schedule uses doors that are not strip doors in the layout: {where}. "
            "Give --layout the layout that the schedule was made for."
        )
    if len(early := np.flatnonzero(planned.start < planned.freight.arrival - 1e-6)):
        which = listed(names[trailer] for trailer in early)
        raise InputError(
            f"The schedule starts trailers before they arrive: {which}. "
            "Correct those starts, or make the schedule again."
        )


def _named_doors(night: Freight, layout: Layout) -> np.ndarray:
    if missing := [name for name in night.trailers if name not in layout.trailers]:
        raise InputError(
            f"The layout names trailers, but has no door for {listed(missing)}. Give each a strip door, "
            "or clear the `trailer` column to let the door policy decide."
        )
    return np.array([layout.trailers[name] for name in night.trailers])


def require_door_for_each(terminal: Terminal, freight: Freight, layout: Layout) -> None:
    strips = layout.roles == STRIP
    homeless = np.flatnonzero(~allowed_doors(terminal, freight)[:, strips].any(axis=1))
    if strips.any() and len(homeless):
        names = listed(freight.trailers[trailer] for trailer in homeless)
        raise InfeasibleError(f"[rules.trailer_doors] allows none of the layout's strip doors for {names}.")


def _by_policy(
    night: Freight, layout: Layout, terminal: Terminal, policy: str
) -> tuple[np.ndarray, np.ndarray]:
    require_door_for_each(terminal, night, layout)
    door, start, _ = LayoutScorer(terminal, night, policy).trailers(layout.roles)
    return door, start
