"""From the stored runs to a campaign's tables, merged fronts and report."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from crossdock.campaigns.analysis import comparing
from crossdock.campaigns.analysis.indicators import INDICATORS
from crossdock.campaigns.analysis.measuring import CaseRuns
from crossdock.campaigns.analysis.merging import write_merged
from crossdock.campaigns.analysis.outcome import CampaignResult
from crossdock.campaigns.design.description import FACTORS
from crossdock.campaigns.design.planning import Job, by_case
from crossdock.campaigns.execution.store import Store
from crossdock.campaigns.page import campaign_html
from crossdock.files.atomic import write_atomically
from crossdock.files.writing import csv_bytes

_CONVERGENCE = ["case", "variant", "axis", "at", "low", "median", "high"]
_ATTAINMENT = ["case", "variant", "surface", "across", "up", "x", "y"]


def conclude(outcome: CampaignResult, jobs: Sequence[Job], store: Store, about: str) -> None:
    """Fill `outcome`, and write it."""
    rows: list[dict[str, Any]] = []
    baselines: list[dict[str, Any]] = []
    curves: list[pd.DataFrame] = []
    surfaces: list[pd.DataFrame] = []
    for case, tasks in by_case(jobs).items():
        runs = CaseRuns(case, tasks, store)
        rows += runs.results()
        if runs.finished:
            baselines += runs.baselines()
            curves.append(pd.DataFrame(runs.convergence()))
            surfaces += runs.attainment()
            write_merged(runs)
    results = _results(rows)
    tables = {
        "results": results,
        "summary": comparing.summary(results),
        "comparisons": comparing.comparisons(results),
        "effects": comparing.effects(results),
        "baselines": pd.DataFrame(baselines, columns=None if baselines else ["case", "baseline"]),
        "convergence": _stacked(curves, _CONVERGENCE),
        "attainment": _stacked(surfaces, _ATTAINMENT),
    }
    vars(outcome).update(tables)
    write_atomically({store.folder / f"{name}.csv": csv_bytes(table) for name, table in tables.items()})
    page = campaign_html(outcome, jobs, about)
    write_atomically({store.folder / "report.html": page.encode()})


def _results(rows: list[dict[str, Any]]) -> pd.DataFrame:
    table = pd.DataFrame(rows)
    columns = [
        *("case", "instance", *(factor for factor in FACTORS if factor in table)),
        *("variant", "algorithm", *table.filter(regex="^param_"), "seed", "status", *INDICATORS),
        *(*table.filter(regex="^(best|test)_"), "plans", "evaluations", "seconds", "time", "key", "message"),
    ]
    table = table.reindex(columns=columns).astype({"plans": "Int64", "evaluations": "Int64"})
    return table.assign(message=[row.get("message", "") for row in rows])


def _stacked(parts: list[pd.DataFrame], columns: list[str]) -> pd.DataFrame:
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame(columns=columns)
