"""The best plans of all the runs of a case, as one run folder."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from crossdock.campaigns.analysis.measuring import CaseRuns
from crossdock.campaigns.design.fingerprint import fingerprint
from crossdock.campaigns.design.tasks import Case, Task
from crossdock.evo.archive import non_dominated
from crossdock.files.runs.record import RunRecord
from crossdock.problems.decisions import DECISIONS
from crossdock.problems.freight.what_if import WHAT_IF
from crossdock.results.advice import advise
from crossdock.results.choosing import choose
from crossdock.results.result import Result, load, store


def front_folder(case: str) -> Path:
    """Within the campaign's folder. The digest keeps apart names that a file system would confuse."""
    return Path(
        "fronts", f"{re.sub(r'[^a-z0-9]+', '-', case.lower())[:60].strip('-')}-{fingerprint(case)[:6]}"
    )


def write_merged(runs: CaseRuns) -> None:
    """Unless it is there already, made of these same runs."""
    folder = runs.store.folder / front_folder(runs.case.name)
    sources = [[task.key, task.variant.name, runs.fronts[task.key].sum()] for task in runs.finished]
    stamp = folder / f".merged-{fingerprint(sources)}"
    if stamp.exists() and (folder / "run.json").exists() and (folder / "report.html").exists():
        return
    result = merged(runs)
    for stale in [*folder.glob(".merged-*"), *folder.glob("run.json")]:
        stale.unlink()
    store(result, folder)
    stamp.touch()


def merged(runs: CaseRuns) -> Result:
    """Of equal plans, the first run's is kept. Baselines and inputs are those of one contributing run."""
    tasks, fronts = runs.finished, [runs.fronts[task.key] for task in runs.finished]
    scores = np.vstack(fronts)
    owner = np.repeat(np.arange(len(tasks)), [len(front) for front in fronts])
    row = np.concatenate([np.arange(len(front)) for front in fronts])
    kept = non_dominated(scores)
    kept = kept[np.lexsort(scores[kept].T[::-1])]
    parts: dict[str, list[pd.DataFrame]] = {}
    for turn, index in enumerate(np.unique(owner[kept])):
        result = load(runs.store.run_folder(tasks[index].key))
        places = np.flatnonzero(owner[kept] == index)
        ids = dict(
            zip(result.front["id"].to_numpy()[row[kept[places]]].tolist(), (places + 1).tolist(), strict=True)
        )
        for name, table in _tables(result, tasks[index]).items():
            parts.setdefault(name, []).append(_renumbered(table, ids, shared=turn == 0))
        if turn == 0:
            first = result
    tables = {name: _joined(pieces) for name, pieces in parts.items()}
    run: RunRecord = {
        **first.run,
        "algorithm": ", ".join(dict.fromkeys(task.variant.entry for task in tasks)),
        "evaluations": int(runs.total("evaluations")),
        "seconds": runs.total("seconds"),
        "notes": [
            *first.run["notes"],
            *_what_if_options(runs.case),
            f"This front merges {len(runs.fronts):,} runs of {runs.case.name}.",
        ],
    }
    # These belong to a single run.
    del run["seed"], run["parameters"], run["budget"]
    result = Result(run, tables.pop("front"), tables.pop("solutions"), tables, first.inputs)
    _advise_anew(result, all_advised=len(parts.get("savings", ())) == len(parts["front"]))
    return result


def _what_if_options(case: Case) -> list[str]:
    """Notes on the factors that set an option of the search. `what_if` has noted those that alter inputs."""
    options = DECISIONS[case.decision].what_ifs
    return [f"{WHAT_IF} the {name} is {level}." for name, level in case.factors.items() if options[name]]


def _advise_anew(result: Result, all_advised: bool) -> None:
    """The first run's recommendation names a plan by its old id, and knew none of the other runs' plans."""
    if all_advised:
        advise(result)
        return
    # Some runs are of version 1.0.0, or no saving could be measured. The balanced plan stands then.
    result.tables.pop("savings", None)
    if "recommended" in result.run:
        del result.run["recommended"]
        result.run["recommended"] = choose(result)


def _tables(result: Result, task: Task) -> dict[str, pd.DataFrame]:
    front = result.front.assign(variant=task.variant.name, run=task.key)
    rest = {name: table for name, table in result.tables.items() if name != "history"}
    return {"front": front, "solutions": result.solutions, **rest}


def _renumbered(table: pd.DataFrame, ids: dict[int, int], shared: bool) -> pd.DataFrame:
    """The rows of the plans in `ids`, under their new ids; with `shared`, also the rows of no plan."""
    if "id" in table:
        rows = table[table["id"].isin(ids)]
        return rows.assign(id=rows["id"].map(ids))
    if "plan" in table:  # An id as text, or a baseline's name.
        texts, plans = {str(old): str(new) for old, new in ids.items()}, table["plan"].astype(str)
        chosen = plans.isin(texts) | (~plans.str.isdigit() & shared)
        return table[chosen].assign(plan=plans[chosen].map(lambda plan: texts.get(plan, plan)))
    return table if shared else table.iloc[:0]


def _joined(pieces: list[pd.DataFrame]) -> pd.DataFrame:
    table = pd.concat([piece for piece in pieces if len(piece)] or pieces[:1], ignore_index=True)
    return table.sort_values("id", kind="stable", ignore_index=True) if "id" in table else table
