"""What a schedule run says besides its front: baselines, layouts, warnings and proofs."""

import time
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from crossdock.evo.schedule.exact import lower_bounds
from crossdock.evo.schedule.highs import Allowance
from crossdock.problems.layout.scorer import LayoutScorer
from crossdock.problems.rules.check import rule_warnings
from crossdock.problems.schedule.problem import ScheduleProblem
from crossdock.results.result import Result
from crossdock.watching import log

_BOUND_SECONDS = 10.0  # for all weights together, unless the search had longer


def annotate(problem: ScheduleProblem, bound: bool, result: Result, genomes: np.ndarray) -> None:
    terminal, freight, run = problem.tonight.terminal, problem.tonight.freight, result.run
    roles = problem.timetable(genomes[0]).roles
    run["warnings"] += LayoutScorer(terminal, freight).warnings(roles)
    if problem.rules:
        layouts = dict(zip(result.front["id"], map(problem.layout, genomes), strict=True))
        result.tables["layouts"] = _stacked(layouts, "id")
    else:
        run["warnings"] += rule_warnings(roles, terminal, freight)
        _add_baselines(problem, result)
    if bound and "bounds" not in run and run["stopped"] != "interrupted":
        log.info("Working out lower bounds.")
        seconds = max(_BOUND_SECONDS, run["seconds"])
        run["bounds"] = lower_bounds(problem, Allowance(time.perf_counter() + seconds))
    for proof in run.get("bounds", ()):
        _add_gap(proof, result.front.set_index("id"))
    if not all(proof.get("solved", True) for proof in run.get("bounds", ())):
        run["warnings"].append("At some weights the solver found no plan of its own. Give it more --time.")
    if run.get("front_proven") is False:
        run["warnings"].append("The budget ended before the exact front was complete. Give it more --time.")


def _add_baselines(problem: ScheduleProblem, result: Result) -> None:
    plans, searched = {}, result.problem or problem
    for name, genome in problem.policies.items():
        (scores,), (violation,) = searched.score(genome[None])
        if violation > 0:
            result.run["notes"].append(f"The {name} plan is no baseline: {problem.broken_rules(genome)[0]}")
            continue
        objectives = dict(zip(searched.objectives, scores.tolist(), strict=True))
        result.run["baselines"][name], plans[name] = (
            objectives | problem.figures(genome),
            problem.plan(genome),
        )
    if plans:
        result.tables["baselines"] = _stacked(plans, "plan")


def _stacked(tables: Mapping[Any, pd.DataFrame], key: str) -> pd.DataFrame:
    return pd.concat(tables, names=[key, None]).reset_index(level=0).reset_index(drop=True)


def _add_gap(proof: dict[str, Any], front: pd.DataFrame) -> None:
    sums = proof["travel_weight"] * front["travel"] + proof["wait_weight"] * front["waiting"]
    best = float(sums.min())
    # A solver's tolerance may put a tight bound a hair above the plan that attains it.
    bound = best if np.isclose(proof["lower_bound"], best, rtol=1e-8) else proof["lower_bound"]
    proof.update(lower_bound=bound, best=best, id=int(sums.idxmin()), gap=1 - bound / best if best else 0.0)
