"""The local search: steps on the surrogate propose a layout, and playing the nights judges it."""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.compiling import inner_kernel, lean_kernel
from crossdock.evaluators.draws import draw_below, draw_fraction
from crossdock.evaluators.house_rules import HouseRules, breaches
from crossdock.evaluators.layout.records import (
    ALLOWANCE,
    CONGESTION,
    LABOUR,
    MARGIN,
    SCORES,
    SPREAD,
    TRAVEL,
    VIOLATION,
    WAITING,
    Desk,
    Model,
)
from crossdock.evaluators.layout.score import Standing, score_layouts
from crossdock.operators.layout.finds import Finds, offer, rise_between
from crossdock.operators.layout.frozen import Frozen, freeze, make_swap, survey
from crossdock.operators.layout.steps import Compass, open_or_close, take_steps

_WAITING_ELASTICITY = 2.0  # 1% less travel frees doors sooner, and saves about this many % of waiting
_RACE_DEVIATIONS = 0.8  # by which a trial must trail, for its other nights to be skipped


class Pace(NamedTuple):
    """A stretch of a search. Heats are in units of the weighted cost per stack door and door."""

    rounds: int  # each ends in one evaluation
    tries: int  # on the surrogate, per round
    heat: float  # of the surrogate's steps
    tolerance: float  # the heat at which the true scores judge a round; infinite to accept them all
    toggling: float  # the share of rounds that open or close a strip door


class Trail(NamedTuple):
    """Where the search stands."""

    roles: np.ndarray  # (2, doors): the layout held, and the one on trial
    scores: np.ndarray  # (2, SCORES)
    taken: np.ndarray  # (the most swaps in a round, 2)
    noise: np.ndarray  # rounds so far, and the mean square by which a trial's nights differ from those held


def new_trail(roles: np.ndarray, swaps: int) -> Trail:
    return Trail(
        np.array([roles, roles], np.int32),
        np.full((2, SCORES), np.inf),
        np.empty((swaps, 2), np.int64),
        np.zeros(2),
    )


@lean_kernel
def wander(
    model: Model,
    desk: Desk,
    standing: Standing,
    rules: HouseRules,
    compass: Compass,
    frozen: Frozen,
    trail: Trail,
    finds: Finds,
    pace: Pace,
) -> None:
    """Go on along the trail. Its first round only scores the layout that it starts from."""
    held, trial, scores, terms = trail.roles[0], trail.roles[1], trail.scores[1], desk.race[2]
    stream, noise, judged = compass.stream, trail.noise, pace.tolerance < np.inf
    for _ in range(pace.rounds):
        unit, breach, count = compass.prices[2], trail.scores[0, VIOLATION], 0
        toggle = draw_fraction(stream) < pace.toggling
        if noise[0] and not (toggle and open_or_close(rules, compass, trial, frozen.counts[0])):
            taken = trail.taken[: 1 + draw_below(stream, len(trail.taken)) if judged else len(trail.taken)]
            heat = pace.heat * unit
            count = take_steps(
                model, standing, rules, compass, frozen, trial, heat, pace.tries, breach, taken
            )
        terms[ALLOWANCE] = -pace.tolerance * unit * np.log(draw_fraction(stream))
        terms[MARGIN] = (
            _RACE_DEVIATIONS * np.sqrt(noise[1]) if judged and noise[0] > 4 and breach == 0 else 0.0
        )
        score_layouts(model, desk, standing, trail.roles[1:], trail.scores[1:])
        if noise[0]:
            noise[1] += (terms[SPREAD] - noise[1]) * max(1.0 / noise[0], 0.05)
        noise[0] += 1
        if scores[VIOLATION] < np.inf:
            scores[VIOLATION] += breaches(trial, rules)
            offer(finds, trial, scores, compass.weights)
            if rise_between(trail.scores[0], scores, compass.weights) < terms[ALLOWANCE]:
                _hold(model, desk, compass, frozen, trail)
                continue
        for step in range(count - 1, -1, -1):
            make_swap(model, frozen, trial, trail.taken[step, 0], trail.taken[step, 1])
        for door in range(len(held)):
            trial[door] = held[door]


@inner_kernel
def _hold(model: Model, desk: Desk, compass: Compass, frozen: Frozen, trail: Trail) -> None:
    """Take the trial as the layout held, freeze its trailers, and price the surrogate by its true scores."""
    roles, scores, weights = trail.roles[1], trail.scores[1], compass.weights
    for door in range(len(roles)):
        trail.roles[0, door] = roles[door]
    for column in range(SCORES):
        desk.race[0, column] = weights[column]
        desk.race[1, column] = trail.scores[0, column] = scores[column]
    for night in range(len(desk.rival)):
        desk.rival[night] = 0.0
        for column in range(VIOLATION):
            desk.rival[night] += weights[column] * desk.nightly[night, column]
    freeze(model, desk, frozen)
    interference = survey(model, frozen, roles)
    driving = scores[LABOUR] - (model.handling.sum() / len(model.window) + scores[CONGESTION]) / 60
    by_travel = weights[TRAVEL] * scores[TRAVEL] + weights[LABOUR] * driving
    by_travel += _WAITING_ELASTICITY * weights[WAITING] * scores[WAITING]
    by_congestion = (weights[CONGESTION] + weights[LABOUR] / 60) * scores[CONGESTION]
    compass.prices[0] = by_travel / max(scores[TRAVEL], 1e-9)
    compass.prices[1] = by_congestion / max(interference, 1e-9)
    compass.prices[2] = max(by_travel + by_congestion, 1e-12) / (frozen.counts[1] * len(roles))
