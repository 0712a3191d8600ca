"""Rules name real destinations, while a search places pools. A rule on a destination holds for its pool."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, product

from crossdock.problems.dock.pools import Pool, members_of
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.rules import Group, Rules, name_key
from crossdock.problems.errors import InfeasibleError


class _Homes:
    """For each real destination, the pools that it is in, the smallest first. Most are in just one."""

    def __init__(self, destinations: Sequence[str]) -> None:
        self.by_key: dict[str, list[str]] = defaultdict(list)
        for name in sorted(destinations, key=lambda name: len(members_of(name))):
            for member in members_of(name):
                self.by_key[name_key(member)].append(name)

    def __call__(self, *names: str) -> tuple[str, ...]:
        return tuple(
            dict.fromkeys(home for name in names for home in self.by_key.get(name_key(name), [name]))
        )


def pooled_rules(rules: Rules, destinations: Sequence[str], current: Layout | None) -> Rules:
    """The same rules, in the names of `destinations`."""
    if not any(isinstance(name, Pool) for name in destinations):
        return rules
    homes = _Homes(destinations)
    today = (
        {}
        if current is None
        else {door: current.destinations[current.roles[door]] for door in current.loads()}
    )
    pinned: dict[str, tuple[int, ...]] = {}
    for name, doors in rules.pinned.items():
        for door in doors:
            home = today[door] if today.get(door) in homes(name) else homes(name)[0]
            pinned[home] = tuple(dict.fromkeys((*pinned.get(home, ()), door)))
    usable: dict[str, frozenset[int]] = {}
    for name, allowed in rules.destination_doors.items():
        usable |= {home: usable.get(home, allowed) & allowed for home in homes(name)}
    in_a_row = list(homes.by_key) if rules.side_by_side is True else rules.side_by_side or ()
    together = [Group(homes(*group.destinations), group.distance) for group in rules.together]
    together += [Group(homes(name)) for name in in_a_row if len(homes(name)) > 1]
    return replace(
        rules,
        pinned=pinned,
        destination_doors=usable,
        door_counts=_door_counts(rules, homes, list(today.values())),
        together=tuple(together),
        apart=tuple(_apart(rules, homes)),
        side_by_side=rules.side_by_side if isinstance(rules.side_by_side, bool) else homes(*in_a_row),
    )


def counts_pools(rules: Rules) -> bool:
    """Whether a command has set `door_counts` for the pools themselves, as it does to fix the stack doors."""
    return any(isinstance(name, Pool) for name in rules.door_counts)


def _door_counts(rules: Rules, homes: _Homes, today: list[str]) -> dict[str, int]:
    """Pools that have a member in common keep today's doors, by which that member's freight was divided."""
    if counts_pools(rules):
        return dict(rules.door_counts)
    kept = {
        home: today.count(home)
        for own in homes.by_key.values()
        if len(own) > 1
        for home in own
        if home in today
    }
    counts: dict[str, int] = {}
    for name, count in rules.door_counts.items():
        home, *others = homes(name)
        wanted = count - sum(kept.get(other, 1) for other in others)
        if counts.setdefault(home, kept.get(home, wanted)) != wanted:
            raise InfeasibleError(
                f"door_counts gives {name} {count}, which does not fit the doors that it shares "
                f"({', '.join(homes(name))}). Give destinations that share doors the same count."
            )
    return kept | counts


def _apart(rules: Rules, homes: _Homes) -> Iterator[Group]:
    for group in rules.apart:
        for one, other in combinations(group.destinations, 2):
            if set(homes(one)) & set(homes(other)):
                raise InfeasibleError(
                    f"{one} and {other} share a door, in today's layout or by shared_doors, but apart lists "
                    "them together. Give them doors of their own, or change the rule."
                )
            yield from (Group(pair, group.distance) for pair in product(homes(one), homes(other)))
