"""Checks work lists against the plain tables, sharing no code with the product."""

import math
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

import pandas as pd
from pytest import approx

SLACK = 1e-6  # minutes


class Night(NamedTuple):
    shipments: pd.DataFrame
    terminal: dict
    layout: pd.DataFrame
    schedule: pd.DataFrame | None
    distance: dict  # by (from label, to label)


def minutes(moment):
    return (pd.Timestamp(moment) - pd.Timestamp("2026-03-02")).total_seconds() / 60


def check(night, plan, workers, any_order=False, whole_shipments=False):
    """Assert every rule, and that no trip starts later than it must. Return (travel, makespan)."""
    trips = [
        trip._replace(start=minutes(trip.start), end=minutes(trip.end))
        for trip in plan.itertuples(index=False)
    ]
    earliest = dict.fromkeys(trips, -math.inf)
    assert len(earliest) == len(trips)
    _stack_doors(night, trips)
    travel = _lists(night, trips, workers, earliest)
    _trailers(night, trips, any_order, earliest)
    if whole_shipments:
        _kept_together(night, trips)
    for trip in trips:
        assert trip.start == approx(earliest[trip], abs=SLACK), trip
    return travel, max(trip.end for trip in trips) - min(trip.start for trip in trips)


def _shipments(night, trailer):
    rows = night.shipments[night.shipments["trailer"] == trailer]
    rows = rows.sort_values("position", kind="stable") if "position" in rows else rows
    return [(row.destination, math.ceil(row.units)) for row in rows.itertuples()]


def _stack_doors(night, trips):
    doors = night.layout[night.layout["role"] == "stack"]
    serves = dict(zip(doors["door"], doors["destination"], strict=True))
    assert all(serves[trip.to_door] == trip.destination for trip in trips)
    received = Counter(trip.to_door for trip in trips)
    for _, own in doors.groupby("destination")["door"]:
        assert max(received[door] for door in own) - min(received[door] for door in own) <= 1


def _lists(night, trips, workers, earliest):
    handling, travel = night.terminal["handling"], 0.0
    per_shipment, paperwork = handling.get("shipment_minutes", 0), Counter()
    pace = 1 / (60 * handling["speed"])
    assert {trip.worker for trip in trips} <= set(range(1, workers + 1))
    for worker in range(1, workers + 1):
        own = [trip for trip in trips if trip.worker == worker]
        assert [trip.step for trip in own] == list(range(1, len(own) + 1))
        for trip in own:
            loaded = night.distance[trip.from_door, trip.to_door]
            took = handling["unload_minutes"] + loaded * pace + handling["load_minutes"]
            paperwork[trip.trailer, trip.destination] += trip.end - trip.start - took
            assert -SLACK <= trip.end - trip.start - took <= per_shipment + SLACK
            travel += loaded
        for before, trip in pairwise(own):
            empty = night.distance[before.to_door, trip.from_door]
            earliest[trip] = before.end + empty * pace
            travel += empty
    for (trailer, destination), spent in paperwork.items():
        count = sum(name == destination for name, _ in _shipments(night, trailer))
        assert spent == approx(count * per_shipment, abs=SLACK)
    return travel


def _trailers(night, trips, any_order, earliest):
    if night.schedule is None:
        arrival = dict(zip(night.shipments["trailer"], night.shipments["arrival"], strict=True))
        spot = night.terminal["yard"].get("spot_minutes", 0)
        stands = [
            (minutes(arrival[r.trailer]) + spot, r.trailer, r.door)
            for r in night.layout.itertuples()
            if r.trailer
        ]
    else:
        stands = [(minutes(row.start), row.trailer, row.door) for row in night.schedule.itertuples()]
    assert {trip.trailer for trip in trips} == set(night.shipments["trailer"])
    unload, door_free = night.terminal["handling"]["unload_minutes"], {}
    for ready, trailer, door in sorted(stands):
        own = sorted((trip for trip in trips if trip.trailer == trailer), key=lambda trip: trip.start)
        standing = [name for name, count in _shipments(night, trailer) for _ in range(count)]
        taken = [trip.destination for trip in own]
        assert sorted(taken) == sorted(standing) if any_order else taken == standing
        opens = max(ready, door_free.get(door, ready))
        if setup := night.terminal["handling"].get("setup_minutes"):
            # One of the workers of the first trips has spent these minutes at the trailer before.
            firsts = [trip for trip in own if trip.start < own[0].start + SLACK]
            setter = min(firsts, key=lambda trip: abs(max(earliest[trip], opens) + setup - trip.start))
            opens = max(earliest[setter], opens) + setup
        for trip in own:
            assert trip.from_door == door
            earliest[trip] = max(earliest[trip], opens)
            if not any_order:
                opens = trip.start + unload
        door_free[door] = own[-1].start + unload + night.terminal["yard"]["changeover_minutes"]


def _kept_together(night, trips):
    """Each unbroken run of a worker between one trailer and one destination is made of whole shipments."""
    runs = Counter()
    for before, trip in pairwise([None, *trips]):
        key = trip.worker, trip.trailer, trip.destination
        if before is None or key != (before.worker, before.trailer, before.destination):
            run = (*key, trip.step)
        runs[run] += 1
    for (_, trailer, destination, _), size in runs.items():
        sums = {0}
        for name, count in _shipments(night, trailer):
            sums |= {total + count for total in sums if name == destination}
        assert size in sums
