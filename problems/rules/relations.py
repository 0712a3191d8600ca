"""The rules that relate doors to each other: `together`, `apart` and `side_by_side`."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from crossdock.evaluators.house_rules import AT_LEAST, IN_A_ROW, NOT_BESIDE, SLACK, WITHIN
from crossdock.problems.dock.building import Dock
from crossdock.problems.dock.rules import Rules


class Relation(NamedTuple):
    relation: int
    names: tuple[str, ...]
    limit: float
    wording: str


def doors_beside(dock: Dock) -> np.ndarray:
    """Per door the next along its wall, or -1. Doors round a corner are not neighbours."""
    order = np.argsort(dock.wall_place)
    one, other = order[:-1], order[1:]
    beside = np.full(dock.doors, -1, dtype=np.int32)
    beside[one] = np.where(dock.wall[one] == dock.wall[other], other, -1)
    return beside


def relations_of(rules: Rules, dock: Dock, destinations: Sequence[str]) -> Iterator[Relation]:
    """`destinations` are those that `side_by_side = true` concerns."""
    kinds = (
        ("together", rules.together, IN_A_ROW, "fill one unbroken row of doors", WITHIN, "at most"),
        ("apart", rules.apart, NOT_BESIDE, "have no neighbouring doors", AT_LEAST, "at least"),
    )
    for key, groups, on_wall, demand, by_distance, bound in kinds:
        for group in groups:
            names, limit = group.destinations, group.distance
            must = f"{key}: {' and '.join(filter(None, [', '.join(names[:-1]), names[-1]]))} must"
            if limit is None:
                yield Relation(on_wall, names, 0.0, f"{must} {demand}")
            else:
                yield Relation(by_distance, names, limit, f"{must} be {bound} {limit:g} {dock.unit} apart")
    for name in destinations if rules.side_by_side is True else rules.side_by_side or ():
        yield Relation(IN_A_ROW, (name,), 0.0, f"side_by_side: the doors of {name} must be in one row")


def kind_wording(kind: str) -> str:
    return f"trailer_doors: {kind} trailers must have a strip door among theirs"


def relation_holds(rule: Relation, doors: list[set[int]], dock: Dock) -> bool:
    """`doors` has the doors of each destination that the rule names."""
    beside, every = doors_beside(dock), sorted(set().union(*doors))
    if rule.relation == IN_A_ROW:
        return sum(beside[door] not in every for door in every) <= 1
    if rule.relation == WITHIN:
        return bool((dock.distance[every][:, every] <= rule.limit + SLACK).all())
    pairs = [(a, b) for one, other in combinations(doors, 2) for a in one for b in other]
    pairs += [(b, a) for a, b in pairs]
    if rule.relation == NOT_BESIDE:
        return all(b not in (a, beside[a]) for a, b in pairs)
    return all(dock.distance[a, b] >= rule.limit - SLACK for a, b in pairs)
