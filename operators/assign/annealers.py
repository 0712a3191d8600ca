"""Each assignment problem's annealer, behind one call. Temperatures come from the problem's own costs."""

from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from crossdock.evaluators.assign.records import CONGESTION, PRESSURE, TRAVEL, VIOLATION
from crossdock.evaluators.assign.scoring import score_swaps
from crossdock.evaluators.draws import new_stream
from crossdock.evaluators.house_rules import IN_A_ROW, WITHIN
from crossdock.evaluators.roles import ROLE_OFFSET
from crossdock.operators.assign.dock_swaps import Incumbent, Moves, anneal_doors
from crossdock.operators.assign.sharing import Wall, anneal_sharing, new_occupancy
from crossdock.operators.quadratic import Quadratic, anneal, begin_walk, quadratic, try_pairs, typical_rise
from crossdock.problems.assign.base import AssignProblem, SwapProblem
from crossdock.problems.assign.doors import DoorProblem
from crossdock.problems.assign.pooled import PooledProblem
from crossdock.problems.assign.shared_doors import SharedDoorProblem
from crossdock.problems.base import GENE

# What counts as one evaluation, so that all take about as long.
SWAPS = 1000  # tried on flow times distance
SLOW_MOVES = 50  # tried on a dock's true objectives, or between shared doors

# The shares of the cost's whole fall that are still to come when an anneal begins and when it ends.
_REMAINING_GAIN = 0.14, 0.006
_ACCEPTED = 0.5, 0.08  # the least swaps per item and pass at those moments
_LEAST_COOLING = 1.3  # of the temperature, as a factor
_MOSTLY_TRAVEL = 0.25  # the share of a cost that flow times distance may miss, and still be a guide

# Between shared doors, at the start and the end: in typical rises, and those per typical volume.
_SHARED_TEMPERATURES = 2.4, 0.18
_SHARED_PENALTIES = 20.0, 250.0


class Cooling(NamedTuple):
    weights: np.ndarray  # per objective
    warmth: float  # 1 starts hot enough to forget the placing; toward 0, more of it survives
    effort: int  # evaluations
    seed: int


class Annealer:
    """Holds no reference to its problem, so that both go when the search is over."""

    per_pass: float  # the evaluations that trying every move once takes

    def cool(self, problem: Any, place: np.ndarray, cooling: Cooling) -> np.ndarray:
        """A better placing, as a rule."""
        raise TypeError(f"{type(self).__name__} must define cool")


class SwapAnnealer(Annealer):
    def __init__(self, problem: SwapProblem) -> None:
        self.per_pass = len(problem.pairs) / SWAPS
        self.sample = problem.placing(problem.random(np.random.default_rng(0)))
        sizes = [np.abs(problem.flow(self.sample, alone)).sum() for alone in np.eye(problem.n_obj)]
        self.model = self.modelled(problem, self.sample, 1 / np.maximum(sizes, 1e-9))
        self.rise = typical_rise(self.model, self.sample)
        self.hot, self.cold = _working_range(self.model, self.sample, self.rise)

    def modelled(self, problem: Any, place: np.ndarray, weights: np.ndarray) -> Quadratic:
        flow = problem.flow(place, weights if len(weights) > 1 else np.ones(1))
        return quadratic(flow, problem.distance, None, problem.allowed, problem.tokens)

    def temperatures(self, warmth: float) -> tuple[float, float]:
        """In typical rises."""
        hot = self.cold * (self.hot / self.cold) ** warmth
        return hot, min(self.cold, hot / _LEAST_COOLING)

    def cool(self, problem: Any, place: np.ndarray, cooling: Cooling) -> np.ndarray:
        model, rise, place, stream = self.model, self.rise, place.copy(), new_stream(cooling.seed)
        if problem.n_obj > 1:
            model = self.modelled(problem, place, cooling.weights)
            rise = typical_rise(model, self.sample)
        (hot, cold), tries = self.temperatures(cooling.warmth), cooling.effort * SWAPS
        anneal(model, place, hot * rise, cold * rise, tries * 8 // 10, stream)
        _quench(model, place, cold * rise, tries * 2 // 10, stream)
        return place


def _quench(model: Quadratic, place: np.ndarray, temperature: float, tries: int, stream: np.ndarray) -> None:
    """Light items still move after the heavy ones have settled."""
    anneal(model, place, temperature, temperature / 20, tries // 2, stream)
    anneal(model, place, 0.0, 0.0, tries // 2, stream)


def _working_range(model: Quadratic, place: np.ndarray, rise: float) -> tuple[float, float]:
    """The temperatures, in typical rises, between which a trial cooling made its decisive gains."""
    temperatures, walk, stream = 2 * 0.8 ** np.arange(40), begin_walk(model, place), new_stream(0)
    passes = np.zeros((len(temperatures), int(np.clip(100_000 // (len(model.pairs) + 1), 1, 40)), 2))
    for stage, repeat in np.ndindex(passes.shape[:2]):
        swaps = try_pairs(model, walk, model.pairs, temperatures[stage] * rise, len(model.pairs), stream)[1]
        passes[stage, repeat] = walk.costs[0], swaps / len(place)
    costs, swaps = np.sort(passes[:, passes.shape[1] // 2 :].mean(axis=1), axis=0).T
    by_fall = np.interp(
        _REMAINING_GAIN, (costs - costs[0]) / (np.ptp(costs) or 1.0), np.log(temperatures[::-1])
    )
    hot, cold = np.exp(np.maximum(by_fall, np.interp(_ACCEPTED, swaps, np.log(temperatures[::-1]))))
    return float(hot), float(min(cold, hot / _LEAST_COOLING))


class DoorAnnealer(SwapAnnealer):
    """Flow times distance finds the shape of a plan quickly; the true objectives and rules finish it."""

    def __init__(self, problem: DoorProblem) -> None:
        super().__init__(problem)
        splits, night = bool(problem.night.capacity.any()), problem.night
        near = _nearest_first(problem.distance).astype(np.int64)
        self.moves = Moves(
            problem.items, problem.tokens, problem.roles, problem.allowed, near, splits, problem.rules
        )
        self.pooled = isinstance(problem, PooledProblem)
        limited = len(problem.rules.relation) or night.carts or night.max_pressure < np.inf
        self.quadratic = problem.columns == [TRAVEL] and not (splits or limited)
        probes = problem.pairs[np.random.default_rng(0).permutation(len(problem.pairs))[:400]]
        workspace, self.changes = problem.scorer.workspace(self.sample), np.zeros((len(probes), VIOLATION))
        if not self.quadratic:
            before = workspace.scores[:VIOLATION].copy()
            score_swaps(night, workspace, probes, self.changes)
            self.changes -= before

    def modelled(self, problem: DoorProblem, place: np.ndarray, weights: np.ndarray) -> Quadratic:
        flow, rules = problem.flow(place, weights if len(weights) > 1 else np.ones(1)), problem.rules
        # Single swaps seldom move a group that must stay together, so here its members attract each other.
        pull = flow.sum() / problem.items
        for relation in np.flatnonzero(np.isin(rules.relation, (IN_A_ROW, WITHIN))):
            group = np.flatnonzero(rules.member[relation, problem.roles + ROLE_OFFSET])
            flow[np.ix_(group, group)] += pull / len(group)
        return quadratic(flow, problem.distance, None, problem.allowed, problem.tokens)

    def cool(self, problem: DoorProblem, place: np.ndarray, cooling: Cooling) -> np.ndarray:
        if self.quadratic and not self.pooled:
            return super().cool(problem, place, cooling)
        rng, weights = np.random.default_rng(cooling.seed), problem.figure_weights(cooling.weights)
        if self.pooled:
            return self._anneal_on_flows(problem, place, cooling, rng)
        rise = self._true_rise(weights)
        beyond_travel = (
            self._true_rise(weights * np.isin(np.arange(VIOLATION), (CONGESTION, PRESSURE))) / rise
        )
        if cooling.warmth >= 1 or (beyond_travel < _MOSTLY_TRAVEL and rng.random() < 0.7):
            cooling = cooling._replace(effort=(cooling.effort + 1) // 2)
            place = self._anneal_on_flows(problem, place, cooling, rng)
            cooling = cooling._replace(warmth=cooling.warmth * rng.uniform(0.2, 0.8))
        genome = np.argsort(place)
        incumbent = Incumbent(problem.scorer.workspace(place), genome, problem.roles[genome], place.copy())
        hot, cold = self.temperatures(cooling.warmth)
        temperatures, stream = (hot * rise, cold * rise / 3), new_stream(int(rng.integers(2**63)))
        anneal_doors(
            problem.night, self.moves, incumbent, weights, temperatures, cooling.effort * SLOW_MOVES, stream
        )
        return incumbent.best

    def _anneal_on_flows(
        self, problem: DoorProblem, place: np.ndarray, cooling: Cooling, rng: np.random.Generator
    ) -> np.ndarray:
        """Anneal with the split held still, in stages where the split follows in between."""
        stages = 3 if self.moves.splits or self.pooled else 1
        place, stream = place.copy(), new_stream(cooling.seed)
        temperatures, tries = (
            np.geomspace(*self.temperatures(cooling.warmth), stages + 1),
            cooling.effort * SWAPS // (stages + 1),
        )
        for stage in range(stages):
            model = self.modelled(problem, place, cooling.weights)
            rise = typical_rise(model, self.sample)
            anneal(model, place, temperatures[stage] * rise, temperatures[stage + 1] * rise, tries, stream)
        _quench(model, place, temperatures[-1] * rise, tries, stream)
        return problem.placing(problem.repair(np.argsort(place), rng))

    def _true_rise(self, weights: np.ndarray) -> float:
        return float(np.abs(self.changes @ weights).sum() / max(len(self.changes), 1)) or 1e-12


class SharingAnnealer(Annealer):
    def __init__(self, problem: SharedDoorProblem) -> None:
        flow, across, strips = problem.flow, problem.across, len(problem.across)
        alongs = problem.distance[:strips, :strips], problem.distance[strips:, strips:]
        self.walls = tuple(
            Wall._make(
                [*(np.array(m, np.float32, order="C") for m in matrices), *side, _nearest_first(along)]
            )
            for matrices, side, along in zip(
                ((flow, across), (flow.T, across.T)), problem.sides, alongs, strict=True
            )
        )
        self.per_pass = problem.items / SLOW_MOVES
        # About what an item's cost changes by, from one door to the next.
        steps = [
            np.abs(wall.across[wall.near[:, 0]] - wall.across).mean() for wall in self.walls if wall.near.size
        ]
        self.rise = float(np.sqrt(2 * (flow**2).sum() / problem.items) * max(steps, default=0)) or 1.0
        self.penalty = self.rise / (float(problem.volume.mean()) or 1.0)

    def cool(self, problem: SharedDoorProblem, place: np.ndarray, cooling: Cooling) -> np.ndarray:
        origins, strips = len(problem.flow), len(problem.across)
        doors = place[:origins], place[origins:] - strips
        temperatures, penalties = (
            (scale * last * (first / last) ** cooling.warmth, scale * last)
            for scale, (first, last) in ((self.rise, _SHARED_TEMPERATURES), (self.penalty, _SHARED_PENALTIES))
        )
        occupancies = tuple(
            new_occupancy(self.walls[k], doors[k], doors[1 - k], penalties[0]) for k in range(2)
        )
        rounds = max(int(cooling.effort / self.per_pass), 1)
        anneal_sharing(self.walls, occupancies, temperatures, penalties, rounds, new_stream(cooling.seed))
        at_strips, at_stacks = occupancies
        return np.append(at_strips.best, at_stacks.best + strips).astype(GENE)


def _nearest_first(distance: np.ndarray) -> np.ndarray:
    others = np.where(np.eye(len(distance), dtype=bool), np.inf, distance)
    return np.array(np.argsort(others, kind="stable")[:, :-1], np.uint32, order="C")


_ANNEALERS: WeakKeyDictionary[AssignProblem, Annealer] = WeakKeyDictionary()


def annealer_for(problem: AssignProblem) -> Annealer:
    if problem not in _ANNEALERS:
        if isinstance(problem, SharedDoorProblem):
            _ANNEALERS[problem] = SharingAnnealer(problem)
        else:
            _ANNEALERS[problem] = (DoorAnnealer if isinstance(problem, DoorProblem) else SwapAnnealer)(
                problem
            )
    return _ANNEALERS[problem]
