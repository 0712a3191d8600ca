"""Layouts, schedules and work lists, turned into the trips that the floor simulation makes."""

import functools
import zlib
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from crossdock.evaluators.costs import driving_minutes
from crossdock.evaluators.roles import STRIP
from crossdock.evaluators.simulation import records
from crossdock.evaluators.simulation.records import Cutoffs, PlannedNight, Policy, Rounds, Timetable, Trips
from crossdock.evaluators.simulation.routes import PassedDoors
from crossdock.problems.dock.building import Dock
from crossdock.problems.dock.equipment import FORKLIFT
from crossdock.problems.dock.policies import ANY_DOOR, BEST_DOOR, CUTOFF_FIRST, FCFS
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InfeasibleError, InputError
from crossdock.problems.freight.cutoffs import minutes_of, shipment_cutoffs
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.trailer_costs import trailer_costs
from crossdock.problems.freight.workload import shipment_counts, trailer_handling, workload

if TYPE_CHECKING:  # Importing it loads a solver, which would slow the start of every layout search.
    from crossdock.problems.sequence.work_lists import WorkLists

_MOST_TRIPS = 1_000_000  # a night
_DOOR_CHOICES = {
    BEST_DOOR: records.BEST_DOOR,
    CUTOFF_FIRST: records.CUTOFF_FIRST,
    FCFS: records.LOWEST_DOOR,
    ANY_DOOR: records.RANDOM_DOOR,
}


def layout_night(terminal: Terminal, freight: Freight, layout: Layout, policy: str) -> PlannedNight:
    """Here and below, `freight` is one night and `layout` is indexed by its destinations."""
    costs = trailer_costs(terminal, freight, layout)
    usable = costs.allowed & (layout.roles == STRIP)
    if not usable.any(axis=1).all():
        name = freight.trailers[int(usable.any(axis=1).argmin())]
        raise InfeasibleError(f"The layout has no strip door that trailer {name} may use. Open one for it.")
    meal = terminal.meal_break
    plan = Policy(
        choice=_DOOR_CHOICES[policy],
        service=np.where(usable, costs.service, np.inf),
        fetch=terminal.fetch_minutes,
        spot=terminal.spot_minutes,
        break_at=float(minutes_of(meal.at, freight)[0]) if meal else np.inf,
        break_minutes=meal.minutes if meal else 0.0,
    )
    return _night(terminal, freight, plan, _round_trips(terminal, freight, layout), _crew(terminal, layout))


def schedule_night(
    terminal: Terminal, freight: Freight, layout: Layout, door: np.ndarray, start: np.ndarray
) -> PlannedNight:
    for trailer in np.flatnonzero(layout.roles[door] != STRIP):
        raise InputError(
            f"Trailer {freight.trailers[trailer]} is at door {terminal.dock.labels[door[trailer]]}, "
            "which is not a strip door. Give the layout that the schedule was made for."
        )
    trips = _round_trips(terminal, freight, layout)
    return _night(terminal, freight, Timetable(door, start), trips, _crew(terminal, layout))


def assignment_night(terminal: Terminal, freight: Freight, layout: Layout) -> PlannedNight:
    """A layout that names trailers: each is worked at its own door from its arrival."""
    for name in freight.trailers:
        if name not in layout.trailers:
            raise InputError(f"The layout names trailers, but not {name}. Give each trailer a strip door.")
    door = np.array([layout.trailers[name] for name in freight.trailers])
    return schedule_night(terminal, freight, layout, door, freight.arrival)


def work_lists_night(terminal: Terminal, freight: Freight, lists: "WorkLists") -> PlannedNight:
    system, each = terminal.systems[0], np.ones(len(lists.worker))
    counts = _whole(freight.units)
    shipment = np.repeat(np.arange(len(counts)), counts)
    draw = np.empty(len(each), dtype=int)
    by_lot = np.lexsort((freight.destination[shipment], freight.trailer[shipment]))
    draw[np.lexsort((lists.start, lists.destination, lists.trailer))] = by_lot
    # Several workers may share a shipment, so its own minutes are spread over the loading of its trips.
    paperwork = terminal.shipment_minutes * shipment_counts(freight) / counts.clip(min=1)
    load = system.load_minutes + paperwork[shipment[draw]]
    minutes = (each * system.unload_minutes, load, driving_minutes(each, system.speed))
    trips = Trips(lists.trailer, lists.to_door, draw, each, each * (system.name == FORKLIFT), each, *minutes)
    plan = Rounds(lists.worker, lists.from_door, lists.ahead, lists.ready, lists.previous)
    night = _night(terminal, freight, plan, trips, len(lists.workers))
    return night._replace(setup=np.full(len(freight.arrival), terminal.setup_minutes))


def _crew(terminal: Terminal, layout: Layout) -> int:
    return min(terminal.crew or terminal.dock.doors, int((layout.roles == STRIP).sum()))


def _whole(amounts: np.ndarray) -> np.ndarray:
    counts = np.maximum(np.ceil(amounts - 1e-9), amounts > 0)
    if counts.sum() > _MOST_TRIPS:
        raise InputError(
            f"A night of {counts.sum():,.0f} units or trips is too many to simulate; the most is "
            f"{_MOST_TRIPS:,}. Check that `units` counts trips, such as pallets."
        )
    return counts.astype(np.int64)


def _round_trips(terminal: Terminal, freight: Freight, layout: Layout) -> Trips:
    """A destination's doors take turns and get equal shares, so each one's last trip may be a part of one."""
    work, units, main = workload(terminal, freight), _whole(freight.units), terminal.systems[0]
    by_role = np.argsort(layout.roles, kind="stable")
    first, last = (np.searchsorted(layout.roles[by_role], freight.destination + step) for step in (0, 1))
    doors = np.maximum(last - first, 1)
    per_door = work.trips / doors
    counts = _whole(per_door) * doors
    row = np.repeat(np.arange(len(counts)), counts)
    number = np.arange(len(row)) - (np.cumsum(counts) - counts)[row]
    turn, door = np.divmod(number, doors[row])
    part = np.minimum(per_door[row] - turn, 1.0)
    share = part / work.trips[row]  # of the shipment
    # The time per shipment is spent at the strip door, so it belongs to the trailer's set-up.
    handling = (work.handling - terminal.shipment_minutes * shipment_counts(freight)).clip(min=0)
    unloading = main.unload_minutes / (main.unload_minutes + main.load_minutes or 1.0)
    return Trips(
        trailer=freight.trailer[row],
        to_door=by_role[first[row] + door],
        draw=(np.cumsum(units) - units)[row] + number % units[row],
        part=part,
        forklift=share * work.forklift_trips[row],
        units=share * freight.units[row],
        unload=share * handling[row] * unloading,
        load=share * handling[row] * (1 - unloading),
        pace=share * work.driving[row] / 2,
    )


def _night(
    terminal: Terminal, freight: Freight, plan: Policy | Timetable | Rounds, trips: Trips, workers: int
) -> PlannedNight:
    on_trips = np.bincount(trips.trailer, trips.unload + trips.load, len(freight.arrival))
    setup = trailer_handling(terminal, freight, workload(terminal, freight)) - on_trips
    return PlannedNight(
        number=zlib.crc32(freight.nights[0].encode()),
        plan=plan,
        trips=trips,
        draws=int(_whole(freight.units).sum()),
        workers=workers,
        arrival=freight.arrival,
        due=freight.due,
        setup=setup.clip(min=0),
        cutoffs=_cutoffs(terminal, freight),
        distance=terminal.dock.distance,
        passed=_passed_doors(terminal.dock),
        changeover=terminal.changeover_minutes,
    )


@functools.lru_cache(maxsize=1)
def _passed_doors(dock: Dock) -> PassedDoors:
    """All plans and nights on a dock share one, so that each route is worked out once."""
    return PassedDoors(dock.distance, dock.passed, dock.wall_place)


def _cutoffs(terminal: Terminal, freight: Freight) -> Cutoffs:
    time, destination = shipment_cutoffs(terminal, freight), pd.factorize(freight.own_destination)[0]
    bound = (time < np.inf) & (freight.units > 0)
    return Cutoffs(time[bound], freight.trailer[bound], destination[bound], freight.units[bound])
