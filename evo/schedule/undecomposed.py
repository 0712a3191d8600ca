"""The whole time-indexed integer program, with no decomposition.

A column is a trailer at a door from a slot. Each trailer has columns for a window of starts, and stand-ins
for all later ones that take up no slots. That makes the model a relaxation, so its bound is valid; a solution
without stand-ins is a schedule, and where one is used its window doubles.
"""

import numpy as np

from crossdock.evo.schedule.flows import add_flows, service_classes
from crossdock.evo.schedule.highs import Allowance, Answer, require_size
from crossdock.evo.schedule.master import Master, Routings, Weights
from crossdock.evo.schedule.routes import Routes, best_case, cheapest_routes, in_time, may_start
from crossdock.problems.schedule.problem import ScheduleProblem


class TimeIndexed(Master):
    def __init__(
        self, problem: ScheduleProblem, weights: Weights, windows: np.ndarray, most_travel: float
    ) -> None:
        super().__init__(problem, weights)
        find, within, beyond = cheapest_routes if self.flags is None else best_case, [], []
        for trailer, window in enumerate(windows):
            routes, release = find(problem, self.choices, trailer), self.night.trailers["release"][trailer]
            within.append(self._timed(routes, np.arange(release, release + window)))
            if release + window < self.horizon:
                beyond.append(self._later(routes, release + window))
            require_size(sum(len(start) for _, start in within))
        timed, self.stand_ins = self.add(within), self.add(beyond, occupying=False)
        travel = [(each.columns, each.routes.travel) for each in self.routings]
        if self.flags is not None:
            travel = add_flows(self, timed, self.stand_ins)
        if np.isfinite(most_travel):
            columns, amounts = (np.concatenate(side) for side in zip(*travel, strict=True))
            self.program.add_rows([-np.inf], most_travel - self.fixed[0], (amounts, 0, columns))

    def _timed(self, routes: Routes, starts: np.ndarray) -> tuple[Routes, np.ndarray]:
        if self.flags is not None:
            routes = service_classes(self, routes)
        fits = starts + routes.hold(self.night)[:, None] <= self.horizon
        route, start = np.nonzero(may_start(self.night, routes, starts) & fits)
        return routes._replace(stacks=routes.stacks[:, :0]).take(route), starts[start]

    def _later(self, routes: Routes, start: int) -> tuple[Routes, np.ndarray]:
        """Stand-ins, at the doors where it is not yet too late to start."""
        routes = routes.take(in_time(self.night, routes, np.array([start]))[:, 0])
        if self.flags is not None:  # The flows bear the cost of travel.
            routes = routes._replace(travel=np.zeros(len(routes.door)))
        return routes, np.full(len(routes.door), start)

    def overflowing(self, answer: Answer) -> list[int]:
        """The trailers for which the solution uses a stand-in."""
        values = answer.values
        used: list[Routings] = (
            [] if values is None else [each for each in self.stand_ins if values[each.columns].sum() > 1e-4]
        )
        return [each.routes.trailer for each in used]


def first_windows(problem: ScheduleProblem) -> np.ndarray:
    holds = problem.priced.cells["hold"][: problem.night.movable]
    return np.full(len(holds), int(2 * holds[holds > 0].mean()) + 1)


def solve_whole(
    problem: ScheduleProblem,
    weights: Weights,
    allowance: Allowance,
    windows: np.ndarray,
    most_travel: float = np.inf,
) -> tuple[list[np.ndarray], float, bool]:
    """The plans found, the last being the best; a lower bound; and whether the search was completed.

    `windows` grow in place.
    """
    plans, bound = [], -np.inf
    while True:
        model = TimeIndexed(problem, weights, windows, most_travel)
        offset = float(np.dot(weights, model.fixed))
        # The relaxation shows most windows that are too short, at a fraction of the cost.
        answer = model.program.relax(allowance.part(0.3)) if model.flags is None else None
        if answer is None or not model.overflowing(answer) or allowance.part(0.5).over:
            bound = max(bound, answer.bound + offset) if answer else bound
            answer = model.program.solve(allowance)
            if answer.values is not None and (plan := model.plan(answer.values)) is not None:
                plans.append(plan)
        bound, short = max(bound, answer.bound + offset), model.overflowing(answer)
        if not short or allowance.over:
            return plans, bound, answer.proven and not short
        windows[short] *= 2
        windows[:] = np.maximum(windows, windows.max() // 2)
