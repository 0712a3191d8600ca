"""The surrogate: with every trailer frozen at its strip door, a swap's effect costs O(doors).

Travel is exact for frozen trailers. Interference is the mean night's: each stack door delays every trip that
passes it by its mean delay, and a swap changes both the routes and the delays along them.
"""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.compiling import inner_kernel
from crossdock.evaluators.layout.flows import sum_flows
from crossdock.evaluators.layout.records import Model, Workspace
from crossdock.evaluators.roles import CLOSED, ROLE_OFFSET, STRIP

STRIPS, STACKS = range(2)  # the two sides of a trip, as indices into the arrays below


class Surrogate(NamedTuple):
    """Strip and stack doors keep the numbers that they had in the workspace, wherever they move."""

    counts: np.ndarray  # per side
    totals: np.ndarray  # (strips, destinations), scratch
    flow: np.ndarray  # (2, doors, doors): trips by strip then stack, and by stack then strip
    door: np.ndarray  # (2, doors): where each strip is, and each stack
    member: np.ndarray  # per door, its number among the strips or the stacks
    delay: np.ndarray  # per role from CLOSED up
    delays: np.ndarray  # per wall place: the delay of passing every place before it
    passing: np.ndarray  # per wall place: the trips that pass it
    scratch: np.ndarray  # per wall place


def new_surrogate(model: Model, delay: np.ndarray) -> Surrogate:
    doors = len(model.wall_place)
    return Surrogate(
        counts=np.zeros(2, np.int64),
        totals=np.empty((doors, model.busy.shape[1])),
        flow=np.empty((2, doors, doors)),
        door=np.empty((2, doors), np.uint32),
        member=np.zeros(doors, np.uint32),
        delay=delay,
        delays=np.empty(doors + 1),
        passing=np.empty(doors + 1),
        scratch=np.empty(doors + 1),
    )


@inner_kernel
def fit_surrogate(model: Model, workspace: Workspace, surrogate: Surrogate) -> None:
    """Take the flows of the nights that `workspace` has just played."""
    strips, totals, first = workspace.counts.slots, surrogate.totals, workspace.first_stack
    surrogate.counts[STRIPS], surrogate.counts[STACKS] = strips, workspace.counts.stacks
    for strip in range(strips):
        surrogate.door[STRIPS, strip] = workspace.strip_door[strip]
        surrogate.member[workspace.strip_door[strip]] = strip
        for destination in range(totals.shape[1]):
            totals[strip, destination] = 0.0
    sum_flows(model, workspace, model.trips, totals)
    for destination in range(totals.shape[1]):
        for stack in range(first[destination], first[destination + 1]):
            surrogate.door[STACKS, stack] = workspace.stack_door[stack]
            surrogate.member[workspace.stack_door[stack]] = stack
            share = 1.0 / (first[destination + 1] - first[destination])
            for strip in range(strips):
                surrogate.flow[STRIPS, strip, stack] = surrogate.flow[STACKS, stack, strip] = (
                    share * totals[strip, destination]
                )


@inner_kernel
def survey(model: Model, surrogate: Surrogate, roles: np.ndarray) -> float:
    """Work out delays and passing trips along the walls. Returns the interference that they give."""
    delays, passing = surrogate.delays, surrogate.passing
    for place in range(len(delays)):
        delays[place] = passing[place] = 0.0
    for strip in range(surrogate.counts[STRIPS]):
        _lay_trips(model, surrogate, STRIPS, strip, 1.0, passing)
    for door in range(len(roles)):
        delays[model.wall_place[door] + 1] = surrogate.delay[roles[door] + ROLE_OFFSET]
    total = 0.0
    for place in range(1, len(delays)):
        total += passing[place - 1] * delays[place]
        delays[place] += delays[place - 1]
        passing[place] += passing[place - 1]
    return total


@inner_kernel
def swap_effect(
    model: Model, surrogate: Surrogate, roles: np.ndarray, here: int, there: int
) -> tuple[float, float]:
    """The change in travel and in interference. The two doors have unlike roles."""
    shift = surrogate.delay[roles[there] + ROLE_OFFSET] - surrogate.delay[roles[here] + ROLE_OFFSET]
    a, b = model.wall_place[here], model.wall_place[there]
    before, after = surrogate.delays, surrogate.scratch
    for place in range(len(before)):
        after[place] = before[place] + (shift if place > a else 0.0) - (shift if place > b else 0.0)
    travel, delay = 0.0, shift * (surrogate.passing[a] - surrogate.passing[b])
    if roles[here] < roles[there]:
        here, there = there, here
    distance, passed, flow = model.distance, model.passed, surrogate.flow
    one, other = surrogate.member[here], surrogate.member[there]
    if roles[here] >= 0:
        paired = 1.0 if roles[there] >= 0 else 0.0
        other = other if roles[there] >= 0 else one
        for strip in range(surrogate.counts[STRIPS]):
            trips, door = (
                flow[STACKS, one, strip] - paired * flow[STACKS, other, strip],
                surrogate.door[STRIPS, strip],
            )
            travel += trips * (distance[there, door] - distance[here, door])
            delay += trips * (_met(passed, after, door, there) - _met(passed, after, door, here))
        if roles[there] != STRIP:
            return 2.0 * travel, delay
        # Both loops take the other door to stay where it is; this puts their own trips right.
        one, here, there = surrogate.member[there], there, here
        trips = flow[STRIPS, one, other]
        travel += trips * (
            distance[here, there] + distance[there, here] - distance[here, here] - distance[there, there]
        )
        delay += trips * (_met(passed, after, here, there) + _met(passed, after, there, here))
    for stack in range(surrogate.counts[STACKS]):
        trips, door = flow[STRIPS, one, stack], surrogate.door[STACKS, stack]
        travel += trips * (distance[door, there] - distance[door, here])
        delay += trips * (_met(passed, after, there, door) - _met(passed, after, here, door))
    return 2.0 * travel, delay


@inner_kernel
def make_swap(model: Model, surrogate: Surrogate, roles: np.ndarray, here: int, there: int) -> None:
    """Swap two doors' roles, and keep the survey true. Doing it twice undoes it."""
    change = surrogate.scratch
    for place in range(len(change)):
        change[place] = 0.0
    # One door moves at a time, so that the trips between the two are taken up and laid down once each.
    for old, new in ((here, there), (there, here)):
        if roles[old] != CLOSED:
            side, number = STACKS if roles[old] >= 0 else STRIPS, surrogate.member[old]
            _lay_trips(model, surrogate, side, number, -1.0, change)
            surrogate.door[side, number] = new
            _lay_trips(model, surrogate, side, number, 1.0, change)
    shift = surrogate.delay[roles[there] + ROLE_OFFSET] - surrogate.delay[roles[here] + ROLE_OFFSET]
    a, b, running = model.wall_place[here], model.wall_place[there], 0.0
    for place in range(len(change)):
        running += change[place]
        surrogate.passing[place] += running
        surrogate.delays[place] += (shift if place > a else 0.0) - (shift if place > b else 0.0)
    roles[here], roles[there] = roles[there], roles[here]
    surrogate.member[here], surrogate.member[there] = surrogate.member[there], surrogate.member[here]


@inner_kernel
def _lay_trips(
    model: Model, surrogate: Surrogate, side: int, number: int, sign: float, steps: np.ndarray
) -> None:
    """Add one strip's or stack's trips to `steps`, whose running sum is the trips that pass each place."""
    own = surrogate.door[side, number]
    for partner in range(surrogate.counts[1 - side]):
        trips, door = sign * surrogate.flow[side, number, partner], surrogate.door[1 - side, partner]
        ends = model.passed[own, door] if side == STRIPS else model.passed[door, own]
        for end in range(0, len(ends), 2):
            steps[ends[end]] += trips
            steps[ends[end + 1]] -= trips


@inner_kernel
def _met(passed: np.ndarray, delays: np.ndarray, strip: int, stack: int) -> float:
    """The delays that one trip meets."""
    total = delays[passed[strip, stack, 1]] - delays[passed[strip, stack, 0]]
    if passed.shape[2] > 2:
        for end in range(2, passed.shape[2], 2):
            total += delays[passed[strip, stack, end + 1]] - delays[passed[strip, stack, end]]
    return total
