"""Which destinations share doors in a search: today's groups, the rules', and those of `--stack-doors`."""

import heapq
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from numbers import Integral
from typing import NamedTuple

import numpy as np

from crossdock.problems.dock.pools import members_of, pool_of, real_destinations
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.rules import name_key
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InfeasibleError, InputError
from crossdock.problems.freight.cutoffs import minutes_of
from crossdock.problems.freight.pooling import pooled
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.remarks import Caution
from crossdock.problems.rules.house_rules import needed_doors, ruled_destinations

# How much busier the busiest shared door may get, so that destinations with like cut-offs stay together.
_UNEVEN_FOR_CUTOFFS = 1.25
# Reports look for these words among a run's warnings.
LOAD_PLAN = "The load plan has to allow these groups"


class _Small(NamedTuple):
    volume: float
    name: str
    cutoff: float  # in minutes on the first night; infinite where there is none


def door_groups(
    terminal: Terminal, freight: Freight, today: Layout | None = None, stack_doors: int | None = None
) -> tuple[dict[str, int], list[str]]:
    """Every destination or pool that a search places, with its number of doors today or 1; and notes."""
    doors = {} if today is None else today.door_counts()
    known = set(real_destinations(doors))
    groups = doors | {name: 1 for name in real_destinations(freight.destinations) if name not in known}
    notes = _join_by_rule(groups, terminal)
    if stack_doors is not None:
        notes += _pool_smallest(groups, terminal, freight, today, stack_doors)
    return groups, notes


def pooled_by_rules(terminal: Terminal, freight: Freight) -> Freight:
    """For a command that chooses the stack doors without a layout to start from."""
    if not terminal.rules.shared_doors:
        return freight
    groups, notes = door_groups(terminal, freight)
    return replace(pooled(freight, groups), notes=(*freight.notes, *notes))


def regrouped(today: Layout, groups: Mapping[str, int], freight: Freight) -> Layout:
    """Today's layout with these groups. A new one takes its busiest members' doors, and the others close."""
    volume = freight.table["units"].groupby(freight.own_destination).sum()
    home = {member: name for name in groups for member in members_of(name)}
    loads = today.loads()
    kept = {door: own for door, own in loads.items() if pool_of(own) in groups}
    changed = sorted(loads.keys() - kept.keys(), key=lambda door: (-volume.reindex(loads[door]).sum(), door))
    for door in changed:
        name = home[loads[door][0]]
        if list(kept.values()).count(members_of(name)) < groups[name]:
            kept[door] = members_of(name)
    return replace(today.loading(kept), regrouped=tuple(changed))


def _join(groups: dict[str, int], names: Sequence[str]) -> None:
    """Replace these destinations or pools by one pool, with as many doors as the best served of them."""
    doors = max(groups.pop(name, 1) for name in names)
    groups[pool_of(names)] = doors


def _join_by_rule(groups: dict[str, int], terminal: Terminal) -> list[str]:
    absent = []
    for names in terminal.rules.shared_doors:
        keys, known = set(map(name_key, names)), set(map(name_key, real_destinations(groups)))
        unknown = [name for name in names if name_key(name) not in known]
        _join(groups, [*(name for name in groups if keys & set(map(name_key, members_of(name)))), *unknown])
        absent += unknown
    return (
        [f"shared_doors names destinations that have no freight here: {', '.join(absent)}."] if absent else []
    )


def _pool_smallest(
    groups: dict[str, int], terminal: Terminal, freight: Freight, today: Layout | None, stack_doors: int
) -> list[str]:
    if isinstance(stack_doors, bool) or not isinstance(stack_doors, Integral) or stack_doors < 1:
        raise InputError(f"--stack-doors is {stack_doors!r}. Give a whole number of 1 or more.")
    start = None if today is None else regrouped(today, groups, freight)
    freight = pooled(freight, groups)
    needed = needed_doors(terminal, freight, start)
    if (excess := int(needed.sum()) - stack_doors) <= 0:
        return [f"{needed.sum()} stack doors are enough, so --stack-doors {stack_doors} pools nothing."]
    small = _free_to_pool(terminal, freight, needed)
    shared = _pools(small, excess, terminal.rules.door_capacity or np.inf)
    if shared is None:
        raise InfeasibleError(
            f"--stack-doors {stack_doors} is too few. {needed.sum() - len(small)} doors belong to "
            "destinations that have several doors or that a rule names, and the other "
            f"{len(small)} destinations do not fit into the rest"
            f"{' within door_capacity' * bool(terminal.rules.door_capacity)}. Raise it, or give "
            "busy destinations fewer doors with [rules.door_counts]."
        )
    shared = [pool for pool in shared if len(pool) > 1]
    for pool in shared:
        _join(groups, [each.name for each in pool])
    return [_pooling_note(shared, stack_doors)]


def _free_to_pool(terminal: Terminal, freight: Freight, needed: np.ndarray) -> list[_Small]:
    """The destinations and pools with one door that no rule names, the smallest first."""
    uses = Counter(member for name in freight.destinations for member in members_of(name))
    ruled = {name_key(name) for names in ruled_destinations(terminal.rules).values() for name in names}
    minutes = {moment: minutes_of(moment, freight)[0] for moment in set(terminal.shift.cutoffs.values())}
    cutoffs = {name_key(name): minutes[moment] for name, moment in terminal.shift.cutoffs.items()}
    return sorted(
        _Small(float(volume), name, min(cutoffs.get(name_key(member), np.inf) for member in members_of(name)))
        for name, volume, doors in zip(freight.destinations, freight.volume, needed, strict=True)
        if doors == 1
        and all(uses[member] == 1 and name_key(member) not in ruled for member in members_of(name))
    )


def _pools(small: list[_Small], excess: int, capacity: float) -> list[list[_Small]] | None:
    """Pools that save `excess` doors, or None if none fit within `capacity`.

    The smallest destinations are pooled. More are taken until the average shared door is no busier than
    the smallest destination that keeps a door of its own.
    """
    total = np.cumsum([each.volume for each in small])
    for count in range(excess + 1, len(small) + 1):
        doors = count - excess
        if count < len(small) and total[count - 1] / doors > small[count].volume:
            continue
        even = _evenly(small[:count], doors)
        if _busiest(even) <= capacity:
            return _by_cutoff(small[:count], doors, min(_UNEVEN_FOR_CUTOFFS * _busiest(even), capacity))
    return None


def _evenly(small: Sequence[_Small], doors: int) -> list[list[_Small]]:
    """Graham's rule: each destination, from the largest down, goes to the door with the least so far."""
    pools: list[list[_Small]] = [[] for _ in range(doors)]
    loads = [(0.0, 0, door) for door in range(doors)]
    for each in sorted(small, reverse=True):
        volume, count, door = loads[0]
        pools[door].append(each)
        heapq.heapreplace(loads, (volume + each.volume, count + 1, door))
    return pools


def _by_cutoff(small: Sequence[_Small], doors: int, most: float) -> list[list[_Small]]:
    """Each cut-off gets doors of its own. The nearest ones are mixed until no door has more than `most`."""
    classes = [
        [each for each in small if each.cutoff == cutoff]
        for cutoff in sorted({each.cutoff for each in small})
    ]
    while len(classes) > 1:
        if len(classes) <= doors and _busiest(pools := _classes_apart(classes, doors)) <= most:
            return pools
        spans = [later[-1].cutoff - earlier[0].cutoff for earlier, later in pairwise(classes)]
        nearest = int(np.argmin(spans))
        classes[nearest : nearest + 2] = [classes[nearest] + classes[nearest + 1]]
    return _evenly(small, doors)


def _classes_apart(classes: list[list[_Small]], doors: int) -> list[list[_Small]]:
    """Each further door goes to the class that has the busiest shared door."""
    pools = [_evenly(own, 1) for own in classes]
    for _ in range(doors - len(classes)):
        open_ = [place for place, own in enumerate(classes) if len(pools[place]) < len(own)]
        place = max(open_, key=lambda place: _busiest(pools[place]))
        pools[place] = _evenly(classes[place], len(pools[place]) + 1)
    return [pool for own in pools for pool in own]


def _busiest(pools: Sequence[Sequence[_Small]]) -> float:
    """The most units a night at a shared door."""
    return max((sum(each.volume for each in pool) for pool in pools if len(pool) > 1), default=0.0)


def _pooling_note(shared: list[list[_Small]], stack_doors: int) -> str:
    volumes = [sum(each.volume for each in pool) for pool in shared]
    count = len(real_destinations(each.name for pool in shared for each in pool))
    mixed = sum(len({each.cutoff for each in pool}) > 1 for pool in shared)
    span = " to ".join(dict.fromkeys(f"{volume:,.1f}" for volume in (min(volumes), max(volumes))))
    return Caution(
        f"To fit {stack_doors} stack doors, {count:,} small destinations share {len(shared)} "
        f"door{'s' * (len(shared) > 1)}, of {span} units a night"
        + (f"; at {mixed} of them the cut-offs differ" if mixed else "")
        + f". {LOAD_PLAN}, which were formed by volume and cut-off, not by geography. "
        "The door sheet lists them, and shared_doors under [rules] sets others."
    )
