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
    Model,
    Workspace,
)
from crossdock.evaluators.layout.score import Standing, score_layouts
from crossdock.operators.layout.finds import Finds, offer, rise_between
from crossdock.operators.layout.steps import MoveSettings, open_or_close, take_steps
from crossdock.operators.layout.surrogate import Surrogate, fit_surrogate, make_swap, survey

_WAITING_ELASTICITY = 2.0  # 1% less travel frees doors sooner, and saves about this many % of waiting
_RACE_DEVIATIONS = 0.8  # by which a trial must trail, for its other nights to be skipped


class Pace(NamedTuple):
    """A stretch of a search. Temperatures are in units of the weighted cost per stack door and door."""

    rounds: int  # each ends in one evaluation
    tries: int  # on the surrogate, per round
    temperature: float  # of the surrogate's steps
    tolerance: float  # the temperature at which the true scores judge a round; infinite to accept them all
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
def search_locally(
    model: Model,
    workspace: Workspace,
    standing: Standing,
    rules: HouseRules,
    settings: MoveSettings,
    surrogate: Surrogate,
    trail: Trail,
    finds: Finds,
    pace: Pace,
) -> None:
    """Go on along the trail. Its first round only scores the layout that it starts from."""
    held, trial, scores, terms = trail.roles[0], trail.roles[1], trail.scores[1], workspace.race[2]
    stream, noise, judged = settings.stream, trail.noise, pace.tolerance < np.inf
    for _ in range(pace.rounds):
        unit, breach, count = settings.prices[2], trail.scores[0, VIOLATION], 0
        toggle = draw_fraction(stream) < pace.toggling
        if noise[0] and not (toggle and open_or_close(rules, settings, trial, surrogate.counts[0])):
            taken = trail.taken[: 1 + draw_below(stream, len(trail.taken)) if judged else len(trail.taken)]
            temperature = pace.temperature * unit
            count = take_steps(
                model, standing, rules, settings, surrogate, trial, temperature, pace.tries, breach, taken
            )
        terms[ALLOWANCE] = -pace.tolerance * unit * np.log(draw_fraction(stream))
        terms[MARGIN] = (
            _RACE_DEVIATIONS * np.sqrt(noise[1]) if judged and noise[0] > 4 and breach == 0 else 0.0
        )
        score_layouts(model, workspace, standing, trail.roles[1:], trail.scores[1:])
        if noise[0]:
            noise[1] += (terms[SPREAD] - noise[1]) * max(1.0 / noise[0], 0.05)
        noise[0] += 1
        if scores[VIOLATION] < np.inf:
            scores[VIOLATION] += breaches(trial, rules)
            offer(finds, trial, scores, settings.weights)
            if rise_between(trail.scores[0], scores, settings.weights) < terms[ALLOWANCE]:
                _hold(model, workspace, settings, surrogate, trail)
                continue
        for step in range(count - 1, -1, -1):
            make_swap(model, surrogate, trial, trail.taken[step, 0], trail.taken[step, 1])
        for door in range(len(held)):
            trial[door] = held[door]


@inner_kernel
def _hold(
    model: Model, workspace: Workspace, settings: MoveSettings, surrogate: Surrogate, trail: Trail
) -> None:
    """Take the trial as the layout held, freeze its trailers, and price the surrogate by its true scores."""
    roles, scores, weights = trail.roles[1], trail.scores[1], settings.weights
    for door in range(len(roles)):
        trail.roles[0, door] = roles[door]
    for column in range(SCORES):
        workspace.race[0, column] = weights[column]
        workspace.race[1, column] = trail.scores[0, column] = scores[column]
    for night in range(len(workspace.rival)):
        workspace.rival[night] = 0.0
        for column in range(VIOLATION):
            workspace.rival[night] += weights[column] * workspace.nightly[night, column]
    fit_surrogate(model, workspace, surrogate)
    interference = survey(model, surrogate, roles)
    driving = scores[LABOUR] - (model.handling.sum() / len(model.window) + scores[CONGESTION]) / 60
    by_travel = weights[TRAVEL] * scores[TRAVEL] + weights[LABOUR] * driving
    by_travel += _WAITING_ELASTICITY * weights[WAITING] * scores[WAITING]
    by_congestion = (weights[CONGESTION] + weights[LABOUR] / 60) * scores[CONGESTION]
    settings.prices[0] = by_travel / max(scores[TRAVEL], 1e-9)
    settings.prices[1] = by_congestion / max(interference, 1e-9)
    settings.prices[2] = max(by_travel + by_congestion, 1e-12) / (surrogate.counts[1] * len(roles))
