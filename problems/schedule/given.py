"""The scores of a schedule that was not searched for, whatever rules it breaks."""

from dataclasses import replace

import numpy as np

from crossdock.evaluators.schedule.genomes import Coding, score_genomes
from crossdock.evaluators.schedule.records import BREACH, CONGESTION, SCORES
from crossdock.problems.base import GENE
from crossdock.problems.schedule.faults import JAMMED, Faults
from crossdock.problems.schedule.packing import pack_night
from crossdock.problems.schedule.problem import OBJECTIVES
from crossdock.problems.schedule.refusals import require_strip_door
from crossdock.problems.schedule.tonight import Revision


def given_scores(faults: Faults) -> tuple[dict[str, float], list[str]]:
    """The scores, and a sentence if the dragline overflows. To the decoder, every trailer has started."""
    roles, door, start = np.array(faults.roles, GENE), faults.door, faults.start
    tonight = replace(faults.tonight, late_allowed=True, revision=Revision(door, start, -np.inf))
    night, workspace, *_ = pack_night(
        tonight, np.bincount(roles[roles >= 0], minlength=tonight.units.shape[1])
    )
    require_strip_door(roles)
    plans, scores = np.empty((1, 2 * len(door) + len(roles)), GENE), np.empty((1, SCORES))
    score_genomes(
        night._replace(movable=0), workspace, Coding(roles, 0, 0), np.empty((1, 0), GENE), plans, scores
    )
    figures = dict(zip(OBJECTIVES[:4], scores[0].tolist(), strict=False))
    figures["labour"] = float((faults.end - start).sum() + scores[0, CONGESTION]) / 60
    return figures, [JAMMED] * bool(scores[0, BREACH])
