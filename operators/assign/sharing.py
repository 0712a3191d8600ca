"""Annealing for doors that several items share.

One move takes two doors and partitions their items afresh, weighing every way to do so at once. That covers
moves, swaps, two for one and whole doors, which tight capacities all need. A door may be overfull at a
penalty, and each door's penalty adapts to how often it is.
"""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.compiling import inner_kernel, lean_kernel
from crossdock.evaluators.draws import draw_below, draw_bits
from crossdock.operators.quadratic import LEEWAY, LEEWAYS

_MOST_ITEMS = 7  # the most items in one move
_ADAPT = 0.2  # how fast a penalty follows
_OVERFULL = 0.1, 0.01  # the share of the time that a door may be overfull, at the start and at the end
_LEAST_SETTLING, _MOST_SETTLING = 20, 100  # the rounds after cooling, in which every door must come to fit
_SLACK = 1e-9
_PARTITIONS = 2**_MOST_ITEMS
# (item of a move, partition): 1 where the item changes doors.
_MOVES = (np.arange(_PARTITIONS) >> np.arange(_MOST_ITEMS)[:, None] & 1).astype(np.float32)
_GUMBEL = -np.log(np.resize(LEEWAY, LEEWAYS + _PARTITIONS))
_POSITIVE = np.float32(256)  # temperatures; added to every change in cost, to keep it above 0


class Wall(NamedTuple):
    """One side of the dock."""

    flow: np.ndarray  # (item, item of the other side), float32
    across: np.ndarray  # (door, door of the other side), float32
    volume: np.ndarray
    capacity: np.ndarray
    near: np.ndarray  # (door, rank): the other doors, nearest first


class Occupancy(NamedTuple):
    """The items at one side's doors."""

    door: np.ndarray  # (item,)
    priced_at: np.ndarray  # (item,): the door that the other side's `cost` takes it to be at
    cost: np.ndarray  # (door, item), float32: were the item there
    held: np.ndarray  # (door, slot): items
    items: np.ndarray  # (door,): how many it holds
    over: np.ndarray  # (door,): load less capacity
    penalty: np.ndarray  # (door,): on a unit of excess
    move_cost: np.ndarray  # float32, per item of a move: the rise in cost if it changes doors
    move_volume: np.ndarray  # likewise, the volume that then leaves the first door
    best: np.ndarray  # (item,): `door` in the cheapest plan that fits


def new_occupancy(wall: Wall, door: np.ndarray, other_door: np.ndarray, penalty: float) -> Occupancy:
    doors, items = len(wall.capacity), len(door)
    order, count = np.argsort(door, kind="stable"), np.bincount(door, minlength=doors)
    held = np.zeros((doors, items + _MOST_ITEMS), np.uint32)
    held[door[order], np.arange(items) - (np.cumsum(count) - count)[door[order]]] = order
    return Occupancy(
        door=door.astype(np.uint32),
        priced_at=door.astype(np.uint32),
        cost=wall.across[:, other_door] @ wall.flow.T,
        held=held,
        items=count,
        over=np.bincount(door, wall.volume, doors) - wall.capacity,
        penalty=np.full(doors, penalty),
        move_cost=np.zeros(_MOST_ITEMS, np.float32),
        move_volume=np.zeros(_MOST_ITEMS, np.float32),
        best=door.astype(np.uint32),
    )


@lean_kernel
def anneal_sharing(
    walls: tuple[Wall, Wall],
    occupancies: tuple[Occupancy, Occupancy],
    temperatures: tuple[float, float],
    penalties: tuple[float, float],
    rounds: int,
    stream: np.ndarray,
) -> None:
    """Leave the cheapest plan that fits in `best`.

    `temperatures` and the least `penalties` are pairs: at the start, and at the end.
    """
    least = np.inf
    for turn in range(rounds + _MOST_SETTLING):
        cooled = min(turn / rounds, 1.0)
        temperature, overfull = _between(temperatures, cooled), _between(_OVERFULL, cooled)
        if turn >= rounds:
            temperature, overfull = temperature * 0.9 ** min(turn - rounds, _LEAST_SETTLING), -0.2
        fits = True
        for side in range(2):
            _repartition(walls[side], occupancies[side], temperature, stream)
            _update_costs(walls[side], occupancies[side], occupancies[1 - side].cost)
            fits &= _adapt_penalties(occupancies[side], overfull, _between(penalties, cooled))
        if not fits:
            continue
        cost, first = 0.0, occupancies[0]
        for item in range(len(first.door)):
            cost += first.cost[first.door[item], item]
        if cost < least:
            least = cost
            for occupancy in occupancies:
                for item in range(len(occupancy.door)):
                    occupancy.best[item] = occupancy.door[item]
        if turn >= rounds + _LEAST_SETTLING:
            break


@inner_kernel
def _between(ends: tuple[float, float], share: float) -> float:
    first, last = ends
    return first * (last / first) ** share


@inner_kernel
def _adapt_penalties(occupancy: Occupancy, overfull: float, floor: float) -> bool:
    """Whether every door fits."""
    fits, penalty = True, occupancy.penalty
    for door in range(len(penalty)):
        full = occupancy.over[door] > _SLACK
        fits &= not full
        penalty[door] = min(max(penalty[door] * (1 + _ADAPT * (full - overfull)), floor), 1000 * floor)
    return fits


@inner_kernel
def _repartition(wall: Wall, occupancy: Occupancy, temperature: float, stream: np.ndarray) -> None:
    """As many moves as the side has items."""
    door, cost, held, count = occupancy.door, occupancy.cost, occupancy.held, occupancy.items
    over, penalty = occupancy.over, occupancy.penalty
    move_cost, move_volume = occupancy.move_cost, occupancy.move_volume
    volume, near, inverse_temperature = wall.volume, wall.near, 1.0 / temperature
    for _ in range(len(door) if len(count) > 1 else 0):
        bits = draw_bits(stream)
        one = door[((bits & np.uint64(0xFFFF)) * np.uint64(len(door))) >> np.uint64(16)]
        far = (bits >> np.uint64(16)) & np.uint64(0xFFFF)
        other = near[one, (far * far * np.uint64(near.shape[1])) >> np.uint64(32)]
        mine, theirs = count[one], count[other]
        if mine + theirs > _MOST_ITEMS:
            mine = min(mine, max(_MOST_ITEMS - theirs, (_MOST_ITEMS + np.int64(bits >> np.uint64(63))) // 2))
            theirs = _MOST_ITEMS - mine
            _draw_last(held, one, count[one], mine, stream)
            _draw_last(held, other, count[other], theirs, stream)
        for member in range(_MOST_ITEMS):
            move_cost[member] = move_volume[member] = 0
        for member in range(mine):
            item = held[one, np.uint32(count[one] - 1 - member)]
            move_cost[member] = (cost[other, item] - cost[one, item]) * inverse_temperature
            move_volume[member] = volume[item]
        for member in range(theirs):
            item, slot = held[other, np.uint32(count[other] - 1 - member)], np.uint32(mine + member)
            move_cost[slot] = (cost[one, item] - cost[other, item]) * inverse_temperature
            move_volume[slot] = -volume[item]

        partition = _draw_partition(
            move_cost,
            move_volume,
            1 << (mine + theirs),
            (np.float32(over[one]), np.float32(over[other])),
            (
                np.float32(penalty[one] * inverse_temperature),
                np.float32(penalty[other] * inverse_temperature),
            ),
            (bits >> np.uint64(32)) & np.uint64(LEEWAYS - 1),
        )
        if partition:
            _apply_partition(wall, occupancy, one, other, mine, partition)


@lean_kernel
def _draw_partition(
    move_cost: np.ndarray,
    move_volume: np.ndarray,
    partitions: int,
    over: tuple[float, float],
    penalty: tuple[float, float],
    draw: int,
) -> int:
    """A bit for each item that changes doors. The least cost after Gumbel noise is a Boltzmann draw."""
    zero, least = np.float32(0), np.int32(2**31 - 1)
    (over_one, over_other), (price_one, price_other) = over, penalty
    base = _POSITIVE - price_one * np.maximum(over_one, zero) - price_other * np.maximum(over_other, zero)
    for partition in range(np.uint64(partitions)):
        rise, shift = base - _GUMBEL[draw + partition], zero
        for member in range(_MOST_ITEMS):
            rise += move_cost[member] * _MOVES[member, partition]
            shift += move_volume[member] * _MOVES[member, partition]
        here, there = over_one - shift, over_other + shift
        rise += price_one * (here if here > zero else zero) + price_other * (there if there > zero else zero)
        # Positive floats order as their bits do. With the partition in the low bits, the minimum vectorises.
        least = min(
            least, np.int32(np.float32(rise).view(np.int32) & np.int32(-_PARTITIONS) | np.int32(partition))
        )
    return least & (_PARTITIONS - 1)


@inner_kernel
def _draw_last(held: np.ndarray, door: int, count: int, wanted: int, stream: np.ndarray) -> None:
    """Bring a random choice of a door's items to the end of its row."""
    for last in range(count - 1, count - 1 - wanted, -1):
        slot = draw_below(stream, last + 1)
        held[door, slot], held[door, last] = held[door, last], held[door, slot]


@inner_kernel
def _apply_partition(
    wall: Wall, occupancy: Occupancy, one: int, other: int, mine: int, partition: int
) -> None:
    door, held, count, over = occupancy.door, occupancy.held, occupancy.items, occupancy.over
    top_one, top_other = count[one] - 1, count[other] - 1 + mine
    for member in range(_MOST_ITEMS):
        if partition >> member & 1:
            source, target, slot = (
                (one, other, top_one - member) if member < mine else (other, one, top_other - member)
            )
            item = held[source, slot]
            count[source] -= 1
            held[source, slot], held[target, count[target]] = held[source, count[source]], item
            count[target] += 1
            door[item] = target
            over[source] -= wall.volume[item]
            over[target] += wall.volume[item]


@lean_kernel
def _update_costs(wall: Wall, occupancy: Occupancy, other_cost: np.ndarray) -> None:
    """Bring the other side's costs up to date."""
    door, priced_at, flow, across = occupancy.door, occupancy.priced_at, wall.flow, wall.across
    for item in range(len(door)):
        if door[item] != priced_at[item]:
            for other_door in range(len(other_cost)):
                step = across[door[item], other_door] - across[priced_at[item], other_door]
                for partner in range(flow.shape[1]):
                    other_cost[other_door, partner] += step * flow[item, partner]
            priced_at[item] = door[item]
