"""What each layout of a front saves against the baselines, for one operation or several."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from crossdock.evo.layout.average_flows import fitted_to_average_flows
from crossdock.evo.workers import threads
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.layout.operations import Operations, whole_night
from crossdock.problems.layout.problem import LayoutProblem
from crossdock.problems.layout.scorer import LayoutScorer
from crossdock.problems.rules.check import broken_rules
from crossdock.results.choosing import choose
from crossdock.results.intervals import paired_interval
from crossdock.results.nights import NightlyScores, score_nights
from crossdock.results.result import Result

_SAVED = {"saved_hours": "labour", "saved_travel": "travel"}


@dataclass(frozen=True)
class Comparison:
    """What the plans are held against. `today` and `held_out` have an entry for each operation, or none."""

    problem: LayoutProblem
    operations: Operations
    today: Sequence[np.ndarray]
    held_out: Sequence[Freight]


def add_savings(comparison: Comparison, result: Result, genomes: np.ndarray) -> None:
    problem, operations, count = comparison.problem, comparison.operations, len(genomes)
    baselines = {} if problem.current is None else {"today": problem.current.roles}
    baselines["average flows"] = fitted_to_average_flows(problem)
    standing = [*problem.roles(genomes), *baselines.values()]
    plans = [*result.front["id"].astype(str), *baselines]
    layouts = [operations.layouts(roles) for roles in standing]
    if comparison.today:  # It is scored as it stands, even if its resting doors do not unload.
        layouts[count] = list(comparison.today)
    samples = {"": operations.freights}
    if comparison.held_out:
        samples["test_"] = [freight.including(operations.destinations) for freight in comparison.held_out]
    tables, figures, sound = [], [], np.ones(len(plans), bool)
    for prefix, freights in samples.items():
        with threads(result.run["jobs"]) as workers:
            scores = score_nights(problem.terminal, freights, problem.scorer.policy, layouts, workers)
        night = whole_night(problem.terminal, freights)
        others = pd.DataFrame([problem.without_nights(roles, night) for roles in standing])
        figures.append(scores.overall().join(others).add_prefix(prefix))
        tables.append(scores.table(plans, held_out=bool(prefix)))
        sound &= scores.sound
    _add_figures(problem, result, pd.concat(figures, axis=1), list(baselines))
    # A jammed dragline has no true cost, so nothing is saved against it. `scores` are those of the
    # held-out nights, if there are any.
    if sound[count:].any():
        against = count + int(sound[count:].argmax())
        _add_intervals(result.front, scores, against, sound)
        result.run["saving"] = {"against": plans[against], "held_out": bool(prefix), "nights": scores.nights}
    result.tables["nights"] = pd.concat(tables, ignore_index=True)
    rows = {name: operations.table(layouts[place]) for place, name in enumerate(baselines, count)}
    result.tables["baselines"] = pd.concat(rows, names=["plan"]).reset_index("plan").reset_index(drop=True)
    result.run["warnings"] += _warnings(comparison, layouts[choose(result) - 1], int((~sound[:count]).sum()))


def _add_figures(problem: LayoutProblem, result: Result, figures: pd.DataFrame, baselines: list[str]) -> None:
    """`figures` has a row for each plan, and then one for each baseline."""
    count = len(result.front)
    if "moves" not in problem.objectives:
        figures = figures.drop(columns="test_moves", errors="ignore")
    result.front = result.front.join(figures.drop(columns=list(problem.objectives)).iloc[:count])
    result.run["baselines"] = dict(zip(baselines, figures.iloc[count:].to_dict("records"), strict=True))


def _add_intervals(front: pd.DataFrame, scores: NightlyScores, against: int, sound: np.ndarray) -> None:
    """Adding the groups' margins errs on the wide side, however their nights are related."""
    for column, name in _SAVED.items():
        nightly = [group.figures[name] for group in scores.groups]
        intervals = np.sum([paired_interval(values[against] - values) for values in nightly], axis=0)
        mean, margin = np.where(sound, intervals, np.nan)[:, : len(front)]
        front[column] = mean
        if scores.nights > 1:
            front[f"{column}_low"], front[f"{column}_high"] = mean - margin, mean + margin


def _warnings(comparison: Comparison, recommended: Sequence[np.ndarray], jammed: int) -> list[str]:
    problem, operations = comparison.problem, comparison.operations
    scorers = [LayoutScorer(problem.terminal, own, problem.scorer.policy) for own in operations.freights]
    warnings = operations.attributed(list(map(LayoutScorer.warnings, scorers, recommended)))
    if problem.current is not None:
        broken = broken_rules(problem.current.roles, problem.terminal, problem.freight)
        broken += operations.attributed(list(map(LayoutScorer.broken_rules, scorers, comparison.today)))
        warnings += [f"Today's layout breaks a rule. {sentence}" for sentence in broken]
    if jammed:
        warnings.append(f"Under {jammed} of the plans, full carts fill the dragline on a held-out night.")
    return warnings
