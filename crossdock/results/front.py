"""The part of a result that choosing a plan needs."""

from typing import Any, Protocol

import pandas as pd


class Front(Protocol):
    """Every `Result` is one. `Result.pick` calls choosing.py, so that file cannot import `Result` itself."""

    run: dict[str, Any]
    front: pd.DataFrame

    @property
    def objectives(self) -> tuple[str, ...]: ...
