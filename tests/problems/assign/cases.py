"""Small assignment cases, and slow, obvious ways to score them."""

from itertools import permutations, product

import numpy as np
import pandas as pd
from scipy.optimize import linprog

import crossdock
from crossdock.problems.assign.doors import DoorProblem
from crossdock.problems.assign.qap import QapProblem
from crossdock.problems.assign.shared_doors import SharedDoorProblem, Side

# Table 1 of Cohen and Keren (2009), in percent of a trailer, on their dock that counts door widths only.
PAPER_FLOWS = pd.DataFrame(
    [
        ["1", 0, 5, 0, 70, 0, 5, 20],
        ["2", 5, 0, 15, 55, 5, 20, 0],
        ["3", 0, 0, 0, 80, 0, 10, 10],
        ["4", 30, 0, 25, 0, 30, 10, 5],
        ["5", 0, 5, 0, 75, 0, 10, 10],
        ["6", 0, 15, 0, 65, 0, 0, 20],
        ["7", 5, 0, 5, 45, 5, 40, 0],
    ],
    columns=["trailer", *"1234567"],
)
PAPER_DOCK = {
    "dock": {"doors": 20, "door_spacing": 1, "width": 0, "aisle": 0},
    "rules": {"strip_only": ["1-10"], "stack_only": ["11-20"], "door_capacity": 200},
}


def shipments(seed, trailers=3, destinations=3, nights=1):
    rng = np.random.default_rng(seed)
    return pd.DataFrame(
        {
            "date": f"2026-03-0{night + 2}",
            "trailer": f"T{trailer}",
            "arrival": pd.Timestamp(f"2026-03-0{night + 2} 18:00") + pd.Timedelta(minutes=10 * trailer),
            "destination": f"D{destination}",
            "units": int(rng.integers(1, 5) ** 2),
        }
        for night, trailer, destination in product(range(nights), range(trailers), range(destinations))
        if (trailer - destination) % min(trailers, destinations) == 0 or rng.random() < 0.7
    )


def door_problem(table, terminal, objectives="travel"):
    return DoorProblem(crossdock.read_terminal(terminal), crossdock.read_shipments(table), objectives)


def qap(seed, size, objectives=1, most=9):
    """Neither symmetric nor empty on the diagonal."""
    matrices = np.random.default_rng(seed).integers(most, size=(objectives + 1, size, size))
    return QapProblem(matrices[1:], matrices[0]), matrices[1:], matrices[0]


def qap_cost(flow, distance, location):
    return sum(
        int(flow[i][j]) * int(distance[a][b]) for (i, a), (j, b) in product(enumerate(location), repeat=2)
    )


def every_qap_score(flows, distance):
    places = np.array(list(permutations(range(len(distance)))))
    return np.einsum("kij,pij->pk", flows, distance[places[:, :, None], places[:, None]])


def cdap(seed, items=(4, 5), doors=(2, 3), slack=1.3):
    rng = np.random.default_rng(seed)
    flow = rng.integers(1, 20, size=items).astype(float)
    volumes = flow.sum(axis=1), flow.sum(axis=0)
    sides = [
        Side(v, np.full(n, max(slack * v.sum() // n, v.max()))) for v, n in zip(volumes, doors, strict=True)
    ]
    return SharedDoorProblem(flow, rng.integers(1, 9, size=doors).astype(float), *sides)


def least_cdap_cost(problem):
    def fitting(side):
        every = product(range(len(side.capacity)), repeat=len(side.volume))
        return [d for d in every if (np.bincount(d, side.volume, len(side.capacity)) <= side.capacity).all()]

    plans = product(*map(fitting, problem.sides))
    return min(((problem.flow * problem.across[np.ix_(*plan)]).sum() for plan in plans), default=None)


def split_travel(table, terminal, plan):
    """Out and back, each destination's freight split by linear programming, or equally with no capacity."""
    dock, capacity, travel = terminal.dock, terminal.rules.door_capacity, 0.0
    door = plan["door"].map(dock.index_of)
    for name, lots in table.groupby("destination"):
        strips = [door[plan["trailer"] == trailer].item() for trailer in lots["trailer"]]
        lengths = dock.distance[np.ix_(strips, door[plan["destination"] == name])]
        if not capacity:
            travel += lots["units"] @ lengths.mean(axis=1)
            continue
        count, doors = lengths.shape
        each_lot, each_door = np.kron(np.eye(count), np.ones(doors)), np.kron(np.ones(count), np.eye(doors))
        travel += linprog(lengths.ravel(), each_door, [capacity] * doors, each_lot, lots["units"]).fun
    return 2 * travel
