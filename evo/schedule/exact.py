"""The mathematical methods as algorithms. All minimise travel and waiting, and report what they prove."""

from dataclasses import dataclass

import numpy as np

from crossdock.evaluators.schedule.records import TRAVEL
from crossdock.evo.run import Algorithm, Run, State
from crossdock.evo.schedule.columns import dives, generated
from crossdock.evo.schedule.highs import Allowance
from crossdock.evo.schedule.master import Weights
from crossdock.evo.schedule.undecomposed import first_windows, solve_whole
from crossdock.problems.base import DockProblem
from crossdock.problems.errors import InputError
from crossdock.problems.schedule.problem import ScheduleProblem

_DISTINCT = 1e-6  # the share by which two plans' travel must differ to count as two points of the front


def weightings(problem: ScheduleProblem) -> list[Weights]:
    if problem.objectives in (("travel",), ("waiting",)):
        return [Weights(*(float(name in problem.objectives) for name in Weights._fields))]
    return [Weights(1.0, weight) for weight in problem.wait_weights]


def _bound_record(weights: Weights, bound: float) -> dict[str, float]:
    return {
        "travel_weight": weights.travel,
        "wait_weight": weights.waiting,
        "lower_bound": max(float(bound), 0.0),
    }


def lower_bounds(problem: ScheduleProblem, allowance: Allowance) -> list[dict[str, float]]:
    """By column generation alone, for each weighting."""
    weights = weightings(problem)
    return [
        _bound_record(each, generated(problem, each, allowance.part(1 / (len(weights) - done))).bound)
        for done, each in enumerate(weights)
    ]


class _Exact(Algorithm):
    def prepare(self, problem: DockProblem) -> None:
        if not isinstance(problem, ScheduleProblem) or not set(problem.objectives) <= set(Weights._fields):
            raise InputError(
                "The exact methods minimise travel and waiting only. Choose another algorithm, or other "
                "--objectives; when re-planning, give --max-changes."
            )
        if problem.rules and problem.night.lengthens:
            raise InputError(
                "With interference_lengthens_service, the exact methods cannot choose the stack doors. "
                "Give --layout, or choose another algorithm."
            )
        problem.starts()

    def step(self, run: Run[ScheduleProblem], state: State) -> State | None:
        if not state:  # Should the solver find nothing in time, the policies' plans stand in.
            run.evaluate(np.array(run.problem.starts()))
            return {"done": np.array(0), "windows": first_windows(run.problem)}
        allowance = Allowance.of(run)
        state = {name: array.copy() for name, array in state.items()}
        plans, more = self.advance(run, state, allowance)
        run.evaluations += allowance.spent
        genomes = run.problem.encoded(np.array(plans)) if plans else np.empty((0, run.problem.n_var))
        run.evaluate(genomes)
        return {**state, "done": state["done"] + 1} if more else None

    def advance(
        self, run: Run[ScheduleProblem], state: State, allowance: Allowance
    ) -> tuple[list[np.ndarray], bool]:
        """One solve: its plans, and whether another is to follow. It may change `state`."""
        raise TypeError(f"{type(self).__name__} must define advance")


class _Weighted(_Exact):
    """One solve per weight on waiting, each with an equal share of what is left of the budget."""

    def advance(
        self, run: Run[ScheduleProblem], state: State, allowance: Allowance
    ) -> tuple[list[np.ndarray], bool]:
        left = weightings(run.problem)[int(state["done"]) :]
        plans, bound = self.solve(run.problem, left[0], allowance.part(1 / len(left)))
        run.facts["bounds"] = [
            *run.facts.get("bounds", []),
            {**_bound_record(left[0], bound), "solved": bool(plans)},
        ]
        return plans, len(left) > 1

    def solve(
        self, problem: ScheduleProblem, weights: Weights, allowance: Allowance
    ) -> tuple[list[np.ndarray], float]:
        raise TypeError(f"{type(self).__name__} must define solve")


@dataclass(frozen=True)
class ColumnGeneration(_Weighted):
    def solve(
        self, problem: ScheduleProblem, weights: Weights, allowance: Allowance
    ) -> tuple[list[np.ndarray], float]:
        master, plans = generated(problem, weights, allowance.part(0.3 if problem.rules else 0.5)), []
        if problem.rules:
            plans = dives(master, allowance.part(0.8))
        else:
            master.plunge(allowance.part(0.8))
        plan = master.branch(allowance)
        return plans + ([] if plan is None else [plan]), master.bound


@dataclass(frozen=True)
class IntegerProgram(_Weighted):
    def solve(
        self, problem: ScheduleProblem, weights: Weights, allowance: Allowance
    ) -> tuple[list[np.ndarray], float]:
        return solve_whole(problem, weights, allowance, first_windows(problem))[:2]


@dataclass(frozen=True)
class ExactFront(_Exact):
    """Epsilon constraints: the least waiting, then the least with less travel than that, and so on."""

    def advance(
        self, run: Run[ScheduleProblem], state: State, allowance: Allowance
    ) -> tuple[list[np.ndarray], bool]:
        problem, night = run.problem, run.problem.night
        farthest = 2 * night.loads["trips"].sum() * night.distance.max()
        limit = float(state.get("travel", np.inf))
        # Waiting comes in whole slots, so at this weight one slot outweighs any saving in travel.
        weights = Weights(1.0, (np.ceil(min(limit, farthest)) + 1) / night.slot)
        if problem.n_obj == 1:
            weights = weightings(problem)[0]
        below = limit - _DISTINCT * max(limit, 1e3) if np.isfinite(limit) else limit
        plans, bound, proven = solve_whole(problem, weights, allowance, state["windows"], below)
        if proven and np.isfinite(bound):
            _, (scores,) = problem.decoded(problem.encoded(plans[-1][None]))
            state["travel"] = scores[TRAVEL]
        more = proven and bool(np.isfinite(bound)) and problem.n_obj > 1
        run.facts["front_proven"] = proven and not more
        return plans, more
