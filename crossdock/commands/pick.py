"""One plan of a run, as a file that the other commands take back."""

import os
from pathlib import Path

import pandas as pd

from crossdock.files.atomic import write_atomically
from crossdock.files.writing import csv_bytes
from crossdock.problems.errors import InputError
from crossdock.results.choosing import Limits, Weights
from crossdock.results.result import Result, load, rows_of


def pick(
    run: Result | str | os.PathLike[str],
    id: int | None = None,
    *,
    weights: Weights | None = None,
    max: Limits | None = None,
    out: str | os.PathLike[str] | None = None,
    layout_out: str | os.PathLike[str] | None = None,
) -> pd.DataFrame:
    """The plan that `Result.pick` chooses, also written to `out`.

    `layout_out` receives the layout that goes with a schedule whose stack doors were chosen too.
    """
    result = run if isinstance(run, Result) else load(run)
    plan = result.pick(id, weights=weights, max=max)
    files = {} if out is None else {plan_path(out, result): csv_bytes(plan)}
    if layout_out is not None:
        if "layouts" not in result.tables:
            raise InputError(
                "--layout-out is for a schedule whose stack doors were chosen too, and this run has no "
                "layouts.csv. Leave it out."
            )
        path = plan_path(layout_out, result)
        if path.resolve() in map(Path.resolve, files):
            raise InputError(f"--out and --layout-out are both {path}. Give each a file of its own.")
        files[path] = csv_bytes(rows_of(result.tables["layouts"], plan.attrs["id"]))
    write_atomically(files)
    return plan


def plan_path(given: str | os.PathLike[str], result: Result) -> Path:
    """A file that a plan of this run may be written to."""
    path = Path(given)
    if path.exists() and not path.is_file():
        raise InputError(f"{path} is not a file. Give a file name, such as plan.csv.")
    if path.suffix.lower() in (".xlsx", ".xls", ".ods", ".parquet"):
        raise InputError(f"A plan is written as CSV, which spreadsheets open. Name it {path.stem}.csv.")
    if result.folder is not None:
        tables = (f"{name}.csv" for name in ("front", "solutions", *result.tables))
        own = ["run.json", "report.html", *tables, *(f"inputs/{name}" for name in result.inputs)]
        if path.resolve() in [(result.folder / name).resolve() for name in own]:
            raise InputError(f"{path} is part of the run. Give the plan another file name.")
    return path
