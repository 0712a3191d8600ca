"""Our problems and operators, for a search that the user runs."""

import pkgutil
from collections.abc import Callable
from typing import Any, cast

from crossdock.operators.for_pymoo import InsertPathCrossover, PlanDuplicates, PlanMutation, PlanSampling
from crossdock.problems.base import DockProblem
from crossdock.problems.decisions import decision_named
from crossdock.results.result import Result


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
    """The decision's function in commands/. It is looked up by name, as the registry's other parts are."""
    name = decision_named(decision).name
    return cast(Callable[..., Result], pkgutil.resolve_name(f"crossdock.commands.{name}:{name}"))
