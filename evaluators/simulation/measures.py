"""The figures of a night that the floor has played. docs/simulation.md defines them."""

import numpy as np

from crossdock.evaluators.costs import labour_hours
from crossdock.evaluators.door_choice import TIME_TIE
from crossdock.evaluators.simulation.floor import Floor

# Tong's six come first.
MEASURES = (
    *("worker_time", "travel", "makespan", "driving_time", "bottleneck_driving_time", "balance"),
    *("blocked_time", "passing_time", "labour", "waiting", "lateness", "finish", "missed"),
)


def measures(floor: Floor) -> list[float]:
    """In the order of MEASURES. A worker who never got a trip takes no part."""
    night, crew = floor.night, [worker for worker in floor.workers if worker.began < np.inf]
    spans, driving = [worker.ended - worker.began for worker in crew], [worker.driving for worker in crew]
    passing = sum(worker.passing for worker in crew)
    blocked = passing + sum(worker.queueing for worker in crew)
    last_end, cutoffs = max(worker.ended for worker in crew), night.cutoffs
    overdue = floor.emptied[cutoffs.trailer] - cutoffs.time
    # A destination is as late as its latest shipment.
    destination_late = np.zeros(cutoffs.destination.max(initial=0) + 1)
    np.maximum.at(destination_late, cutoffs.destination, overdue)
    figures = {
        "worker_time": sum(spans),
        "travel": sum(worker.travel for worker in crew),
        "makespan": last_end - min(worker.began for worker in crew),
        "driving_time": sum(driving),
        "bottleneck_driving_time": max(driving),
        "balance": sum(spans) / (len(spans) * max(spans)) if max(spans) > 0 else 1.0,
        "blocked_time": blocked,
        "passing_time": passing,
        "labour": labour_hours(sum(worker.handling for worker in crew) + sum(driving), blocked),
        "waiting": (floor.started - floor.arrival)[floor.started < np.inf].clip(min=0).sum(),
        "lateness": (floor.emptied - night.due).clip(min=0).sum() + destination_late.sum(),
        "finish": last_end - floor.arrival.min(),
        "missed": cutoffs.units[overdue > TIME_TIE].sum(),
    }
    return [figures[name] for name in MEASURES]


def whole_night(operations: np.ndarray) -> np.ndarray:
    """The measures of a night from those of its operations, which lie along the last axis but one."""
    night: np.ndarray = operations.sum(axis=-2)
    for name in ("makespan", "bottleneck_driving_time", "finish"):
        night[..., MEASURES.index(name)] = operations[..., MEASURES.index(name)].max(axis=-1)
    night[..., MEASURES.index("balance")] /= operations.shape[-2]
    return night
