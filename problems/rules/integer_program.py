"""The house rules as an integer program, which settles whether any layout obeys them."""

from typing import Any, NamedTuple

import numpy as np

from crossdock.evaluators.house_rules import AT_LEAST, IN_A_ROW, SLACK, WITHIN, HouseRules
from crossdock.evaluators.roles import ROLE_OFFSET, STRIP
from crossdock.problems.rules.repair import members_of, rows_of_doors

_SECONDS = 10.0


class Verdict(NamedTuple):
    """Neither roles nor `impossible` when the time ran out."""

    roles: np.ndarray | None
    impossible: bool


def settle(rules: HouseRules, strip_doors: tuple[int, int], kept: list[int] | None = None) -> Verdict:
    import highspy

    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("time_limit", _SECONDS)
    has = role_flags(highs, rules, strip_doors, kept)
    highs.run()
    status = highs.getModelStatus()
    if status != highspy.HighsModelStatus.kOptimal:
        return Verdict(None, status == highspy.HighsModelStatus.kInfeasible)
    chosen = np.array(highs.getSolution().col_value)[has]
    return Verdict((chosen.argmax(axis=0) - 2).astype(np.int32), False)


def role_flags(
    highs: Any, rules: HouseRules, strip_doors: tuple[int, int], kept: list[int] | None = None
) -> np.ndarray:
    """Add a layout that obeys the rules to a HiGHS model. Returns its columns, by role row and door.

    `kept` chooses among the relational rules, numbered relations first and then kinds of trailer.
    """
    program, relations = _Program(highs), len(rules.relation)
    has = program.flags(rules.allowed)
    for roles in has.T:
        program.count(roles, 1, 1)
    program.count(has[STRIP + ROLE_OFFSET], *strip_doors)
    for doors, count in zip(has[ROLE_OFFSET:], rules.door_counts, strict=True):
        program.count(doors, count, count)
    for rule in range(relations + len(rules.kind_doors)) if kept is None else kept:
        if rule >= relations:
            program.count(has[STRIP + ROLE_OFFSET, rules.kind_doors[rule - relations]], 1, np.inf)
        elif rules.relation[rule] == IN_A_ROW:
            _in_a_row(program, has, members_of(rule, rules), rules)
        else:
            _by_distance(program, has[members_of(rule, rules) + ROLE_OFFSET], rule, rules)
    return has


class _Program:
    def __init__(self, highs: Any) -> None:
        self.highs = highs

    def flags(self, possible: np.ndarray) -> np.ndarray:
        """New yes-or-no variables, as an array of their numbers."""
        numbers = self.highs.getNumCol() + np.arange(possible.size, dtype=np.int32)
        self.highs.addVars(possible.size, np.zeros(possible.size), possible.ravel().astype(float))
        self.highs.changeColsIntegrality(possible.size, numbers, np.ones(possible.size, dtype=np.uint8))
        return numbers.reshape(possible.shape)

    def count(self, flags: np.ndarray, low: float, high: float, less: np.ndarray | None = None) -> None:
        """Bound how many of `flags` are set, less how many of `less`."""
        numbers = flags.ravel() if less is None else np.append(flags, less)
        signs = np.where(np.arange(len(numbers)) < flags.size, 1.0, -1.0)
        self.highs.addRow(float(low), float(high), len(numbers), numbers.astype(np.int32), signs)


def _in_a_row(program: _Program, has: np.ndarray, members: np.ndarray, rules: HouseRules) -> None:
    rows = rows_of_doors(rules.beside, rules.door_counts[members].sum())
    taken = program.flags(np.ones(len(rows)))
    program.count(taken, 1, 1)
    for door in range(len(rules.beside)):
        program.count(has[members + ROLE_OFFSET, door], 0, 0, less=taken[(rows == door).any(axis=1)])


def _by_distance(program: _Program, has: np.ndarray, rule: int, rules: HouseRules) -> None:
    """`has` is (member, door). Of two doors that clash, at most one is used."""
    relation, limit, distance = rules.relation[rule], rules.limit[rule], rules.distance
    if relation == WITHIN:
        clash = distance > limit + SLACK
    elif relation == AT_LEAST:
        clash = distance < limit - SLACK
    else:
        clash = rules.beside[:, None] == np.arange(len(distance))
    used = program.flags(np.ones(len(distance)))
    for door in range(len(distance)):
        program.count(has[:, door], 0, 0, less=used[door])
    several = has[rules.door_counts[members_of(rule, rules)] > 1]
    for pair in np.argwhere(np.triu(clash | clash.T, 1)):
        if relation == WITHIN or not len(several):
            program.count(used[pair], 0, 1)
        else:  # A destination need not keep apart from itself.
            program.count(used[pair], -np.inf, 1, less=several[:, pair[0]])
            for own in several:
                program.count(np.append(own[pair[0]], used[pair[1]]), 0, 1, less=own[pair[1]])
