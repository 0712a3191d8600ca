"""Help from the integer program, for limits so tight that annealing finds no plan within them."""

import numpy as np

from crossdock.evaluators.roles import STRIP
from crossdock.evo.run import Run
from crossdock.evo.schedule.highs import Allowance
from crossdock.evo.schedule.master import Weights
from crossdock.evo.schedule.undecomposed import first_windows, solve_whole
from crossdock.problems.errors import InputError
from crossdock.problems.schedule.problem import ScheduleProblem

# An evaluation budget cannot cut a node short, so the model's size and its nodes are both kept small.
_MOST_COLUMNS, _MOST_NODES = 40_000, 50
_WEIGHTS = Weights(1.0, 10.0)  # Without costs to guide it, the solver takes far longer to find any plan.


def rescue(run: Run[ScheduleProblem], problem: ScheduleProblem) -> None:
    """Offer the archive what HiGHS finds. Without a layout the model is too slow to be of help."""
    windows = first_windows(problem)
    if problem.rules or windows.sum() * (problem.coding.roles == STRIP).sum() > _MOST_COLUMNS:
        return
    allowance = Allowance.of(run).part(0.9)
    allowance.evaluations = min(allowance.evaluations, _MOST_NODES)
    try:
        plans = solve_whole(problem, _WEIGHTS, allowance, windows)[0]
    except InputError:  # The windows grew too large, which is no fault of the input: the search goes on.
        plans = []
    run.evaluations += allowance.spent
    if plans:
        run.evaluate(problem.encoded(np.array(plans[-1:])))
