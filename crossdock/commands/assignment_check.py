"""Scoring a layout that names the trailer at each strip door."""

from typing import Any

import numpy as np

from crossdock.evaluators.assign.records import FIGURES
from crossdock.evaluators.roles import STRIP
from crossdock.files.names import listed
from crossdock.files.shipments.one_night import one_night
from crossdock.problems.assign.doors import misplaced_trailers
from crossdock.problems.assign.scorer import AssignmentScorer
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.rules.house_rules import broken_rules


def score_assignment(terminal: Terminal, freight: Freight, layout: Layout) -> dict[str, Any]:
    """`layout` is reconciled with `freight`. Nobody waits, since every trailer has its own door."""
    freight, roles = one_night(freight), layout.roles
    stacks = np.flatnonzero(roles >= 0)
    doors = np.append(
        _trailer_doors(terminal, freight, layout), stacks[np.argsort(roles[stacks], kind="stable")]
    )
    place = np.append(doors, np.setdiff1d(np.arange(len(roles)), doors))
    has_floor = bool(np.ptp(terminal.dock.outline, axis=0).all())
    counts = np.bincount(roles[stacks], minlength=len(freight.destinations))
    scorer = AssignmentScorer(terminal, freight, counts, pressure=has_floor)
    scores = dict(zip(FIGURES, scorer.workspace(place).scores.tolist(), strict=False))
    if not has_floor:
        del scores["pressure"]
    broken = [
        *broken_rules(roles, terminal, freight.destinations),
        *misplaced_trailers(terminal, freight, place),
        *scorer.overloads(),
        *scorer.broken_rules(place),
    ]
    idle = sorted(set(layout.trailers) - set(freight.trailers))
    return {
        "travel": scores.pop("travel"),
        "waiting": 0.0,
        **scores,
        "nights": 1,
        "broken_rules": broken,
        "warnings": scorer.warnings(place),
        "notes": [f"The layout docks trailers that bring no freight: {listed(idle)}."] if idle else [],
    }


def _trailer_doors(terminal: Terminal, freight: Freight, layout: Layout) -> list[int]:
    if lacking := [name for name in freight.trailers if name not in layout.trailers]:
        raise InputError(
            f"The layout names trailers, but has no door for {listed(lacking)}. "
            "Give each a strip door, or remove the `trailer` column to score it as a layout."
        )
    doors = [layout.trailers[name] for name in freight.trailers]
    for name, door in zip(freight.trailers, doors, strict=True):
        if layout.roles[door] != STRIP or doors.count(door) > 1:
            label = terminal.dock.labels[door]
            raise InputError(f"Trailer {name} is at door {label}. Give it an open strip door of its own.")
    return doors
