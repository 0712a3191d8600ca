"""Replications of several plans, on common random numbers."""

from collections.abc import Sequence

import numpy as np
from joblib import Parallel, delayed

from crossdock.evaluators.simulation.floor import Floor
from crossdock.evaluators.simulation.measures import measures
from crossdock.evaluators.simulation.records import Conditions, PlannedNight, Policy, Timetable
from crossdock.evaluators.simulation.rounds import Crew
from crossdock.evaluators.simulation.timetable import follow_timetable
from crossdock.evaluators.simulation.yard import Office


def play(night: PlannedNight, conditions: Conditions, seed: int, replication: int = 0) -> Floor:
    """The floor at the end of the night. Its random numbers do not depend on the plan."""
    floor = Floor(night, conditions, np.random.default_rng([seed, replication, night.number]))
    if isinstance(night.plan, Policy):
        Office(floor, night.plan).open()
    elif isinstance(night.plan, Timetable):
        follow_timetable(floor, night.plan)
    else:
        Crew(floor, night.plan).start()
    floor.env.run()
    return floor


def replicate(
    plans: Sequence[Sequence[PlannedNight]], conditions: Conditions, replications: int, seed: int, jobs: int
) -> np.ndarray:
    """(replications, plans, measures), each a mean over the plan's nights and the same for any `jobs`."""
    shares = np.array_split(np.arange(replications), min(jobs, replications))
    tasks = (delayed(_replications)(plans, conditions, share, seed) for share in shares)
    return np.concatenate(Parallel(len(shares), max_nbytes=None)(tasks))


def _replications(
    plans: Sequence[Sequence[PlannedNight]], conditions: Conditions, numbers: np.ndarray, seed: int
) -> np.ndarray:
    def mean_night(plan: Sequence[PlannedNight], number: int) -> np.ndarray:
        return np.array([measures(play(night, conditions, seed, number)) for night in plan]).mean(axis=0)

    return np.array([[mean_night(plan, number) for plan in plans] for number in numbers])
