"""The keys of run.json. To a user, `Result.run` is a plain dict with these keys."""

from typing import Any, TypedDict


class Budget(TypedDict):
    seconds: float | None
    evaluations: int | None
    target: float | None


class RunRecord(TypedDict, total=False):
    """A key is absent where it does not apply, and from folders that are older than the key."""

    format: int
    version: str

    # What was asked. A run can be resumed only while all of these are the same.
    kind: str
    objectives: list[str]
    algorithm: str
    parameters: dict[str, Any]
    seed: int
    settings: dict[str, Any]
    inputs: dict[str, str]  # the SHA-256 of each file of inputs/

    # How the search went.
    budget: Budget
    jobs: int
    began: str
    evaluations: int
    seconds: float
    stopped: str  # time, evaluations, target, finished or interrupted

    # What the user is told.
    defaults: dict[str, Any]
    notes: list[str]
    warnings: list[str]
    baselines: dict[str, dict[str, Any]]  # the figures of each baseline, by its name

    # Layouts.
    recommended: int | None  # a plan's id, or None to keep today's layout
    saving: dict[str, Any]  # the headline's figures, and what they rest on
    limits: dict[str, float]  # the most that the search let each figure be

    # Schedules.
    bounds: list[dict[str, Any]]  # one lower bound for each weighting of travel and waiting
    front_proven: bool

    # Assignments and work lists.
    lower_bound: float
    proven: bool
    comparison: dict[str, Any]  # of nightly assignments with fixed stack doors
    explanation: list[dict[str, Any]]  # an algorithm's steps, until they are stored as a table
