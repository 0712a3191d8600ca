"""The part of a result that choosing a plan needs."""

from typing import Protocol

import pandas as pd

from crossdock.files.runs.record import RunRecord

# Relative: the same sum taken in another order must not break a limit.
TOLERANCE = 1e-9


class Front(Protocol):
    """Every `Result` is one. `Result.pick` calls choosing.py, so that file cannot import `Result` itself."""

    run: RunRecord
    front: pd.DataFrame
    tables: dict[str, pd.DataFrame]

    @property
    def objectives(self) -> tuple[str, ...]: ...


def slack(limit: float) -> float:
    """By how much a figure may exceed a limit through rounding alone."""
    return TOLERANCE * (1 + abs(limit))
