"""The local search: steps on the surrogate propose a layout, and playing the nights judges it."""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.compiling import inner_kernel, lean_kernel
from crossdock.evaluators.costs import labour_hours
from crossdock.evaluators.draws import draw_below, draw_fraction
from crossdock.evaluators.house_rules import HouseRules, breaches
from crossdock.evaluators.layout.records import (
    COLUMNS,
    CONGESTION,
    LABOUR,
    SCORES,
    TRAVEL,
    VIOLATION,
    Model,
    Workspace,
)
from crossdock.evaluators.layout.score import Constraints
from crossdock.operators.kernel_archive import KernelArchive, copy_into
from crossdock.operators.layout.judging import (
    Incumbent,
    accept,
    new_incumbent,
    offer,
    rise_between,
    score_trial,
)
from crossdock.operators.layout.steps import MoveSettings, open_or_close, take_steps
from crossdock.operators.layout.surrogate import STACKS, STRIPS, Surrogate, fit_surrogate, make_swap, survey

# The surrogate knows only travel and interference. Less travel frees doors sooner, so 1% less of it is
# taken to save this many per cent of each other figure.
_BY_TRAVEL = {"travel": 1.0, "waiting": 2.0, "finish": 0.2, "missed": 2.0}
_ELASTICITY = tuple(_BY_TRAVEL.get(name, 0.0) for name in COLUMNS)


class Stretch(NamedTuple):
    """A few milliseconds of a search. Temperatures are in units of `prices.temperature_unit`."""

    rounds: int  # each ends in one evaluation
    tries: int  # on the surrogate, per round
    temperature: float  # of the surrogate's steps
    tolerance: float  # the temperature at which the true scores judge a round; infinite to accept them all
    toggling: float  # the share of rounds that open or close a strip door


class SearchState(NamedTuple):
    held: Incumbent
    trial: np.ndarray  # (1, doors)
    trial_scores: np.ndarray  # (1, SCORES)
    swaps: np.ndarray  # (the most swaps in a round, 2): those that lead from the held layout to the trial
    best: np.ndarray  # the best roles so far under the search's weights
    best_scores: np.ndarray


def new_state(model: Model, roles: np.ndarray, swaps: int) -> SearchState:
    return SearchState(
        held=new_incumbent(roles, len(model.window)),
        trial=np.array([roles], np.int32),
        trial_scores=np.empty((1, SCORES)),
        swaps=np.empty((swaps, 2), np.int64),
        best=np.array(roles, np.int32),
        best_scores=np.full(SCORES, np.inf),
    )


@lean_kernel
def search_locally(
    model: Model,
    workspace: Workspace,
    constraints: Constraints,
    rules: HouseRules,
    settings: MoveSettings,
    surrogate: Surrogate,
    state: SearchState,
    archive: KernelArchive,
    stretch: Stretch,
) -> None:
    """Go on from `state`. The very first round only scores the layout that the search starts from."""
    held, trial, scores = state.held, state.trial[0], state.trial_scores[0]
    stream, weights, judged = settings.stream, settings.weights, stretch.tolerance < np.inf
    for _ in range(stretch.rounds):
        unit, breach, count = settings.prices.temperature_unit, held.scores[VIOLATION], 0
        toggle = draw_fraction(stream) < stretch.toggling
        if held.noise.trials and not (
            toggle and open_or_close(rules, settings, trial, surrogate.counts[STRIPS])
        ):
            swaps = state.swaps[: 1 + draw_below(stream, len(state.swaps)) if judged else len(state.swaps)]
            temperature = stretch.temperature * unit
            count = take_steps(
                model,
                constraints,
                rules,
                settings,
                surrogate,
                trial,
                temperature,
                stretch.tries,
                breach,
                swaps,
            )
        allowance = -stretch.tolerance * unit * np.log(draw_fraction(stream))
        if score_trial(
            model, workspace, constraints, held, weights, state.trial, state.trial_scores, allowance
        ):
            scores[VIOLATION] += breaches(trial, rules)
            offer(archive, trial, scores)
            if rise_between(state.best_scores, scores, weights) < 0:
                copy_into(state.best, trial)
                copy_into(state.best_scores, scores)
            if rise_between(held.scores, scores, weights) < allowance:
                accept(held, workspace, weights, trial, scores)
                fit_surrogate(model, workspace, surrogate)
                _set_prices(model, settings, surrogate, held)
                continue
        for step in range(count - 1, -1, -1):
            make_swap(model, surrogate, trial, state.swaps[step, 0], state.swaps[step, 1])
        copy_into(trial, held.roles)


@inner_kernel
def _set_prices(model: Model, settings: MoveSettings, surrogate: Surrogate, held: Incumbent) -> None:
    """Price the surrogate's travel and interference so that they add up to the held layout's true cost."""
    scores, weights, prices = held.scores, settings.weights, settings.prices
    interference = survey(model, surrogate, held.roles)
    by_travel = weights[LABOUR] * (scores[LABOUR] - labour_hours(model.mean_handling, scores[CONGESTION]))
    for column in range(VIOLATION):
        by_travel += _ELASTICITY[column] * weights[column] * scores[column]
    by_congestion = weights[CONGESTION] * scores[CONGESTION] + weights[LABOUR] * labour_hours(
        0.0, scores[CONGESTION]
    )
    prices.travel = by_travel / max(scores[TRAVEL], 1e-9)
    prices.interference = by_congestion / max(interference, 1e-9)
    prices.temperature_unit = max(by_travel + by_congestion, 1e-12) / (
        surrogate.counts[STACKS] * len(held.roles)
    )
