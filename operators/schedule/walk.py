"""Mutating whole plans and decoding each mutant: the paper's (1+1) EA, and annealing under every limit."""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.compiling import inner_kernel, lean_kernel
from crossdock.evaluators.draws import draw_below, draw_fraction
from crossdock.evaluators.roles import ROLE_OFFSET, STRIP
from crossdock.evaluators.schedule.decoder import decode
from crossdock.evaluators.schedule.records import BREACH, SCORES, ScheduleNight, Workspace
from crossdock.operators.kernel_archive import KernelArchive, copy_into, make_room, weighted
from crossdock.operators.schedule.door_lists import Cooling

_DOOR_DRAWS = 64


class Walker(NamedTuple):
    plan: np.ndarray
    mutant: np.ndarray
    plan_scores: np.ndarray
    mutant_scores: np.ndarray
    fits: np.ndarray  # (role row, door), bool: where a role may move to; no rows if roles are fixed
    stream: np.ndarray


def new_walker(plan: np.ndarray, fits: np.ndarray, stream: np.ndarray) -> Walker:
    return Walker(plan, plan.copy(), np.zeros(SCORES), np.zeros(SCORES), fits, stream)


@lean_kernel
def walk(
    night: ScheduleNight, workspace: Workspace, walker: Walker, archive: KernelArchive, cooling: Cooling
) -> None:
    """Try `cooling.moves` mutants, archiving those that obey the limits.

    At temperature 0 this is the (1+1) EA: a mutant replaces its parent if the archive takes it, or, while the
    archive is empty, if it is no farther from obeying the limits.
    """
    plan, mutant, now, then = walker.plan, walker.mutant, walker.plan_scores, walker.mutant_scores
    temperature, penalty = cooling.hot, cooling.penalty
    fall = (cooling.cold / cooling.hot) ** (1 / max(cooling.moves, 1)) if temperature > 0 else 1.0
    for move in range(-1, cooling.moves):
        copy_into(mutant, plan)
        if move >= 0:
            mutate_plan(night, mutant, walker.fits, walker.stream)
        decode(night, workspace, mutant, then)
        row = make_room(archive, then) if then[BREACH] == 0 else -1
        if temperature > 0:
            temperature, penalty = temperature * fall, penalty / fall
            rise = weighted(then, archive.weights) - weighted(now, archive.weights)
            taken = rise + penalty * (then[BREACH] - now[BREACH]) <= -temperature * np.log(
                draw_fraction(walker.stream)
            )
        else:
            taken = row >= 0 or (archive.state.filled == 0 and then[BREACH] <= now[BREACH])
        if row >= 0:
            copy_into(archive.plans[row], mutant)
        if taken or move < 0:
            _sort_by_start(night, workspace, mutant)
            copy_into(plan, mutant)
            for score in range(SCORES):
                now[score] = then[score]


@inner_kernel
def _sort_by_start(night: ScheduleNight, workspace: Workspace, plan: np.ndarray) -> None:
    """This changes no start, and makes neighbours in the order neighbours in time."""
    for end in range(1, night.movable):
        trailer, place = plan[end], end
        while place > 0 and workspace.start[plan[place - 1]] > workspace.start[trailer]:
            plan[place] = plan[place - 1]
            place -= 1
        plan[place] = trailer


@lean_kernel
def mutate_plan(night: ScheduleNight, plan: np.ndarray, fits: np.ndarray, stream: np.ndarray) -> None:
    """One change; or, each time with a chance of one in four, one more."""
    count, movable = len(night.trailers), night.movable
    door_of, again = plan[count:], True
    while again:
        kind, here = draw_below(stream, 12 if len(fits) else 8), draw_below(stream, movable)
        reach = 1 + draw_below(stream, movable) // (1 + draw_below(stream, 4))
        low = max(here - reach, 0)
        there = low + draw_below(stream, min(here + reach + 1, movable) - low)
        trailer, other = np.int64(plan[here]), np.int64(plan[there])
        if kind < 3:  # Two trailers trade doors, and mostly their turns too.
            door_of[trailer], door_of[other] = door_of[other], door_of[trailer]
            if kind < 2:
                plan[here], plan[there] = other, trailer
        elif kind < 7:  # One takes another door, another turn, or both.
            if kind < 5:
                door_of[trailer] = _some_door(night, plan, trailer, stream)
            step = 1 if there > here else -1
            for place in range(here, there if kind > 3 else here, step):
                plan[place], plan[place + step] = plan[place + step], plan[place]
        elif kind == 7:
            _trade(night, plan, np.int64(door_of[trailer]), _some_door(night, plan, trailer, stream), here)
        else:
            _swap_doors(night, plan, fits, stream)
        again = draw_below(stream, 4) == 0


@inner_kernel
def _some_door(night: ScheduleNight, plan: np.ndarray, trailer: int, stream: np.ndarray) -> int:
    count = len(night.trailers)
    for _ in range(_DOOR_DRAWS):
        door = draw_below(stream, len(night.doors))
        if plan[2 * count + door] == STRIP and night.allowed[trailer, door]:
            return door
    return int(plan[count + trailer])


@inner_kernel
def _trade(night: ScheduleNight, plan: np.ndarray, one: int, other: int, first: int) -> None:
    """Two doors trade their trailers from this place in the order on."""
    door_of = plan[len(night.trailers) :]
    for place in range(first, night.movable):
        if door_of[plan[place]] == one:
            door_of[plan[place]] = other
        elif door_of[plan[place]] == other:
            door_of[plan[place]] = one


@inner_kernel
def _swap_doors(night: ScheduleNight, plan: np.ndarray, fits: np.ndarray, stream: np.ndarray) -> None:
    """Two doors trade their roles and trailers."""
    roles = plan[2 * len(night.trailers) :]
    for _ in range(_DOOR_DRAWS):
        one, other = draw_below(stream, len(roles)), draw_below(stream, len(roles))
        if (
            roles[one] != roles[other]
            and fits[roles[one] + ROLE_OFFSET, other]
            and fits[roles[other] + ROLE_OFFSET, one]
        ):
            roles[one], roles[other] = roles[other], roles[one]
            _trade(night, plan, one, other, np.int64(0))
            return
