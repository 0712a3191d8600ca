"""Local search for two operations: anneal on their fixed flows, then swap doors on their true scores."""

import numpy as np

from crossdock.evaluators.draws import new_stream
from crossdock.evaluators.layout.records import MOVES, TRAVEL, VIOLATION
from crossdock.evaluators.roles import CLOSED, ROLE_OFFSET, STRIP
from crossdock.operators.quadratic import anneal, quadratic, typical_rise
from crossdock.operators.search_task import Found, Plans, SearchTask
from crossdock.problems.layout.two_operations import TwoOperationsProblem

_BATCH = 4  # neighbours scored in one call
_SCREENED = 48  # swaps priced on the fixed flows for each batch
_TOGGLING = 0.3  # the share of batches in which one neighbour opens or closes strip doors
_MOST_TRIES = 300_000
_COLD = 0.01  # temperatures are shares of a typical swap's change in travel


def improve(problem: TwoOperationsProblem, task: SearchTask, rounds: int, hot: float) -> Found:
    """`rounds` of annealing begin at the temperature `hot`; the rest of the task's budget goes to swaps."""
    climb, rounds = _Climb(problem, task), min(rounds, task.budget - 1)
    roles = climb.roles
    for temperature in np.geomspace(hot, 2 * _COLD, rounds):
        roles = climb.annealed(roles, temperature)
        climb.offer(roles[None])
    while (left := task.budget - climb.evaluations) > 0:
        climb.offer(climb.neighbours()[:left])
    return climb.found()


class _Climb:
    """Holds the best standing layout under the task's weights, and remembers all that it has scored."""

    def __init__(self, problem: TwoOperationsProblem, task: SearchTask) -> None:
        self.problem, self.weights, self.rng = problem, task.weights, np.random.default_rng(task.seed)
        self.distance = problem.terminal.dock.distance
        self.roles = problem.roles(task.genome)
        self.scores = problem.measure(self.roles[None])[0]
        self.seen = [(self.roles[None], self.scores[None])]
        self.evaluations = 1
        self._flow: np.ndarray | None = None

    def offer(self, layouts: np.ndarray) -> None:
        scores = self.problem.measure(layouts)
        self.seen.append((layouts, scores))
        self.evaluations += len(layouts)
        best = min(range(len(layouts)), key=lambda row: self._rank(scores[row]))
        if self._rank(scores[best]) <= self._rank(self.scores):
            changed = np.flatnonzero(layouts[best] != self.roles)
            if self._flow is not None and len(changed) == 2:  # Flows go with the doors that were swapped.
                self._flow[changed] = self._flow[changed[::-1]]
                self._flow[:, changed] = self._flow[:, changed[::-1]]
            self.roles, self.scores = layouts[best], scores[best]

    def found(self) -> Found:
        layouts = np.vstack([self.roles, *(rows for rows, _ in self.seen)])
        scores = np.vstack([self.scores, *(rows for _, rows in self.seen)])
        objectives = scores[:, self.problem.columns]
        kept = (objectives < objectives[0]).any(axis=1) & (scores[:, VIOLATION] == 0)
        kept[0] = True
        plans = Plans(self.problem.genome(layouts[kept]), objectives[kept], scores[kept, VIOLATION])
        return Found(plans, self.evaluations)

    def annealed(self, roles: np.ndarray, temperature: float) -> np.ndarray:
        problem, doors = self.problem, len(roles)
        allowed, place = problem.rules.allowed[roles + ROLE_OFFSET], np.arange(doors, dtype=np.int32)
        model = quadratic(self._fixed_flow(roles), self.distance, self._price_of_moves(roles), allowed)
        scale, stream = typical_rise(model, place), new_stream(int(self.rng.integers(2**63)))
        anneal(model, place, temperature * scale, _COLD * scale, min(10 * doors**2, _MOST_TRIES), stream)
        return problem.roles(problem.repair(problem.genome(roles[np.argsort(place)]), self.rng))

    def neighbours(self) -> np.ndarray:
        """Half are the swaps that the fixed flows favour; the others are blind, as congestion needs."""
        here, there = self._allowed_swaps()
        layouts = np.tile(self.roles, (_BATCH, 1))
        if len(here):
            favoured = np.argsort(self._travel_change(here, there), kind="stable")[: _BATCH // 2]
            for layout, swap in zip(layouts, [*favoured, *range(len(here))], strict=False):
                layout[[here[swap], there[swap]]] = layout[[there[swap], here[swap]]]
        if not len(here) or self.rng.random() < _TOGGLING:
            layouts[-1] = self._toggled()
        return layouts

    def _rank(self, scores: np.ndarray) -> tuple[float, float]:
        return scores[VIOLATION], scores[self.problem.columns] @ self.weights

    def _fixed_flow(self, roles: np.ndarray) -> np.ndarray:
        """(door, door): a night's units in both operations, with every trailer where it now docks."""
        flow = np.zeros(self.distance.shape)
        for scorer, own in zip(self.problem.scorers, self.problem.layouts(roles), strict=True):
            served = own[own >= 0]
            flow[:, own >= 0] += scorer.door_loads(own).flows[:, served] / np.bincount(served)[served]
        return flow

    def _price_of_moves(self, roles: np.ndarray) -> np.ndarray | None:
        """In units of the fixed flows' cost, which stands in for every other objective."""
        is_moves = self.problem.columns == MOVES
        if not is_moves.any():
            return None
        others = self.weights[~is_moves] @ self.scores[self.problem.columns[~is_moves]]
        price = self.scores[TRAVEL] / 2 * self.weights[is_moves][0] / max(others, self.weights[is_moves][0])
        return price * (roles[:, None] != self.problem.constraints.current)

    def _allowed_swaps(self) -> tuple[np.ndarray, np.ndarray]:
        """Random pairs, each the nearest of a few doors to its first."""
        roles, allowed = self.roles, self.problem.rules.allowed
        here, rivals = np.split(self.rng.integers(len(roles), size=(_SCREENED, 5)), [1], axis=1)
        apart = np.where(roles[rivals] == roles[here], np.inf, self.distance[here, rivals])
        apart[::3] = 0  # A third may lie anywhere.
        here, there = here[:, 0], rivals[np.arange(_SCREENED), apart.argmin(axis=1)]
        fits = (
            (roles[here] != roles[there])
            & allowed[roles[here] + ROLE_OFFSET, there]
            & allowed[roles[there] + ROLE_OFFSET, here]
        )
        return here[fits], there[fits]

    def _travel_change(self, here: np.ndarray, there: np.ndarray) -> np.ndarray:
        """Exact on fixed flows where distances are symmetric, which is near enough to screen by."""
        if self._flow is None:
            flow = self._fixed_flow(self.roles)
            self._flow = flow + flow.T
        flow, distance = self._flow, self.distance
        rows = ((flow[here] - flow[there]) * (distance[there] - distance[here])).sum(axis=1)
        return np.asarray(rows + 2 * flow[here, there] * distance[here, there])

    def _toggled(self) -> np.ndarray:
        """The layout with a few strip doors more or fewer, where the range and the rules allow it."""
        roles, (low, high) = self.roles.copy(), self.problem.strip_doors
        strips = (roles == STRIP).sum()
        opening = strips == low or (strips < high and self.rng.random() < 0.5)
        old, new, room = (CLOSED, STRIP, high - strips) if opening else (STRIP, CLOSED, strips - low)
        doors = np.flatnonzero((roles == old) & self.problem.rules.allowed[new + ROLE_OFFSET])
        # One door seldom shortens the queue by enough to show.
        roles[self.rng.permutation(doors)[: min(self.rng.geometric(0.4), room)]] = new
        return roles
