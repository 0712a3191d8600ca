"""Schedules: known fronts and optima, the race against HiGHS, the (1+1) EA's speed, and ten scenario sizes.

cases      The default gets 2 s on night14 and 5 s on night60, on all cores. `exact-front` traces night14,
           and column generation bounds night60's three weighted sums.
race       The time until one run on night60 holds plans within 0.5% of all three weighted optima, against
           the time HiGHS takes to find three such plans; one core each. HiGHS gets the time-indexed model
           with waits of at most 75 minutes, stops at its first plan within 0.5%, and is timed without
           building the model. It runs without presolve, which makes it faster on this model.
twin       300,000 evaluations of the (1+1) EA on night60, compiled and in plain Python, with the same draws.
scenarios  Every method on schedule_scenarios.py, with the stack doors to be chosen. The exact methods
           minimise travel + 1 m per minute of waiting in 60 s, the others get 5 s. All run on one core,
           two at a time, except the default, which runs alone on all cores.
"""

import argparse
import json
import statistics
import threading
import time
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

import crossdock
from benchmarks.data import data_folder
from benchmarks.markdown import print_table
from benchmarks.schedule_scenarios import SIZES, scenario
from benchmarks.schedule_twin import Twin
from crossdock.evo.schedule.highs import Allowance
from crossdock.evo.schedule.master import Weights
from crossdock.evo.schedule.memetic import ScheduleMemetic
from crossdock.evo.schedule.paper import walked
from crossdock.evo.schedule.undecomposed import TimeIndexed
from crossdock.evo.solve import Callbacks, Checkpoint, solve
from crossdock.evo.stop import Stop

_NEAR = 1.005
_WAIT_WEIGHT = 1.0
_PEER_WAIT = 75
_EXACT = ("column-generation", "integer-program")
_EVOLUTIONARY = ("one-plus-one", "mu-plus-lambda", "nsga2", "sms-emoa")


class Race(NamedTuple):
    """Seconds, per seed; infinite where the plans were not found in time."""

    ours: list[float]
    highs: list[float]

    @property
    def lead(self) -> float:
        return statistics.median(self.highs) / statistics.median(self.ours)


def _case(name: str, **options: Any) -> Any:
    folder = data_folder("cases", name)
    return crossdock.schedule(
        folder / "shipments.csv", folder / "terminal.toml", layout=folder / "current.csv", **options
    )


def _optima() -> dict[float, float]:
    known = json.loads((data_folder("cases", "night60") / "expected.json").read_text())["weighted_optima"]
    return {each["metres_per_waiting_minute"]: each["optimum"] for each in known}


def cases(seeds: int, exact: bool = True) -> None:
    front = set(
        pd.read_csv(data_folder("cases", "night14") / "exact_front.csv").itertuples(index=False, name=None)
    )

    def found(result: Any) -> int:
        return len(
            front & set(result.front[["travel", "waiting"]].round(6).itertuples(index=False, name=None))
        )

    least = min(found(_case("night14", time=2, seed=seed)) for seed in range(seeds))
    rows = [["night14, default, 2 s: exact points, worst seed", len(front), least]]
    if exact:
        traced = _case("night14", algorithm="exact-front")
        rows.append(
            [
                "night14, exact-front: exact points",
                len(front),
                f"{found(traced)} of its {len(traced.front)}, in {traced.run['seconds']:.0f} s",
            ]
        )
    optima = _optima()
    runs = [
        _case("night60", time=5, seed=seed, bound=seed == 0, wait_weights=list(optima))
        for seed in range(seeds)
    ]
    for (weight, optimum), proof in zip(optima.items(), runs[0].run["bounds"], strict=True):
        worst = max((run.front["travel"] + weight * run.front["waiting"]).min() for run in runs)
        rows.append(
            [
                f"night60, default, 5 s, weight {weight}: above the optimum, worst seed",
                "at most 0.5%",
                f"{worst / optimum - 1:.3%}",
            ]
        )
        rows.append(
            [f"night60, weight {weight}: lower bound", f"at most {optimum:,}", f"{proof['lower_bound']:,.1f}"]
        )
    print_table(["Measure", "Target", "Measured"], rows)


def race(seeds: int = 10, highs_seeds: int = 3) -> Race:
    """Runs the race on night60 and prints it."""
    optima, problem = _optima(), _case("night60", dry_run=True).problem
    windowed = _case("night60", dry_run=True, max_wait=_PEER_WAIT).problem
    result = Race(
        [_our_seconds(problem, optima, seed) for seed in range(seeds)],
        [
            sum(_highs_seconds(windowed, *pair, seed) for pair in optima.items())
            for seed in range(highs_seeds)
        ],
    )
    rows = [
        [
            name,
            len(times),
            *(f"{seconds:.3f} s" for seconds in (statistics.median(times), min(times), max(times))),
        ]
        for name, times in zip(("crossdock, default", "HiGHS, time-indexed"), result, strict=True)
    ]
    print_table(["night60: three plans within 0.5%", "Seeds", "Median", "Fastest", "Slowest"], rows)
    print(f"Sooner by a factor of {result.lead:.0f}, by the medians. Target: at least 30.\n")
    return result


def _our_seconds(problem: Any, optima: dict[float, float], seed: int) -> float:
    reached, enough = [], threading.Event()

    def watch(checkpoint: Checkpoint) -> None:
        if all(
            (checkpoint.plans.scores @ [1, weight]).min() <= _NEAR * best for weight, best in optima.items()
        ):
            reached.append(checkpoint.seconds)
            enough.set()

    solve(problem, ScheduleMemetic(), Stop(seconds=5), seed, 1, Callbacks(watch, enough))
    return min(reached, default=np.inf)


def _highs_seconds(problem: Any, weight: float, optimum: float, seed: int) -> float:
    windows = np.full(problem.night.movable, int(_PEER_WAIT / problem.night.slot) + 1)
    model = TimeIndexed(problem, Weights(1.0, weight), windows, np.inf)
    model.program.highs.setOptionValue("random_seed", seed)
    began = time.perf_counter()
    model.program.solve(Allowance(began + 120), target=_NEAR * optimum)
    near = model.program.highs.getInfo().objective_function_value <= _NEAR * optimum
    return time.perf_counter() - began if near else np.inf


def twin(evaluations: int) -> None:
    problem = _case("night60", dry_run=True).problem
    start, none = problem.decoded(problem.starts()[0][None])[0][0], np.empty((0, problem.n_var))
    walked(problem, none, start.copy(), 1, 1)
    began = time.perf_counter()
    front = set(map(tuple, walked(problem, none, start.copy(), evaluations, 1).scores.round(6).tolist()))
    compiled = time.perf_counter() - began
    rows = [["compiled", f"{compiled:.2f} s", "", "", ""]]
    for name, tables, target in (
        ("plain Python", False, "at least 100"),
        ("plain Python with cost tables", True, ""),
    ):
        plain, began = Twin(problem, 1, tables), time.perf_counter()
        same = plain.run(start.tolist(), evaluations) == front
        seconds = time.perf_counter() - began
        rows.append([name, f"{seconds:.1f} s", f"{seconds / compiled:.0f}", target, "yes" if same else "NO"])
    print_table(
        [f"(1+1) EA, {evaluations:,} evaluations", "Time", "Times slower", "Target", "Same archive"], rows
    )


def _front(name: str, algorithm: str, seconds: float, jobs: int | None) -> tuple[np.ndarray, float]:
    """The scores that the method found itself, and its lower bound."""
    try:
        result = crossdock.schedule(
            *scenario(name), algorithm=algorithm, time=seconds, jobs=jobs, wait_weights=_WAIT_WEIGHT
        )
    except (crossdock.InfeasibleError, crossdock.InputError):
        return np.empty((0, 2)), 0.0
    proof = result.run.get("bounds", [{"lower_bound": 0.0, "solved": True}])[0]
    return result.front[["travel", "waiting"]].to_numpy()[: None if proof["solved"] else 0], proof[
        "lower_bound"
    ]


def scenarios(names: Sequence[str], seconds: float, exact_seconds: float) -> None:
    fronts = {(name, "memetic"): _front(name, "memetic", seconds, None) for name in names}
    budgets = {**dict.fromkeys(_EXACT, exact_seconds), **dict.fromkeys(_EVOLUTIONARY, seconds)}
    tasks = [(name, method) for method in budgets for name in reversed(names)]
    fronts |= zip(
        tasks,
        Parallel(2, batch_size=1)(delayed(_front)(*task, budgets[task[1]], 1) for task in tasks),
        strict=True,
    )
    methods, best, verdicts = ("memetic", *budgets), [], []
    for name in names:
        plans = {method: _least_weighted(fronts[name, method][0]) for method in methods}
        bound = max(fronts[name, method][1] for method in _EXACT)
        best.append([name, *(_pair(plan) for plan in plans.values()), f"{bound:,.0f}"])
        ours, theirs = fronts[name, "memetic"][0], plans["column-generation"]
        if theirs is None:
            verdicts.append([name, "no plan", _pair(plans["memetic"]), "", "yes" if len(ours) else "NO"])
            continue
        rivals = ours[ours[:, 1] <= theirs[1] + 1e-6]
        rival = rivals[rivals[:, 0].argmin()] if len(rivals) else None
        more = np.inf if rival is None else rival[0] / theirs[0] - 1
        verdicts.append([name, _pair(theirs), _pair(rival), f"{more:+.1%}", "yes" if more <= 0.01 else "NO"])
    print(f"Travel / waiting of each method's plan with the least travel + {_WAIT_WEIGHT:g} x waiting.\n")
    print_table(["Scenario", *methods, "Lower bound on the sum"], best)
    print_table(
        ["Scenario", "Column generation", "Default, with no more waiting", "Travel", "At most +1%"], verdicts
    )


def _least_weighted(scores: np.ndarray) -> np.ndarray | None:
    return scores[(scores @ [1, _WAIT_WEIGHT]).argmin()] if len(scores) else None


def _pair(plan: np.ndarray | None) -> str:
    return "no plan" if plan is None else f"{plan[0]:,.0f} / {plan[1]:,.0f}"


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--parts", default="cases,race,twin,scenarios", help="which to run")
    parser.add_argument("--seeds", type=int, default=3, help="for the cases and for HiGHS in the race")
    parser.add_argument("--no-exact-front", action="store_true", help="leave out tracing night14")
    parser.add_argument("--evaluations", type=int, default=300_000, help="for the twin")
    parser.add_argument("--scenarios", default=",".join(SIZES))
    parser.add_argument("--time", type=float, default=5.0, help="for each EA on a scenario")
    parser.add_argument("--exact-time", type=float, default=60.0, help="for each exact method on a scenario")
    args = parser.parse_args()
    parts = {
        "cases": lambda: cases(args.seeds, not args.no_exact_front),
        "race": lambda: race(highs_seeds=args.seeds),
        "twin": lambda: twin(args.evaluations),
        "scenarios": lambda: scenarios(args.scenarios.split(","), args.time, args.exact_time),
    }
    for part in args.parts.split(","):
        parts[part]()


if __name__ == "__main__":
    main()
