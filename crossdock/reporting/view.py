"""What a kind of plan adds to the report."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from crossdock.problems.dock.terminal import Terminal
from crossdock.reporting.measures import Figures, Measure
from crossdock.results.result import Result


@dataclass(frozen=True)
class View:
    """Returned by `view(result)` in `kinds/<kind>.py`, and drawn by `kinds/<kind>.js`."""

    title: str
    # By plan, the texts at the top of the page while that plan is the chosen one: one sentence and its
    # small print, or else one text for each `data-text` element of `opening`.
    answers: Mapping[str, Sequence[str]]
    data: Mapping[str, Any] = field(default_factory=dict)  # the script's `page.data`
    terminal: Terminal | None = None
    measures: Mapping[str, Measure] = field(default_factory=dict)  # for columns that only this kind has
    opening: str = ""  # HTML that takes the place of the sentence and its small print
    sections: str = ""  # HTML for further sections, which stay the same whichever plan is chosen


def by_plan(result: Result, texts: Callable[[Figures], Sequence[str]]) -> dict[str, Sequence[str]]:
    """A view's `answers`, from a function of one plan's row of the front."""
    return {str(figures["id"]): texts(figures) for figures in result.front.to_dict("records")}
