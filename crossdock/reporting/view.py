"""What a kind of plan adds to the report."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from crossdock.problems.dock.building import Dock
from crossdock.reporting.measures import Measure


@dataclass(frozen=True)
class View:
    """Returned by `view(result, plan)` in `kinds/<kind>.py`, and drawn by `kinds/<kind>.js`."""

    title: str
    answer: str  # one sentence about the recommended plan
    detail: str = ""  # the small print under it
    data: Mapping[str, Any] = field(default_factory=dict)  # the script's `page.data`
    dock: Dock | None = None
    measures: Mapping[str, Measure] = field(default_factory=dict)  # for columns that only this kind has
    opening: str = ""  # HTML that takes the place of `answer` and `detail`
    # By plan, the texts of the opening's `data-text` elements while that plan is the chosen one.
    opening_texts: Mapping[str, Sequence[str]] = field(default_factory=dict)
