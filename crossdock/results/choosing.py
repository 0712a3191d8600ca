"""Choosing plans from a front. The report's `choosing.js` ranks by the same rule."""

import math
from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np
import pandas as pd

from crossdock.problems.errors import InfeasibleError, InputError, unknown_name
from crossdock.results.advice import is_advised, ranking
from crossdock.results.front import TOLERANCE, Front, slack

Weights: TypeAlias = Sequence[float | str] | Mapping[str, float | str]
Limits: TypeAlias = Mapping[str, float | str]  # a number, or the name of a baseline


def recommended(result: Front) -> int | None:
    """A plan's id, or None where the advice is to keep today's layout."""
    return result.run["recommended"] if "recommended" in result.run else choose(result)


def shortlist(result: Front) -> dict[str, int]:
    """Plan ids by label, the first in our order of preference first."""
    front, first = result.front.set_index("id"), choose(result)
    if len(front) == 1:
        return {"best found": first}
    plans = {"balanced": first}
    if is_advised(result):
        label = "knee" if "moves" in result.objectives else "recommended"
        standings = _balanced_standing(result)
        balanced = _best(front[standings == standings.min()], {}, result)
        plans = {label if recommended(result) else "best found": first, "balanced": balanced}
    for name in dict.fromkeys([*result.objectives, *front.columns.intersection(["moves"])]):
        if front[name].nunique() > 1:
            # No move at all is today's layout, which has a line of its own.
            among = front[front[name] > 0] if name == "moves" else front
            plans["fewest moves" if name == "moves" else f"least {name}"] = _best(among, {name: 1.0}, result)
    return plans


def choose(
    result: Front, id: int | None = None, weights: Weights | None = None, max: Limits | None = None
) -> int:
    """The id of the best plan within the limits `max`: by `weights`, or else by `standing`.

    It is a plan of the front even where `recommended` advises to keep today's layout.
    """
    front = result.front.set_index("id")
    if id is not None:
        if weights is not None or max:
            raise InputError("--id names one plan. Leave out --weights and --max, or leave out --id.")
        if id not in front.index:
            known = f"{front.index.min()} to {front.index.max()}"
            raise InputError(f"This run has no plan {id!r}. Give --id a number from front.csv: {known}.")
        return int(id)
    if weights is None and not max and (advised := result.run.get("recommended")):
        return advised
    checked = None if weights is None else _checked_weights(result, weights)
    among = _within(result, max or {})
    if checked is None:
        standings = standing(result)[among.index]
        among = among[standings == standings.min()]
    return _best(among, checked or {}, result)


def reference(result: Front) -> str | None:
    """The baseline that plans are held against."""
    names = result.run.get("baselines", {})
    return "today" if "today" in names else next(iter(names), None)


def criteria(result: Front) -> list[str]:
    """What can be given a weight: the objectives, and the other costs in the front."""
    costs = [name for name in ("travel", "waiting", "congestion", "labour", "moves") if name in result.front]
    return list(dict.fromkeys([*result.objectives, *costs]))


def standing(result: Front) -> pd.Series:
    """By id, a rank. Without weights, the choice falls among the plans with the lowest."""
    return ranking(result) if is_advised(result) else _balanced_standing(result)


def _balanced_standing(result: Front) -> pd.Series:
    """By id: 0 if no worse than the reference all round, 1 if so on waiting and congestion, else 2."""
    front = result.front.set_index("id")
    baseline = result.run.get("baselines", {}).get(reference(result) or "", {})

    def no_worse(names: Sequence[str]) -> np.ndarray:
        known = [name for name in names if name in front and baseline.get(name) is not None]
        return np.all([np.ones(len(front)), *(_meets(front[name], baseline[name]) for name in known)], axis=0)

    calm = no_worse(["waiting", "congestion"])
    if "moves" in result.objectives:  # Today's layout is never worse than itself, which recommends nothing.
        calm &= front["moves"].to_numpy() > 0
    # These count departures from the reference, so only the reference itself is no worse on them.
    all_round = calm & no_worse([name for name in result.objectives if name not in ("moves", "changes")])
    return pd.Series(2 - calm.astype(int) - all_round, front.index)


def _best(plans: pd.DataFrame, weights: Mapping[str, float], result: Front) -> int:
    """Each figure runs from 0 to 1 over `plans`. Equal weights on the objectives settle ties."""

    def total(weighted: Mapping[str, float]) -> np.ndarray:
        score = np.zeros(len(plans))
        for name in criteria(result):
            if weighted.get(name):
                values = plans[name].to_numpy(float)
                span = np.ptp(values)
                if span > TOLERANCE * np.abs(values).max():
                    score += weighted[name] * (values - values.min()) / span
        return score

    order = np.lexsort((plans.index, total(dict.fromkeys(result.objectives, 1.0)), total(weights)))
    return int(plans.index[order[0]])


def _meets(values: pd.Series, limit: float) -> pd.Series:
    return values <= limit + slack(limit)


def _within(result: Front, limits: Limits) -> pd.DataFrame:
    plans = result.front.set_index("id")
    met: list[str] = []
    for name, given in limits.items():
        if name not in (figures := plans.select_dtypes("number").columns):
            raise unknown_name("figure", name, figures)
        limit = _limit(result, name, given)
        if not (meets := _meets(plans[name], limit)).any():
            among = f" among plans with {' and '.join(met)}" if met else " in this run"
            raise InfeasibleError(
                f"The limit on {name} is {limit:.10g}, but the least{among} is {plans[name].min():.10g}. "
                "Raise the limit, or search again."
            )
        plans = plans[meets]
        met.append(f"{name} at most {limit:.10g}")
    return plans


def _limit(result: Front, name: str, given: float | str) -> float:
    baselines = result.run.get("baselines", {})
    values = {label: score[name] for label, score in baselines.items() if score.get(name) is not None}
    if isinstance(given, str) and given in values:
        return float(values[given])
    if math.isnan(limit := finite_number(given)):
        named = f", or a baseline: {', '.join(values)}" if values else ""
        raise InputError(f"The limit on {name} is {given!r}. Give a number{named}.")
    return limit


def _checked_weights(result: Front, weights: Weights) -> dict[str, float]:
    if not isinstance(weights, Mapping):
        if isinstance(weights, str) or len(weights) != len(result.objectives):
            raise InputError(
                f"Give one weight for each of {', '.join(result.objectives)}, or name them as NAME=VALUE."
            )
        weights = dict(zip(result.objectives, weights, strict=True))
    for name, weight in weights.items():
        if name not in criteria(result):
            raise unknown_name("objective", name, criteria(result))
        if not finite_number(weight) >= 0:
            raise InputError(f"The weight of {name} is {weight!r}. Give a number of 0 or more.")
    if not any(map(float, weights.values())):
        raise InputError("Every weight is 0. Give at least one objective a positive weight.")
    return {name: float(weight) for name, weight in weights.items()}


def finite_number(given: float | str) -> float:
    """NaN for anything but a finite number."""
    try:
        return float(given) if math.isfinite(float(given)) else math.nan
    except (TypeError, ValueError):
        return math.nan
