"""The congestion that a layout adds by getting the night's work done sooner."""

import numpy as np

from crossdock.evaluators.costs import labour_hours
from crossdock.problems.dock.terminal import Terminal
from crossdock.results.nights import Group, NightlyScores


def counts_early_finish(terminal: Terminal) -> bool:
    """A fitted `hours` is how long today's nights take. Any other window says nothing of that."""
    has_congestion = terminal.interference > 0 or terminal.dragline is not None
    return has_congestion and "handling.hours" in terminal.fitted


def with_busier_doors(
    terminal: Terminal, before: NightlyScores, against: int, after: NightlyScores
) -> NightlyScores:
    """`after`, with more congestion for each layout that finishes sooner than `against` does in `before`.

    Such a layout loads the same freight in less time than the terminal's `hours`, so its stack doors are
    busier, and its congestion grows about in that proportion. A layout that finishes later gets no credit.
    """
    if not counts_early_finish(terminal) or "finish" not in after.names:
        return after
    groups = []
    for old, (nights, figures) in zip(before.groups, after.groups, strict=True):
        finish = figures["finish"].mean(axis=1, keepdims=True)
        sooner = np.maximum(old.figures["finish"][against].mean() - finish, 0.0)
        added = figures["congestion"] * np.divide(sooner, finish, out=np.zeros_like(finish), where=finish > 0)
        raised = {
            "congestion": figures["congestion"] + added,
            "labour": figures["labour"] + labour_hours(np.zeros_like(added), added),
        }
        groups.append(Group(nights, figures | raised))
    return NightlyScores(groups, after.sound)
