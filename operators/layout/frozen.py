"""The surrogate: with every trailer frozen at its strip door, a swap's effect costs O(doors).

Travel is exact for frozen trailers. Interference is the mean night's: each stack door delays every trip that
passes it by its mean delay, and a swap changes both the routes and the delays along them.
"""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.compiling import inner_kernel
from crossdock.evaluators.layout.flows import sum_flows
from crossdock.evaluators.layout.records import Desk, Model


class Frozen(NamedTuple):
    """Strips and stacks are numbered as on the desk they were frozen from, and keep that as they move."""

    counts: np.ndarray  # strips, stacks
    totals: np.ndarray  # (strips, destinations), scratch
    flow: np.ndarray  # (2, doors, doors): trips by strip then stack, and by stack then strip
    door: np.ndarray  # (2, doors): where each strip is, and each stack
    member: np.ndarray  # per door, its number among the strips or the stacks
    delay: np.ndarray  # per role from CLOSED up
    along: np.ndarray  # (3, places + 1): running sum of delays; the same after a swap; trips that pass


def new_frozen(model: Model, delay: np.ndarray) -> Frozen:
    doors = len(model.wall_place)
    return Frozen(
        counts=np.zeros(2, np.int64),
        totals=np.empty((doors, model.busy.shape[1])),
        flow=np.empty((2, doors, doors)),
        door=np.empty((2, doors), np.uint32),
        member=np.zeros(doors, np.uint32),
        delay=delay,
        along=np.empty((3, doors + 1)),
    )


@inner_kernel
def freeze(model: Model, desk: Desk, frozen: Frozen) -> None:
    """Take the flows of the nights that `desk` has just played."""
    strips, totals, first = desk.sizes[0], frozen.totals, desk.first_stack
    frozen.counts[0], frozen.counts[1] = strips, desk.sizes[2]
    for strip in range(strips):
        frozen.door[0, strip] = desk.strip_door[strip]
        frozen.member[desk.strip_door[strip]] = strip
        for destination in range(totals.shape[1]):
            totals[strip, destination] = 0.0
    sum_flows(model, desk, model.trips[0], totals)
    for destination in range(totals.shape[1]):
        for stack in range(first[destination], first[destination + 1]):
            frozen.door[1, stack] = desk.stack_door[stack]
            frozen.member[desk.stack_door[stack]] = stack
            share = 1.0 / (first[destination + 1] - first[destination])
            for strip in range(strips):
                frozen.flow[0, strip, stack] = frozen.flow[1, stack, strip] = (
                    share * totals[strip, destination]
                )


@inner_kernel
def survey(model: Model, frozen: Frozen, roles: np.ndarray) -> float:
    """Work out delays and passing trips along the walls. Returns the interference that they give."""
    delays, passing = frozen.along[0], frozen.along[2]
    for place in range(len(delays)):
        delays[place] = passing[place] = 0.0
    for strip in range(frozen.counts[0]):
        _lay_trips(model, frozen, 0, strip, 1.0, passing)
    for door in range(len(roles)):
        delays[model.wall_place[door] + 1] = frozen.delay[roles[door] + 2]
    total = 0.0
    for place in range(1, len(delays)):
        total += passing[place - 1] * delays[place]
        delays[place] += delays[place - 1]
        passing[place] += passing[place - 1]
    return total


@inner_kernel
def swap_effect(
    model: Model, frozen: Frozen, roles: np.ndarray, here: int, there: int
) -> tuple[float, float]:
    """The change in travel and in interference. The two doors have unlike roles."""
    shift = frozen.delay[roles[there] + 2] - frozen.delay[roles[here] + 2]
    a, b = model.wall_place[here], model.wall_place[there]
    before, after = frozen.along[0], frozen.along[1]
    for place in range(len(before)):
        after[place] = before[place] + (shift if place > a else 0.0) - (shift if place > b else 0.0)
    travel, delay = 0.0, shift * (frozen.along[2, a] - frozen.along[2, b])
    if roles[here] < roles[there]:
        here, there = there, here
    distance, passed, flow = model.distance, model.passed, frozen.flow
    one, other = frozen.member[here], frozen.member[there]
    if roles[here] >= 0:
        paired = 1.0 if roles[there] >= 0 else 0.0
        other = other if roles[there] >= 0 else one
        for strip in range(frozen.counts[0]):
            trips, door = flow[1, one, strip] - paired * flow[1, other, strip], frozen.door[0, strip]
            travel += trips * (distance[there, door] - distance[here, door])
            delay += trips * (_met(passed, after, door, there) - _met(passed, after, door, here))
        if roles[there] != -1:
            return 2.0 * travel, delay
        # Both loops take the other door to stay where it is; this puts their own trips right.
        one, here, there = frozen.member[there], there, here
        trips = flow[0, one, other]
        travel += trips * (
            distance[here, there] + distance[there, here] - distance[here, here] - distance[there, there]
        )
        delay += trips * (_met(passed, after, here, there) + _met(passed, after, there, here))
    for stack in range(frozen.counts[1]):
        trips, door = flow[0, one, stack], frozen.door[1, stack]
        travel += trips * (distance[door, there] - distance[door, here])
        delay += trips * (_met(passed, after, there, door) - _met(passed, after, here, door))
    return 2.0 * travel, delay


@inner_kernel
def make_swap(model: Model, frozen: Frozen, roles: np.ndarray, here: int, there: int) -> None:
    """Swap two doors' roles, and keep the survey true. Doing it twice undoes it."""
    change = frozen.along[1]
    for place in range(len(change)):
        change[place] = 0.0
    # One door moves at a time, so that the trips between the two are taken up and laid down once each.
    for old, new in ((here, there), (there, here)):
        if roles[old] >= -1:
            side, number = int(roles[old] >= 0), frozen.member[old]
            _lay_trips(model, frozen, side, number, -1.0, change)
            frozen.door[side, number] = new
            _lay_trips(model, frozen, side, number, 1.0, change)
    shift = frozen.delay[roles[there] + 2] - frozen.delay[roles[here] + 2]
    a, b, running = model.wall_place[here], model.wall_place[there], 0.0
    for place in range(len(change)):
        running += change[place]
        frozen.along[2, place] += running
        frozen.along[0, place] += (shift if place > a else 0.0) - (shift if place > b else 0.0)
    roles[here], roles[there] = roles[there], roles[here]
    frozen.member[here], frozen.member[there] = frozen.member[there], frozen.member[here]


@inner_kernel
def _lay_trips(model: Model, frozen: Frozen, side: int, number: int, sign: float, steps: np.ndarray) -> None:
    """Add one strip's or stack's trips to `steps`, whose running sum is the trips that pass each place."""
    own = frozen.door[side, number]
    for partner in range(frozen.counts[1 - side]):
        trips, door = sign * frozen.flow[side, number, partner], frozen.door[1 - side, partner]
        ends = model.passed[own, door] if side == 0 else model.passed[door, own]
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
