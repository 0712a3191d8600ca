"""One run of a campaign, as it is done on any machine."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from crossdock.campaigns.design.description import Variant
from crossdock.problems.errors import InfeasibleError, InputError
from crossdock.results.result import Result
from crossdock.toolkit import command_for
from crossdock.version import __version__


@dataclass(frozen=True, eq=False)
class Case:
    """An instance under one combination of the what-if factors, with its files in memory."""

    name: str
    instance: str
    factors: Mapping[str, Any]
    decision: str
    inputs: tuple[Any, Any]  # shipments and terminal
    options: Mapping[str, Any]
    budget: Mapping[str, float]

    def search(self, **options: Any) -> Result:
        return command_for(self.decision)(*self.inputs, **self.options, **options)


@dataclass(frozen=True)
class Task:
    key: str
    variant: Variant
    seed: int
    budget: Mapping[str, float]
    version: str = __version__


@dataclass(frozen=True)
class Failure:
    status: str  # "infeasible" is an answer; "failed" is tried again next time
    message: str

    @classmethod
    def of(cls, error: BaseException) -> "Failure":
        if isinstance(error, InfeasibleError):
            return cls("infeasible", str(error))
        return cls(
            "failed", str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        )


def execute(case: Case, task: Task) -> Result | Failure:
    """On one core: the runs of a campaign are its parallelism."""
    if task.version != __version__:
        return Failure("failed", f"A worker has crossdock {__version__}. Install {task.version} there.")
    algorithm, parameters = task.variant.algorithm, task.variant.parameters
    try:
        result = case.search(
            algorithm=algorithm, parameters=parameters, seed=task.seed, jobs=1, **task.budget
        )
    except Exception as error:  # Whatever went wrong, the other runs are still wanted.
        return Failure.of(error)
    if result.run["stopped"] == "interrupted":
        raise KeyboardInterrupt
    result.problem = None
    return result
