"""What every search returns."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from crossdock.files.atomic import write_atomically
from crossdock.files.runs.record import RunRecord
from crossdock.files.runs.run_folder import claimed, read_run, write_run
from crossdock.files.source import FileCopy
from crossdock.results import presenting
from crossdock.results.advice import TODAY
from crossdock.results.choosing import Limits, Weights, choose, recommended

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

    from crossdock.problems.base import DockProblem


@dataclass(eq=False, repr=False)
class Result:
    """A front of plans, with all that its run folder holds."""

    run: RunRecord  # run.json
    front: pd.DataFrame
    solutions: pd.DataFrame
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)  # the other CSV files, by name
    inputs: dict[str, bytes] = field(default_factory=dict)  # the files of inputs/
    folder: Path | None = None
    problem: "DockProblem | None" = None  # not stored

    @property
    def kind(self) -> str:
        return str(self.run["kind"])

    @property
    def objectives(self) -> tuple[str, ...]:
        return tuple(self.run["objectives"])

    def pick(
        self, id: int | None = None, *, weights: Weights | None = None, max: Limits | None = None
    ) -> pd.DataFrame:
        """One plan's rows, with its id in `attrs["id"]`. With no choice, the recommended plan.

        `max` limits figures, as {"moves": 10, "waiting": "today"}. `weights` rank the plans within
        those limits: one for each objective, or by name.

        Where the advice is to keep today's layout, no choice gives that layout. Its id is then None, and
        `attrs["note"]` says why.
        """
        if id is None and weights is None and not max and recommended(self) is None:
            today = baseline_rows(self, TODAY)
            today.attrs.update(id=None, note=f"This is today's layout. {self.run['saving']['reason']}")
            return today
        return rows_of(self.solutions, choose(self, id, weights, max))

    def plot(self, x: str | None = None, y: str | None = None, colour: str | None = None) -> "Figure":
        """The front and its baselines as a plotly figure, on any columns of `front`."""
        return presenting.presenter().front_figure(self, x, y, colour)

    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Write the run folder with its report. A folder that holds a run is refused."""
        with claimed(Path(folder)):
            store(self, Path(folder))
        return Path(folder)

    def __repr__(self) -> str:
        plans = "1 plan" if len(self.front) == 1 else f"{len(self.front):,} plans"
        where = f", in {self.folder}" if self.folder else ""
        return f"<Result: {self.kind}, {plans} on {', '.join(self.objectives)}{where}>"

    def _repr_html_(self) -> str:
        return presenting.presenter().summary_html(self)


def rows_of(table: pd.DataFrame, plan: int) -> pd.DataFrame:
    """One plan's rows of a table that starts with `id`, without that column."""
    rows = table[table["id"] == plan].drop(columns="id").reset_index(drop=True)
    rows.attrs["id"] = plan
    return rows


def baseline_rows(result: Result, name: str) -> pd.DataFrame:
    """A baseline's rows, in the form of a plan's."""
    table = result.tables["baselines"]
    return table[table["plan"] == name].drop(columns="plan").reset_index(drop=True)


def load(folder: str | os.PathLike[str]) -> Result:
    """Open a run folder."""
    run, tables, inputs = read_run(Path(folder))
    return Result(run, tables.pop("front"), tables.pop("solutions"), tables, inputs, Path(folder))


def stored_input(result: Result, name: str) -> FileCopy:
    """One of the result's inputs, for its reader."""
    return FileCopy(name, result.inputs[name], stored=True)


def store(result: Result, folder: Path, report: bool = True) -> None:
    """Fill a claimed folder. The plans are safe before the report is drawn."""
    tables = {"front": result.front, "solutions": result.solutions, **result.tables}
    write_run(folder, result.run, tables, result.inputs)
    result.folder = folder
    if report:
        page = presenting.presenter().report_html(result)
        write_atomically({folder / "report.html": page.encode()})
