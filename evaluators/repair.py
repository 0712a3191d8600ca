"""Swapping doors until the rules between them hold: a min-conflicts search."""

import numpy as np

from crossdock.evaluators.compiling import inner_kernel, lean_kernel
from crossdock.evaluators.draws import draw_below, draw_fraction
from crossdock.evaluators.house_rules import HouseRules, breaches, kinds_shut_out, relation_breach
from crossdock.evaluators.roles import ROLE_OFFSET, STRIP

_RESTLESSNESS = 0.25  # how often the best swap is made although it is no better


@lean_kernel
def reduce_conflicts(roles: np.ndarray, rules: HouseRules, steps: int, stream: np.ndarray) -> float:
    """Give a door at fault its best swap, up to `steps` times, in place. Returns the breaches left."""
    left, doors = breaches(roles, rules), len(roles)
    for _ in range(steps):
        if left == 0:
            break
        door = _door_at_fault(roles, rules, stream)
        best, partner, offset = np.inf, door, draw_below(stream, doors)
        for turn in range(doors):
            other = (turn + offset) % doors
            if roles[other] != roles[door] and rules.allowed[roles[door] + ROLE_OFFSET, other]:
                roles[door], roles[other] = roles[other], roles[door]
                after = breaches(roles, rules)
                roles[door], roles[other] = roles[other], roles[door]
                if after < best:
                    best, partner = after, other
                    if best == 0:
                        break
        if partner != door and (best < left or draw_fraction(stream) < _RESTLESSNESS):
            roles[door], roles[partner] = roles[partner], roles[door]
            left = best
    return left


@inner_kernel
def _door_at_fault(roles: np.ndarray, rules: HouseRules, stream: np.ndarray) -> int:
    """A random door that has a role it may not have, or one of a random rule that is broken."""
    broken, count = -1, int(kinds_shut_out(roles, rules.kind_doors) > 0)
    for index in range(len(rules.relation)):
        if relation_breach(index, roles, rules) > 0:
            count += 1
            broken = index if draw_below(stream, count) == 0 else broken
    chosen, draw = 0, 0.0
    for door in range(len(roles)):
        blamed = (
            rules.member[broken, roles[door] + ROLE_OFFSET]
            if broken >= 0
            else count > 0 and roles[door] == STRIP
        )
        if blamed or not rules.allowed[roles[door] + ROLE_OFFSET, door]:
            drawn = draw_fraction(stream)
            if drawn > draw:
                chosen, draw = door, drawn
    return chosen
