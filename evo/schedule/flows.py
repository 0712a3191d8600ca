"""Freight as flows from strip to stack doors: what the whole integer program needs to choose stack doors.

How long a trailer holds its door then depends on the flows. So a column also names the longest service
that it allows, and the flows must keep within it.
"""

import numpy as np

from crossdock.evaluators.roles import ROLE_OFFSET
from crossdock.evaluators.schedule.records import TOLERANCE
from crossdock.evo.schedule.master import Master, Routings, spans
from crossdock.evo.schedule.routes import Routes, loads_of


def service_classes(master: Master, quickest: Routes) -> Routes:
    """Per door, one route for each service time beyond which some limit or length in slots changes."""
    night, about = master.night, master.night.trailers[quickest.trailer]
    edges = [-night.changeover, *night.outages["begin"], *(night.outages["begin"] - night.changeover)]
    edges += [0.0] * bool(len(night.room)) + [about["deadline"]] * bool(np.isfinite(about["deadline"]))
    longest = _longest_service(master, quickest)
    ladder = np.arange(0, longest.max(initial=0) + 2 * night.slot, night.slot)
    limits = np.unique(ladder[:, None] + np.mod(edges, night.slot))
    below = np.append(-np.inf, limits[:-1])
    route, limit = np.nonzero((limits >= quickest.service[:, None] - TOLERANCE) & (below < longest[:, None]))
    return quickest.take(route)._replace(service=limits[limit], travel=np.zeros(len(route)))


def _longest_service(master: Master, routes: Routes) -> np.ndarray:
    night, loads = master.night, loads_of(master.night, routes.trailer)
    farthest = (night.distance[routes.door, None] * master.choices[loads["destination"] + ROLE_OFFSET]).max(
        axis=2
    )
    return night.trailers["handling"][routes.trailer] + farthest @ loads["driving"]


def add_flows(
    master: Master, timed: list[Routings], stand_ins: list[Routings]
) -> list[tuple[np.ndarray, np.ndarray]]:
    """Add every trailer's flows, and return their columns with the travel of each."""
    travel, later = [], {each.routes.trailer: each for each in stand_ins}
    for own in timed:
        door, limit, columns = own.routes.door, own.routes.service, own.columns
        if (extra := later.get(own.routes.trailer)) is not None:
            door, columns = np.append(door, extra.routes.door), np.append(columns, extra.columns)
            limit = np.append(limit, _longest_service(master, extra.routes))
        travel.append(_flows_of(master, own.routes.trailer, (door, limit, columns)))
        _avoid_outages(master, own)
        _fill_buffers(master, own)
    return travel


def _flows_of(master: Master, trailer: int, options: tuple[np.ndarray, ...]) -> tuple[np.ndarray, np.ndarray]:
    night, program, loads, flags = (
        master.night,
        master.program,
        loads_of(master.night, trailer),
        _flags(master),
    )
    door, limit, columns = options
    strips, strip_of = np.unique(door, return_inverse=True)
    counts, open_to = (
        night.destinations["doors"][loads["destination"]],
        master.choices[loads["destination"] + ROLE_OFFSET],
    )
    pair_load, pair_stack = np.nonzero(open_to)
    # Per strip door and load: as many doors as the destination has, if the trailer docks there.
    places = strip_of[:, None] * len(loads) + np.arange(len(loads))
    leave = program.add_rows(np.zeros(len(strips) * len(loads)), 0.0, (-counts, places, columns[:, None]))
    gates = flags[loads["destination"][pair_load] + ROLE_OFFSET, pair_stack]
    arrive = program.add_rows(np.zeros(len(gates)), 0.0, (-1.0, np.arange(len(gates)), gates))
    spare = night.trailers["handling"][trailer] - limit - TOLERANCE
    in_time = program.add_rows(-np.inf, np.zeros(len(strips)), (spare, strip_of, columns))
    strip, pair = np.nonzero(strips[:, None] != pair_stack)
    load = pair_load[pair]
    reach = night.distance[strips[strip], pair_stack[pair]] / counts[load]
    values = np.array([np.ones(len(pair)), np.ones(len(pair)), loads["driving"][load] * reach])
    rows = np.array([leave[strip * len(loads) + load], arrive[pair], in_time[strip]])
    travel = 2 * loads["trips"][load] * reach
    entries = values, np.arange(len(pair)), rows
    return program.add_columns(master.weights.travel * travel, 1.0, entries, whole=False), travel


def _avoid_outages(master: Master, own: Routings) -> None:
    """Either the trailer is not unloaded during an outage, or that door serves none of its destinations."""
    night, destinations = master.night, loads_of(master.night, own.routes.trailer)["destination"]
    end = own.start * night.slot + own.routes.service - TOLERANCE
    for outage in night.outages:
        during = own.columns[(own.start < outage["resume"]) & (end > outage["begin"])]
        columns = np.append(during, _flags(master)[destinations + ROLE_OFFSET, outage["door"]])
        master.program.add_rows([-np.inf], 1.0, (1.0, 0, columns))


def _fill_buffers(master: Master, own: Routings) -> None:
    """Per loading buffer and slot, a column of at least the trailer's units there while it is unloaded."""
    night, program, loads = master.night, master.program, loads_of(master.night, own.routes.trailer)
    column, slot = spans(own.start, own.routes.work(night))
    slots, place = np.unique(slot, return_inverse=True)
    shares, total = loads["units"] / night.destinations["doors"][loads["destination"]], loads["units"].sum()
    for buffer in np.unique(night.doors["buffer"][night.doors["buffer"] >= 0]):
        flags = _flags(master)[loads["destination"] + ROLE_OFFSET][:, night.doors["buffer"] == buffer]
        amounts, each = np.repeat(shares, flags.shape[1]), np.arange(len(slots))
        entries = (
            np.append(np.full(len(column), total), np.tile(amounts, len(slots))),
            np.append(place, np.repeat(each, flags.size)),
            np.append(own.columns[column], np.tile(flags.ravel(), len(slots))),
        )
        covers = program.add_rows(-np.inf, np.full(len(slots), total), entries)
        room = master.rows((master.doors + buffer) * master.horizon + slots)
        program.add_columns(
            np.zeros(len(slots)), np.inf, ([[-1.0], [1.0]], each, [covers, room]), whole=False
        )


def _flags(master: Master) -> np.ndarray:
    return np.asarray(master.flags)
