"""Adding baselines, savings and advice to a front of layouts, for one operation or several."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from crossdock.evaluators.roles import STRIP
from crossdock.evo.layout.average_flows import AVERAGE_FLOWS, fitted_to_average_flows
from crossdock.problems.layout.operations import layouts_table, whole_night
from crossdock.problems.layout.scorer import LayoutScorer
from crossdock.problems.objectives import OBJECTIVES
from crossdock.problems.rules.pressure import peak_pressure
from crossdock.results.advice import TODAY, advise
from crossdock.results.choosing import choose
from crossdock.results.comparison import Comparison, Sample
from crossdock.results.early_finish import counts_early_finish
from crossdock.results.replays import REPLAYS, replayed
from crossdock.results.result import Result
from crossdock.results.simulated import simulated_figures
from crossdock.results.split import counts_congestion, hours_table, rises_table, saved, source_of

_SAVED = {"saved_hours": "labour", "saved_travel": "travel"}


def add_savings(comparison: Comparison, result: Result, genomes: np.ndarray, simulate: bool) -> None:
    """With `simulate`, the floor simulation checks the recommended plan, which takes about a second."""
    problem, operations, count = comparison.problem, comparison.operations, len(genomes)
    baselines = {**problem.baselines, AVERAGE_FLOWS: fitted_to_average_flows(problem)}
    standing = [*problem.roles(genomes), *baselines.values()]
    plans = [*result.front["id"].astype(str), *baselines]
    layouts = [operations.layouts(roles) for roles in standing]
    today = plans.index(TODAY) if comparison.today else None
    if today is not None:  # It is scored as it stands, even if its resting doors do not unload.
        layouts[today] = list(comparison.today)
    nights = [operations.freights]
    if comparison.held_out:
        nights.append([freight.including(operations.destinations) for freight in comparison.held_out])
    samples = [Sample(comparison, freights, layouts, today, result.run["jobs"]) for freights in nights]

    _add_figures(result, samples, standing, list(baselines))
    tables = [sample.as_worked.table(plans, held_out=bool(place)) for place, sample in enumerate(samples)]
    result.tables["nights"] = pd.concat(tables, ignore_index=True)
    rows = {name: operations.table(layouts[place]) for place, name in enumerate(baselines, count)}
    if comparison.before_regrouping:
        rows[TODAY] = layouts_table(comparison.before_regrouping, problem.terminal.dock)
    result.tables["baselines"] = pd.concat(rows, names=["plan"]).reset_index("plan").reset_index(drop=True)
    result.run["limits"] = dict(problem.limits)

    # A jammed dragline has no true cost, so nothing is saved against a baseline that jams it.
    sound = np.asarray(np.all([sample.as_worked.sound for sample in samples], axis=0))
    against = count + int(sound[count:].argmax()) if sound[count:].any() else None
    result.run["saving"] = _basis(samples, None if against is None else plans[against])
    if against is None:
        result.run["recommended"] = _without_a_baseline(result, sound[:count])
    else:
        _add_saved(result, samples, plans, against, sound)
        advise(result)
        if (
            simulate
            and (plan := result.run["recommended"])
            and sound[plan - 1]
            and result.run["stopped"] != "interrupted"
        ):
            result.run["saving"]["simulated"] = simulated_figures(samples[-1], plan - 1, against)
    result.run["warnings"] += _warnings(comparison, result, layouts, jammed=int((~sound[:count]).sum()))


def _without_a_baseline(result: Result, sound: np.ndarray) -> int:
    """The balanced plan; or, if that jams on a held-out night, the least laborious one that does not."""
    plan = choose(result)
    if sound[plan - 1] or not sound.any():
        return plan
    return int(result.front[sound].sort_values("labour", kind="stable")["id"].iloc[0])


def _add_figures(
    result: Result, samples: list[Sample], standing: list[np.ndarray], baselines: list[str]
) -> None:
    """`standing` has the roles of each plan, and then those of each baseline."""
    problem, count, parts = samples[0].comparison.problem, len(result.front), []
    for prefix, sample in zip(("", "test_"), samples, strict=False):
        night, nightly = whole_night(problem.terminal, sample.freights), sample.figures()
        counts = {name: int for name in nightly if OBJECTIVES[name].peak}
        others = pd.DataFrame([problem.without_nights(roles, night) for roles in standing])
        if sample.today is not None and sample.comparison.before_regrouping:
            others.loc[sample.today, "moves"] = 0
            if "pressure" in others:
                others.loc[sample.today, "pressure"] = peak_pressure(
                    problem.terminal, *sample.comparison.standing_today(night)
                )
        parts.append(nightly.astype(counts).join(others).add_prefix(prefix))
    figures = pd.concat(parts, axis=1)
    if "moves" not in problem.objectives:
        figures = figures.drop(columns="test_moves", errors="ignore")
    # The objectives, among them any of the user's own, keep the values that the search gave them.
    result.front = result.front.join(figures.drop(columns=list(result.front), errors="ignore").iloc[:count])
    result.run["baselines"] = dict(zip(baselines, figures.iloc[count:].to_dict("records"), strict=True))


def _basis(samples: list[Sample], against: str | None) -> dict[str, Any]:
    """What the savings rest on. `advise` adds the recommended plan's figures."""
    comparison = samples[0].comparison
    terminal = comparison.problem.terminal
    return {
        **dict.fromkeys(["hours", "low", "high", "reason", "simulated"]),
        "against": against,
        "held_out": bool(comparison.held_out),
        "nights": samples[-1].as_worked.nights,
        "replayed": comparison.replays,
        "policy": comparison.plan_policy,
        "today_policy": comparison.today_policy,
        "counts_congestion": counts_congestion(terminal),
        "counts_early_finish": counts_early_finish(terminal),
        "crew": terminal.crew,
        "can_keep_today": against == TODAY and not comparison.broken_today,
        "sources": {
            "policy": source_of(terminal, "policy") if terminal.policy else "assumed",
            "speed": source_of(terminal, "speed"),
            "handling": source_of(terminal, "unload_minutes", "load_minutes"),
            "interference": source_of(terminal, "interference"),
        },
    }


def _add_saved(
    result: Result, samples: list[Sample], plans: list[str], against: int, sound: np.ndarray
) -> None:
    """The front gets the savings on the held-out nights, if there are any."""
    tables = []
    for place, sample in enumerate(samples):
        measured = _replays_of(sample) if place and sample.comparison.replays else sample
        table = hours_table(measured, against, with_other_policies=sample is samples[-1])
        table = table.join(rises_table(sample.as_worked, against))
        table.loc[~sound] = np.nan
        tables.append(pd.DataFrame({"plan": plans, "held_out": bool(place)}).join(table))
    result.tables["savings"] = pd.concat(tables, ignore_index=True)
    worked = samples[-1].as_worked
    intervals = {column: saved(worked, against, worked, {name: 1.0}) for column, name in _SAVED.items()}
    intervals["headline_hours"] = tables[-1][["hours", "low", "high"]].to_numpy().T
    suffixes = ("", "_low", "_high") if worked.nights > 1 else ("",)
    for column, interval in intervals.items():
        for suffix, values in zip(suffixes, interval, strict=False):
            result.front[column + suffix] = np.where(sound, values, np.nan)[: len(result.front)]


def _replays_of(held_out: Sample) -> Sample:
    freights = list(map(replayed, held_out.comparison.operations.freights, held_out.freights))
    return replace(held_out, freights=freights, replays=REPLAYS)


def _warnings(
    comparison: Comparison, result: Result, layouts: list[list[np.ndarray]], jammed: int
) -> list[str]:
    plan = result.run["recommended"]
    advised = comparison.today if plan is None else layouts[plan - 1]
    scorers = comparison.scorers(comparison.plan_policy)
    warnings = comparison.operations.attributed(list(map(LayoutScorer.warnings, scorers, advised)))
    warnings += [f"Today's layout breaks a rule. {sentence}" for sentence in comparison.broken_today]
    crew, strips = comparison.problem.terminal.crew, min(int((roles == STRIP).sum()) for roles in advised)
    if plan is not None and crew is not None and strips < crew:
        warnings.append(
            f"The recommended plan opens {strips} strip doors, so only that many of the crew of {crew} can "
            f"unload at once, on a busy night too. To keep room, search with --strip-doors {crew}:MAX."
        )
    if jammed:
        warnings.append(f"Under {jammed} of the plans, full carts fill the dragline on some night.")
    return warnings
