"""What each plan for two operations comes to: per operation, on held-out nights, and against today."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from crossdock.evaluators.layout.records import LABOUR, TRAVEL, VIOLATION
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.layout.scorer import NIGHTLY, LayoutScorer
from crossdock.problems.layout.two_operations import OPERATIONS, TwoOperationsProblem, whole_night
from crossdock.problems.rules.house_rules import broken_rules
from crossdock.results.choosing import choose
from crossdock.results.result import Result
from crossdock.results.savings import add_figures, nights_table, paired_interval

# Per group of nights, their names and their scores as (plans, nights, scores).
Played = list[tuple[list[str], np.ndarray]]


def add_operation_savings(
    problem: TwoOperationsProblem,
    today: Sequence[np.ndarray],
    held_out: Sequence[Freight],
    result: Result,
    genomes: np.ndarray,
) -> None:
    """`today` and `held_out` have one entry for each operation, or none."""
    standing, count = list(problem.roles(genomes)), len(genomes)
    pairs, plans = [problem.layouts(roles) for roles in standing], list(result.front["id"].astype(str))
    if problem.current is not None:
        standing, pairs, plans = [*standing, problem.current.roles], [*pairs, list(today)], [*plans, "today"]
    scorers, tables, figures = {"": problem.scorers}, [], []
    if held_out:
        names, policy = problem.freight.destinations, problem.scorer.policy
        scorers["test_"] = [LayoutScorer(problem.terminal, own.including(names), policy) for own in held_out]
    for prefix, own in scorers.items():
        played, night = _played(own, pairs), whole_night(problem.terminal, [scorer.freight for scorer in own])
        tables += [nights_table(nightly, plans, nights, held_out=bool(prefix)) for nights, nightly in played]
        total = np.sum([scores.mean(axis=1) for _, scores in played], axis=0)
        means = pd.DataFrame(total[:, :VIOLATION], columns=list(NIGHTLY))
        others = pd.DataFrame([problem.without_nights(roles, night) for roles in standing])
        figures.append(means.join(others).add_prefix(prefix))
    scores = add_figures(problem, result, figures)
    result.tables["nights"] = pd.concat(tables, ignore_index=True)
    if problem.current is not None:
        result.run["baselines"] = {"today": scores.iloc[count].to_dict()}
        result.tables["baselines"] = problem.table(today).assign(plan="today")
        _add_saving(result, played, bool(held_out))
        broken = broken_rules(problem.current.roles, problem.terminal, problem.freight.destinations)
        result.run["warnings"] += [f"Today's layout breaks a rule. {sentence}" for sentence in broken]
    for name, scorer, roles in zip(OPERATIONS, problem.scorers, pairs[choose(result) - 1], strict=True):
        result.run["warnings"] += [f"In the {name} operation, {text}" for text in scorer.warnings(roles)]


def _played(scorers: Sequence[LayoutScorer], pairs: Sequence[Sequence[np.ndarray]]) -> Played:
    """One group of whole nights where both operations have the same ones; else a group for each."""
    nights = [scorer.freight.nights for scorer in scorers]
    scores = [np.array([scorer.nightly(pair[at]) for pair in pairs]) for at, scorer in enumerate(scorers)]
    if nights[0] == nights[1]:
        return [(list(nights[0]), scores[0] + scores[1])]
    return [
        ([f"{night} ({OPERATIONS[at]})" for night in nights[at]], scores[at]) for at in range(len(scores))
    ]


def _add_saving(result: Result, played: Played, held_out: bool) -> None:
    """Today is the last plan played. Adding the groups' margins is safe, however their nights are related."""
    nights = min(len(names) for names, _ in played)
    for name, column in (("saved_hours", LABOUR), ("saved_travel", TRAVEL)):
        intervals = [paired_interval(scores[-1, :, column] - scores[:-1, :, column]) for _, scores in played]
        mean, margin = np.sum(intervals, axis=0)
        result.front[name] = mean
        if nights > 1:
            result.front[f"{name}_low"], result.front[f"{name}_high"] = mean - margin, mean + margin
    result.run["saving"] = {"against": "today", "held_out": held_out, "nights": nights}
