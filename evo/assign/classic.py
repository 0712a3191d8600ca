"""What the papers' methods share: they lessen flow times distance, one step after another."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from crossdock.evo.run import Algorithm, Run
from crossdock.problems.assign.base import SwapProblem
from crossdock.problems.assign.doors import DoorProblem
from crossdock.problems.base import DockProblem
from crossdock.problems.errors import InputError


@dataclass(frozen=True)
class Classic(Algorithm):
    suits: ClassVar[type[SwapProblem]] = SwapProblem

    def prepare(self, problem: DockProblem) -> None:
        if problem.objectives not in (("travel",), ("pooled_travel",), ("cost",)):
            raise InputError("This algorithm knows only travel or one cost. Leave out --algorithm.")
        if not isinstance(problem, self.suits):
            serves = "trailers on a dock" if self.suits is DoorProblem else "one trailer or item to a door"
            raise InputError(f"This algorithm is for {serves}. Leave out --algorithm.")


def offer(run: Run[SwapProblem], place: np.ndarray) -> tuple[np.ndarray, float]:
    """Repair, score and archive a placing. Returns it as repaired, and its cost."""
    problem = run.problem
    plans = run.evaluate(problem.repair(np.argsort(place), run.rng)[None])
    return problem.placing(plans.genomes[0]), float(plans.scores[0, 0])
