"""How a run was made: its settings, assumptions and convergence."""

from collections.abc import Iterator, Mapping
from typing import Any

import moocore
import numpy as np

from crossdock.problems.freight.what_if import WHAT_IF
from crossdock.reporting import shell
from crossdock.reporting.measures import Measure
from crossdock.results.result import Result

_SEARCH = (
    "algorithm",
    "objectives",
    "seed",
    "budget",
    "stopped",
    "evaluations",
    "seconds",
    "jobs",
    "version",
)
_MOST_FOR_HYPERVOLUME = 4  # objectives; with more it takes longer than the rest of the page


def record_html(result: Result) -> str:
    run: Mapping[str, Any] = result.run
    search = {name: run[name] for name in _SEARCH if name in run}
    tables = {
        "Settings": run.get("settings", {}),
        "Defaults assumed": run.get("defaults", {}),
        "Search": search,
        "Algorithm’s parameters": run.get("parameters", {}),
        "Inputs (start of SHA-256)": {name: digest[:12] for name, digest in run.get("inputs", {}).items()},
    }
    remarks = {"Warnings": run.get("warnings"), "Notes": run.get("notes")}
    lists = [f"<h3>{title}</h3>{shell.bullets(texts)}" for title, texts in remarks.items() if texts]
    facts = [
        f"<div><h3>{title}</h3>{shell.table([], rows)}</div>"
        for title, values in tables.items()
        if (rows := list(_flattened(values)))
    ]
    return f'{"".join(lists)}<div class="facts">{"".join(facts)}</div>'


def what_ifs(result: Result) -> list[str]:
    """The notes that say how the run's freight or dock was altered from the real one."""
    return [note for note in result.run.get("notes", []) if note.startswith(WHAT_IF)]


def convergence(result: Result, measures: Mapping[str, Measure]) -> dict[str, Any] | None:
    """One point for each milestone of the search."""
    history, names = result.tables.get("history"), list(result.objectives)
    if history is None or history["evaluations"].nunique() < 2:
        return None
    milestones = history.groupby(["evaluations", "seconds"])
    fronts = [part.to_numpy(float) for _, part in milestones[names]]
    if 1 < len(names) <= _MOST_FOR_HYPERVOLUME:
        least, span = fronts[-1].min(axis=0), np.ptp(fronts[-1], axis=0)
        span = np.maximum(span, 0.1 * np.abs(least) + 1e-9)
        volumes = np.array([moocore.hypervolume((front - least) / span, ref=1.1) for front in fronts])
        title, values = "Hypervolume (% of final)", 100 * volumes / volumes[-1]
    else:
        title, values = (
            f"Least {measures[names[0]].heading}",
            np.array([min(front[:, 0]) for front in fronts]),
        )
    evaluations, seconds = zip(*milestones.size().index, strict=True)
    return {"title": title, "evaluations": evaluations, "seconds": seconds, "values": values}


def _flattened(values: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for name, value in values.items():
        if isinstance(value, Mapping):
            yield from _flattened(value, f"{prefix}{name} ")
        elif value is not None:
            items = value if isinstance(value, list | tuple) else [value]
            texts = (f"{item:.6g}" if isinstance(item, float) else str(item) for item in items)
            yield f"{prefix}{name}", ", ".join(texts)
