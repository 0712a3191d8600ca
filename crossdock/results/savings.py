"""What each layout of a front saves against the baselines, night by night."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from crossdock.evaluators.layout.records import LABOUR, TRAVEL, VIOLATION
from crossdock.evo.layout.average_flows import fitted_to_average_flows
from crossdock.evo.workers import threads
from crossdock.problems.dock.roles import Layout
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.layout.problem import LayoutProblem
from crossdock.problems.layout.scorer import NIGHTLY, LayoutScorer
from crossdock.problems.rules.house_rules import broken_rules
from crossdock.results.choosing import choose
from crossdock.results.result import Result


def add_savings(
    problem: LayoutProblem, held_out: Freight | None, result: Result, genomes: np.ndarray
) -> None:
    baselines = {} if problem.current is None else {"today": problem.current.roles}
    baselines["average flows"] = fitted_to_average_flows(problem)
    layouts, count = [*problem.roles(genomes), *baselines.values()], len(genomes)
    plans = [*result.front["id"].astype(str), *baselines]
    scorers = {"": problem.scorer}
    if held_out is not None:
        scorers["test_"] = LayoutScorer(problem.terminal, held_out, problem.scorer.policy)
    tables, figures = [], []
    for prefix, scorer in scorers.items():
        with threads(result.run["jobs"]) as crew:
            nightly = np.array(crew.map(LayoutScorer.nightly, scorer, layouts))
        tables.append(nights_table(nightly, plans, scorer.freight.nights, held_out=bool(prefix)))
        means = pd.DataFrame(nightly[:, :, :VIOLATION].mean(axis=1), columns=list(NIGHTLY))
        others = pd.DataFrame([problem.without_nights(roles, scorer.freight) for roles in layouts])
        figures.append(means.join(others).add_prefix(prefix))
    scores = add_figures(problem, result, figures)
    records = dict(zip(baselines, scores.iloc[count:].to_dict("records"), strict=True))
    result.run["baselines"] = records
    # The last nights played are the held-out ones, if there are any. A jammed dragline has no true cost.
    sound: np.ndarray = np.asarray(~(nightly[:, :, VIOLATION] > 0).any(axis=1))
    if sound[count:].any():
        against = count + int(sound[count:].argmax())
        _add_intervals(
            result.front, np.where(sound[:count, None, None], nightly[against] - nightly[:count], np.nan)
        )
        result.run["saving"] = {
            "against": plans[against],
            "held_out": bool(held_out),
            "nights": nightly.shape[1],
        }
    result.tables["nights"] = pd.concat(tables, ignore_index=True)
    result.tables["baselines"] = _baselines_table(problem, baselines)
    result.run["warnings"] += _warnings(problem, layouts[choose(result) - 1], nightly[:count])


def add_figures(problem: LayoutProblem, result: Result, figures: list[pd.DataFrame]) -> pd.DataFrame:
    """Join the plans' rows to the front. Returns all rows: the plans, then the baselines."""
    scores = pd.concat(figures, axis=1)
    if "moves" not in problem.objectives:
        scores = scores.drop(columns="test_moves", errors="ignore")
    result.front = result.front.join(scores.drop(columns=list(problem.objectives)).iloc[: len(result.front)])
    return scores


def _add_intervals(front: pd.DataFrame, saved: np.ndarray) -> None:
    for name, column in (("saved_hours", LABOUR), ("saved_travel", TRAVEL)):
        mean, margin = paired_interval(saved[:, :, column])
        front[name] = mean
        if saved.shape[1] > 1:
            front[f"{name}_low"], front[f"{name}_high"] = mean - margin, mean + margin


def paired_interval(differences: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Per row of nightly differences, the mean and the half-width of its 95% t-interval."""
    from scipy.special import stdtrit

    nights = differences.shape[1]
    if nights < 2:
        return differences.mean(axis=1), np.full(len(differences), np.nan)
    error = differences.std(axis=1, ddof=1) / np.sqrt(nights)
    return differences.mean(axis=1), stdtrit(nights - 1, 0.975) * error


def nights_table(
    nightly: np.ndarray, plans: Sequence[str], nights: Sequence[str], held_out: bool
) -> pd.DataFrame:
    keys = pd.MultiIndex.from_product([plans, nights], names=["plan", "night"]).to_frame(index=False)
    values = pd.DataFrame(nightly[:, :, :VIOLATION].reshape(len(keys), -1).round(6), columns=list(NIGHTLY))
    return keys.assign(held_out=held_out).join(values)


def _baselines_table(problem: LayoutProblem, baselines: dict[str, np.ndarray]) -> pd.DataFrame:
    dock, names = problem.terminal.dock, problem.freight.destinations
    tables = {plan: Layout(roles, names).table(dock) for plan, roles in baselines.items()}
    return pd.concat(tables, names=["plan"]).reset_index(level="plan").reset_index(drop=True)


def _warnings(problem: LayoutProblem, recommended: np.ndarray, nightly: np.ndarray) -> list[str]:
    warnings = problem.scorer.warnings(recommended)
    if problem.current is not None:
        today, names = problem.current.roles, problem.freight.destinations
        broken = broken_rules(today, problem.terminal, names) + problem.scorer.broken_rules(today)
        warnings += [f"Today's layout breaks a rule. {sentence}" for sentence in broken]
    if jammed := int((nightly[:, :, VIOLATION] > 0).any(axis=1).sum()):
        warnings.append(f"Under {jammed} of the plans, full carts fill the dragline on a held-out night.")
    return warnings
