"""Whether the promised saving holds on the floor.

Ten synthetic sites have hidden times and either habit of handing out doors. Their floor is the simulation's,
with workers who differ in pace, noisy handling, trailers of differing difficulty, queues at stack doors and,
on most sites, hold-ups in passing. Some have meal breaks or time per shipment. In each record of 30 nights,
stamps are rounded, 4% of the trailers lack one, and 2% were closed hours late.

From the record, the dock's drawing and today's layout alone, each site is calibrated and laid out. Today's
and the recommended layout are then worked on fresh nights with common random numbers, until the 95% interval
of the saving is within 3% of it, or for 600 nights. Version 1.0.0's way is today's search with default
times, best-door assumed, congestion counted, and the balanced plan. The targets: the promise is within 15%
of the true saving at nine sites in ten, and no recommended layout loses.

The case site72 is calibrated and laid out too. Its held-out nights are scored by the calibrated model, and
simulated with the true times of its expected.json. The target: 9% of the hours saved, with no more waiting.
"""

import argparse
import json
import sys
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import crossdock
from benchmarks.data import data_folder
from benchmarks.markdown import print_table
from benchmarks.synthetic_sites import DESIGNS, Site
from crossdock.results.intervals import paired_interval

PRECISION, LEAST_NIGHTS = 0.03, 40
TOLERANCE, SHARE_OF_SITES = 0.15, 0.9
SITE72_SAVING = 0.09


class Advice(NamedTuple):
    layout: pd.DataFrame
    promise: float  # worker-hours a night


class Outcome(NamedTuple):
    """Worker-hours a night."""

    promise: float
    truth: float
    margin: float  # of the truth's 95% interval

    @property
    def holds(self) -> bool:
        """Advice to keep today's layout promises nothing, and does not count as a promise that held."""
        return self.truth > 0 and abs(self.promise - self.truth) <= TOLERANCE * self.truth

    def cells(self) -> list[str]:
        error = f"{self.promise / self.truth - 1:+.0%}" if self.truth > 0 else "no saving"
        return [f"{self.promise:.2f}", f"{self.truth:.2f} +/- {self.margin:.2f}", error]


def calibrated_advice(site: Site, record: pd.DataFrame, search: dict[str, Any]) -> tuple[Advice, str, str]:
    """The advice, the interval that comes with its promise, and the policy that the calibration found."""
    fit = crossdock.calibrate(record, site.drawing, layout=site.today)
    result = crossdock.layout(record, fit.terminal, current=site.today, **search)
    if result.run["recommended"] is None:
        return Advice(site.today, 0.0), "keep today's", fit.policy
    saving = result.run["saving"]
    return Advice(result.pick(), saving["hours"]), f"{saving['low']:.2f} to {saving['high']:.2f}", fit.policy


def uncalibrated_advice(site: Site, record: pd.DataFrame, search: dict[str, Any]) -> Advice:
    # Version 1.0.0 let a plan use a worker at every door.
    options = {"policy": "best-door", "limits": {"workers": site.design.doors}, **search}
    result = crossdock.layout(record, site.drawing, current=site.today, **options)
    # Without these a run is one of version 1.0.0, which keeps its balanced plan.
    del result.run["recommended"], result.tables["savings"]
    plan = result.pick()
    return Advice(plan, result.front.set_index("id")["saved_hours"][plan.attrs["id"]])


def on_the_floor(site: Site, advices: list[Advice]) -> tuple[list[Outcome], float, int]:
    """Each advice's outcome, today's hours, and the nights that it took to measure the first one's saving."""
    nights = []
    for hours in site.labour([site.today, *(advice.layout for advice in advices)]):
        nights.append(hours)
        today, *others = np.transpose(nights)
        saved, margin = paired_interval(today - np.array(others))
        if len(nights) >= LEAST_NIGHTS and margin[0] <= PRECISION * abs(saved[0]):
            break
    promises = [advice.promise for advice in advices]
    return [Outcome(*each) for each in zip(promises, saved, margin, strict=True)], today.mean(), len(nights)


def synthetic_sites(numbers: list[int], seed: int, search: dict[str, Any]) -> None:
    outcomes: list[list[Outcome]] = []

    def row(number: int) -> list[str]:
        print(f"Site {number} of {len(DESIGNS)}...", file=sys.stderr)
        design = DESIGNS[number - 1]
        site = Site(design, seed * len(DESIGNS) + number)
        record = site.record()
        advice, interval, policy = calibrated_advice(site, record, search)
        both, today, nights = on_the_floor(site, [advice, uncalibrated_advice(site, record, search)])
        outcomes.append(both)
        habit = design.policy + (f" (taken for {policy})" if policy != design.policy else "")
        facts = [str(number), f"{design.shape} {design.doors}", habit, f"x{design.hold_ups:g}", str(nights)]
        return [*facts, f"{today:.1f}", interval, *both[0].cells(), *both[1].cells()]

    print("Worker-hours a night. The last three columns are for version 1.0.0's way.\n")
    header = ["Site", "Dock", "Habit", "Hold-ups", "Nights", "Today", "Promised interval"]
    print_table([*header, *["Promise", "Truth", "Error"] * 2], map(row, numbers))
    rows = []
    for way, own in zip(("calibrated", "version 1.0.0's"), zip(*outcomes, strict=True), strict=True):
        held, losing = sum(each.holds for each in own), sum(each.truth < 0 for each in own)
        met = held >= SHARE_OF_SITES * len(own) and not losing
        rows.append([way, f"{held} of {len(own)}", losing, "met" if met else "missed"])
    print_table(["Way", f"Within {TOLERANCE:.0%}", "Layouts that lose", "Target"], rows)


def site72(search: dict[str, Any]) -> None:
    case = data_folder("cases", "site72")
    record, today = case / "record.csv", case / "current.csv"
    fit = crossdock.calibrate(record, case / "terminal.toml", layout=today)
    result = crossdock.layout(record, fit.terminal, current=today, **search)
    if (plan := result.run["recommended"]) is None:
        print("site72: the advice is to keep today's layout, so the target is missed.")
        return
    true = json.loads((case / "expected.json").read_text())["true"]
    terminal = {
        "dock": crossdock.read_terminal(case / "terminal.toml").document["dock"],
        "handling": {name: true[name] for name in ("crew", "speed", "setup_minutes")}
        | dict.fromkeys(("unload_minutes", "load_minutes"), true["unit_minutes"] / 2),
        "yard": {name: true[name] for name in ("changeover_minutes", "fetch_minutes", "policy")},
    }
    floor = crossdock.simulate(
        result, terminal, id=["today", plan], policy=true["policy"], jobs=search["jobs"]
    )
    played = floor.summary.pivot(index="measure", columns="plan", values="mean")
    scored = pd.Series(result.run["baselines"]["today"]), result.front.set_index("id").loc[plan]
    figures = {
        "calibrated model": [scores[["test_labour", "test_waiting"]] for scores in scored],
        "floor, true times": [played[name][["labour", "waiting"]] for name in ("today", f"plan {plan}")],
    }
    rows = []
    for name, ((hours, waiting), (new_hours, new_waiting)) in figures.items():
        saved = 1 - new_hours / hours
        met = "met" if saved >= SITE72_SAVING and new_waiting <= waiting else "missed"
        pairs = f"{hours:.2f} / {new_hours:.2f}", f"{waiting:,.0f} / {new_waiting:,.0f}"
        rows.append([name, pairs[0], f"{saved:.1%}", pairs[1], met])
    print(f"site72, today / recommended. The headline is {result.run['saving']['hours']:.2f} hours.\n")
    print_table(["By", "Labour (h)", "Saved", "Waiting (min)", "Target"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    names = [*map(str, range(1, len(DESIGNS) + 1)), "site72"]
    parser.add_argument("--sites", nargs="+", choices=names, default=names)
    parser.add_argument("--evaluations", type=int, default=100_000, help="for each search")
    parser.add_argument(
        "--seed", type=int, default=0, help="another seed gives other freight and hidden times"
    )
    parser.add_argument("--jobs", type=int)
    args = parser.parse_args()
    search = {"evaluations": args.evaluations, "jobs": args.jobs}
    if numbers := [int(name) for name in args.sites if name != "site72"]:
        synthetic_sites(numbers, args.seed, search)
    if "site72" in args.sites:
        site72(search)


if __name__ == "__main__":
    main()
