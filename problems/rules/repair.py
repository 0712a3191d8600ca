"""Making a layout obey the house rules, while it keeps its number of doors of each role."""

import numpy as np

from crossdock.evaluators.draws import new_stream
from crossdock.evaluators.house_rules import IN_A_ROW, HouseRules, breaches
from crossdock.evaluators.repair import reduce_conflicts
from crossdock.evaluators.roles import CLOSED, ROLE_OFFSET, STRIP

_ATTEMPTS = 4
_SWAPS = 60  # tried in one attempt


def obeys(roles: np.ndarray, rules: HouseRules) -> bool:
    """Compiles nothing for rules that are only a mask."""
    if rules.relational:
        return bool(breaches(np.ascontiguousarray(roles, dtype=np.int32), rules) == 0)
    return _fits(roles, rules.allowed)


def repair_roles(roles: np.ndarray, rules: HouseRules, rng: np.random.Generator) -> np.ndarray:
    """The same roles with few of them swapped; `roles` itself if it obeys. What cannot be repaired stays."""
    if obeys(roles, rules):
        return roles
    roles = roles.astype(np.int32)
    if not rules.relational:
        return _matched(roles, rules.allowed, rules, rng)
    attempts = []
    for attempt in range(_ATTEMPTS):
        repaired = _matched(roles, _with_rows_seated(roles, rules, rng, packed=attempt > 0), rules, rng)
        if reduce_conflicts(repaired, rules, _SWAPS, new_stream(int(rng.integers(2**63)))) == 0:
            return repaired
        attempts.append(repaired)
    if len(rules.example):
        attempts.append(_matched(roles, _as_in_example(rules), rules, rng))
    return min(attempts, key=lambda attempt: breaches(attempt, rules))


def members_of(relation: int, rules: HouseRules) -> np.ndarray:
    return np.flatnonzero(rules.member[relation, ROLE_OFFSET:])


def rows_of_doors(beside: np.ndarray, length: int) -> np.ndarray:
    """Every unbroken row of so many doors along a wall, as (rows, length)."""
    rows = np.empty((length, len(beside)), dtype=np.intp)
    rows[0] = np.arange(len(beside))
    onward = np.append(beside, -1)
    for place in range(1, length):
        rows[place] = onward[rows[place - 1]]
    return rows.T[rows[-1] >= 0]


def _fits(roles: np.ndarray, allowed: np.ndarray) -> bool:
    return bool(allowed[roles + ROLE_OFFSET, np.arange(len(roles))].all())


def _matched(
    roles: np.ndarray, allowed: np.ndarray, rules: HouseRules, rng: np.random.Generator
) -> np.ndarray:
    """A copy with every role on an allowed door and the fewest doors changed; short moves are preferred."""
    matched, doors = roles.copy(), len(roles)
    if not _fits(roles, allowed):
        from scipy.optimize import linear_sum_assignment

        detour = (rules.distance / rules.longest + rng.random((doors, doors))) / (2 * doors)
        cost = (roles[:, None] != roles) * (1 + detour) + 2 * doors * ~allowed[roles + ROLE_OFFSET]
        matched[linear_sum_assignment(cost)[1]] = roles
    return matched


def _with_rows_seated(
    roles: np.ndarray, rules: HouseRules, rng: np.random.Generator, packed: bool
) -> np.ndarray:
    """A mask that reserves a row for each group that needs one, longest first, near where the group is.

    Single swaps cannot shift a long row. `packed` rows go up against an obstacle, which wastes no doors.
    """
    allowed = rules.allowed.copy()
    groups = [members_of(relation, rules) for relation in np.flatnonzero(rules.relation == IN_A_ROW).tolist()]
    sizes = np.array([rules.door_counts[members].sum() for members in groups], dtype=int)
    for index in np.argsort(rng.random(len(groups)) - sizes):
        members = groups[index] + ROLE_OFFSET
        inside = np.zeros(len(allowed), dtype=bool)
        inside[members] = True
        usable = allowed[members].any(axis=0)
        rows = rows_of_doors(rules.beside, sizes[index])
        rows = rows[usable[rows].all(axis=1)]
        theirs_alone = usable & ~allowed[CLOSED + ROLE_OFFSET]
        roomy = allowed[members][:, rows].sum(axis=2) >= rules.door_counts[members - ROLE_OFFSET, None]
        rows = rows[roomy.all(axis=0) & (theirs_alone[rows].sum(axis=1) == theirs_alone.sum())]
        if not len(rows):
            continue
        merit = inside[roles + ROLE_OFFSET][rows].sum(axis=1) + rng.random(len(rows))
        if packed:
            in_the_open = np.isin(rows[:, 0], rules.beside[usable])
            in_the_open &= np.append(usable, False)[rules.beside[rows[:, -1]]]
            merit += sizes[index] * (rng.random(len(rows)) - 3 * in_the_open)
        seated = np.zeros(len(roles), dtype=bool)
        seated[rows[merit.argmax()]] = True
        allowed &= inside[:, None] == seated
    return allowed


def _as_in_example(rules: HouseRules) -> np.ndarray:
    """A mask that keeps whatever a relational rule concerns where the example has it."""
    kept = np.isin(rules.example, rules.members)
    for usable in rules.kind_doors & (rules.example == STRIP):
        kept[usable.argmax()] = True
    return rules.allowed & (~kept | (np.arange(len(rules.allowed))[:, None] == rules.example + ROLE_OFFSET))
