"""Scoring a layout that names the trailer at each strip door."""

from typing import Any

import numpy as np

from crossdock.commands.unused_settings import assignment_notes
from crossdock.evaluators.roles import CLOSED, STRIP
from crossdock.files.names import listed
from crossdock.files.shipments.one_night import one_night
from crossdock.problems.assign.scorer import AssignmentScorer
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.rules.pressure import has_floor


def score_assignment(terminal: Terminal, freight: Freight, layout: Layout) -> dict[str, Any]:
    """`layout` is reconciled with `freight`. Nobody waits, since every trailer has its own door."""
    freight, roles = one_night(freight), layout.roles
    stacks = np.flatnonzero(roles >= 0)
    doors = np.append(
        _trailer_doors(terminal, freight, layout), stacks[np.argsort(roles[stacks], kind="stable")]
    )
    idle_strips = np.setdiff1d(np.flatnonzero(roles == STRIP), doors)
    place = np.concatenate([doors, idle_strips, np.flatnonzero(roles == CLOSED)])
    counts = np.bincount(roles[stacks], minlength=len(freight.destinations))
    scorer = AssignmentScorer(terminal, freight, counts, has_floor(terminal.dock), len(idle_strips))
    scores, notes = scorer.figures(place), assignment_notes(terminal)
    if empty := sorted(set(layout.trailers) - set(freight.trailers)):
        notes.append(f"The layout docks trailers that bring no freight: {listed(empty)}.")
    return {
        "travel": scores.pop("travel"),
        "waiting": 0.0,
        **scores,
        "nights": 1,
        "broken_rules": scorer.broken_rules(place) + scorer.overloads(),
        "warnings": scorer.warnings(place),
        "notes": notes,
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
