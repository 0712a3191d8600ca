"""`sequence`: a list of trips for each worker."""

from functools import partial
from typing import Unpack

import numpy as np
import pandas as pd

from crossdock.commands.docking import ScheduleSource, read_docking
from crossdock.commands.unused_settings import work_list_notes
from crossdock.files.plans.layouts import LayoutColumns
from crossdock.files.section import is_whole
from crossdock.files.shipments.reader import read_shipments
from crossdock.files.source import Source
from crossdock.files.terminal.reader import TerminalSource, read_terminal, terminal_bytes
from crossdock.files.writing import csv_bytes
from crossdock.problems.decisions import DECISIONS
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.rules.check import rule_warnings
from crossdock.problems.sequence.problem import SequenceProblem
from crossdock.problems.sequence.trips import NightTrips
from crossdock.results.result import Result
from crossdock.search import SearchOptions, Study, conduct

SECONDS = DECISIONS["sequence"].seconds
MOST_WORKERS = 1_000

_BASELINES = ("trailer-at-a-time", "nearest-neighbour", "balance-connect")


def sequence(
    shipments: Source | Freight,
    terminal: TerminalSource,
    *,
    workers: int,
    layout: Source | None = None,
    schedule: ScheduleSource | None = None,
    date: object = None,
    any_order: bool = False,
    whole_shipments: bool = False,
    layout_column: LayoutColumns = None,
    **options: Unpack[SearchOptions],
) -> Result:
    """Work lists for one night, as a front of travel against makespan.

    `layout` gives the stack doors. Trailers stand where `schedule` puts them (a file, or a schedule's run,
    which brings its own layout), else where the layout names them, else where the door policy sends them.
    `any_order` frees the order within a trailer; `whole_shipments` keeps each shipment with one worker.
    """
    if not is_whole(workers) or not 1 <= workers <= MOST_WORKERS:
        raise InputError(f"--workers is {workers!r}. Give a whole number from 1 to {MOST_WORKERS:,}.")
    site = read_terminal(terminal)
    docking = read_docking(
        read_shipments(shipments, terminal=site), site, layout, schedule, date, layout_column
    )
    night, doors, door, ready, notes, site, given = docking
    floor = NightTrips(site, night, doors, door, ready, int(workers), any_order, whole_shipments)
    problem = SequenceProblem(floor)
    inputs = {
        "shipments.csv": csv_bytes(given.table),
        "terminal.toml": terminal_bytes(site),
        "layout.csv": csv_bytes(doors.table(site.dock)),
    }
    if schedule is not None:
        inputs["schedule.csv"] = csv_bytes(docking.schedule(site))
    settings = {
        "date": night.nights[0],
        "workers": floor.workers,
        "any_order": bool(any_order),
        "whole_shipments": bool(whole_shipments),
    }
    notes += _assumptions(floor) + work_list_notes(site, scheduled=schedule is not None)
    defaults = {key: value for key, value in site.defaults.items() if not key.startswith("schedule")}
    study = Study(problem, settings, inputs, SECONDS, notes, defaults, partial(_annotate, problem))
    return conduct(study, options)


def _assumptions(floor: NightTrips) -> list[str]:
    terminal, freight, trips = floor.terminal, floor.freight, len(floor.shipment)
    notes = []
    if trips > freight.units.sum() + 1e-6:
        notes.append(
            f"Part of a unit takes a whole trip: {freight.units.sum():,.6g} units make {trips:,} trips."
        )
    if len(terminal.systems) > 1 or terminal.systems[0].load != 1 or "handling" in freight.table:
        notes.append("Work lists move all freight by forklift, one unit a trip.")
    if floor.workers > floor.jobs.workers:
        notes.append(f"There is work for only {floor.jobs.workers:,} of the {floor.workers:,} workers.")
    return notes


def _annotate(problem: SequenceProblem, result: Result, genomes: np.ndarray) -> None:
    floor, baselines = problem.floor, np.array([problem.heuristic(name) for name in _BASELINES])
    result.run["lower_bound"] = problem.lower_bound
    for name, scores in zip(_BASELINES, problem.score(baselines)[0].tolist(), strict=True):
        result.run["baselines"][name] = dict(zip(problem.objectives, scores, strict=True))
    plans = pd.concat(map(problem.plan, baselines), keys=_BASELINES, names=["plan", None])
    result.tables["baselines"] = plans.reset_index("plan").reset_index(drop=True)
    result.run["warnings"] += rule_warnings(floor.layout.roles, floor.terminal, floor.freight)
    if late := int(np.count_nonzero(result.front.get("late_trailers", 0))):
        result.run["warnings"].append(
            f"In {late} of the {len(genomes)} plans a trailer is emptied after its due time, which work "
            "lists do not aim at. See `late_trailers` in front.csv; more workers finish trailers sooner."
        )
