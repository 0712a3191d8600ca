"""Testing plans on a floor with random times."""

import math
from collections.abc import Sequence
from numbers import Integral, Real
from typing import Any

import numpy as np

from crossdock.commands.unused_settings import layout_defaults
from crossdock.evaluators.simulation.measures import whole_night
from crossdock.evaluators.simulation.records import (
    HANDLING_SPREAD,
    SPEED_SPREAD,
    Conditions,
    PlannedNight,
    Policy,
    Rounds,
)
from crossdock.evaluators.simulation.replicate import replicate
from crossdock.evo.workers import core_count
from crossdock.files.plans.layouts import LayoutColumns
from crossdock.files.source import Source
from crossdock.files.terminal.reader import TerminalSource
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.remarks import plain_notes, warnings_among
from crossdock.problems.simulation.conditions import usual_conditions
from crossdock.results.result import Result, stored_input
from crossdock.simulating import candidates
from crossdock.simulating.candidates import Sources
from crossdock.simulating.inputs import chosen_policies, read_inputs, run_of
from crossdock.simulating.outcome import Simulation, floor_notes, tables

_WITHOUT_AN_OPTION = ("trailer_spread", "worker_slowness")
_TRIPS_WORTH_A_PROCESS = 150_000


def simulate(
    shipments: Source | Freight | Result,
    terminal: TerminalSource | None = None,
    *,
    layout: Sources | None = None,
    layout_column: LayoutColumns = None,
    schedule: Sources | None = None,
    work_lists: Sources | None = None,
    id: int | str | Sequence[int | str] = (),
    date: str | None = None,
    policy: str | None = None,
    volume: float = 1.0,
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
    run, ids = run_of(shipments), [id] if isinstance(id, str | int | np.integer) else list(id)
    site, operations, notes = read_inputs(shipments, terminal, run, volume)
    own_layout = stored_input(run, "layout.csv") if run and "layout.csv" in run.inputs else None
    plans = candidates.from_files(layout, schedule, work_lists, own_layout)
    if run:
        plans = candidates.from_run(run, ids) + plans
    elif ids:
        raise InputError("--id chooses among the plans of a run. Give its folder in place of SHIPMENTS.")
    elif not plans:
        raise InputError("Give --layout, --schedule or --work-lists; or a run folder in place of SHIPMENTS.")
    kinds = {plan.kind for plan in plans}
    if volume != 1 and "work lists" in kinds:
        raise InputError("Work lists name every trip, so they cannot carry another volume. Drop --volume.")
    if len(operations) > 1 and kinds != {"layout"}:
        raise InputError("This run has two operations, so it can only be compared with layouts.")
    _require("replications", replications, 1, 100_000, whole=True)
    _require("seed", seed, 0, math.inf, whole=True)

    conditions = usual_conditions(site, *operations)._replace(
        handling_spread=handling_spread if randomness else 0.0,
        speed_spread=speed_spread if randomness else 0.0,
        late_share=late_share if randomness else 0.0,
        late_minutes=late_minutes,
        blocking=blocking,
        worker_starts=tuple(worker_starts),
    )
    if outbound_capacity is not None:
        conditions = conditions._replace(outbound_capacity=outbound_capacity)
    _check(conditions)

    names = candidates.distinct_names(plans)
    usual_policy, todays_policy = chosen_policies(site, run, policy)
    policies = [todays_policy if plan.is_today else usual_policy for plan in plans]
    nights = [candidates.common_nights(plans, site, freight, date) for freight in operations]
    # Cut times are read with one night, since a plan for that night need not suit the others.
    site = candidates.with_cut_times_of(plans, site, nights[0][0], layout_column, notes)
    played = []  # one list of nights for each plan and operation
    for plan, rule in zip(plans, policies, strict=True):
        for part, own in zip(candidates.by_operation(plan, len(operations)), nights, strict=True):
            prepared = candidates.prepared(part, site, own, rule, layout_column, notes)
            played.append([_staffed(night, workers, conditions) for night in prepared])
    values = replicate(played, conditions, replications, seed, _processes(jobs, played, replications))
    values = whole_night(values.reshape(replications, len(plans), len(operations), -1))

    if len(set(policies)) > 1:
        notes.append(f"Today's layout is worked under {todays_policy}, and the others under {usual_policy}.")
    if (site.spot_minutes or site.meal_break) and any(not isinstance(own[0].plan, Policy) for own in played):
        notes.append("spot_minutes and the meal break apply only to layouts whose doors a policy hands out.")
    notes += floor_notes(site, conditions)
    crews = np.reshape([own[0].workers for own in played], (len(plans), -1)).max(axis=1)
    settings = {
        **{"replications": replications, "seed": seed, "policy": usual_policy, "unit": site.dock.unit},
        "volume": volume,
        "nights": list(dict.fromkeys(night.nights[0] for own in nights for night in own)),
        "policies": dict(zip(names, policies, strict=True)),
        "workers": dict(zip(names, crews.tolist(), strict=True)),
        **{name: value for name, value in conditions._asdict().items() if name not in _WITHOUT_AN_OPTION},
    }
    defaults = layout_defaults(site)
    plain = plain_notes(dict.fromkeys(notes))
    return Simulation(*tables(values, names), settings, plain, defaults, warnings_among(notes))


def _require(name: str, value: Any, least: float, most: float, whole: bool = False) -> None:
    numeric = isinstance(value, Integral if whole else Real)
    if not numeric or not least <= value <= most:
        bounds = f"of {least:g} or more" if most > 1e9 else f"from {least:g} to {most:,g}"
        raise InputError(
            f"--{name.replace('_', '-')} is {value!r}. Give a {'whole ' * whole}number {bounds}."
        )


def _check(conditions: Conditions) -> None:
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
