"""A problem with objectives of the user's own."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from crossdock.problems.base import DockProblem
from crossdock.problems.errors import InputError

PlanScore = Callable[[pd.DataFrame], float]


class ExtendedProblem(DockProblem):
    """`inner`, and after its objectives one for each function of the plan's table."""

    def __init__(self, inner: DockProblem, extra: Mapping[str, PlanScore]) -> None:
        if taken := {"id", *inner.objectives} & set(extra):
            raise InputError(f"The name {min(taken)!r} is taken. Give your objective another one.")
        super().__init__([*inner.objectives, *extra], inner.tokens, inner.segments)
        self.kind, self._inner, self.extra = inner.kind, inner, dict(extra)

    @property
    def inner(self) -> Any:
        return self._inner

    def score(self, genomes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        scores, violations = self.inner.score(genomes)
        own = np.array([[score(plan) for score in self.extra.values()] for plan in map(self.plan, genomes)])
        own = own.reshape(len(genomes), len(self.extra)).astype(float)
        if not np.isfinite(own).all():
            name = list(self.extra)[np.flatnonzero(~np.isfinite(own).all(axis=0))[0]]
            raise InputError(f"The objective {name!r} must return a finite number for every plan.")
        return np.hstack([scores, own]), violations

    def plan(self, genome: np.ndarray) -> pd.DataFrame:
        return self.inner.plan(genome)

    def figures(self, genome: np.ndarray) -> dict[str, float]:
        return self.inner.figures(genome)

    def broken_rules(self, genome: np.ndarray) -> list[str]:
        return self.inner.broken_rules(genome)

    def starts(self) -> list[np.ndarray]:
        return self.inner.starts()

    def random(self, rng: np.random.Generator) -> np.ndarray:
        return self.inner.random(rng)

    def repair(self, genome: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        return self.inner.repair(genome, rng)
