"""A decoded plan in the freight's own order and times, with its figures."""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.costs import labour_hours
from crossdock.evaluators.schedule.records import CONGESTION, FIGURES, Workspace
from crossdock.problems.schedule.packing import Packed


class Timetable(NamedTuple):
    """Per trailer of the freight, with times in minutes from midnight."""

    door: np.ndarray
    start: np.ndarray
    end: np.ndarray
    roles: np.ndarray  # per door
    figures: dict[str, float]  # those of a score vector, and labour
    jammed: bool  # whether full carts fill the dragline at some open strip door


def timetable_of(packed: Packed, workspace: Workspace, door: np.ndarray, scores: np.ndarray) -> Timetable:
    """For the plan that the workspace decoded last, from its trailers' doors and its score vector."""
    night, trailers, back = packed.night, np.arange(len(door)), np.argsort(packed.source)
    cells = workspace.cells[trailers, door]
    start = np.where(trailers < night.movable, workspace.start * night.slot, night.trailers["started"])
    # Congestion holds the interference, so a service that includes it must not count it again.
    worked = cells["service"].sum() - night.lengthens * cells["interference"].sum()
    figures = dict(zip(FIGURES, scores.tolist(), strict=False))
    return Timetable(
        door=door[back],
        start=packed.origin + start[back],
        end=packed.origin + (start + cells["service"])[back],
        roles=workspace.roles,
        figures={**figures, "labour": float(labour_hours(worked, scores[CONGESTION]))},
        jammed=bool(workspace.line["jam"].any()),
    )
