"""Tsui and Chang's alternating assignment, as Cohen and Keren (2009, section 2.1) describe it."""

from dataclasses import dataclass

import numpy as np

from crossdock.evo.assign.classic import Classic, offer
from crossdock.evo.run import Run, State
from crossdock.operators.assign.alternating import reassigned
from crossdock.problems.assign.doors import DoorProblem


@dataclass(frozen=True)
class TsuiChang(Classic):
    """From arbitrary doors: the best for the destinations, then the best for the trailers, and so on."""

    suits = DoorProblem

    starts: int = 1

    def step(self, run: Run[DoorProblem], state: State) -> State | None:
        place, cost = offer(run, run.problem.placing(run.problem.random(run.rng)))
        before = np.inf
        while cost < before * (1 - 1e-12) and not run.done():
            before = cost
            place = reassigned(run.problem, place, trailers=False)
            place, cost = offer(run, reassigned(run.problem, place, trailers=True))
        made = state.get("starts", np.array(0)) + 1
        return {"starts": np.array(made)} if made < self.starts else None
