"""A search under way, as its algorithm sees it."""

import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import numpy as np

from crossdock.evo.archive import Archive
from crossdock.evo.stop import Stop
from crossdock.evo.workers import Workers
from crossdock.operators.search_task import Plans, joined
from crossdock.problems.base import GENE, DockProblem

# Everything an algorithm carries from one step to the next. Arrays only, so a checkpoint needs no pickle.
State = dict[str, np.ndarray]

Posed = TypeVar("Posed", bound=DockProblem)

_WORTH_SHARING = 0.004  # seconds of scoring, below which handing out a batch costs more than it saves


@dataclass(eq=False)
class Run(Generic[Posed]):
    """An algorithm for schedules takes a `Run[ScheduleProblem]`, and so on.

    With objectives of a user's own, `problem` is a wrapper that offers only what every `DockProblem`
    does. An algorithm that accepts such objectives reaches the rest through `problem.inner`.
    """

    problem: Posed
    stop: Stop
    workers: Workers
    archive: Archive
    rng: np.random.Generator  # seeded afresh for every step
    interrupt: threading.Event = field(default_factory=threading.Event)
    evaluations: int = 0
    began: float = field(default_factory=time.perf_counter)
    facts: dict[str, Any] = field(default_factory=dict)  # for run.json, such as a lower bound
    _seconds_per_plan: float = 0.0

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.began

    @property
    def progress(self) -> float:
        return min(self.stop.progress(self.seconds, self.evaluations), 1.0)

    @property
    def evaluations_left(self) -> int:
        return max((self.stop.evaluations or 2**62) - self.evaluations, 0)

    def reason_to_stop(self) -> str | None:
        if self.interrupt.is_set():
            return "interrupted"
        if self.progress >= 1:
            return "evaluations" if self.stop.evaluations else "time"
        target = self.stop.target
        if target is not None and self.archive.feasible and self.archive.plans.scores[:, 0].min() <= target:
            return "target"
        return None

    def done(self) -> bool:
        return self.reason_to_stop() is not None

    def new_seed(self) -> int:
        return int(self.rng.integers(2**63))

    def map(self, function: Callable[[Any, Any], Any], tasks: Sequence[Any]) -> list[Any]:
        """`function(problem, task)` for each task, in parallel. Each task brings its own seed."""
        return self.workers.map(function, self.problem, tasks)

    def evaluate(self, genomes: np.ndarray) -> Plans:
        """Score, count and archive rows of genomes."""
        genomes = np.ascontiguousarray(genomes, dtype=GENE)
        began, parts = time.perf_counter(), 1
        if self._seconds_per_plan * len(genomes) > _WORTH_SHARING:
            parts = min(self.workers.count, len(genomes))
        if parts > 1:
            plans = joined(self.map(scored, np.array_split(genomes, parts)))
        else:
            plans = scored(self.problem, genomes)
        self._seconds_per_plan = (time.perf_counter() - began) * parts / max(len(genomes), 1)
        self.record(plans, len(genomes))
        return plans

    def record(self, plans: Plans, evaluations: int) -> None:
        """Count and archive plans that a kernel has scored exactly."""
        self.evaluations += evaluations
        self.archive.add(plans)


def scored(problem: DockProblem, genomes: np.ndarray) -> Plans:
    return Plans(genomes, *problem.score(genomes))


def plans_in(state: State) -> Plans:
    return Plans(state["genomes"], state["scores"], state["violations"])


class Algorithm:
    """A way to search. Subclasses are frozen dataclasses whose fields are the parameters."""

    def prepare(self, problem: Any) -> None:
        """Refuse a problem that does not suit, and call each kernel once, before the clock starts."""

    def step(self, run: Run, state: State) -> State | None:
        """Search briefly, from an empty state at first. Return the next state, or None when nothing is left.

        Given the same state, archive and `run.rng`, a step under an evaluation budget does the same thing
        on any number of workers. That is what makes a run repeatable and resumable.
        """
        raise TypeError(f"{type(self).__name__} must define step")
