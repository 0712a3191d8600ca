"""What a local search is asked, and what it hands back."""

import math
from collections.abc import Callable
from enum import StrEnum, auto
from typing import NamedTuple

import numpy as np


class Origin(StrEnum):
    """Where a genome came from, which tells the local search how far from it to look."""

    START = auto()  # a member of the first population
    ELITE = auto()  # the archive's best plan under the task's weights
    CHILD = auto()  # a cross of two plans
    IMMIGRANT = auto()  # a random plan, which keeps the population varied
    # Only the search for layouts uses the rest.
    RANDOM = auto()  # a random plan, drawn while the search is still exploring
    NEIGHBOUR = auto()  # any plan of the front, to be changed only a little
    BOUNDED = auto()  # a plan within today's figures, to be improved within them
    OVER = auto()  # a plan that exceeds today's figures, to be brought within them


class SearchTask(NamedTuple):
    genome: np.ndarray
    weights: np.ndarray  # per objective, already divided by its spread on the front
    origin: Origin
    budget: int  # the most evaluations it may spend
    progress: float  # the share of the search that has passed
    seed: int
    seconds: float = math.inf  # the longest it may take, under a time budget
    interrupted: Callable[[], bool] = bool  # `bool()` is False, and can be sent to a cluster


class Plans(NamedTuple):
    """Rows of genomes with their exact scores."""

    genomes: np.ndarray
    scores: np.ndarray
    violations: np.ndarray

    def take(self, rows: np.ndarray | slice | list[int]) -> "Plans":
        return Plans(self.genomes[rows], self.scores[rows], self.violations[rows])

    def best(self, weights: np.ndarray) -> int:
        """The row that breaks the rules least, then has the least weighted sum."""
        return int(np.lexsort((self.scores @ weights, self.violations))[0])


class Found(NamedTuple):
    plans: Plans  # canonical genomes; where the search ended comes first, then others worth archiving
    evaluations: int


def joined(parts: list[Plans]) -> Plans:
    return Plans(*(np.concatenate(column) for column in zip(*parts, strict=True)))
