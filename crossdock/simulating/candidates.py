"""The plans to simulate, gathered from files or from a run, and read for the same nights."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple, TypeAlias

import pandas as pd

from crossdock.evaluators.simulation.records import PlannedNight
from crossdock.files.plans.layouts import LayoutColumns, chart_columns, read_layout
from crossdock.files.plans.reconciling import read_reconciled, reconcile
from crossdock.files.plans.schedules import read_schedule
from crossdock.files.plans.work_lists import read_work_lists
from crossdock.files.shipments.one_night import one_night
from crossdock.files.source import FileCopy, Source
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError, unknown_name
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.layout.operations import OPERATIONS
from crossdock.problems.simulation import trips as floor_plans
from crossdock.results.choosing import choose, shortlist
from crossdock.results.result import Result, rows_of, stored_input

Sources: TypeAlias = Source | Sequence[Source] | Mapping[str, Source]


class Candidate(NamedTuple):
    name: str
    kind: str  # layout (which may name trailers), schedule or work lists
    source: Source
    layout: Source | None = None  # of a schedule
    is_today: bool = False  # whether it is the layout that a run took as today's

    @property
    def doors(self) -> Source:
        """Where the doors' roles are to be read. Work lists have none."""
        return self.source if self.layout is None else self.layout


def from_files(
    layout: Sources | None, schedule: Sources | None, work_lists: Sources | None, run_layout: Source | None
) -> list[Candidate]:
    """Beside schedules, layouts only say where those are worked: one for all of them, or one each."""
    layouts, schedules = _named(layout, "layout"), _named(schedule, "schedule")
    lists = [Candidate(name, "work lists", source) for name, source in _named(work_lists, "work lists")]
    if not schedules:
        return [Candidate(name, "layout", source) for name, source in layouts] + lists
    docks = [source for _, source in layouts] or ([] if run_layout is None else [run_layout])
    if len(docks) not in (1, len(schedules)):
        raise InputError("A schedule needs its layout. Give --layout once, or once for each --schedule.")
    pairs = zip(schedules, docks * len(schedules), strict=False)
    return [Candidate(name, "schedule", source, dock) for (name, source), dock in pairs] + lists


def _named(sources: Sources | None, kind: str) -> list[tuple[str, Source]]:
    if isinstance(sources, Mapping):
        return [(str(name), source) for name, source in sources.items()]
    if isinstance(sources, str | FileCopy) or not isinstance(sources, Sequence):
        sources = [] if sources is None else [sources]
    return [(_name(source, kind), source) for source in sources]


def _name(source: Source, kind: str) -> str:
    if isinstance(source, pd.DataFrame):
        return kind
    return source.name if isinstance(source, FileCopy) else Path(source).stem


def from_run(run: Result, ids: Sequence[int | str]) -> list[Candidate]:
    """By default the run's baselines and its shortlist."""
    table = run.tables.get("baselines", pd.DataFrame({"plan": []}))
    baselines = list(dict.fromkeys(table["plan"]))
    kind = {"sequence": "work lists", "schedule": "schedule"}.get(run.kind, "layout")
    layout = stored_input(run, "layout.csv") if "layout.csv" in run.inputs else None
    found = []
    for key in dict.fromkeys(map(str, ids or [*baselines, *shortlist(run).values()])):
        if key in baselines:
            rows = table[table["plan"] == key].drop(columns="plan")
            found.append(Candidate(key, kind, rows, layout, is_today=key == "today"))
        elif key.isdecimal():
            plan = choose(run, int(key))
            where = rows_of(run.tables["layouts"], plan) if "layouts" in run.tables else layout
            found.append(Candidate(f"plan {plan}", kind, rows_of(run.solutions, plan), where))
        else:
            raise unknown_name("plan", key, [*baselines, *map(str, run.front["id"])])
    return found


def distinct_names(candidates: Sequence[Candidate]) -> list[str]:
    names = [candidate.name for candidate in candidates]
    return [name if names.count(name) == 1 else f"{name} ({place})" for place, name in enumerate(names, 1)]


def by_operation(candidate: Candidate, operations: int) -> list[Candidate]:
    """The plan for each operation. A run's rows name theirs; a file is matched to the freight when read."""
    rows = candidate.source
    if (
        operations == 1
        or not isinstance(rows, pd.DataFrame)
        or set(rows.get("operation", ())) != set(OPERATIONS)
    ):
        return [candidate] * operations
    return [candidate._replace(source=rows[rows["operation"] == name]) for name in OPERATIONS]


def with_cut_times_of(
    candidates: Sequence[Candidate],
    terminal: Terminal,
    freight: Freight,
    column: LayoutColumns,
    notes: list[str],
) -> Terminal:
    """The terminal with the cut times of any door chart, which hold for every plan that is compared."""
    for candidate in candidates:
        if candidate.kind != "work lists":
            terminal, _, _, remarks = read_reconciled(candidate.doors, terminal, freight, column)
            notes += remarks
    return terminal


def common_nights(
    candidates: Sequence[Candidate], terminal: Terminal, freight: Freight, date: str | None
) -> list[Freight]:
    """Layouts meet every night, unless a date or another kind of plan fixes one."""
    for candidate in candidates:
        if candidate.kind == "schedule":
            return [read_schedule(candidate.source, terminal.dock, freight, date).freight]
    if date is not None or any(candidate.kind != "layout" for candidate in candidates):
        return [one_night(freight, date)]
    return [one_night(freight, night) for night in freight.nights]


def prepared(
    candidate: Candidate,
    terminal: Terminal,
    nights: Sequence[Freight],
    policy: str,
    column: LayoutColumns,
    notes: list[str],
) -> Iterator[PlannedNight]:
    """The plan on each night. What its readers assumed is added to `notes`."""
    if candidate.kind == "work lists":
        lists = read_work_lists(candidate.source, terminal, nights[0])
        notes += lists.notes
        yield floor_plans.work_lists_night(terminal, nights[0], lists)
        return
    given = read_layout(candidate.doors, terminal.dock, column=chart_columns(terminal, column))
    for night in nights:
        freight, layout, remarks = reconcile(night, given, terminal, whole_units=True)
        notes += remarks
        if candidate.kind == "schedule":
            schedule = read_schedule(candidate.source, terminal.dock, freight)
            notes += schedule.notes
            yield floor_plans.schedule_night(terminal, freight, layout, schedule.door, schedule.start)
        elif layout.trailers:
            if terminal.rules.door_capacity:
                notes.append(
                    "On the floor a destination's doors get equal shares, whatever door_capacity is."
                )
            yield floor_plans.assignment_night(terminal, freight, layout)
        else:
            yield floor_plans.layout_night(terminal, freight, layout, policy)
