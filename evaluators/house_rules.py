"""House rules as arrays, and how far a layout is from obeying them."""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.compiling import lean_kernel
from crossdock.evaluators.roles import ROLE_OFFSET, STRIP

# What a relation asks of its destinations' doors.
IN_A_ROW, WITHIN, NOT_BESIDE, AT_LEAST = range(4)

SLACK = 1e-9  # a distance this near its limit meets it


class HouseRules(NamedTuple):
    """Tables by role have their rows as `evaluators/roles.py` lays them out."""

    allowed: np.ndarray  # (role row, door), bool
    door_counts: np.ndarray  # (destinations,), int32
    relational: bool  # whether any rule goes beyond `allowed`
    kind_doors: np.ndarray  # (kinds of trailer, door), bool: each row needs a strip door
    relation: np.ndarray  # (relations,), int32: IN_A_ROW, WITHIN, NOT_BESIDE or AT_LEAST
    limit: np.ndarray  # (relations,), the distance of WITHIN and AT_LEAST, else 0
    member: np.ndarray  # (relations, role row), bool: the destinations that each concerns
    beside: np.ndarray  # (doors,), int32: the next door along the same wall, or -1
    distance: np.ndarray  # (doors, doors)
    longest: float  # of the distances
    example: np.ndarray  # (doors,), int32: roles that obey every rule; empty if none is known

    @property
    def members(self) -> np.ndarray:
        """The destinations that any relation concerns; not for kernels."""
        return np.flatnonzero(self.member[:, ROLE_OFFSET:].any(axis=0))


@lean_kernel
def breaches(roles: np.ndarray, rules: HouseRules) -> float:
    """0 for a layout that obeys the rules; else at least 1 a fault, and less as a fault nears its cure."""
    total = 0.0
    for door in range(len(roles)):
        if not rules.allowed[roles[door] + ROLE_OFFSET, door]:
            total += 1.0
    if rules.relational:
        total += kinds_shut_out(roles, rules.kind_doors)
        for index in range(len(rules.relation)):
            total += relation_breach(index, roles, rules)
    return total


@lean_kernel
def kinds_shut_out(roles: np.ndarray, kind_doors: np.ndarray) -> int:
    count = len(kind_doors)
    for kind in range(len(kind_doors)):
        for door in range(len(roles)):
            if roles[door] == STRIP and kind_doors[kind, door]:
                count -= 1
                break
    return count


@lean_kernel
def relation_breach(index: int, roles: np.ndarray, rules: HouseRules) -> float:
    member, beside, distance = rules.member[index], rules.beside, rules.distance
    relation, limit = rules.relation[index], rules.limit[index]
    size = ends = 0
    for door in range(len(roles)):
        if member[roles[door] + ROLE_OFFSET]:
            size += 1
            ends += beside[door] < 0 or not member[roles[beside[door]] + ROLE_OFFSET]
    if relation == IN_A_ROW and ends <= 1:
        return 0.0
    faults, spread = ends - 1 if relation == IN_A_ROW else 0, 0.0
    for a in range(len(roles)):
        for b in range(a if member[roles[a] + ROLE_OFFSET] else 0):
            if not member[roles[b] + ROLE_OFFSET]:
                continue
            near, far = min(distance[a, b], distance[b, a]), max(distance[a, b], distance[b, a])
            if relation in (IN_A_ROW, WITHIN):
                faults += relation == WITHIN and far > limit + SLACK
                spread += max(far - limit, 0.0)
            elif roles[a] != roles[b]:
                faults += near < limit - SLACK if relation == AT_LEAST else beside[a] == b or beside[b] == a
                spread += max(limit - near, 0.0)
    return faults + spread / (rules.longest * size) if faults else 0.0
