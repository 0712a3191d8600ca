"""The sequencing problem: a genome is the workers' lists of jobs, one after another."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
import pandas as pd

from crossdock.evaluators.sequence.records import Jobs
from crossdock.evaluators.sequence.timing import timed
from crossdock.problems.base import GENE, DockProblem
from crossdock.problems.objectives import objectives_of
from crossdock.problems.sequence import dispatching
from crossdock.problems.sequence.balancing import assign_first_route_second, balance_and_connect
from crossdock.problems.sequence.dispatching import Dispatcher, Lists, along_legs
from crossdock.problems.sequence.transport import empty_legs
from crossdock.problems.sequence.trips import NightTrips

HEURISTICS: dict[str, Callable[[Jobs], Lists]] = {
    "trailer-at-a-time": dispatching.trailer_at_a_time,
    "balanced-trailers": dispatching.balanced,
    "offloading": dispatching.offloading,
    "nearest-neighbour": dispatching.nearest_neighbour,
    "assign-first": assign_first_route_second,
    "balance-connect": balance_and_connect,
}


class SequenceProblem(DockProblem):
    """Genes below the number of jobs are jobs; each of the others ends one list and begins the next."""

    kind = "sequence"

    def __init__(self, floor: NightTrips) -> None:
        self.floor, self.jobs = floor, floor.jobs
        self.count = len(self.jobs.door)
        genes = np.arange(self.count + self.jobs.workers - 1)
        super().__init__(objectives_of(self.kind), np.minimum(genes, self.count))
        self._built: dict[str, np.ndarray] = {}

    def score(self, genomes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        timings = [timed(self.jobs, genome) for genome in genomes]
        scores = [[getattr(timing, name) for name in self.objectives] for timing in timings]
        return np.array(scores).reshape(-1, self.n_obj), np.zeros(len(genomes))

    def repair(self, genome: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        return timed(self.jobs, genome).genome

    def genome(self, lists: Lists) -> np.ndarray:
        genes = [gene for worker, own in enumerate(lists) for gene in (*own, self.count + worker)]
        return np.array(genes[:-1], dtype=GENE)

    def heuristic(self, name: str) -> np.ndarray:
        if name not in self._built:
            self._built[name] = self.genome(HEURISTICS[name](self.jobs))
        return self._built[name]

    def starts(self) -> list[np.ndarray]:
        return [self._along_bound, *map(self.heuristic, HEURISTICS)]

    @cached_property
    def lower_bound(self) -> float:
        """No plan travels less: the jobs, and the cheapest empty legs whatever their order or connection."""
        return self.jobs.loaded + float((self._least_legs[:, :-1] * self.jobs.distance).sum())

    def even_share(self, travel: float) -> float:
        """The minutes a worker, if a plan's handling and driving were shared out evenly."""
        return (self.floor.handling + self.floor.pace * travel) / self.floor.workers

    def trips(self, genome: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Per trip of the floor: its worker, and its start in minutes from midnight."""
        floor, timing = self.floor, timed(self.jobs, genome)
        worker = np.cumsum(timing.genome >= self.count)[np.argsort(timing.genome)]
        return worker[floor.job], floor.opening + timing.start[floor.job] + floor.offset

    def plan(self, genome: np.ndarray) -> pd.DataFrame:
        floor, freight = self.floor, self.floor.freight
        worker, start = self.trips(genome)
        rows = np.argsort(np.argsort(timed(self.jobs, genome).genome)[floor.job], kind="stable")
        labels, lists = np.array(floor.terminal.dock.labels, dtype=object), worker[rows]

        def moment(minutes: np.ndarray) -> np.ndarray:
            return freight.midnight[0] + np.rint(minutes[rows] * 60e6).astype("timedelta64[us]")

        return pd.DataFrame(
            {
                "worker": np.unique(lists, return_inverse=True)[1] + 1,
                "step": np.arange(len(rows)) - np.searchsorted(lists, lists) + 1,
                "trailer": freight.table["trailer"].to_numpy()[floor.shipment[rows]],
                "destination": freight.own_destination.to_numpy()[floor.shipment[rows]],
                "from_door": labels[floor.from_door[rows]],
                "to_door": labels[floor.to_door[rows]],
                "start": moment(start),
                "end": moment(start + floor.trip_minutes),
            }
        )

    def figures(self, genome: np.ndarray) -> dict[str, float]:
        floor, travel = self.floor, timed(self.jobs, genome).travel
        worker, start = self.trips(genome)
        loaded = floor.terminal.dock.distance[floor.from_door, floor.to_door].sum()
        emptied = np.full(len(floor.door), -np.inf)
        np.maximum.at(emptied, floor.trailer, start + floor.terminal.systems[0].unload_minutes)
        figures = {
            "lower_bound": self.lower_bound,
            "gap": 100 * max(travel / self.lower_bound - 1, 0.0) if self.lower_bound else 0.0,
            "empty_travel": float(travel - loaded),
            "even_share": self.even_share(travel),
            "sharing": int(np.bincount(np.unique([floor.trailer, worker], axis=1)[0]).max()),
        }
        if np.isfinite(floor.freight.due).any():
            figures["late_trailers"] = int((emptied > floor.freight.due + 1e-9).sum())
        return figures

    @cached_property
    def _least_legs(self) -> np.ndarray:
        return empty_legs(self.jobs, np.arange(self.count), self.jobs.workers)

    @cached_property
    def _along_bound(self) -> np.ndarray:
        doors, everyone = np.unique(self.jobs.door), range(self.jobs.workers)
        return self.genome(along_legs(Dispatcher(self.jobs), self._least_legs, doors, everyone))
