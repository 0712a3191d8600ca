"""Our problems and operators, for a search that the user runs."""

import pkgutil
from collections.abc import Callable
from typing import Any, cast

from crossdock.operators.for_pymoo import InsertPathCrossover, PlanDuplicates, PlanMutation, PlanSampling
from crossdock.problems.base import DockProblem
from crossdock.problems.errors import unknown_name
from crossdock.results.result import Result

DECISIONS = ("layout", "schedule", "assign", "sequence")


def problem(decision: str, *inputs: Any, **options: Any) -> DockProblem:
    """The pymoo problem that `layout`, `schedule`, `assign` or `sequence` would search for these arguments.

    A genome is a permutation. `plan(genome)` gives its table, and `objectives` names the columns of `F`.
    """
    return cast(DockProblem, command_for(decision)(*inputs, **{**options, "dry_run": True}).problem)


def pymoo_operators(*, crossover: float = 0.9, mutation: float = 0.8) -> dict[str, Any]:
    """Keywords for a pymoo genetic algorithm, as in `NSGA2(**pymoo_operators())`, given two probabilities."""
    return {
        "sampling": PlanSampling(),
        "crossover": InsertPathCrossover(crossover),
        "mutation": PlanMutation(mutation),
        "eliminate_duplicates": PlanDuplicates(),
    }


def command_for(decision: str) -> Callable[..., Result]:
    if decision not in DECISIONS:
        raise unknown_name("decision", str(decision), DECISIONS)
    return cast(Callable[..., Result], pkgutil.resolve_name(f"crossdock.commands.{decision}:{decision}"))
