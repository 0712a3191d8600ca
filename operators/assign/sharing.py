"""Annealing for doors that several items share.

One move takes two doors and deals their items out afresh, weighing every way to do so at once. That covers
moves, swaps, two for one and whole doors, which tight capacities all need. A door may be overfull at a toll,
and each door's toll follows how often it is.
"""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.compiling import inner_kernel, lean_kernel
from crossdock.evaluators.draws import draw_below, draw_bits
from crossdock.operators.quadratic import LEEWAY, LEEWAYS

_DEALT = 7  # the most items in one move
_ADAPT = 0.2  # how fast a toll follows
_OVERFULL = 0.1, 0.01  # the share of the time that a door may be overfull, at the start and at the end
_SETTLING = 20, 100  # the least and the most rounds after cooling, in which every door must come to fit
_SLACK = 1e-9
_DEALS = 2**_DEALT
_MOVES = (np.arange(_DEALS) >> np.arange(_DEALT)[:, None] & 1).astype(np.float32)
_GUMBEL = -np.log(np.resize(LEEWAY, LEEWAYS + _DEALS))
_POSITIVE = np.float32(256)  # temperatures; added to every change in cost


class Wall(NamedTuple):
    """One side of the dock."""

    flow: np.ndarray  # (item, item of the other side), float32
    across: np.ndarray  # (door, door of the other side), float32
    volume: np.ndarray
    capacity: np.ndarray
    near: np.ndarray  # (door, rank): the other doors, nearest first


class Filling(NamedTuple):
    """The items at one side's doors."""

    door: np.ndarray  # (item,)
    told: np.ndarray  # (item,): the door that the other side's `cost` takes it to be at
    cost: np.ndarray  # (door, item), float32: were the item there
    held: np.ndarray  # (door, slot): items
    items: np.ndarray  # (door,): how many it holds
    over: np.ndarray  # (door,): load less capacity
    toll: np.ndarray  # (door,): on a unit of excess
    hand: np.ndarray  # (2, _DEALT), float32: for the items of a move, the cost and volume of changing sides
    best: np.ndarray  # (item,): `door` in the cheapest plan that fits


def new_filling(wall: Wall, door: np.ndarray, other_door: np.ndarray, toll: float) -> Filling:
    doors, items = len(wall.capacity), len(door)
    order, count = np.argsort(door, kind="stable"), np.bincount(door, minlength=doors)
    held = np.zeros((doors, items + _DEALT), np.uint32)
    held[door[order], np.arange(items) - (np.cumsum(count) - count)[door[order]]] = order
    return Filling(
        door=door.astype(np.uint32),
        told=door.astype(np.uint32),
        cost=wall.across[:, other_door] @ wall.flow.T,
        held=held,
        items=count,
        over=np.bincount(door, wall.volume, doors) - wall.capacity,
        toll=np.full(doors, toll),
        hand=np.zeros((2, _DEALT), np.float32),
        best=door.astype(np.uint32),
    )


@lean_kernel
def anneal_sharing(
    walls: tuple[Wall, Wall],
    fillings: tuple[Filling, Filling],
    temperatures: tuple[float, float],
    tolls: tuple[float, float],
    rounds: int,
    stream: np.ndarray,
) -> None:
    """Leave the cheapest plan that fits in `best`. `temperatures` and the least `tolls` are first, last."""
    least = np.inf
    for turn in range(rounds + _SETTLING[1]):
        cooled = min(turn / rounds, 1.0)
        temperature, overfull = _between(temperatures, cooled), _between(_OVERFULL, cooled)
        if turn >= rounds:
            temperature, overfull = temperature * 0.9 ** min(turn - rounds, _SETTLING[0]), -0.2
        fits = True
        for side in range(2):
            _deal_doors(walls[side], fillings[side], temperature, stream)
            _tell(walls[side], fillings[side], fillings[1 - side].cost)
            fits &= _adapt_tolls(fillings[side], overfull, _between(tolls, cooled))
        if not fits:
            continue
        cost, first = 0.0, fillings[0]
        for item in range(len(first.door)):
            cost += first.cost[first.door[item], item]
        if cost < least:
            least = cost
            for filling in fillings:
                for item in range(len(filling.door)):
                    filling.best[item] = filling.door[item]
        if turn >= rounds + _SETTLING[0]:
            break


@inner_kernel
def _between(ends: tuple[float, float], share: float) -> float:
    return ends[0] * (ends[1] / ends[0]) ** share


@inner_kernel
def _adapt_tolls(filling: Filling, overfull: float, floor: float) -> bool:
    """Whether every door fits."""
    fits, toll = True, filling.toll
    for door in range(len(toll)):
        full = filling.over[door] > _SLACK
        fits &= not full
        toll[door] = min(max(toll[door] * (1 + _ADAPT * (full - overfull)), floor), 1000 * floor)
    return fits


@inner_kernel
def _deal_doors(wall: Wall, filling: Filling, temperature: float, stream: np.ndarray) -> None:
    """As many moves as the side has items."""
    door, _, cost, held, count, over, toll, hand, _ = filling
    volume, near, chill = wall.volume, wall.near, 1.0 / temperature
    for _ in range(len(door) if len(count) > 1 else 0):
        bits = draw_bits(stream)
        one = door[((bits & np.uint64(0xFFFF)) * np.uint64(len(door))) >> np.uint64(16)]
        far = (bits >> np.uint64(16)) & np.uint64(0xFFFF)
        other = near[one, (far * far * np.uint64(near.shape[1])) >> np.uint64(32)]
        mine, theirs = count[one], count[other]
        if mine + theirs > _DEALT:
            mine = min(mine, max(_DEALT - theirs, (_DEALT + np.int64(bits >> np.uint64(63))) // 2))
            theirs = _DEALT - mine
            _draw_last(held, one, count[one], mine, stream)
            _draw_last(held, other, count[other], theirs, stream)
        for card in range(_DEALT):
            hand[0, card] = hand[1, card] = 0
        for card in range(mine):
            item = held[one, np.uint32(count[one] - 1 - card)]
            hand[0, card], hand[1, card] = (cost[other, item] - cost[one, item]) * chill, volume[item]
        for card in range(theirs):
            item, slot = held[other, np.uint32(count[other] - 1 - card)], np.uint32(mine + card)
            hand[0, slot], hand[1, slot] = (cost[one, item] - cost[other, item]) * chill, -volume[item]

        deal = _draw_deal(
            hand,
            1 << (mine + theirs),
            (np.float32(over[one]), np.float32(over[other])),
            (np.float32(toll[one] * chill), np.float32(toll[other] * chill)),
            (bits >> np.uint64(32)) & np.uint64(LEEWAYS - 1),
        )
        if deal:
            _move_dealt(wall, filling, one, other, mine, deal)


@lean_kernel
def _draw_deal(
    hand: np.ndarray, deals: int, over: tuple[float, float], toll: tuple[float, float], draw: int
) -> int:
    """A bit for each item that changes doors. The least cost after Gumbel noise is a Boltzmann draw."""
    zero, least = np.float32(0), np.int32(2**31 - 1)
    base = _POSITIVE - toll[0] * np.maximum(over[0], zero) - toll[1] * np.maximum(over[1], zero)
    for deal in range(np.uint64(deals)):
        rise, shift = base - _GUMBEL[draw + deal], zero
        for card in range(_DEALT):
            rise += hand[0, card] * _MOVES[card, deal]
            shift += hand[1, card] * _MOVES[card, deal]
        here, there = over[0] - shift, over[1] + shift
        rise += toll[0] * (here if here > zero else zero) + toll[1] * (there if there > zero else zero)
        # Positive floats order as their bits do. With the deal in the low bits, the minimum vectorises.
        least = min(least, np.int32(np.float32(rise).view(np.int32) & np.int32(-_DEALS) | np.int32(deal)))
    return least & (_DEALS - 1)


@inner_kernel
def _draw_last(held: np.ndarray, door: int, count: int, wanted: int, stream: np.ndarray) -> None:
    """Bring a random choice of a door's items to the end of its row."""
    for last in range(count - 1, count - 1 - wanted, -1):
        slot = draw_below(stream, last + 1)
        held[door, slot], held[door, last] = held[door, last], held[door, slot]


@inner_kernel
def _move_dealt(wall: Wall, filling: Filling, one: int, other: int, mine: int, deal: int) -> None:
    door, _, _, held, count, over, _, _, _ = filling
    tops = count[one] - 1, count[other] - 1 + mine
    for card in range(_DEALT):
        if deal >> card & 1:
            source, target, slot = (
                (one, other, tops[0] - card) if card < mine else (other, one, tops[1] - card)
            )
            item = held[source, slot]
            count[source] -= 1
            held[source, slot], held[target, count[target]] = held[source, count[source]], item
            count[target] += 1
            door[item] = target
            over[source] -= wall.volume[item]
            over[target] += wall.volume[item]


@lean_kernel
def _tell(wall: Wall, filling: Filling, other_cost: np.ndarray) -> None:
    """Bring the other side's costs up to date."""
    door, told, flow, across = filling.door, filling.told, wall.flow, wall.across
    for item in range(len(door)):
        if door[item] != told[item]:
            for other_door in range(len(other_cost)):
                step = across[door[item], other_door] - across[told[item], other_door]
                for partner in range(flow.shape[1]):
                    other_cost[other_door, partner] += step * flow[item, partner]
            told[item] = door[item]
