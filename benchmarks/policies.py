"""cutoff-first against best-door: the freight that misses its cut-off, and what saving it costs.

Each synthetic terminal gets a tight crew, and cut-offs for about 70% of its destinations at three times
late in its usual night. Both the model and the floor simulation, with random times, play the nights.
"""

import argparse
import datetime
from typing import Any

import numpy as np

import crossdock
from benchmarks.markdown import print_table

FIGURES = ("missed", "travel", "waiting", "finish")
POLICIES = ("best-door", "cutoff-first")


def site(seed: int) -> Any:
    rng = np.random.default_rng(seed)
    doors = int(rng.integers(30, 100))
    made = crossdock.generate(doors=doors, nights=12, seed=seed)
    made.terminal["handling"]["crew"] = round(doors * rng.uniform(0.12, 0.2))
    finish = crossdock.evaluate(made.shipments, made.terminal, layout=made.current)["finish"]
    earliest, begins = rng.uniform(0.55, 0.9), made.shipments["arrival"].min()
    made.terminal["schedule"] = {
        "cutoffs": {
            name: f"{begins + datetime.timedelta(minutes=finish * (earliest + 0.15 * rng.integers(3))):%H:%M}"
            for name in made.shipments["destination"].unique()
            if rng.random() < 0.7
        }
    }
    return made


def figures(made: Any, policy: str, simulated: bool) -> list[float]:
    if not simulated:
        scores = crossdock.evaluate(made.shipments, made.terminal, layout=made.current, policy=policy)
    else:
        floor = crossdock.simulate(
            made.shipments, made.terminal, layout=made.current, policy=policy, replications=2
        )
        scores = floor.summary.set_index("measure")["mean"].to_dict()
    return [scores[name] for name in FIGURES]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sites", type=int, default=12)
    sites = [site(seed) for seed in range(100, 100 + parser.parse_args().sites)]
    rows = []
    for name, simulated in (("model", False), ("floor simulation", True)):
        before, after = (
            np.array([figures(made, policy, simulated) for made in sites]) for policy in POLICIES
        )
        changes = after.sum(axis=0) / before.sum(axis=0) - 1
        better = f"{(after[:, 0] < before[:, 0]).sum()} of {len(sites)}"
        rows.append([name, *(f"{change:+.1%}" for change in changes), better])
    print_table(["cutoff-first against best-door", *FIGURES, "sites that miss less"], rows)


if __name__ == "__main__":
    main()
