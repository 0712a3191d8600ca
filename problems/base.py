"""What every decision offers to the search: a pymoo problem over one permutation."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, Self

import numpy as np
import pandas as pd
from pymoo.core.problem import Problem

from crossdock.problems.errors import InputError

GENE = np.int32


class DockProblem(Problem):
    """A genome is a permutation of tokens. Tokens with the same entry in `tokens` are interchangeable.

    `segments` are the bounds of stretches that hold their own tokens, which operators never mix.
    """

    kind: str  # A name from the registry in decisions.py.

    def __init__(self, objectives: Sequence[str], tokens: np.ndarray, segments: Sequence[int] = ()) -> None:
        size = len(tokens)
        super().__init__(n_var=size, n_obj=len(objectives), n_ieq_constr=1, xl=0, xu=size - 1, vtype=int)
        self.objectives = tuple(objectives)
        self.tokens = np.asarray(tokens, dtype=GENE)
        self.segments = tuple(segments) or (0, size)
        self._by_class = np.argsort(self.tokens, kind="stable").astype(GENE)

    @property
    def inner(self) -> Self:
        """The problem that the kernels know: this one, without any objectives that a user has added."""
        return self

    def score(self, genomes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For rows of genomes: their objectives, and how far each is from obeying the rules (0: it does)."""
        raise TypeError(f"{type(self).__name__} must define score")

    def plan(self, genome: np.ndarray) -> pd.DataFrame:
        """The plan as its rows of solutions.csv."""
        raise TypeError(f"{type(self).__name__} must define plan")

    def figures(self, genome: np.ndarray) -> dict[str, float]:
        """Further columns of front.csv."""
        return {}

    def broken_rules(self, genome: np.ndarray) -> list[str]:
        """One sentence for each rule that the plan breaks."""
        return []

    def starts(self) -> list[np.ndarray]:
        """Known plans that any search may begin from."""
        return []

    def random(self, rng: np.random.Generator) -> np.ndarray:
        parts = [low + rng.permutation(high - low) for low, high in pairwise(self.segments)]
        return self.repair(np.concatenate(parts).astype(GENE), rng)

    def repair(self, genome: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """A canonical genome near this one that obeys the rules, as far as they can be repaired."""
        return self.canonical(genome)

    def canonical(self, genome: np.ndarray) -> np.ndarray:
        """The same plan with interchangeable tokens in rising order, so equal plans have equal genomes."""
        ordered = np.empty(len(genome), dtype=GENE)
        ordered[np.argsort(self.tokens[genome], kind="stable")] = self._by_class
        return ordered

    def require_genomes(self, genomes: np.ndarray) -> None:
        """Kernels check no bounds, so genomes from a user's operators or from a file pass here first."""
        if genomes.ndim != 2 or genomes.shape[1] != self.n_var:
            raise InputError(f"A genome of this problem has {self.n_var} genes. Give one genome per row.")
        for low, high in pairwise(self.segments):
            if not (np.sort(genomes[:, low:high], axis=1) == np.arange(low, high)).all():
                raise InputError(
                    f"Genes {low} to {high - 1} of a genome must be a permutation of those numbers. "
                    "Use crossdock's operators, or others that keep permutations."
                )

    def _evaluate(self, x: np.ndarray, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        genomes = np.ascontiguousarray(x, dtype=GENE)
        self.require_genomes(genomes)
        out["F"], out["G"] = self.score(genomes)
