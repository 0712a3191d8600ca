"""The hub case, as the layout benchmarks use it."""

import json
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import moocore
import numpy as np
import pandas as pd

import crossdock
from benchmarks.data import data_folder
from crossdock.problems.freight.shipments import Freight

OBJECTIVES = ["travel", "waiting", "congestion"]


@dataclass(frozen=True, eq=False)
class Case:
    """A terminal, with the box in which its hypervolume is measured."""

    name: str
    freight: Freight
    terminal: Any
    options: dict[str, Any]
    ideal: np.ndarray
    reference: np.ndarray
    full: float = 1.0  # the hypervolume that counts as 1

    def search(self, **options: Any) -> crossdock.Result:
        return crossdock.layout(self.freight, self.terminal, **{**self.options, **options})

    @cached_property
    def problem(self) -> Any:
        return self.search(dry_run=True).problem

    def hypervolume(self, front: pd.DataFrame | np.ndarray, clipped: bool = False) -> float:
        """`clipped` gives no credit for going beyond the ideal point."""
        scores = front[OBJECTIVES].to_numpy() if isinstance(front, pd.DataFrame) else front
        scaled = (scores - self.ideal) / (self.reference - self.ideal)
        return (
            float(moocore.hypervolume(scaled.clip(min=0) if clipped else scaled, ref=[1, 1, 1])) / self.full
        )


def hub() -> Case:
    folder = data_folder("cases", "hub")
    known = json.loads((folder / "expected.json").read_text())["best_front"]
    test = crossdock.read_shipments(folder / "later.csv")
    return Case(
        "hub",
        crossdock.read_shipments(folder / "shipments.csv"),
        folder / "terminal.toml",
        {"current": folder / "current.csv", "strip_doors": "18:50", "test": test},
        np.array(known["ideal"]),
        np.array(known["reference_point"]),
        known["hypervolume"],
    )
