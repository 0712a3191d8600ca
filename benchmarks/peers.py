"""Quality against time, beside the peers: one run, the same instances, the same cores.

Layouts: stock NSGA-II from pymoo and from DEAP get our evaluator on every core and are credited with every
plan they score, so only the search differs. Ours gets each time as its own budget. On the hub, hypervolume
is a share of the best known front's; on a synthetic terminal, of the best of all runs together, within a box
from that front's ideal point to the worse of its nadir and today's layout, plus 5%.
Assignments: SciPy's quadratic_assignment with restarts on every core. Schedules: HiGHS.
"""

import argparse
import os
from dataclasses import replace

import numpy as np
import pandas as pd

import crossdock
from benchmarks import assignments, schedules, stock
from benchmarks.data import data_folder
from benchmarks.hub import OBJECTIVES, Case, hub
from benchmarks.markdown import print_table
from crossdock.evo.archive import non_dominated
from crossdock.evo.catalogue import algorithm_named
from crossdock.evo.solve import solve
from crossdock.evo.stop import Stop

_OURS = "crossdock"
_PEERS = {"stock pymoo NSGA-II": stock.pymoo_nsga2, "stock DEAP NSGA-II": stock.deap_nsga2}


def layouts(case: Case, moments: list[float], seeds: int) -> None:
    default, problem = algorithm_named("layout", "memetic"), case.problem
    fronts = {
        _OURS: [
            [solve(problem, default, Stop(at), seed).plans.scores for at in moments] for seed in range(seeds)
        ]
    }
    for name, peer in _PEERS.items():
        fronts[name] = [stock.fronts_at(peer, problem, moments, seed) for seed in range(seeds)]
    if not case.ideal.size:
        case = _boxed(case, np.vstack([front for runs in fronts.values() for run in runs for front in run]))
    rows = []
    for name, runs in fronts.items():
        volumes = np.array([[case.hypervolume(front) for front in run] for run in runs])
        rows.append([name, *(f"{at.mean():.3f} ± {np.ptp(at) / 2:.3f}" for at in volumes.T)])
    print_table([f"{case.name}: hypervolume, mean ± half range", *(f"{at:g} s" for at in moments)], rows)


def synthetic(doors: int) -> Case:
    made, unknown = crossdock.generate(doors=doors, seed=doors), np.empty(0)
    freight, options = crossdock.read_shipments(made.shipments), {"current": made.current, "holdout": 0}
    return Case(f"synthetic, {doors} doors", freight, made.terminal, options, unknown, unknown)


def _boxed(case: Case, scores: np.ndarray) -> Case:
    best = scores[non_dominated(scores)]
    today = crossdock.evaluate(case.freight, case.terminal, layout=case.options["current"])
    reference = 1.05 * np.maximum(best.max(axis=0), [today[name] for name in OBJECTIVES])
    case = replace(case, ideal=best.min(axis=0), reference=reference)
    return replace(case, full=case.hypervolume(best))


def quadratic_assignments(moments: list[float], seeds: int) -> None:
    folder, rows = data_folder("benchmarks", "qaplib"), []
    known = pd.read_csv(folder / "best_known.csv").set_index("instance")
    for name in ("tai80b", "sko100a", "tho150"):
        costs = [
            [assignments.against_scipy(folder / f"{name}.dat", at, seed=seed) for seed in range(seeds)]
            for at in moments
        ]
        gaps = np.mean(costs, axis=1) / known.loc[name, "best_known"] - 1
        rows += [
            [f"{name}, {who}", *(f"{gap:.3%}" for gap in own)]
            for who, own in zip((_OURS, "SciPy"), gaps.T, strict=True)
        ]
    print_table(["QAPLIB: mean gap to the best known", *(f"{at:g} s" for at in moments)], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seconds", type=float, default=30.0, help="the longest run on the hub")
    parser.add_argument("--seeds", type=int, default=3)
    args = parser.parse_args()
    longest = args.seconds
    for doors in (48, 200):
        layouts(synthetic(doors), [longest / 60, longest / 6], args.seeds)
    if "CROSSDOCK_DATA" not in os.environ:
        print("The hub, QAPLIB and night60 need CROSSDOCK_DATA: see docs/benchmarks.md.")
        return
    layouts(hub(), [longest / 100, longest / 10, longest], args.seeds)
    quadratic_assignments([longest / 100, longest / 15], args.seeds)
    schedules.race(highs_seeds=args.seeds)


if __name__ == "__main__":
    main()
