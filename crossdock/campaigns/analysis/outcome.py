"""What a campaign returns."""

from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from crossdock.campaigns.analysis.merging import front_folder
from crossdock.campaigns.design.description import ALL
from crossdock.problems.errors import InputError, unknown_name
from crossdock.results.result import Result, load


@dataclass(eq=False, repr=False)
class CampaignResult:
    """The tables are also CSV files in `folder`. After a dry run they are empty."""

    name: str
    folder: Path
    size: dict[str, int]  # cases, variants, seeds, runs; and `missing`, the runs not stored at the start
    expected_seconds: float | None = None  # of a dry run
    results: pd.DataFrame = field(default_factory=pd.DataFrame)  # one row per run
    summary: pd.DataFrame = field(default_factory=pd.DataFrame)
    comparisons: pd.DataFrame = field(default_factory=pd.DataFrame)
    effects: pd.DataFrame = field(default_factory=pd.DataFrame)
    baselines: pd.DataFrame = field(default_factory=pd.DataFrame)
    convergence: pd.DataFrame = field(default_factory=pd.DataFrame)
    attainment: pd.DataFrame = field(default_factory=pd.DataFrame)

    def merged(self, case: str) -> Result:
        """The non-dominated plans of all the runs of a case."""
        if self.results.empty:
            raise InputError("A dry run has no fronts. Run the campaign first.")
        cases = self.results.loc[self.results["status"] == "done", "case"].unique().tolist()
        if case not in cases:
            raise unknown_name("case with a finished run", case, cases)
        return load(self.folder / front_folder(case))

    def __repr__(self) -> str:
        return f"<Campaign {self.name!r}: {self.size['runs']:,} runs in {self.folder}>"

    def _repr_html_(self) -> str | None:
        if self.summary.empty:
            return None
        overall = self.summary[self.summary["case"] == ALL].drop(columns="case").dropna(axis=1, how="all")
        return str(overall.to_html(index=False))
