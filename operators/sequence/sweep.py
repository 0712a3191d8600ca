"""The local search: anneal the night from some point on, settle a little more of it, and so to the end.

An early change shifts every later trip, so the workers' finishing times are a matter of luck until late.
The first stages therefore look only a short way ahead, or give the makespan little weight.
"""

from collections.abc import Iterator

import numpy as np

from crossdock.evaluators.draws import new_stream
from crossdock.evaluators.sequence.records import Clock, Jobs, new_clock
from crossdock.evaluators.sequence.successors import Successors, follow
from crossdock.evaluators.sequence.timing import timed
from crossdock.operators.sequence.annealing import Scratch, Stage, anneal
from crossdock.operators.sequence.encoding import copied, followed, successors_of

_WHOLE_NIGHT = 0.5  # the share of sweeps that begin at the first trip
_ROLLING = 0.7  # the share of long sweeps that go through the night in short windows
_CLOSING_STAGES = 8
_UNSET = np.empty(0, dtype=np.int32)


def sweep(
    jobs: Jobs, genome: np.ndarray, price: float, work: int, rng: np.random.Generator
) -> list[np.ndarray]:
    """The plan after each stage that looked to the end. `price` is of a minute of makespan, in travel."""
    timing, clock, found, settled = timed(jobs, genome), new_clock(jobs), [], 0
    successors, soonest = (
        successors_of(jobs, timing),
        np.argsort(timing.start, kind="stable").astype(np.int32),
    )
    turn, stream = np.empty(jobs.workers), new_stream(int(rng.integers(2**63)))
    scratch = Scratch(new_clock(jobs), copied(successors), successors, turn, stream)
    for stage in _stages(jobs, float(price), work, rng):
        follow(jobs, clock, successors, turn, settled, stage.begin)
        settled = stage.begin
        unsettled = np.append(_standing(jobs, clock, successors), soonest[successors.worker[soonest] < 0])
        anneal(
            jobs,
            clock,
            successors,
            stage._replace(successors=unsettled),
            scratch._replace(trial=copied(successors)),
        )
        if stage.end == len(jobs.door):
            found.append(followed(jobs, clock, successors, settled))
    return found[::-1]


def _stages(jobs: Jobs, price: float, work: int, rng: np.random.Generator) -> Iterator[Stage]:
    """Reach, temperature and prices are drawn afresh for every sweep, since no setting suits every floor."""
    count = len(jobs.door)
    endgame = min(3 * jobs.workers + 4, count)
    horizon = count if rng.random() < _WHOLE_NIGHT else int(endgame * (count / endgame) ** rng.random())
    temperature = 0.1 * _short_leg(jobs, rng) * 3 ** rng.uniform(-1, 1)
    window = int(rng.uniform(3, 7) * jobs.workers) + 10
    if horizon > 4 * window and rng.random() < _ROLLING:
        begins = range(count - horizon, count - 3 * window, window // 2)
        share, waiting = int(0.7 * work / len(begins)), price * 0.02 ** rng.random()
        yield from (Stage(begin, begin + window, _UNSET, waiting, temperature, share) for begin in begins)
        horizon, work = 3 * window, work - share * len(begins)
    stages = int(np.clip(work // (20 * horizon), 1, _CLOSING_STAGES))
    ease = 0.001 ** rng.random()
    for early in np.linspace(0, 1, stages)[::-1].tolist():
        left = round(endgame * (horizon / endgame) ** early)
        yield Stage(
            count - left, count, _UNSET, price * ease**early, temperature * (2 - early), work // stages
        )


def _short_leg(jobs: Jobs, rng: np.random.Generator) -> float:
    """The usual distance from a drop to the nearest trailer."""
    drops = jobs.drop[rng.integers(len(jobs.door), size=32)]
    return float(jobs.distance[np.ix_(drops, np.flatnonzero(np.diff(jobs.first)))].min(axis=1).mean())


def _standing(jobs: Jobs, clock: Clock, successors: Successors) -> np.ndarray:
    """The successors where the workers are."""
    if not jobs.ready.any() or (clock.last < len(jobs.door)).any():
        return clock.last
    # Whoever begins first must go on doing so: starting the night late would only look like finishing early.
    opens = np.append(jobs.ready, np.inf)[jobs.first]
    return np.delete(clock.last, np.argmin(opens[successors.goes[clock.last]]))
