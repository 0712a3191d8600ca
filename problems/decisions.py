"""The one registry of decisions. The Python API, the command line, campaigns and reports all follow it.

Each layer finds its own part of a decision by the decision's name; docs/contributing.md lists the parts.
This module imports nothing heavy, since `--help` reads it.
"""

from collections.abc import Mapping
from typing import NamedTuple

from crossdock.problems.errors import unknown_name


class Decision(NamedTuple):
    name: str
    summary: str  # its line in `crossdock --help`
    seconds: float  # the budget of a search that is given none
    # The what-if factors of a campaign that bear on it, each with the command's keyword that it sets.
    # A factor with None changes the terminal or the freight instead.
    what_ifs: Mapping[str, str | None] = {"volume": None}
    # Further values of `problem.kind` that its command can pose. Each has its own algorithms and view.
    other_kinds: tuple[str, ...] = ()

    @property
    def kinds(self) -> tuple[str, ...]:
        return (self.name, *self.other_kinds)


_REGISTRY = (
    Decision(
        "layout",
        "find door layouts that trade travel, waiting and congestion",
        seconds=30.0,
        what_ifs={"volume": None, "crew": None, "policy": "policy"},
        other_kinds=("two_operations",),
    ),
    Decision(
        "schedule",
        "give each of a night's trailers a door and a start",
        seconds=5.0,
        what_ifs={"volume": None, "crew": "crew"},
    ),
    Decision("assign", "give every trailer and destination its own door", seconds=10.0),
    Decision(
        "sequence", "order each worker's trips", seconds=10.0, what_ifs={"volume": None, "crew": "workers"}
    ),
)
DECISIONS = {decision.name: decision for decision in _REGISTRY}


def decision_named(name: str) -> Decision:
    if not isinstance(name, str) or name not in DECISIONS:
        raise unknown_name("decision", str(name), DECISIONS)
    return DECISIONS[name]


def kinds() -> list[str]:
    """Every value that `problem.kind`, and so a run's `kind`, can have."""
    return [kind for decision in DECISIONS.values() for kind in decision.kinds]
