"""Work lists: the targets on floor96, and the two experiments of Tong (2009, chapter 7).

`floor96`: ten workers, with and without `--any-order`, for each seed. The plan reported is the one that the
run recommends. The even share is all handling plus that plan's driving time, over the workers. The
dissertation's methods are built once beside it.

`one` and `two`: Tong's freight is not public, so each of his three nights (table 7.3) is replaced by a
synthetic one with the same numbers of trailers, destinations, shipments, units and doors. In the second
and third, one trailer holds two fifths of the units, because his tables show one that dominates. Speeds and
handling times are his, and the dock is our default. Every plan is simulated with appendix E's randomness
and blocking, on common random numbers. `one` gives one worker the doors from simulated annealing; `two`
gives six workers each of four door methods and five sequencing methods. Our search is added to both.
"""

import argparse
import json
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import crossdock
from benchmarks.data import data_folder
from benchmarks.markdown import print_table
from crossdock.problems.sequence.problem import HEURISTICS


class Size(NamedTuple):
    trailers: int
    destinations: int
    shipments: int
    units: int
    doors: int
    dominant: float  # the share of the units that the first trailer takes beyond an even share of the rest


SIZES = (
    Size(16, 16, 201, 835, 32, 0.0),
    Size(16, 15, 178, 1106, 31, 0.36),
    Size(16, 15, 178, 1110, 31, 0.36),
)
DOORS = {"SPW": "tong-semi-permanent", "DPW": "tong-exchange", "DGA": "tong-ga", "DSA": "tong-annealing"}
LISTS = {
    "BTAAT": "balanced-trailers",
    "NN": "nearest-neighbour",
    "TAATWO": "offloading",
    "AFRSA": "assign-first",
    "BCA": "balance-connect",
    "ours": "memetic",
}
MEASURES = {
    "travel": "Travel (m)",
    "driving_time": "Driving (min)",
    "worker_time": "Worker time (min)",
    "makespan": "Makespan (min)",
    "bottleneck_driving_time": "Bottleneck driving (min)",
    "balance": "Balance",
}
# Tables 7.4 to 7.9, on annealed doors: (BTAAT, BCA) for each night.
PAPER = {
    (1, "travel"): ((80245, 69102), (99615, 91470), (100886, 92796)),
    (1, "makespan"): ((1643, 1584), (2144, 2099), (2156, 2114)),
    (6, "travel"): ((79958, 70478), (100804, 92037), (100920, 93363)),
    (6, "makespan"): ((389, 269), (963, 367), (962, 367)),
}


def show(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n### {title}\n")
    print_table(header, rows)


def floor96(args: argparse.Namespace) -> None:
    folder = data_folder("cases", "floor96")
    bound = json.loads((folder / "expected.json").read_text())["travel_bound_10_workers"]
    inputs = folder / "shipments.csv", folder / "terminal.toml"
    searches = [{"time": args.time, "seed": seed} for seed in range(args.seeds)]
    methods = [{"algorithm": name} for name in (*HEURISTICS, "amended-balance-connect")]
    for any_order, target in ((True, "2%"), (False, "6%")):
        rows = []
        for options in (*searches, *methods):
            result = crossdock.sequence(
                *inputs,
                layout=folder / "doors.csv",
                workers=10,
                any_order=any_order,
                jobs=args.jobs,
                **options,
            )
            plan = result.front.set_index("id").loc[result.pick().attrs["id"]]
            name = options.get("algorithm") or f"memetic, {args.time:g} s, seed {options['seed']}"
            travel, makespan = plan["travel"], plan["makespan"]
            gaps = f"{travel / bound - 1:.2%}", f"{makespan / plan['even_share'] - 1:.2%}"
            rows.append([name, f"{travel:,.0f}", gaps[0], f"{makespan:.1f}", gaps[1]])
        header = ["Method", "Travel (m)", f"Above {bound:,} (target {target})", "Makespan (min)"]
        title = f"floor96, {'any order' if any_order else 'order kept'}"
        show(title, [*header, "Above an even share (target 3%)"], rows)


def synthetic_night(size: Size, seed: int) -> pd.DataFrame:
    """Destinations differ in volume, and each trailer favours some of them."""
    rng = np.random.default_rng(seed)
    trailer = np.arange(size.shipments) % size.trailers
    liking = rng.lognormal(0, 0.5, size.destinations) * rng.lognormal(
        0, 1, (size.trailers, size.destinations)
    )
    destination = np.array([rng.choice(size.destinations, p=row / row.sum()) for row in liking[trailer]])
    destination[: size.destinations] = np.arange(size.destinations)
    weight = rng.exponential(size=size.shipments)
    extra = round(size.dominant * size.units)
    units = 1 + rng.multinomial(size.units - size.shipments - extra, weight / weight.sum())
    first = weight * (trailer == 0)
    return pd.DataFrame(
        {
            "date": "2026-03-02",
            "trailer": [f"T{number + 1:02}" for number in trailer],
            "arrival": "2026-03-02 21:00",
            "destination": [f"D{number + 1:02}" for number in destination],
            "units": units + rng.multinomial(extra, first / first.sum()),
        }
    )


def experiment(workers: int, doors: Sequence[str], lists: Sequence[str], args: argparse.Namespace) -> None:
    savings = []
    for night, size in enumerate(SIZES[: args.nights]):
        shipments, plans = synthetic_night(size, night), {}
        budget: dict[str, Any] = {"evaluations": args.evaluations, "jobs": args.jobs}
        for method in doors:
            layout = crossdock.assign(shipments, size.doors, algorithm=DOORS[method], **budget).pick()
            for name in lists:
                options = {**budget, "evaluations": args.evaluations // 10, "algorithm": LISTS[name]}
                result = crossdock.sequence(shipments, size.doors, layout=layout, workers=workers, **options)
                plans[f"{method} {name}"] = result.pick()
        # Tong's floor has queues at trailers, but no hold-ups in passing.
        terminal = {"dock": {"doors": size.doors}, "handling": {"interference": 0}}
        summary = crossdock.simulate(
            shipments, terminal, work_lists=plans, replications=args.replications, jobs=args.jobs
        ).summary.set_index(["plan", "measure"])
        rows = [[*plan.split(), *(_interval(summary.loc[plan, name]) for name in MEASURES)] for plan in plans]
        title = (
            f"{workers} worker(s), synthetic night {night + 1}: means of {args.replications}, 95% intervals"
        )
        show(title, ["Doors", "Lists", *MEASURES.values()], rows)
        for name in ("travel", "makespan"):
            usual, *others = (summary["mean"][f"DSA {plan}", name] for plan in ("BTAAT", "BCA", "ours"))
            before, after = PAPER[workers, name][night]
            changes = (after / before, *(value / usual for value in others))
            savings.append([night + 1, name, *(f"{change - 1:+.1%}" for change in changes)])
    header = ["Night", "Measure", "BCA on Tong's data", "BCA here", "Our search here"]
    show(f"{workers} worker(s): change from BTAAT, on DSA doors", header, savings)


def _interval(row: pd.Series) -> str:
    digits = 3 if row["mean"] <= 1 else 0 if row["mean"] >= 10_000 else 1
    return f"{row['mean']:,.{digits}f} ± {(row['high'] - row['low']) / 2:,.{digits}f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--only", choices=["floor96", "one", "two"])
    parser.add_argument("--time", type=float, default=10.0, help="seconds a search on floor96")
    parser.add_argument("--seeds", type=int, default=3, help="searches on floor96, for each order")
    parser.add_argument("--nights", type=int, default=3, choices=[1, 2, 3])
    parser.add_argument("--replications", type=int, default=20)
    parser.add_argument(
        "--evaluations", type=int, default=30_000, help="a door method; a tenth for our lists"
    )
    parser.add_argument("--jobs", type=int)
    args = parser.parse_args()
    if args.only in (None, "floor96"):
        floor96(args)
    if args.only in (None, "one"):
        experiment(1, ["DSA"], ["BTAAT", "NN", "BCA", "ours"], args)
    if args.only in (None, "two"):
        experiment(6, list(DOORS), list(LISTS), args)


if __name__ == "__main__":
    main()
