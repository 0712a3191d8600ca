"""A schedule on the floor: each door keeps its order of trailers, and none starts before its time."""

import numpy as np
import simpy

from crossdock.evaluators.simulation.floor import Floor, Process, Worker
from crossdock.evaluators.simulation.records import Timetable


def follow_timetable(floor: Floor, plan: Timetable) -> None:
    idle = simpy.Store(floor.env)
    for worker in floor.workers:
        floor.env.process(_report(floor, idle, worker, worker.joins))
    order = np.argsort(plan.start, kind="stable")
    for door in dict.fromkeys(plan.door[order].tolist()):
        floor.env.process(_serve_door(floor, plan, idle, order[plan.door[order] == door]))


def _report(floor: Floor, idle: simpy.Store, worker: Worker, time: float) -> Process:
    yield floor.until(time)
    yield idle.put(worker)


def _serve_door(floor: Floor, plan: Timetable, idle: simpy.Store, trailers: np.ndarray) -> Process:
    free_at = -np.inf
    for trailer in trailers:
        ready = float(max(plan.start[trailer], floor.arrival[trailer], free_at))
        yield floor.until(ready)
        worker = yield idle.get()
        start = max(ready, worker.joins, worker.ended)
        end = yield from floor.strip(worker, trailer, int(plan.door[trailer]), start)
        floor.env.process(_report(floor, idle, worker, end))
        free_at = end + floor.night.changeover
