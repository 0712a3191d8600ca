"""The one way into a search, for every decision and algorithm."""

import threading
import time
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from crossdock.evo.archive import Archive
from crossdock.evo.run import Algorithm, Run, State
from crossdock.evo.stop import Stop
from crossdock.evo.workers import Workers, threads
from crossdock.operators.search_task import Plans
from crossdock.problems.base import DockProblem

_MILESTONE_GROWTH = 1.25


class Milestone(NamedTuple):
    """The front at one moment."""

    seconds: float
    evaluations: int
    scores: np.ndarray


@dataclass(frozen=True)
class Checkpoint:
    """A search between two steps: all that is needed to go on."""

    steps: int
    seconds: float
    evaluations: int
    plans: Plans
    state: State
    history: tuple[Milestone, ...] = ()
    facts: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Outcome(Checkpoint):
    """`plans` is the front in order of its objectives, or the plan nearest to obeying the rules."""

    stopped: str = "finished"

    @property
    def feasible(self) -> bool:
        return bool((self.plans.violations <= 0).any())


@dataclass(frozen=True)
class Callbacks:
    """How a caller follows, interrupts or resumes a search."""

    on_step: Callable[[Checkpoint], None] = lambda checkpoint: None
    interrupt: threading.Event = field(default_factory=threading.Event)
    resume_from: Checkpoint | None = None


def solve(
    problem: DockProblem,
    algorithm: Algorithm,
    stop: Stop,
    seed: int = 0,
    workers: Workers | int | None = None,
    callbacks: Callbacks | None = None,
) -> Outcome:
    """Search until `stop`. `workers` is a number of cores (by default all), or a cluster."""
    callbacks = callbacks or Callbacks()
    algorithm.prepare(problem)
    problem.score(problem.random(np.random.default_rng(seed))[None])
    archive = Archive(problem.n_var, problem.n_obj)
    last = callbacks.resume_from or Checkpoint(0, 0.0, 0, archive.plans, {})
    archive.plans = last.plans
    pool = threads(workers) if workers is None or isinstance(workers, int) else nullcontext(workers)
    with pool as crew:
        run = Run(problem, stop, crew, archive, np.random.default_rng(seed), callbacks.interrupt)
        run.evaluations, run.began = last.evaluations, time.perf_counter() - last.seconds
        run.facts = dict(last.facts)
        # However short the budget, one step is taken, so that there is a plan to show.
        stopped = run.reason_to_stop() if last.steps else None
        while stopped is None:
            run.rng = np.random.default_rng([seed, last.steps])
            state = algorithm.step(run, last.state)
            stopped = run.reason_to_stop() or ("finished" if state is None else None)
            last = _after_step(run, last, state or {}, final=stopped is not None)
            # A step that was cut short differs from the one an unbroken run takes: never resume after it.
            if stopped is None:
                callbacks.on_step(last)
    front = last.plans.take(np.lexsort(last.plans.scores.T[::-1]))
    return Outcome(**vars(replace(last, plans=front)), stopped=stopped)


def _after_step(run: Run, before: Checkpoint, state: State, final: bool) -> Checkpoint:
    seconds, plans, history = run.seconds, run.archive.plans, before.history
    if run.archive.feasible and (final or not history or seconds > _MILESTONE_GROWTH * history[-1].seconds):
        history = (*history, Milestone(seconds, run.evaluations, plans.scores))
    return Checkpoint(before.steps + 1, seconds, run.evaluations, plans, state, history, dict(run.facts))
