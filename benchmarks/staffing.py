"""`staffing` on the PM shift of cases/two-shifts with calibrated times: its speed, and the floor's opinion.

The floor simulation plays the same nights with random times and queues of forklifts. Its nights are judged
as the model's are, and the least crew is the first with enough good nights over all replications.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import pandas as pd

import crossdock
from benchmarks.data import data_folder
from benchmarks.markdown import print_table
from crossdock.evaluators.simulation.replicate import play
from crossdock.files.plans.reconciling import LaidOut, read_reconciled
from crossdock.problems.freight.cutoffs import shipment_cutoffs
from crossdock.problems.freight.growth import grown
from crossdock.problems.freight.missed import is_missed, units_by_night
from crossdock.problems.simulation.conditions import usual_conditions
from crossdock.problems.simulation.trips import layout_night
from crossdock.results.crews import WorkedLayout, earliest_ends
from crossdock.results.staffing import Staffing

SHIFT, COLUMN = "Shift=PM", {"destination": "PM Load To"}
CREWS, VOLUMES, TOLERANCES = "11:20", "1,1.1,1.2", (0.0, 0.01)


def command_seconds(case: Path, fitted: Path) -> float:
    """The wall time of the whole command, with its page."""
    command = [sys.executable, "-m", "crossdock", "staffing", case / "export.csv", "--where", SHIFT]
    command += ["--terminal", fitted, "--layout", case / "door_chart.csv"]
    command += ["--layout-column", f"destination={COLUMN['destination']}", "--crew", CREWS]
    command += ["--volume", VOLUMES, "--out", fitted.with_name("staffing.html")]
    began = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - began


def on_the_floor(given: LaidOut, found: Staffing, replications: int) -> Staffing:
    """The study with a row of `nights` for each replication, and the floor's own avoidable misses."""
    terminal, layout, policy, rows = given.terminal, given.layout, given.terminal.policy_or(), []
    for volume in found.settings.volumes:
        freight = grown(given.freight, volume, found.settings.seed)
        conditions = usual_conditions(terminal, freight)
        for name in freight.nights:
            night = freight.only([name])
            cutoffs = shipment_cutoffs(terminal, night)
            earliest = earliest_ends(terminal, WorkedLayout(night, layout.roles, policy))
            in_reach = ~is_missed(night, cutoffs, earliest)
            for crew in found.settings.crews:
                planned = layout_night(replace(terminal, crew=crew), night, layout, policy)
                for replication in range(replications):
                    missed = is_missed(night, cutoffs, play(planned, conditions, 0, replication).emptied)
                    rows.append((volume, crew, name, units_by_night(night, missed & in_reach)[0]))
    floor = pd.DataFrame(rows, columns=["volume", "crew", "night", "avoidable"])
    return replace(found, nights=found.nights.drop(columns="avoidable").merge(floor))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--replications", type=int, default=3)
    replications, case = parser.parse_args().replications, data_folder("cases", "two-shifts")
    chart = {"layout": case / "door_chart.csv", "layout_column": COLUMN}
    record = crossdock.read_record(case / "export.csv", where=[SHIFT])
    with tempfile.TemporaryDirectory() as folder:
        fitted = Path(folder, "fitted.toml")
        terminal = crossdock.calibrate(record, case / "terminal.toml", **chart, out=fitted).terminal
        print(f"Crews {CREWS} by volumes {VOLUMES}: {command_seconds(case, fitted):.1f} s\n", flush=True)
    freight = crossdock.read_shipments(case / "export.csv", where=[SHIFT])
    model = crossdock.staffing(freight, terminal, **chart, crew=CREWS, volume=VOLUMES)
    floor = on_the_floor(read_reconciled(chart["layout"], terminal, freight, COLUMN), model, replications)
    rows = []
    for tolerance in TOLERANCES:
        least = [study.with_tolerance(tolerance).least["crew"] for study in (model, floor)]
        for volume, *crews in zip(model.settings.volumes, *least, strict=True):
            rows.append([f"{tolerance:.0%}", volume, *("none" if pd.isna(crew) else crew for crew in crews)])
    print_table(["tolerance", "volume", "least crew, model", "least crew, floor"], rows)
    model, floor = (study.with_tolerance(0.0) for study in (model, floor))
    shares = [
        study.rows.pivot(index="volume", columns="crew", values="good_nights") for study in (model, floor)
    ]
    print_table(
        ["nights that make the cuts, model / floor", *map(str, model.settings.crews)],
        [
            [volume, *map("{:.0%} / {:.0%}".format, shares[0].loc[volume], shares[1].loc[volume])]
            for volume in model.settings.volumes
        ],
    )


if __name__ == "__main__":
    main()
