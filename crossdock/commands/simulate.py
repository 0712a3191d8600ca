"""Testing plans on a floor with random times."""

import math
import os
from collections.abc import Sequence
from numbers import Integral, Real
from pathlib import Path
from typing import Any

import numpy as np

from crossdock.evaluators.simulation.records import Conditions, PlannedNight, Rounds
from crossdock.evaluators.simulation.replicate import replicate
from crossdock.evo.workers import core_count
from crossdock.files.shipments.reader import read_shipments
from crossdock.files.source import Source
from crossdock.files.terminal.reader import TerminalSource, read_terminal
from crossdock.problems.errors import InputError, unknown_name
from crossdock.problems.freight.shipments import Freight
from crossdock.results.result import Result, load, stored_input
from crossdock.simulating import candidates
from crossdock.simulating.candidates import Sources
from crossdock.simulating.outcome import Simulation, tables

# Tong (2009, appendix E): 0.70 to 0.78 minutes a unit, and 3.48 to 4.28 feet a second.
HANDLING_SPREAD = 0.04 / 0.74
SPEED_SPREAD = 0.40 / 3.88

_POLICIES = ("best-door", "fcfs")
_TRIPS_WORTH_A_PROCESS = 150_000


def simulate(
    shipments: Source | Freight | Result,
    terminal: TerminalSource | None = None,
    *,
    layout: Sources | None = None,
    schedule: Sources | None = None,
    work_lists: Sources | None = None,
    id: int | str | Sequence[int | str] = (),
    date: str | None = None,
    policy: str | None = None,
    workers: int | None = None,
    worker_starts: Sequence[float] = (),
    handling_spread: float = HANDLING_SPREAD,
    speed_spread: float = SPEED_SPREAD,
    late_share: float = 0.0,
    late_minutes: float = 30.0,
    outbound_capacity: float | None = None,
    randomness: bool = True,
    blocking: bool = True,
    replications: int = 20,
    seed: int = 0,
    jobs: int | None = None,
) -> Simulation:
    """Play plans many times on common random numbers. The keywords are the command's options.

    `shipments` may be a run instead, or its folder; `id` then chooses among its plans and baselines.
    `layout`, `schedule` and `work_lists` each take one source, a list, or a mapping from name to source.
    """
    run, ids = _run_of(shipments), [id] if isinstance(id, str | int | np.integer) else list(id)
    freight, site, notes = _inputs(shipments, terminal, run)
    own_layout = stored_input(run, "layout.csv") if run and "layout.csv" in run.inputs else None
    plans = candidates.from_files(layout, schedule, work_lists, own_layout)
    if run:
        plans = candidates.from_run(run, ids) + plans
    elif ids:
        raise InputError("--id chooses among the plans of a run. Give its folder in place of SHIPMENTS.")
    elif not plans:
        raise InputError("Give --layout, --schedule or --work-lists; or a run folder in place of SHIPMENTS.")
    policy = policy or (run and run.run["settings"].get("policy")) or _POLICIES[0]
    if policy not in _POLICIES:
        raise unknown_name("policy", policy, _POLICIES)
    _require("replications", replications, 1, 100_000, whole=True)
    _require("seed", seed, 0, math.inf, whole=True)

    nights = candidates.common_nights(plans, site, freight, date)
    if outbound_capacity is None:
        outbound_capacity = max(float(np.bincount(freight.trailer, freight.units).max()), 1.0)
    randomly = (handling_spread, speed_spread, late_share) if randomness else (0.0, 0.0, 0.0)
    conditions = _checked(
        Conditions(*randomly, late_minutes, blocking, outbound_capacity, tuple(worker_starts))
    )
    played = [
        [
            _staffed(night, workers, conditions)
            for night in candidates.prepared(plan, site, nights, policy, notes)
        ]
        for plan in plans
    ]
    values = replicate(played, conditions, replications, seed, _processes(jobs, played, replications))
    names = candidates.distinct_names(plans)
    settings = {
        **{"replications": replications, "seed": seed, "policy": policy, "unit": site.dock.unit},
        "nights": [night.nights[0] for night in nights],
        "workers": {name: plan[0].workers for name, plan in zip(names, played, strict=True)},
        **conditions._asdict(),
    }
    defaults = {key: value for key, value in site.defaults.items() if key != "schedule.slot"}
    return Simulation(*tables(values, names), settings, list(dict.fromkeys(notes)), defaults)


def _run_of(source: Any) -> Result | None:
    if isinstance(source, str | os.PathLike) and (Path(source) / "run.json").exists():
        source = load(source)
    if not isinstance(source, Result):
        return None
    if not {"shipments.csv", "terminal.toml"} <= set(source.inputs) or "operation" in source.solutions:
        raise InputError(
            "This run is a benchmark or has two operations. Give shipments, a terminal and --layout instead."
        )
    return source


def _inputs(shipments: Any, terminal: Any, run: Result | None) -> tuple[Freight, Any, list[str]]:
    notes = []
    if run:
        held_out = "test.csv" in run.inputs
        notes = ["These are the nights that the run held out of its search."] * held_out
        shipments = stored_input(run, "test.csv" if held_out else "shipments.csv")
        terminal = stored_input(run, "terminal.toml") if terminal is None else terminal
    if terminal is None:
        raise InputError("Give the terminal with --terminal or --doors.")
    freight, site = read_shipments(shipments), read_terminal(terminal)
    if site.dragline:
        notes.append("Waiting for empty dragline carts is not simulated; `evaluate` counts it as congestion.")
    return freight, site, [*freight.notes, *notes]


def _require(name: str, value: Any, least: float, most: float, whole: bool = False) -> None:
    numeric = isinstance(value, Integral if whole else Real)
    if not numeric or not least <= value <= most:
        bounds = f"of {least:g} or more" if most > 1e9 else f"from {least:g} to {most:,g}"
        raise InputError(
            f"--{name.replace('_', '-')} is {value!r}. Give a {'whole ' * whole}number {bounds}."
        )


def _checked(conditions: Conditions) -> Conditions:
    for name, most in (
        ("handling_spread", 1),
        ("speed_spread", 0.9),
        ("late_share", 1),
        ("late_minutes", 1440),
    ):
        _require(name, getattr(conditions, name), 0, most)
    _require("outbound_capacity", conditions.outbound_capacity, 1, math.inf)
    for minutes in conditions.worker_starts:
        _require("worker_starts", minutes, 0, 1440)
    return conditions


def _staffed(night: PlannedNight, workers: int | None, conditions: Conditions) -> PlannedNight:
    if workers is not None:
        _require("workers", workers, 1, 10_000, whole=True)
        if isinstance(night.plan, Rounds) and workers != night.workers:
            raise InputError(
                f"--workers is {workers}, but the work lists are for {night.workers}. Leave it out."
            )
        night = night._replace(workers=workers)
    if (starts := len(conditions.worker_starts)) > night.workers:
        raise InputError(f"--worker-starts has {starts} times for {night.workers} workers. Give no more.")
    return night


def _processes(jobs: int | None, plans: list[list[PlannedNight]], replications: int) -> int:
    """Unless told how many, start only those that will earn back their start-up."""
    trips = replications * sum(len(night.trips.trailer) for plan in plans for night in plan)
    return core_count(jobs) if jobs else min(core_count(jobs), max(trips // _TRIPS_WORTH_A_PROCESS, 1))
