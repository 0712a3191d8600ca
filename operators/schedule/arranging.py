"""Moving whole doors, with their destination or their trailers, where roles are chosen too."""

import numpy as np

from crossdock.evaluators.roles import ROLE_OFFSET, STRIP
from crossdock.operators.quadratic import Quadratic, anneal, quadratic, typical_rise
from crossdock.problems.rules.house_rules import repair_roles
from crossdock.problems.schedule.problem import ScheduleProblem

_NO_ROLES = np.zeros((0, 0), dtype=bool)


def role_mask(problem: ScheduleProblem, plan: np.ndarray) -> np.ndarray:
    """(role row, door): where a role may go in one swap. Those that a rule ties to others stay put."""
    if problem.rules is None:
        return _NO_ROLES
    fits, tied = problem.rules.allowed.copy(), problem.rules.members
    fits[tied + ROLE_OFFSET] = problem.roles_of(plan) == tied[:, None]
    return fits


def rearrange(
    problem: ScheduleProblem,
    plan: np.ndarray,
    temperatures: tuple[float, float],
    tries: int,
    stream: np.ndarray,
) -> None:
    """Anneal the doors' places for travel alone, while each keeps its list of trailers."""
    roles, door_of = problem.roles_of(plan), problem.doors_of(plan)
    place = np.arange(len(roles), dtype=np.int32)
    anneal(_door_model(problem, plan), place, *temperatures, tries, stream)
    roles[place], door_of[:] = roles.copy(), place[door_of]


def swap_size(problem: ScheduleProblem, plan: np.ndarray) -> float:
    """How much travel a swap of two doors typically adds: the scale of `rearrange`'s temperatures."""
    return typical_rise(_door_model(problem, plan), np.arange(len(problem.night.doors), dtype=np.int32))


def _door_model(problem: ScheduleProblem, plan: np.ndarray) -> Quadratic:
    night, roles, door_of = problem.night, problem.roles_of(plan), problem.doors_of(plan)
    doors, loads = len(roles), night.loads
    sent = np.zeros((doors, len(night.destinations) + 1))  # The last column serves the strip doors' role.
    from_door = np.repeat(door_of, night.trailers["last"] - night.trailers["first"])
    np.add.at(sent, (from_door, loads["destination"]), 2 * loads["trips"])
    flow = sent[:, roles] / np.append(night.destinations["doors"], 1)[roles]
    allowed = role_mask(problem, plan)[roles + ROLE_OFFSET]
    np.logical_and.at(allowed, door_of, night.allowed)
    used = np.bincount(door_of, minlength=doors) > 0
    classes = np.where(used, -2 - np.arange(doors), roles)
    return quadratic(flow, night.distance, None, allowed, classes)


def move_tied(problem: ScheduleProblem, plan: np.ndarray, rng: np.random.Generator) -> None:
    """Move a destination that a rule ties to others, and let the rest follow as the rules demand."""
    rules, roles, door_of = problem.rules, problem.roles_of(plan), problem.doors_of(plan)
    if rules is None or len(rules.members) == 0:
        return
    one, other = rng.choice(np.flatnonzero(np.isin(roles, rules.members))), rng.integers(len(roles))
    moved = roles.copy()
    moved[[one, other]] = moved[[other, one]]
    moved = repair_roles(moved, rules, rng)
    place = np.arange(len(roles))
    place[(roles == STRIP) & (moved != STRIP)] = np.flatnonzero((roles != STRIP) & (moved == STRIP))
    roles[:], door_of[:] = moved, place[door_of]
