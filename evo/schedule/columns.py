"""Column generation: the choice model grows by the routings that its prices show to be worth having."""

from collections.abc import Iterator

import numpy as np
from scipy.optimize import linear_sum_assignment

from crossdock.evaluators.roles import ROLE_OFFSET, STRIP
from crossdock.evaluators.schedule.records import BREACH, TRAVEL, WAITING, copy_of
from crossdock.evo.schedule.highs import Allowance, Answer
from crossdock.evo.schedule.master import Master, Weights
from crossdock.evo.schedule.routes import Routes, best_case, cheapest_routes, may_start, role_choices
from crossdock.problems.rules.house_rules import repair_roles
from crossdock.problems.schedule.problem import ScheduleProblem

_PER_TRAILER = 5  # routings a round, each at another door
_WORTHWHILE = 1e-6  # a reduced cost below minus this
_DIVES = 6


class Generation(Master):
    """`bound` is a lower bound on the weighted sum at any time, however early generation stops."""

    def __init__(self, problem: ScheduleProblem, weights: Weights, roles: np.ndarray | None = None) -> None:
        super().__init__(problem, weights, roles)
        night, trailers = self.night, range(problem.night.movable)
        find = cheapest_routes if self.flags is None else best_case
        self.ideal = [find(problem, self.choices, trailer) for trailer in trailers]
        # Leaving a trailer out keeps the model solvable, at more than any whole schedule costs.
        farthest = 2 * night.loads["trips"].sum() * night.distance.max()
        dear = weights.travel * farthest + weights.waiting * night.slot * self.horizon * night.movable + 1
        self.program.add_columns(np.full(night.movable, dear), np.inf, (1.0, trailers, self.once))
        self.offset = float(np.dot(weights, self.fixed))
        soonest = [self.cost(routes, night.trailers["release"][routes.trailer]) for routes in self.ideal]
        self.bound = self.offset + sum(float(costs.min(initial=dear)) for costs in soonest)
        self.relaxed: np.ndarray | None = None
        self.incumbent: tuple[float, np.ndarray | None] = (np.inf, None)

    def generate(self, allowance: Allowance) -> None:
        while not allowance.over:
            answer = self.program.relax(allowance)
            if answer.duals is None:
                return
            self.relaxed = answer.values
            batches = self._priced(answer, answer.duals)
            allowance.spend(max(sum(len(start) for _, start in batches), 1))
            if not self.add(batches):
                return

    def offer(self, plan: np.ndarray) -> float:
        """Add a plan's routings if it obeys the limits, and return its weighted sum, or infinity."""
        problem, workspace = self.problem, copy_of(self.problem.priced)
        (plan,), (scores,) = problem.decoded(problem.encoded(plan[None]), workspace)
        if scores[BREACH] > 0:
            return np.inf
        roles, door, batches = problem.roles_of(plan), problem.doors_of(plan), []
        choices = role_choices(problem, roles)
        for trailer in range(self.night.movable):
            only = choices.copy()
            only[STRIP + ROLE_OFFSET] = np.arange(self.doors) == door[trailer]
            batches.append((cheapest_routes(problem, only, trailer), workspace.start[[trailer]]))
        chosen = [routings.columns for routings in self.add(batches)]
        if self.flags is not None:
            chosen.append(self.flags[roles + ROLE_OFFSET, np.arange(self.doors)])
        value = float(np.dot(self.weights, scores[[TRAVEL, WAITING]]))
        if value < self.incumbent[0]:
            self.incumbent = value, np.concatenate(chosen)
        return value

    def plunge(self, allowance: Allowance) -> None:
        """Fix the most used routings one after another, generating more to go with them.

        The routings that solve the relaxed model seldom add up to a good schedule; these do.
        """
        bound, fixed = self.bound, np.zeros(0, dtype=int)
        while self.relaxed is not None and not allowance.over:
            columns = np.concatenate([each.columns for each in self.routings] or [fixed])
            columns = np.setdiff1d(columns[columns < len(self.relaxed)], fixed)
            shares = self.relaxed[columns]
            if shares.max(initial=0) < _WORTHWHILE:
                break
            fixed = np.append(
                fixed, columns[shares > 0.99] if shares.max() > 0.99 else columns[shares.argmax()]
            )
            self.program.hold(fixed, 1.0)
            self.generate(allowance)
        if (
            self.relaxed is not None
            and (plan := self.plan(np.pad(self.relaxed, (0, self.program.columns)))) is not None
        ):
            self.offer(plan)
        self.program.hold(fixed, 0.0)
        self.bound = bound  # Bounds found meanwhile hold only for those routings.

    def branch(self, allowance: Allowance) -> np.ndarray | None:
        """The best plan that branch and bound finds among the routings so far."""
        chosen = self.incumbent[1]
        values = self.program.solve(allowance, chosen).values
        if values is None and chosen is not None:  # The time ran out before the solver had taken it in.
            values = np.bincount(chosen, minlength=self.program.columns)
        return None if values is None else self.plan(values)

    def _priced(self, answer: Answer, duals: np.ndarray) -> list[tuple[Routes, np.ndarray]]:
        night = self.night
        prices = np.where(self.row_of >= 0, np.maximum(-duals[self.row_of], 0), 0.0)
        by_slot = prices[: self.first_link].reshape(-1, self.horizon)
        stack_prices = prices[self.first_link :].reshape(-1, self.doors)
        # Past the last price and the last outage, a later start only costs more.
        busy = [
            *np.flatnonzero(by_slot.any(axis=0))[-1:] + 1,
            *night.outages["resume"],
            *night.doors["opens"],
        ]
        starts = np.arange(max(*busy, night.trailers["release"].max()) + 1)
        totals = np.cumsum(np.pad(by_slot[:, : len(starts)], ((0, 0), (1, 0))), axis=1)
        batches, bound = [], answer.bound + self.offset
        for ideal in self.ideal:
            routes, about = ideal, night.trailers[ideal.trailer]
            base = -duals[self.once[ideal.trailer]]
            if self.flags is not None:
                own = stack_prices[about["first"] : about["last"]]
                routes = cheapest_routes(
                    self.problem, self.choices, ideal.trailer, own / (self.weights.travel or 1e-9)
                )
                base += np.einsum("rld,ld->r", routes.stacks, own)
            base = base - duals[self.changes] * self.changed(routes)
            reduced = self._reduced(routes, starts, totals) + base[:, None]
            # The cheapest stack doors need not be the quickest, so the bound grants a routing both.
            least = reduced
            if self.flags is not None:
                least = self._reduced(ideal._replace(travel=routes.travel), starts, totals) + base[:, None]
            bound += least.min(initial=0.0)
            best = np.argsort(reduced.min(axis=1), kind="stable")[:_PER_TRAILER]
            best = best[reduced[best].min(axis=1) < -_WORTHWHILE * max(1.0, 1e-4 * abs(answer.bound))]
            if len(best):
                batches.append((routes.take(best), reduced[best].argmin(axis=1)))
        self.bound = max(self.bound, bound)
        return batches

    def _reduced(self, routes: Routes, starts: np.ndarray, totals: np.ndarray) -> np.ndarray:
        """(route, start): the cost with the prices of its slots. `totals` are prices summed over time."""
        night, door = self.night, routes.door[:, None]
        freed, done = (
            np.minimum(starts + span[:, None], len(starts))
            for span in (routes.hold(night), routes.work(night))
        )
        costs = self.cost(routes, starts[:, None]).T + totals[door, freed] - totals[door, starts]
        for resource in np.flatnonzero(routes.need.any(axis=0)):
            total = totals[self.doors + resource]
            costs += routes.need[:, [resource]] * (total[done] - total[starts])
        return np.where(may_start(night, routes, starts), costs, np.inf)


def generated(problem: ScheduleProblem, weights: Weights, allowance: Allowance) -> Generation:
    """The model after column generation from the policies' plans."""
    master = Generation(problem, weights)
    for plan in problem.decoded(np.array(problem.starts())).plans:
        master.offer(plan)
    master.generate(allowance)
    return master


def dives(master: Generation, allowance: Allowance) -> list[np.ndarray]:
    """Plans whose routings agree on the stack doors, which generated routings seldom do by themselves.

    The doors are fixed, once by a rule of thumb and once by rounding the relaxed model, and routings are
    generated and chosen for them. Then the destinations move to the best doors for those trailers, and so on
    while that helps.
    """
    problem = master.problem
    layouts = [problem.priced.roles]
    if master.relaxed is not None:
        layouts.append(_best_roles(problem, -master.relaxed[master.flags]))
    shares = [1 / left for left in range(len(layouts), 0, -1)]
    return [
        plan
        for roles, share in zip(layouts, shares, strict=True)
        for plan in _dive(master, roles, allowance.part(share))
    ]


def _dive(master: Generation, roles: np.ndarray, allowance: Allowance) -> Iterator[np.ndarray]:
    problem, best = master.problem, np.inf
    for _ in range(_DIVES):
        part, fixed = allowance.part(0.4), Generation(problem, master.weights, roles)
        fixed.generate(part.part(0.4))
        fixed.plunge(part.part(0.7))
        plan = fixed.branch(part)
        if plan is None:
            return
        yield plan
        value = master.offer(plan)
        if not value < best or allowance.over:
            return
        best, roles = value, _best_roles(problem, _role_costs(problem, plan))


def _role_costs(problem: ScheduleProblem, plan: np.ndarray) -> np.ndarray:
    """(role row, door): the travel to each door from where the plan unloads."""
    night, door = problem.night, problem.doors_of(plan)
    from_door = np.repeat(door, night.trailers["last"] - night.trailers["first"])
    costs = np.zeros((len(night.destinations) + ROLE_OFFSET, len(night.doors)))
    np.add.at(
        costs,
        night.loads["destination"] + ROLE_OFFSET,
        night.loads["trips"][:, None] * night.distance[from_door],
    )
    costs[ROLE_OFFSET:] /= night.destinations["doors"][:, None]
    costs[ROLE_OFFSET:, door] = costs.sum()
    return costs


def _best_roles(problem: ScheduleProblem, costs: np.ndarray) -> np.ndarray:
    tokens, choices = problem.coding.roles, role_choices(problem)
    barred = np.abs(costs).max() * len(tokens) + 1
    roles = np.empty_like(tokens)
    roles[linear_sum_assignment((costs + barred * ~choices)[tokens + ROLE_OFFSET])[1]] = tokens
    return repair_roles(roles, problem.rules, np.random.default_rng(0)) if problem.rules else roles
