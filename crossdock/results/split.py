"""The table `savings`: the headline's hours for every layout, where they come from, and what they cost.

There is a row for each plan and baseline, on the searched nights and again on any held-out ones. All figures
compare it with the baseline that savings are against, and are empty for a layout that jams the dragline.
docs/layouts.md lists the columns.
"""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from crossdock.problems.dock.policies import ANY_DOOR, BEST_DOOR
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.objectives import OBJECTIVES
from crossdock.results.comparison import Sample
from crossdock.results.early_finish import with_busier_doors
from crossdock.results.intervals import paired_interval
from crossdock.results.nights import NightlyScores

# Worker-hours, as sums of nightly figures. Labour is in hours and includes congestion, which is in minutes.
_LABOUR = {"labour": 1.0}
_CONGESTION = {"congestion": 1 / 60}
_HANDLING_AND_DRIVING = {"labour": 1.0, "congestion": -1 / 60}

# A difference below this share of the figure is rounding.
_ROUNDING = 1e-9


def source_of(terminal: Terminal, *keys: str) -> str:
    """Whether the terminal's settings with these last names were "fitted", "set" by the user or "assumed"."""
    if any(key.split(".")[-1] in keys for key in terminal.defaults):
        return "assumed"
    return "fitted" if any(key.split(".")[-1] in keys for key in terminal.fitted) else "set"


def counts_congestion(terminal: Terminal) -> bool:
    """The formula is only an estimate until its factor has been fitted or set for the site."""
    return source_of(terminal, "interference") != "assumed"


def saved(
    before: NightlyScores, against: int, after: NightlyScores, figures: Mapping[str, float]
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """How much less each layout of `after` has than the layout `against` of `before`, with its 95% interval.

    `figures` gives the factor of each figure in a sum. The groups' margins are added, which errs on the wide
    side however their nights are related.
    """
    total = np.zeros((2, len(after.sound)))
    for old, new in zip(before.groups, after.groups, strict=True):
        was = np.sum([factor * old.figures[name][against] for name, factor in figures.items()], axis=0)
        now = np.sum([factor * new.figures[name] for name, factor in figures.items()], axis=0)
        total += paired_interval(np.where(np.isclose(was, now, rtol=_ROUNDING, atol=_ROUNDING), 0, was - now))
    mean, margin = np.where(after.sound & before.sound[against], total, np.nan)
    return mean, mean - margin, mean + margin


def hours_saved(
    terminal: Terminal, before: NightlyScores, against: int, after: NightlyScores
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The headline's worker-hours a night for each layout of `after`, with their interval, as in `saved`."""
    return saved(before, against, with_busier_doors(terminal, before, against, after), _counted(terminal))


def _counted(terminal: Terminal) -> Mapping[str, float]:
    return _LABOUR if counts_congestion(terminal) else _HANDLING_AND_DRIVING


def hours_table(sample: Sample, against: int, with_other_policies: bool) -> pd.DataFrame:
    """The headline and its parts, with a row for each of the sample's layouts."""
    comparison, worked = sample.comparison, sample.as_worked
    terminal = comparison.problem.terminal
    columns = dict(zip(("hours", "low", "high"), hours_saved(terminal, worked, against, worked), strict=True))
    whole = sum(factor * worked.overall()[name][against] for name, factor in _counted(terminal).items())
    columns["share"] = columns["hours"] / max(whole, _ROUNDING)
    # Choosing doors better is credited first, since it needs no new layout.
    same_policy = sample.under(comparison.plan_policy)
    by_doors = saved(worked, against, same_policy, _HANDLING_AND_DRIVING)[0][against]
    columns["choosing_doors"] = np.where(np.arange(len(worked.sound)) == against, 0.0, by_doors)
    columns["layout"] = saved(worked, against, worked, _HANDLING_AND_DRIVING)[0] - columns["choosing_doors"]
    busier = with_busier_doors(terminal, worked, against, worked)
    columns["congestion"] = saved(worked, against, busier, _CONGESTION)[0]
    if with_other_policies:
        for name, (before, after) in _other_policies(sample).items():
            interval = hours_saved(terminal, sample.under(before), against, sample.under(after))
            columns |= _with_ends(name, interval)
    return pd.DataFrame(columns)


def _with_ends(name: str, interval: Sequence[np.ndarray]) -> dict[str, np.ndarray]:
    return dict(zip((name, f"{name}_low", f"{name}_high"), interval, strict=True))


def _other_policies(sample: Sample) -> dict[str, tuple[str, str]]:
    """Further savings that a reader should see, each with the baseline's policy and the plan's."""
    comparison = sample.comparison
    if all(freight.is_averaged for freight in sample.freights):
        return {}  # Average trailers are alike, so there is nothing to choose a door by.
    own = comparison.today_policy
    cases = {"as_today": (own, own)}
    if comparison.problem.terminal.policy is None and own != ANY_DOOR:
        cases["any_door"] = ANY_DOOR, ANY_DOOR
    if comparison.plan_policy != BEST_DOOR:
        cases["best_door"] = own, BEST_DOOR
    return cases


def rises_table(worked: NightlyScores, against: int) -> pd.DataFrame:
    """How much more each layout has than the baseline: of labour, of the service figures and of peaks."""
    rises, overall = {}, worked.overall()
    for name in worked.names:
        if OBJECTIVES[name].peak:
            rises[f"more_{name}"] = (overall[name] - overall[name][against]).to_numpy()
        elif OBJECTIVES[name].service or name in _LABOUR:
            rises |= _with_ends(f"more_{name}", saved(worked, against, worked, {name: -1.0}))
    return pd.DataFrame(rises)
