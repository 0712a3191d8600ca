"""The part of a result that choosing a plan needs."""

from typing import Protocol

import pandas as pd

from crossdock.files.runs.record import RunRecord


class Front(Protocol):
    """Every `Result` is one. `Result.pick` calls choosing.py, so that file cannot import `Result` itself."""

    run: RunRecord
    front: pd.DataFrame

    @property
    def objectives(self) -> tuple[str, ...]: ...
