"""Simulated annealing by swaps, for any cost that is quadratic in where the items are placed.

Once a placing is good, most swaps are hopeless and stay so for a while. Each pass over all pairs therefore
makes a shortlist of the others, and the next few passes try only those.
"""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.compiling import kernel, lean_kernel
from crossdock.evaluators.draws import draw_below
from crossdock.evaluators.swap_sums import LANES, crossed, padded

_PROMISING = 9.0  # temperatures of rise, up to which a pair makes the shortlist
_SHORT_PASSES = 12

# How many temperatures uphill a try may go. Reading shuffled quantiles beats a logarithm for every try.
LEEWAYS = 4096
LEEWAY = -np.log((np.random.default_rng(0).permutation(LEEWAYS) + 0.5) / LEEWAYS).astype(np.float32)


class Quadratic(NamedTuple):
    """Made by `quadratic`. Where neither matrix is symmetric, each row goes on with the transpose's."""

    flow: np.ndarray  # (item, item), padded
    distance: np.ndarray  # (place, place), padded
    transpose: int  # the column where the transpose begins; 0 if there is none
    linear: np.ndarray  # (item, place), or empty
    allowed: np.ndarray  # (item, place), or empty
    pairs: np.ndarray  # (pairs, 2): the items that may be swapped, in cyclic order


class Walk(NamedTuple):
    """A placing under way."""

    place: np.ndarray  # (item,)
    best: np.ndarray  # (item,): the cheapest placing so far
    costs: np.ndarray  # of `place` and of `best`, counted from the start
    apart: np.ndarray  # the distances between the items, laid out like the flows
    rises: np.ndarray  # the change in cost of each swap that the last pass tried


def quadratic(
    flow: np.ndarray,
    distance: np.ndarray,
    linear: np.ndarray | None = None,
    allowed: np.ndarray | None = None,
    classes: np.ndarray | None = None,
) -> Quadratic:
    """The cost `sum flow[i, j] * distance[place[i], place[j]] + sum linear[i, place[i]]`.

    No swap takes an item to a place that `allowed` denies it, or exchanges two items of one class.
    """
    size, transpose = len(flow), 0
    flow, distance = np.array(flow, dtype=float), np.array(distance, dtype=float)
    own = np.outer(flow.diagonal(), distance.diagonal()) + (0 if linear is None else linear)
    np.fill_diagonal(flow, 0)
    np.fill_diagonal(distance, 0)
    if np.array_equal(distance, distance.T):
        flow = flow + flow.T
    elif np.array_equal(flow, flow.T):
        distance = distance + distance.T
    else:
        flow, distance, transpose = np.hstack([flow, flow.T]), np.hstack([distance, distance.T]), size
    classes = np.arange(size) if classes is None else np.asarray(classes)
    differ = np.triu(classes[:, None] != classes)
    if allowed is None or np.all(allowed):
        allowed = np.empty((0, 0))
    else:
        may = np.asarray(allowed, np.float32)
        differ &= may @ may.T > 0
    return Quadratic(
        padded(flow),
        padded(distance),
        transpose,
        np.array(own if np.ptp(own, axis=1).any() else np.empty((0, 0)), np.float32, order="C"),
        np.array(allowed, bool, order="C"),
        np.array(np.argwhere(differ), np.uint16, order="C"),
    )


@kernel
def anneal(
    model: Quadratic, place: np.ndarray, hot: float, cold: float, tries: int, stream: np.ndarray
) -> float:
    """Cool from `hot` to `cold`, leave the best placing met in `place`, and return its change in cost."""
    walk, pairs = begin_walk(model, place), model.pairs
    shortlist, left = np.empty_like(pairs), tries
    while left > 0 and len(pairs):
        temperature = hot * (cold / hot) ** (1 - left / tries) if hot > 0 else 0.0
        first = draw_below(stream, len(pairs) - left + 1) if left < len(pairs) else 0
        count = min(left, len(pairs))
        swaps = try_pairs(model, walk, pairs[first : first + count], temperature, count, stream)[1]
        left -= count
        if swaps == 0 and temperature == 0:
            break
        listed = 0
        for index in range(count):
            shortlist[listed, 0], shortlist[listed, 1] = pairs[first + index, 0], pairs[first + index, 1]
            listed += walk.rises[index] < _PROMISING * temperature
        for _ in range(min(_SHORT_PASSES, min(2 * count, left) // (listed + 1))):
            try_pairs(model, walk, shortlist[:listed], temperature, listed, stream)
            left -= listed
    for item in range(len(place)):
        place[item] = walk.best[item]
    return walk.costs[1]


@kernel
def begin_walk(model: Quadratic, place: np.ndarray) -> Walk:
    (size, width), distance, transpose = model.flow.shape, model.distance, model.transpose
    room = np.zeros(size * width + LANES, np.float32)
    skip = (64 - np.int64(room.ctypes.data) % 64) // 4
    apart = room[skip : skip + size * width].reshape(size, width)
    for i in range(size):
        for j in range(size):
            apart[i, j] = distance[place[i], place[j]]
            apart[i, transpose + j] = distance[place[i], transpose + place[j]]
    return Walk(place.copy(), place.copy(), np.zeros(2), apart, np.empty(len(model.pairs), np.float32))


@lean_kernel
def try_pairs(
    model: Quadratic, walk: Walk, pairs: np.ndarray, temperature: float, most: int, stream: np.ndarray
) -> tuple[int, int]:
    """Try some of the model's pairs in turn, until `most` are swapped. Returns the tries and the swaps."""
    place, best, costs, apart, rises = walk
    flow, linear, allowed, transpose = model.flow, model.linear, model.allowed, np.uint32(model.transpose)
    temperature32, draw, swaps = np.float32(temperature), draw_below(stream, LEEWAYS), 0
    for index in range(len(pairs)):
        i, j = pairs[index, 0], pairs[index, 1]
        if len(allowed) and not (allowed[i, place[j]] and allowed[j, place[i]]):
            rises[index] = np.inf
            continue
        # The sum over whole rows counts the pair's own flow as lost; this puts it back.
        if transpose:
            rise = (flow[i, j] + flow[j, i]) * (apart[i, j] + apart[j, i])
        else:
            rise = np.float32(2) * flow[i, j] * apart[i, j]
        rise += crossed(flow, apart, i, j)
        if len(linear):
            here, there = np.uint32(place[i]), np.uint32(place[j])
            rise += (linear[i, there] - linear[i, here]) + (linear[j, here] - linear[j, there])
        rises[index] = rise
        if rise >= temperature32 * LEEWAY[(draw + index) & (LEEWAYS - 1)]:
            continue
        place[i], place[j] = place[j], place[i]
        for k in range(apart.shape[1]):
            apart[i, k], apart[j, k] = apart[j, k], apart[i, k]
        for k in range(len(apart)):
            apart[k, i], apart[k, j] = apart[k, j], apart[k, i]
        for k in range(len(apart) if transpose else 0):
            apart[k, transpose + i], apart[k, transpose + j] = (
                apart[k, transpose + j],
                apart[k, transpose + i],
            )
        costs[0] += rise
        if costs[0] < costs[1]:
            costs[1] = costs[0]
            for k in range(len(place)):
                best[k] = place[k]
        swaps += 1
        if swaps == most:
            return index + 1, swaps
    return len(pairs), swaps


def typical_rise(model: Quadratic, place: np.ndarray) -> float:
    """The mean size of a swap's change in cost, as a scale for temperatures."""
    walk = begin_walk(model, np.ascontiguousarray(place, np.int32))
    try_pairs(model, walk, model.pairs, -np.inf, 1, np.zeros(1, np.uint64))
    sizes = np.abs(walk.rises[np.isfinite(walk.rises)])
    return float(sizes.mean()) if sizes.any() else 1.0
