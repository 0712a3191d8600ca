"""The stored runs of one case, measured against each other."""

import itertools
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from crossdock.campaigns.analysis.indicators import Scale, attainment
from crossdock.campaigns.design.tasks import Case, Failure, Task
from crossdock.campaigns.execution.store import Store

_MOMENTS = 30  # points of a convergence curve


class CaseRuns:
    """Holds the objectives of each front and little else, so that many runs take little memory."""

    def __init__(self, case: Case, tasks: Sequence[Task], store: Store) -> None:
        self.case, self.tasks, self.store = case, tasks, store
        self.objectives: list[str] = []
        self.fronts: dict[str, np.ndarray] = {}
        self._figures: dict[str, dict[str, Any]] = {}
        self._baselines: list[dict[str, Any]] = []
        for key in dict.fromkeys(task.key for task in tasks):
            if record := store.record(key):
                self._read(key, record)
        self.finished = [task for task in tasks if task.key in self.fronts]
        if self.finished:
            self._scale = Scale(list(self.fronts.values()))

    def _read(self, key: str, record: dict[str, Any]) -> None:
        self.objectives = record["objectives"]
        front = self.store.numbers(key, "front", self.objectives)
        self.fronts[key] = front[self.objectives].to_numpy(float)
        figures = {"plans": len(front), "evaluations": record["evaluations"], "seconds": record["seconds"]}
        for name in dict.fromkeys([*self.objectives, *front.columns.intersection(["labour"])]):
            figures[f"best_{name}"] = front[name].min()
            # The plan is chosen on the fitted nights, or its held-out figure would flatter it.
            if f"test_{name}" in front:
                figures[f"test_{name}"] = front[f"test_{name}"].iloc[front[name].argmin()]
        self._figures[key] = figures
        self._baselines += [{"baseline": name, **scores} for name, scores in record["baselines"].items()]

    def results(self) -> Iterator[dict[str, Any]]:
        for task in self.tasks:
            variant = task.variant
            yield {
                **{"case": self.case.name, "instance": self.case.instance, **self.case.factors},
                **{"variant": variant.name, "algorithm": variant.entry, "seed": task.seed, "key": task.key},
                **{f"param_{name}": level for name, level in variant.parameters.items()},
                **{"time": task.budget.get("time", np.nan), **self._outcome(task.key)},
            }

    def _outcome(self, key: str) -> dict[str, Any]:
        if key in self.fronts:
            return {"status": "done", **self._scale.indicators(self.fronts[key]), **self._figures[key]}
        failure = self.store.failure(key) or Failure("failed", "The run left no result.")
        # Finding no plan is the worst of answers, and must not drop out of the ranks.
        return {**vars(failure), "hypervolume": 0.0 if failure.status == "infeasible" else np.nan}

    def total(self, figure: str) -> float:
        return sum(figures[figure] for figures in self._figures.values())

    def baselines(self) -> list[dict[str, Any]]:
        """The mean over the runs, since some baselines depend on the seed."""
        if not self._baselines:
            return []
        means = pd.DataFrame(self._baselines).groupby("baseline", sort=False).mean(numeric_only=True)
        return [{"case": self.case.name, "baseline": name, **row} for name, row in means.iterrows()]

    def convergence(self) -> Iterator[dict[str, Any]]:
        """Quartiles over the seeds of the hypervolume so far."""
        curves = {key: self._curve(key) for key in self.fronts}
        for axis in ("seconds", "evaluations"):
            for variant, keys in self._keys_by_variant().items():
                first = max(min(curves[key][axis][0] for key in keys), 1e-4)
                last = max(*(curves[key][axis][-1] for key in keys), first)
                moments = np.unique(np.geomspace(first, last, _MOMENTS))
                reached = [
                    np.append(0.0, curve["hypervolume"])[np.searchsorted(curve[axis], moments, side="right")]
                    for curve in map(curves.__getitem__, keys)
                ]
                quartiles = np.percentile(reached, [25, 50, 75], axis=0)
                for moment, low, median, high in zip(moments, *quartiles, strict=True):
                    where = {"case": self.case.name, "variant": variant, "axis": axis, "at": moment}
                    yield {**where, "low": low, "median": median, "high": high}

    def _curve(self, key: str) -> dict[str, np.ndarray]:
        history = self.store.numbers(key, "history", ["seconds", "evaluations", *self.objectives])
        seconds, starts = np.unique(history["seconds"], return_index=True)
        fronts = np.split(history[self.objectives].to_numpy(float), starts[1:])
        volumes = np.array([self._scale.hypervolume(front) for front in fronts])
        return {
            "seconds": seconds,
            "evaluations": history["evaluations"].to_numpy()[starts],
            "hypervolume": volumes,
        }

    def attainment(self) -> Iterator[pd.DataFrame]:
        """For each pair of objectives."""
        for pair in itertools.combinations(range(len(self.objectives)), 2):
            across, up = (self.objectives[index] for index in pair)
            for variant, keys in self._keys_by_variant().items():
                for surface, corners in attainment([self.fronts[key][:, pair] for key in keys]).items():
                    where = {"case": self.case.name, "variant": variant, "surface": surface}
                    yield pd.DataFrame(
                        {**where, "across": across, "up": up, "x": corners[:, 0], "y": corners[:, 1]}
                    )

    def _keys_by_variant(self) -> dict[str, list[str]]:
        keys: dict[str, list[str]] = {}
        for task in self.finished:
            keys.setdefault(task.variant.name, []).append(task.key)
        return keys
