"""Annealing over the doors' lists of trailers, where a move re-times only the two doors it touches.

It sees every cost and limit that is a sum over doors. The crew, buffers, cut-offs that are not hard and
the dragline tie doors together: `walk` handles those.
"""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.compiling import inner_kernel, lean_kernel
from crossdock.evaluators.draws import draw_below, draw_bits, draw_fraction
from crossdock.evaluators.roles import STRIP
from crossdock.evaluators.schedule.decoder import MISFIT, after_outages
from crossdock.evaluators.schedule.records import (
    BREACH,
    CHANGES,
    CONGESTION,
    LATENESS,
    SCORES,
    TRAVEL,
    WAITING,
    ScheduleNight,
    Workspace,
)
from crossdock.operators.kernel_archive import KernelArchive, make_room

STAGES = 24  # temperatures in one cooling; the last is a plain descent
HOPELESS = 10.0  # temperatures of rise, beyond which no random number is worth drawing


class Cooling(NamedTuple):
    hot: float
    cold: float
    penalty: float  # per unit of breach at the first stage; it grows as the temperature falls
    moves: int


class DoorLists(NamedTuple):
    """A row per door, then two for the lists that a move would give."""

    queue: np.ndarray  # (row, trailers)
    length: np.ndarray
    cost: np.ndarray
    tally: np.ndarray  # (row, SCORES)
    place: np.ndarray  # per trailer, in its door's list
    usable: np.ndarray  # the strip doors that some trailer may use
    total: np.ndarray  # SCORES


def new_door_lists(night: ScheduleNight, plan: np.ndarray) -> DoorLists:
    count, doors = night.allowed.shape
    usable = (plan[2 * count :] == STRIP) & night.allowed[: night.movable].any(axis=0)
    return DoorLists(
        np.empty((doors + 2, count), np.int64),
        np.zeros(doors + 2, np.int64),
        np.zeros(doors + 2),
        np.zeros((doors + 2, SCORES)),
        np.empty(count, np.int64),
        np.flatnonzero(usable),
        np.zeros(SCORES),
    )


@lean_kernel
def anneal_lists(
    night: ScheduleNight,
    workspace: Workspace,
    lists: DoorLists,
    plan: np.ndarray,
    archive: KernelArchive,
    cooling: Cooling,
    stream: np.ndarray,
) -> None:
    """Leave the last plan in `plan` and archive the good ones. The workspace must be priced for `plan`.

    Shelved scores leave out what started trailers add, which is the same for every plan.
    """
    count, spare, weights = len(night.trailers), len(night.doors), archive.weights
    _set_up(night, workspace, lists, plan, weights)
    for stage in range(STAGES if len(lists.usable) else 0):
        fall = (cooling.cold / cooling.hot) ** (stage / (STAGES - 1))
        temperature, penalty = cooling.hot * fall * (stage < STAGES - 1), cooling.penalty / fall
        for door in range(spare):
            lists.cost[door] = _cost(night, workspace, lists, door, door, weights, penalty)
        for _ in range((cooling.moves + stage) // STAGES):
            trailer = draw_below(stream, night.movable)
            one, other = np.int64(plan[count + trailer]), _likely_door(workspace, lists, trailer, stream)
            if one == other:
                _reorder(lists, one, lists.place[trailer], stream)
                second = lists.cost[other]
            else:
                _exchange(night, workspace, lists, trailer, one, other, stream)
                second = _cost(night, workspace, lists, spare + 1, other, weights, penalty)
            first = _cost(night, workspace, lists, spare, one, weights, penalty)
            rise = first + second - lists.cost[one] - lists.cost[other]
            if rise > 0 and (
                rise > HOPELESS * temperature or rise > -temperature * np.log(draw_fraction(stream))
            ):
                continue
            if night.max_changes < count and one != other and _changes_too_many(night, lists, one, other):
                continue
            if one != other:
                _commit(night, workspace, lists, plan, spare + 1, other)
            _commit(night, workspace, lists, plan, spare, one)
            lists.cost[other], lists.cost[one] = second, first
            row = make_room(archive, lists.total) if rise != 0 and lists.total[BREACH] == 0 else -1
            if row >= 0:
                _write(night, lists, plan, archive.plans[row])
    _write(night, lists, plan, plan)


@inner_kernel
def _set_up(
    night: ScheduleNight, workspace: Workspace, lists: DoorLists, plan: np.ndarray, weights: np.ndarray
) -> None:
    count, spare = len(night.trailers), len(night.doors)
    for door in range(spare):
        lists.length[spare] = 0
        for place in range(night.movable if workspace.roles[door] == STRIP else 0):
            trailer = plan[place]
            cell, planned = workspace.cells[trailer, door], night.trailers[trailer].planned
            cell.price = weights[TRAVEL] * cell.travel + weights[CONGESTION] * cell.interference
            cell.price += weights[CHANGES] * (planned >= 0 and planned != door)
            if plan[count + trailer] == door:
                lists.queue[spare, lists.length[spare]] = trailer
                lists.length[spare] += 1
        _commit(night, workspace, lists, plan, spare, door)


@inner_kernel
def _likely_door(workspace: Workspace, lists: DoorLists, trailer: int, stream: np.ndarray) -> int:
    """The cheaper of two doors."""
    one = lists.usable[draw_below(stream, len(lists.usable))]
    other = lists.usable[draw_below(stream, len(lists.usable))]
    return one if workspace.cells[trailer, one].price < workspace.cells[trailer, other].price else other


@inner_kernel
def _cost(
    night: ScheduleNight,
    workspace: Workspace,
    lists: DoorLists,
    row: int,
    door: int,
    weights: np.ndarray,
    penalty: float,
) -> float:
    """The weighted cost of the list in `row` at `door`, up to a constant per trailer."""
    free, cost, starts = night.doors[door].opens, 0.0, 0
    for place in range(lists.length[row]):
        trailer = lists.queue[row, place]
        about, cell = night.trailers[trailer], workspace.cells[trailer, door]
        start = max(free, about.release)
        if len(night.outages):
            start = after_outages(night, workspace, trailer, door, start)
        free, starts, cost = start + cell.hold, starts + start, cost + cell.price
        if start > cell.latest:
            cost += penalty * (1 + start - cell.latest)
        if not night.allowed[trailer, door]:
            cost += penalty * MISFIT
        if weights[LATENESS] > 0:
            cost += weights[LATENESS] * max(start * night.slot + cell.service - about.due, 0.0)
    return cost + weights[WAITING] * night.slot * starts


@inner_kernel
def _reorder(lists: DoorLists, door: int, place: int, stream: np.ndarray) -> None:
    """Into the first spare row: the door's list with one trailer moved."""
    spare, length = len(lists.length) - 2, lists.length[door]
    lists.length[spare] = 0
    _append(lists, spare, door, np.int64(0), length)
    _shift(lists.queue[spare], place, draw_below(stream, length))


@inner_kernel
def _exchange(
    night: ScheduleNight,
    workspace: Workspace,
    lists: DoorLists,
    trailer: int,
    one: int,
    other: int,
    stream: np.ndarray,
) -> None:
    """Into the spare rows: two doors' lists after they trade stretches that begin at about the same time."""
    spare, size, rival = len(lists.length) - 2, lists.length[one], lists.length[other]
    bits = int(np.int64(draw_bits(stream) >> np.uint64(1)))
    kind, nudge, stir = bits & 15, bits >> 4 & 15, bits >> 8 & 7
    when = workspace.start[trailer] if bits >> 11 & 3 else night.trailers[trailer].release
    mine, theirs = lists.place[trailer], _place_at(workspace, lists, other, when)
    if nudge < 4:  # Now and then a place beside it, or any place.
        beside = theirs + (1 if nudge == 1 else -1)
        theirs = min(max(beside, 0), rival) if nudge else int(draw_below(stream, rival + 1))
    mine_end, their_end = mine + 1, theirs + (kind >= 2)  # One trailer, for none or for one.
    if kind == 15:  # All for all.
        mine_end, their_end, mine, theirs = size, rival, 0, 0
    elif kind >= 13:  # The later ones.
        mine_end, their_end = size, rival
    elif kind >= 11:  # The earlier ones.
        mine_end, their_end, mine, theirs = mine + 1, theirs + 1, 0, 0
    elif kind >= 8:  # One or two, for one or two.
        mine_end, their_end = mine + 1 + (kind != 8), theirs + 1 + (kind != 9)
    mine_end, their_end = min(mine_end, size), min(their_end, rival)
    _splice(lists, spare, (one, mine, mine_end), (other, theirs, their_end))
    _splice(lists, spare + 1, (other, theirs, their_end), (one, mine, mine_end))
    if stir < 2 and mine < lists.length[spare]:
        _shift(lists.queue[spare], mine, draw_below(stream, lists.length[spare]))
    if stir in (1, 2):
        _shift(lists.queue[spare + 1], theirs, draw_below(stream, lists.length[spare + 1]))


@inner_kernel
def _place_at(workspace: Workspace, lists: DoorLists, door: int, when: int) -> int:
    """How many of the door's trailers are more than half done by then."""
    done = 0
    for place in range(lists.length[door]):
        ahead = lists.queue[door, place]
        done += workspace.start[ahead] + workspace.cells[ahead, door].hold // 2 < when
    return done


@inner_kernel
def _splice(lists: DoorLists, row: int, gap: tuple[int, int, int], filling: tuple[int, int, int]) -> None:
    """One door's list with a stretch of another's in place of a stretch of its own."""
    (door, begin, end), (other, other_begin, other_end) = gap, filling
    lists.length[row] = 0
    _append(lists, row, door, np.int64(0), begin)
    _append(lists, row, other, other_begin, other_end)
    _append(lists, row, door, end, lists.length[door])


@inner_kernel
def _append(lists: DoorLists, row: int, door: int, begin: int, end: int) -> None:
    length = lists.length[row]
    while begin < end:
        lists.queue[row, length] = lists.queue[door, begin]
        length, begin = length + 1, begin + 1
    lists.length[row] = length


@inner_kernel
def _shift(queue: np.ndarray, source: int, target: int) -> None:
    step = 1 if target > source else -1
    while source != target:
        queue[source], queue[source + step] = queue[source + step], queue[source]
        source += step


@inner_kernel
def _changes_too_many(night: ScheduleNight, lists: DoorLists, one: int, other: int) -> bool:
    spare, more = len(night.doors), -lists.tally[one, CHANGES] - lists.tally[other, CHANGES]
    for row, door in ((spare, one), (spare + 1, other)):
        for place in range(lists.length[row]):
            planned = night.trailers[lists.queue[row, place]].planned
            more += planned >= 0 and planned != door
    return more > 0 and lists.total[CHANGES] + more > night.max_changes


@inner_kernel
def _commit(
    night: ScheduleNight, workspace: Workspace, lists: DoorLists, plan: np.ndarray, row: int, door: int
) -> None:
    """Make the list in `row` the door's own."""
    free, tally = night.doors[door].opens, lists.tally[door]
    for score in range(SCORES):
        lists.total[score] -= tally[score]
        tally[score] = 0.0
    lists.length[door] = lists.length[row]
    for place in range(lists.length[row]):
        trailer = lists.queue[door, place] = lists.queue[row, place]
        about, cell = night.trailers[trailer], workspace.cells[trailer, door]
        start = max(free, about.release)
        if len(night.outages):
            start = after_outages(night, workspace, trailer, door, start)
        plan[len(night.trailers) + trailer], lists.place[trailer] = door, place
        workspace.start[trailer], free = start, start + cell.hold
        tally[TRAVEL] += cell.travel
        tally[WAITING] += start * night.slot - about.arrival
        tally[CONGESTION] += cell.interference
        tally[LATENESS] += max(start * night.slot + cell.service - about.due, 0.0)
        tally[CHANGES] += about.planned >= 0 and about.planned != door
        tally[BREACH] += (start > cell.latest) + (not night.allowed[trailer, door])
    for score in range(SCORES):
        lists.total[score] += tally[score]


@inner_kernel
def _write(night: ScheduleNight, lists: DoorLists, plan: np.ndarray, target: np.ndarray) -> None:
    for place in range(night.movable, len(plan)):
        target[place] = plan[place]
    placed = 0
    for door in range(len(night.doors)):
        for place in range(lists.length[door]):
            target[placed] = lists.queue[door, place]
            placed += 1
