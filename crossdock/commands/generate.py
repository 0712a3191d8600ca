"""Writing a synthetic terminal."""

import os
from pathlib import Path

import numpy as np
import pandas as pd
import tomli_w

from crossdock.files.atomic import write_atomically
from crossdock.files.plans.layouts import read_layout
from crossdock.files.plans.reconciling import reconcile
from crossdock.files.terminal.reader import read_terminal
from crossdock.files.writing import csv_bytes
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.synthetic import (
    USUAL_DOORS,
    USUAL_NIGHTS,
    Synthetic,
    synthetic_terminal,
    with_realistic_work,
)
from crossdock.problems.simulation.conditions import usual_conditions
from crossdock.problems.simulation.record import floor_record

# How much workers differ in pace and trailers in difficulty, as the sigma of a lognormal factor.
_WORKER_SPREAD = 0.05
_TRAILER_SPREAD = 0.1


def generate(
    *,
    doors: int = USUAL_DOORS,
    destinations: int | None = None,
    trailers: int | None = None,
    nights: int = USUAL_NIGHTS,
    seed: int = 0,
    record: bool = False,
    policy: str | None = None,
    out: str | os.PathLike[str] | None = None,
) -> Synthetic:
    """A synthetic terminal as `shipments`, `terminal` and `current`; with `out`, also as files there.

    Unless given, destinations are 55% of the doors, and a night's trailers 80%. With `record`, the terminal
    has a crew and realistic times, and the result's `record` holds the nights as the simulated floor works
    them. `policy` is how the terminal hands out doors.
    """
    made = synthetic_terminal(doors, destinations, trailers, nights, seed)
    if record:
        made = with_realistic_work(made)
    if record or policy is not None:
        made.terminal["yard"]["policy"] = read_terminal(made.terminal).policy_or(policy)
    if record:
        made.record = _record(made, seed)
    label = f"Synthetic data, from `crossdock generate` with seed {seed}."
    if out is not None:
        files = {
            Path(out, "terminal.toml"): f"# {label}\n{tomli_w.dumps(made.terminal)}".encode(),
            Path(out, "shipments.csv"): csv_bytes(made.shipments),
            Path(out, "current.csv"): csv_bytes(made.current),
            Path(out, "SYNTHETIC.txt"): f"{label} No real terminal is behind it.\n".encode(),
        }
        if made.record is not None:
            files[Path(out, "record.csv")] = csv_bytes(made.record)
        if taken := [path for path in files if path.exists()]:
            raise InputError(f"{taken[0]} already exists. Give --out another folder.")
        write_atomically(files)
    return made


def _record(made: Synthetic, seed: int) -> pd.DataFrame:
    site = read_terminal(made.terminal)
    freight, today, _ = reconcile(
        Freight.from_table(made.shipments), read_layout(made.current, site.dock), site
    )
    slowness = np.random.default_rng(seed).lognormal(0, _WORKER_SPREAD, site.crew or 1)
    # The crew as a whole works at the pace that the terminal file states.
    conditions = usual_conditions(site, freight)._replace(
        trailer_spread=_TRAILER_SPREAD, worker_slowness=tuple((slowness / slowness.mean()).tolist())
    )
    return freight.table.join(floor_record(site, freight, today, site.policy_or(), conditions, seed))
