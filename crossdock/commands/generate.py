"""Writing a synthetic terminal."""

import os
from pathlib import Path

import tomli_w

from crossdock.files.atomic import write_atomically
from crossdock.files.writing import csv_bytes
from crossdock.problems.errors import InputError
from crossdock.problems.freight.synthetic import USUAL_DOORS, USUAL_NIGHTS, Synthetic, synthetic_terminal


def generate(
    *,
    doors: int = USUAL_DOORS,
    destinations: int | None = None,
    trailers: int | None = None,
    nights: int = USUAL_NIGHTS,
    seed: int = 0,
    out: str | os.PathLike[str] | None = None,
) -> Synthetic:
    """A synthetic terminal as `shipments`, `terminal` and `current`; with `out`, also as files there.

    Unless given, destinations are 55% of the doors, and a night's trailers 80%.
    """
    made = synthetic_terminal(doors, destinations, trailers, nights, seed)
    label = f"Synthetic data, from `crossdock generate` with seed {seed}."
    if out is not None:
        files = {
            Path(out, "terminal.toml"): f"# {label}\n{tomli_w.dumps(made.terminal)}".encode(),
            Path(out, "shipments.csv"): csv_bytes(made.shipments),
            Path(out, "current.csv"): csv_bytes(made.current),
            Path(out, "SYNTHETIC.txt"): f"{label} No real terminal is behind it.\n".encode(),
        }
        if taken := [path for path in files if path.exists()]:
            raise InputError(f"{taken[0]} already exists. Give --out another folder.")
        write_atomically(files)
    return made
