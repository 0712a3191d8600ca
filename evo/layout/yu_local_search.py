"""The local search of Yu, Sharma and Murty (2008, Algorithm 1), restarted at random when it ends."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import linear_sum_assignment

from crossdock.evaluators.roles import ROLE_OFFSET, STRIP
from crossdock.evo.run import Algorithm, Run, State, plans_in
from crossdock.operators.search_task import Plans, joined
from crossdock.problems.layout.problem import LayoutProblem

_BATCH = 128


@dataclass(frozen=True)
class YuLocalSearch(Algorithm):
    """It minimises the first objective; the front is what it meets on the way."""

    def prepare(self, problem: LayoutProblem) -> None:
        inner = problem.inner
        _reassigned(inner, inner.roles(problem.random(np.random.default_rng(0))))

    def step(self, run: Run[LayoutProblem], state: State) -> State | None:
        if not state or state["stuck"]:
            known = [] if state else run.problem.starts()
            plan = run.evaluate(np.array(known[:1] or [run.problem.random(run.rng)]))
            return {**plan._asdict(), "stuck": np.array(False)}
        plan, problem = plans_in(state), run.problem.inner
        roles = problem.roles(plan.genomes[0])
        better = _best_of(run, plan, [_reassigned(problem, roles)])
        if better is plan:
            better = _best_of(run, plan, _relocations(problem, roles))
        return {**better._asdict(), "stuck": np.array(better is plan)}


def _reassigned(problem: LayoutProblem, roles: np.ndarray) -> np.ndarray:
    """Step 2: with trailers held at their doors, the best use of the same stack doors."""
    stacks = np.flatnonzero(roles >= 0)
    served = roles[stacks]
    flows = problem.scorer.door_loads(roles).flows[:, served] / problem.rules.door_counts[served]
    cost = flows.T @ problem.terminal.dock.distance[:, stacks]
    cost += (cost.sum() + 1) * ~problem.rules.allowed[served + ROLE_OFFSET][:, stacks]
    changed = roles.copy()
    changed[stacks[linear_sum_assignment(cost)[1]]] = served
    return changed


def _relocations(problem: LayoutProblem, roles: np.ndarray) -> list[np.ndarray]:
    """Step 3: each destination moved to each door that has none."""
    may = problem.rules.allowed[roles + ROLE_OFFSET]
    pairs = np.argwhere((roles[:, None] >= 0) & (roles <= STRIP) & may & may.T)
    moved = np.repeat(roles[None].astype(np.int16), len(pairs), axis=0)
    np.put_along_axis(moved, pairs, roles[pairs[:, ::-1]], axis=1)
    return list(moved)


def _best_of(run: Run[LayoutProblem], plan: Plans, layouts: list[np.ndarray]) -> Plans:
    """`plan` itself, unless one of the layouts beats it."""
    problem, first = run.problem.inner, np.eye(run.problem.n_obj)[0]
    for begin in range(0, len(layouts), _BATCH):
        if run.done():
            break
        batch = np.array(layouts[begin : begin + min(_BATCH, run.evaluations_left)])
        pool = joined([plan, run.evaluate(problem.genome(batch))])
        if best := pool.best(first):
            plan = pool.take([best])
    return plan
