"""The scores of a schedule that was not searched for, whatever rules it breaks."""

from dataclasses import replace

import numpy as np

from crossdock.evaluators.schedule.genomes import Coding, score_genomes
from crossdock.evaluators.schedule.records import SCORES
from crossdock.problems.base import GENE
from crossdock.problems.rules.check import require_strip_door
from crossdock.problems.schedule.packing import pack_night
from crossdock.problems.schedule.timetable import Timetable, timetable_of
from crossdock.problems.schedule.tonight import Revision, Tonight


def given_timetable(tonight: Tonight, roles: np.ndarray, door: np.ndarray, start: np.ndarray) -> Timetable:
    """The decoder is told that every trailer has started, so it scores them and moves none."""
    require_strip_door(roles)
    roles = np.array(roles, GENE)
    tonight = replace(tonight, late_allowed=True, revision=Revision(door, start, -np.inf))
    counts = np.bincount(roles[roles >= 0], minlength=len(tonight.freight.destinations))
    packed = pack_night(tonight, counts, roles)
    packed = packed._replace(night=packed.night._replace(movable=0))
    plans, scores = np.empty((1, 2 * len(door) + len(roles)), GENE), np.empty((1, SCORES))
    score_genomes(packed.night, packed.workspace, Coding(roles, 0, 0), np.empty((1, 0), GENE), plans, scores)
    return timetable_of(packed, packed.workspace, door[packed.source], scores[0])
