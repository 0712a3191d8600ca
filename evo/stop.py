"""When a search ends."""

import math
from dataclasses import dataclass

from crossdock.problems.errors import InputError


@dataclass(frozen=True)
class Stop:
    """After a wall time or a number of evaluations, or early once the first objective reaches `target`."""

    seconds: float | None = None
    evaluations: int | None = None
    target: float | None = None

    def __post_init__(self) -> None:
        if (self.seconds is None) == (self.evaluations is None):
            raise InputError("Give either --time or --evaluations, not both.")
        if self.seconds is not None and not 0 < self.seconds < math.inf:
            raise InputError(f"--time is {self.seconds}. Give a number of seconds above 0.")
        if self.evaluations is not None and not 1 <= self.evaluations < 2**62:
            raise InputError(f"--evaluations is {self.evaluations}. Give a whole number of 1 or more.")

    def progress(self, seconds: float, evaluations: int) -> float:
        return evaluations / self.evaluations if self.evaluations else seconds / (self.seconds or math.inf)
