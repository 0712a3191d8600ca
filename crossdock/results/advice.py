"""Which layout to recommend, or whether to keep today's.

Plans are ranked on the searched nights alone. The held-out nights only confirm or reject the first plan,
so that they stay a fair test. All figures come from the table `savings`, which split.py makes.
"""

from typing import Any

import numpy as np
import pandas as pd

from crossdock.problems.objectives import OBJECTIVES, objectives_of
from crossdock.results.front import Front, slack

TODAY = "today"

# A saving is trifling if it is below both of these. They are our own judgement of what is worth the upheaval.
_LEAST_MINUTES_A_DOOR = 1.0  # a night, for each door that changes
_LEAST_SHARE = 0.01  # of the baseline's hours

_SHARE_FOR_SURER_SERVICE = 0.05  # of a saving, which may be given up for it


def is_advised(result: Front) -> bool:
    """False for other decisions, for folders of version 1.0.0, and where every baseline is jammed."""
    return "savings" in result.tables


def savings_of(result: Front, held_out: bool) -> pd.DataFrame:
    """One sample's rows of the table `savings`, by a plan's id as text or by a baseline's name."""
    table = result.tables["savings"]
    return table[table["held_out"] == held_out].set_index("plan")


def guarded_figures(crew: int | None) -> list[str]:
    """What a recommended plan must not raise. A stated crew bounds the workers by itself."""
    service = [name for name in objectives_of("layout") if OBJECTIVES[name].service]
    return service if crew else [*service, "workers"]


def guarded(result: Front) -> list[str]:
    """Those that this run has. Only today's layout says how many workers the site has."""
    saving, known = result.run["saving"], result.tables["savings"]
    names = [name for name in guarded_figures(saving["crew"]) if f"more_{name}" in known]
    return [name for name in names if saving["against"] == TODAY or OBJECTIVES[name].service]


def service_columns(result: Front) -> list[str]:
    """The guarded figures that a shortlist shows. One that is 0 for every plan is left out."""
    names = guarded(result) if is_advised(result) else []
    return [name for name in names if name in result.front and result.front[name].any()]


def ranking(result: Front) -> pd.Series:
    """By id, each plan's place in our order of preference, from 0."""
    plans = _plans(result)
    faults = _faults(result, plans)
    soundest = (faults == faults.sort_values(list(faults)).iloc[0]).all(axis=1)
    merit = plans["hours"].fillna(-np.inf)
    if "moves" in result.objectives:
        merit = _knee_merit(plans, soundest)
    else:
        faults["unproven_service"] = _unproven_service(result, plans, soundest)
    order = faults.assign(demerit=-merit).sort_values([*faults, "demerit", "id"]).index
    return pd.Series(np.arange(len(order)), order).reindex(plans.index)


def advise(result: Front) -> None:
    """Set `recommended` in the run's record, and the headline's figures in its `saving`."""
    saving, plan = result.run["saving"], int(ranking(result).idxmin())
    reason = _reason_to_keep_today(result, plan) if saving["can_keep_today"] else None
    row = savings_of(result, saving["held_out"]).loc[TODAY if reason else str(plan)]
    result.run["recommended"] = None if reason else plan
    saving.update(
        {name: None if pd.isna(row[name]) else float(row[name]) for name in ("hours", "low", "high")}
    )
    saving["reason"] = reason


def _plans(result: Front) -> pd.DataFrame:
    """By id: the savings on the searched nights, and the doors changed."""
    front = result.front.set_index("id")
    plans = savings_of(result, held_out=False).loc[front.index.astype(str)].set_axis(front.index)
    return plans.assign(moves=front.get("moves", 0))


def _faults(result: Front, plans: pd.DataFrame) -> pd.DataFrame:
    """What speaks against each plan, the gravest first. 0 means nothing."""
    saving, front = result.run["saving"], result.front.set_index("id")
    baseline = result.run["baselines"][saving["against"]]
    rivals = _rivals(result)
    fewer_hours = plans["hours"] < rivals["hours"].max() - slack(baseline["labour"])
    more_labour = plans["more_labour"] > rivals["more_labour"].min() + slack(baseline["labour"])
    # What the headline's hours leave out still counts, if the user has made it an objective.
    counted = {"travel", "labour", "moves", *(["congestion"] if saving["counts_congestion"] else [])}
    others = [name for name in result.objectives if name in baseline and name not in counted]
    more_of_others = [front[name] > baseline[name] + slack(baseline[name]) for name in others]
    faults = {
        "jammed": plans["hours"].isna(),
        "worse_service": _worsening(result, plans),
        "no_saving": ~_is_worthwhile(result, plans) & saving["can_keep_today"],
        "beaten": fewer_hours.astype(int) + more_labour,
        "worse_otherwise": sum(more_of_others),
    }
    return pd.DataFrame(faults).astype(float)


def _worsening(result: Front, rows: pd.DataFrame) -> pd.Series:
    """The rises of the guarded figures, added up as shares of the baseline's."""
    baseline = result.run["baselines"][result.run["saving"]["against"]]
    total = pd.Series(0.0, rows.index)
    for name in guarded(result):
        if name in baseline:  # Average trailers have no such figure.
            total += rows[f"more_{name}"].clip(lower=0).fillna(0) / (baseline[name] + 1)
    return total


def _rivals(result: Front) -> pd.DataFrame:
    """The savings of the baselines that could be recommended in a plan's place.

    A baseline that worsens service is no rival. Nor is one that changes any number of doors, where the user
    is counting them, or one that breaks the user's limits.
    """
    baselines, settings = result.run["baselines"], result.run["settings"]
    limits = dict(result.run.get("limits", {}))
    if "moves" in result.objectives or settings.get("max_moves") is not None:
        limits["moves"] = 0 if "moves" in result.objectives else settings["max_moves"]
    within = [
        name
        for name, figures in baselines.items()
        if all(figures.get(figure, 0) <= limit + slack(limit) for figure, limit in limits.items())
    ]
    rows = savings_of(result, held_out=False).loc[within]
    return rows[_worsening(result, rows) == 0]


def _is_worthwhile(result: Front, plans: pd.DataFrame) -> pd.Series:
    """A single night gives no interval, and then the mean has to do."""
    return (plans["low"].fillna(plans["hours"]) > 0) & (plans["more_labour"] <= 0) & ~_is_trifling(plans)


def _is_trifling(rows: Any) -> Any:
    """For one row of savings with its `moves`, or for a table of them.

    Choosing doors better needs no door to change, so those hours do not justify a new layout.
    """
    gain = rows["hours"] - rows["choosing_doors"]
    # `share` is that of all the hours saved. It is scaled by multiplying, since they may be 0.
    is_small_share = gain * rows["share"] < _LEAST_SHARE * rows["hours"]
    return (60 * gain < _LEAST_MINUTES_A_DOOR * rows["moves"]) & is_small_share


def _unproven_service(result: Front, plans: pd.DataFrame, among: pd.Series) -> pd.Series:
    """On how many service figures each plan may be worse than the baseline, going by their intervals.

    The plan that saves most tends to match today's service only just, and then misses it on new nights.
    A safer plan is worth only a small part of the saving, so one that gives up more earns no credit.
    """
    ends = plans.reindex(columns=[f"more_{name}_high" for name in guarded(result)])
    largest = plans["hours"][among].max()
    affordable = plans["hours"] >= largest - _SHARE_FOR_SURER_SERVICE * abs(largest)
    return (ends > 0).sum(axis=1).where(affordable, ends.shape[1])


def _knee_merit(plans: pd.DataFrame, among: pd.Series) -> pd.Series:
    """Hours saved beyond the straight line from changing nothing to the largest saving `among` the plans."""
    hours = plans["hours"].fillna(-np.inf)
    largest = hours[among].idxmax()
    if not hours[largest] > 0:
        return hours
    return hours - plans["moves"] * hours[largest] / max(plans["moves"][largest], 1)


def _reason_to_keep_today(result: Front, plan: int) -> str | None:
    """Why even the first plan of the ranking is not worth taking."""
    plans = _plans(result)
    faults, searched = _faults(result, plans).loc[plan], plans.loc[plan]
    if faults["jammed"]:
        return "Every plan jams the dragline on some night."
    if faults["worse_service"]:
        return _worse_service_reason(result, plans, plan)
    if reason := _no_saving_reason(plan, searched, "searched"):
        return reason
    if faults["beaten"] == 2:
        return (
            "A layout planned on average flows saves more than any plan found that keeps today's service. "
            "Search for longer, with the default algorithm and with travel or labour among the objectives."
        )
    if not result.run["saving"]["held_out"]:
        return None
    tested = savings_of(result, held_out=True).assign(moves=searched["moves"]).loc[str(plan)]
    if worse := [name for name in guarded(result) if tested.get(f"more_{name}_low", 0) > 0]:
        return f"The best plan, {plan}, is clearly worse than today on {worse[0]} on the held-out nights."
    return _no_saving_reason(plan, tested, "held-out")


def _worse_service_reason(result: Front, plans: pd.DataFrame, plan: int) -> str:
    """What to do where every plan raises a guarded figure. This is no proof that today's layout is good."""
    names = guarded(result)
    rises = plans[[f"more_{name}" for name in names]].set_axis(names, axis=1) > 0
    keeps_service = plans[~rises.drop(columns="workers", errors="ignore").any(axis=1) & (plans["hours"] > 0)]
    # Plans with more workers would dominate the others again, unless those are limited too.
    limited = [name for name in names if rises[name][plan] or (name == "workers" and rises[name].any())]
    reason = (
        f"Every plan found is worse than today on one of {', '.join(names)}, but a better layout may exist. "
        f"To search among plans that are not, add {' '.join(f'--limit {name}=today' for name in limited)}."
    )
    if len(keeps_service):
        fewest = keeps_service.sort_values(["more_workers", "hours"], ascending=[True, False]).iloc[0]
        reason += (
            f" Plan {fewest.name} keeps today's service and saves {fewest['hours']:.1f} worker-hours a night "
            f"on the searched nights, but needs {fewest['more_workers']:.0f} more at work at once. If the "
            "site has them, state [handling] crew."
        )
    return reason


def _no_saving_reason(plan: int, row: pd.Series, nights: str) -> str | None:
    """Why these nights show no saving that is worth having."""
    if not row["hours"] > 0:
        return f"No plan that keeps today's service was shown to save hours on the {nights} nights."
    saves = f"The best plan, {plan}, saves {row['hours']:.2f} worker-hours a night on the {nights} nights"
    if _is_trifling(row):
        if (by_doors := row["choosing_doors"]) > 0:
            saves += f". Choosing doors better saves {by_doors:.2f} of them on today's layout."
            saves += f" That leaves {row['hours'] - by_doors:.2f}"
        return f"{saves}, which is too little for changing {row['moves']:.0f} doors."
    if row["low"] <= 0:
        low = round(row["low"], 2) + 0  # Adding 0 turns a negative zero into a plain one.
        return f"{saves}, but the 95% interval, {low:.2f} to {row['high']:.2f}, includes zero."
    if row["more_labour"] > 0:
        return f"{saves}, but its estimated congestion would cost more than that."
    return None
