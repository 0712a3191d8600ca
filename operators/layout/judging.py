"""Judging a trial layout against the one that a search holds, with early termination."""

from typing import Any, NamedTuple

import numpy as np

from crossdock.evaluators.compiling import inner_kernel
from crossdock.evaluators.layout.records import SCORES, VIOLATION, Model, Workspace
from crossdock.evaluators.layout.score import Constraints, score_nights
from crossdock.evaluators.records import new_record, record
from crossdock.operators.kernel_archive import KernelArchive, copy_into, make_room, weighted

_DEVIATIONS = 0.8  # by which a trial must trail, for its other nights to be skipped
_FIRST_TRIALS = 4  # these are played in full, to learn how much the nights vary
# `mean_square` is of the weighted difference between a trial's night and the same night of the held layout.
_NOISE = record("trials", "mean_square")


class Incumbent(NamedTuple):
    """The layout that trials are held against."""

    roles: np.ndarray
    scores: np.ndarray
    nights: np.ndarray  # its weighted score on each night
    noise: Any  # a record of _NOISE


def new_incumbent(roles: np.ndarray, nights: int) -> Incumbent:
    """Its scores are infinite until a first trial takes its place."""
    return Incumbent(np.array(roles, np.int32), np.full(SCORES, np.inf), np.zeros(nights), new_record(_NOISE))


@inner_kernel
def score_trial(
    model: Model,
    workspace: Workspace,
    constraints: Constraints,
    held: Incumbent,
    weights: np.ndarray,
    roles: np.ndarray,
    scores: np.ndarray,
    allowance: float,
) -> bool:
    """Score the one row of `roles` night by night. False if it was dropped for trailing too far.

    `allowance` is how much worse than the held layout a trial may end, and still be accepted.
    """
    nights, noise = len(model.window), held.noise
    may_drop = allowance < np.inf and noise.trials > _FIRST_TRIALS and held.scores[VIOLATION] == 0
    margin = _DEVIATIONS * np.sqrt(noise.mean_square) if may_drop else 0.0
    behind, squares, played, dropped = 0.0, 0.0, np.int64(0), False
    while played < nights and not dropped:
        score_nights(model, workspace, constraints, roles, scores, played, played + 1)
        for column in range(VIOLATION + 1, SCORES if played == 0 and may_drop else 0):
            allowance -= weights[column] * (scores[0, column] - held.scores[column])
        lag = weighted(workspace.nightly[played], weights[:VIOLATION]) - held.nights[played]
        behind, squares, played = behind + lag, squares + lag * lag, played + 1
        # A sum that must end near a known value strays least at its start and at its end.
        leeway = margin * np.sqrt(played * (nights - played) / nights)
        dropped = leeway > 0 and behind > played * allowance + leeway
    if noise.trials:
        noise.mean_square += (squares / played - noise.mean_square) * max(1.0 / noise.trials, 0.05)
    noise.trials += 1
    return not dropped


@inner_kernel
def accept(
    held: Incumbent, workspace: Workspace, weights: np.ndarray, roles: np.ndarray, scores: np.ndarray
) -> None:
    """Hold the trial whose nights the workspace has just played."""
    copy_into(held.roles, roles)
    copy_into(held.scores, scores)
    for night in range(len(held.nights)):
        held.nights[night] = weighted(workspace.nightly[night], weights[:VIOLATION])


@inner_kernel
def offer(archive: KernelArchive, roles: np.ndarray, scores: np.ndarray) -> None:
    """Archive a layout, unless it breaks a rule or is dominated."""
    row = make_room(archive, scores) if scores[VIOLATION] <= 0 else -1
    if row >= 0:
        copy_into(archive.plans[row], roles)


@inner_kernel
def rise_between(before: np.ndarray, after: np.ndarray, weights: np.ndarray) -> float:
    """The weighted change. It is infinite, up or down, if it changes how far the rules are broken."""
    if after[VIOLATION] != before[VIOLATION]:
        return np.inf if after[VIOLATION] > before[VIOLATION] else -np.inf
    rise = 0.0
    for column in range(len(after)):
        rise += weights[column] * (after[column] - before[column])
    return rise
