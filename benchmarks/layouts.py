"""The layout search against its targets, on the tiny and hub cases.

The hub is searched with `--strip-doors 18:50 --test later.csv` on all cores. Hypervolume is a share of the
best known front's, with that case's ideal and reference points; "clipped" gives no credit for going beyond
the ideal point. Start-up is timed in fresh processes, the first with an empty cache of compiled code.
The share in kernels is their time summed over threads, against the search's wall time on every core.
Needs Linux.
"""

import argparse
import itertools
import json
import os
import subprocess
import sys
import tempfile
import time
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np
import pandas as pd

import crossdock
from benchmarks.data import data_folder
from benchmarks.hub import OBJECTIVES, Case, hub
from benchmarks.markdown import print_table
from crossdock.evo.catalogue import algorithm_named
from crossdock.evo.solve import solve
from crossdock.evo.stop import Stop
from crossdock.evo.workers import core_count
from crossdock.operators.layout import refine

Rows = Iterator[list[object]]


def tiny(seeds: int) -> Rows:
    folder = data_folder("cases", "tiny")
    exact, whole = pd.read_csv(folder / "exact_front.csv").to_numpy(), 0
    for seed in range(seeds):
        files = folder / "shipments.csv", folder / "terminal.toml"
        found = crossdock.layout(*files, strip_doors="1:5", time=2, seed=seed).front[OBJECTIVES].to_numpy()
        whole += found.shape == exact.shape and np.allclose(found, exact, atol=1e-6)
    yield ["tiny, 2 s: runs with the whole exact front", "all", f"{whole} of {seeds}"]


def quality(case: Case, seconds: float, seeds: int) -> Rows:
    for budget, target in ((seconds / 10, 0.9), (seconds, 1.0)):
        runs = [case.search(time=budget, seed=seed) for seed in range(seeds)]
        plain, clipped = ([case.hypervolume(run.front, clip) for run in runs] for clip in (False, True))
        yield [f"hypervolume in {budget:g} s", f"{target:.2f}", f"{_each(plain)} (clipped {_each(clipped)})"]
    today, savings = runs[0].run["baselines"]["today"], []
    for front in (run.front for run in runs):
        calm = front[np.all([front[name] <= today[name] for name in _CALM], axis=0)]
        savings.append(1 - calm["test_travel"].min() / today["test_travel"])
    yield ["less travel on test nights, with no more waiting or congestion", "28%", _each(savings, ".1%")]
    yield [
        "least travel: default",
        "below the next two",
        _each([r.front["travel"].min() for r in runs], ",.0f"),
    ]
    for name in ("yu-local-search", "yu-ga"):
        least = case.search(time=seconds, algorithm=name, objectives="travel").front["travel"].min()
        yield [f"least travel: {name}, on travel alone", "", f"{least:,.0f}"]
    rate = np.mean([run.run["evaluations"] / run.run["seconds"] for run in runs])
    yield ["evaluations a second, 20 nights each", "", f"{rate:,.0f}"]


_CALM = ("waiting", "congestion", "test_waiting", "test_congestion")


def moves(case: Case, seconds: float) -> Rows:
    front = case.search(objectives="travel,moves", time=seconds).front.set_index("moves")["travel"]
    saved = {most: 1 - front[front.index <= most].min() / front[0] for most in (2, 5, 10, 20, 40)}
    shown = ", ".join(f"{most}: {share:.1%}" for most, share in saved.items())
    yield [f"travel saved by number of moves, {seconds:g} s", "from 0 moves", f"{shown} ({len(front)} plans)"]


def cost_of_missed(seeds: int) -> Rows:
    """Every destination gets one of three cut-offs, late in the night. The two searches take turns."""
    folder = data_folder("cases", "hub")
    freight, terminal = (
        crossdock.read_shipments(folder / "shipments.csv"),
        tomllib.loads((folder / "terminal.toml").read_text()),
    )
    first = freight.table["arrival"].iloc[0]
    times = [f"{first + pd.Timedelta(hours=hours):%H:%M}" for hours in (2.5, 3, 3.5)]
    terminal["schedule"] = {"cutoffs": dict(zip(freight.destinations, itertools.cycle(times)))}
    seconds = np.zeros(2)
    for seed, with_missed in itertools.product(range(seeds), range(2)):
        objectives = [*OBJECTIVES, *["missed"] * with_missed]
        run = crossdock.layout(
            freight, terminal, objectives=objectives, strip_doors="18:50", evaluations=20_000, seed=seed
        )
        seconds[with_missed] += run.run["seconds"]
    yield [
        "20,000 evaluations take longer with `missed` as an objective",
        "33%",
        f"{seconds[1] / seconds[0] - 1:.0%}",
    ]


def kernel_share(case: Case, seconds: float) -> Rows:
    kernel, spent, algorithm = refine.search_locally, [], algorithm_named("layout", "memetic")

    def timed(*arguments: Any) -> None:
        began = time.thread_time()
        kernel(*arguments)
        spent.append(time.thread_time() - began)

    for jobs in dict.fromkeys([1, core_count(None)]):
        spent.clear()
        with mock.patch.object(refine, "search_locally", timed):
            outcome = solve(case.problem, algorithm, Stop(seconds=seconds), 0, jobs)
        yield [f"search time in kernels, --jobs {jobs}", "90%", f"{sum(spent) / outcome.seconds / jobs:.1%}"]


def start_up(seconds: float) -> Rows:
    folder = data_folder("cases", "hub")
    words = [
        "layout",
        f"{folder}/shipments.csv",
        "--terminal",
        f"{folder}/terminal.toml",
        "--strip-doors",
        "18:50",
    ]
    words += ["--current", f"{folder}/current.csv", "--test", f"{folder}/later.csv"]
    with tempfile.TemporaryDirectory() as scratch:
        cache = Path(scratch, "compiled")
        yield ["--help", "0.3 s", f"{min(_command(['--help'], cache)[0] for _ in range(3)):.2f} s"]
        cold = _command([*words, "--time", "0.1", "--out", f"{scratch}/first"], cache)[0]
        yield ["the first run, with compiling, --time 0.1", "30 s", f"{cold:.1f} s"]
        launched, out = time.time(), Path(scratch, "later")
        whole, megabytes = _command([*words, "--time", str(seconds), "--out", str(out)], cache)
        run = json.loads((out / "run.json").read_text())
        began = pd.Timestamp(run["began"]).timestamp() - launched
        yield ["a later run starts searching after", "2 s", f"{began:.2f} s"]
        yield ["its held-out nights, files and report", "", f"{whole - began - run['seconds']:.1f} s"]
        yield ["its peak memory", "1,000 MB", f"{megabytes:.0f} MB"]
        yield [
            "demo, once compiled",
            "30 s",
            f"{_command(['demo', '--out', f'{scratch}/demo'], cache)[0]:.1f} s",
        ]


def _command(words: list[str], cache: Path) -> tuple[float, float]:
    """Its seconds and peak megabytes."""
    began, quiet = time.perf_counter(), subprocess.DEVNULL
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(cache)}
    process = subprocess.Popen(
        [sys.executable, "-m", "crossdock", *words], stdout=quiet, stderr=quiet, env=environment
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"This failed: crossdock {' '.join(words)}")
    return time.perf_counter() - began, usage.ru_maxrss / 1024


def _each(values: list[float], form: str = ".3f") -> str:
    return ", ".join(format(value, form) for value in values)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seconds", type=float, default=30.0)
    parser.add_argument("--seeds", type=int, default=3)
    args = parser.parse_args()
    # First, while this process is small: a child's peak memory counts from its parent's.
    rows, case = [*start_up(args.seconds), *tiny(args.seeds)], hub()
    rows += [
        *quality(case, args.seconds, args.seeds),
        *moves(case, args.seconds / 3),
        *cost_of_missed(args.seeds),
    ]
    print_table(["Measure", "Target", "Measured"], [*rows, *kernel_share(case, args.seconds / 3)])


if __name__ == "__main__":
    main()
