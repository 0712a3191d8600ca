"""Naming the rules that no layout can obey together."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

import numpy as np

from crossdock.evaluators.house_rules import HouseRules
from crossdock.evaluators.roles import CLOSED, ROLE_OFFSET, STRIP
from crossdock.problems.dock.building import Dock
from crossdock.problems.dock.rules import Rules, name_key
from crossdock.problems.errors import InfeasibleError
from crossdock.problems.rules.integer_program import settle
from crossdock.problems.rules.repair import obeys, repair_roles

_ATTEMPTS = 3


class TooFewDoorsError(InfeasibleError):
    """The dock has fewer doors than the destinations and the unloading need."""


def door_list(dock: Dock, doors: Iterable[int]) -> str:
    labels = [dock.labels[door] for door in sorted(doors)]
    return f"door{'s' * (len(labels) != 1)} {_some(labels)}" if labels else "no door"


def _some(words: Sequence[str]) -> str:
    return ", ".join(words[:10]) + (f" and {len(words) - 10} more" if len(words) > 10 else "")


def require_no_clash(rules: Rules, dock: Dock) -> None:
    """The contradictions that show without any freight."""
    if clashes := list(_clashes(rules, dock)):
        raise InfeasibleError("\n  ".join(["These contradict each other; change one of each:", *clashes]))


def _clashes(rules: Rules, dock: Dock) -> Iterator[str]:
    if both := rules.strip_only & rules.stack_only - rules.closed:
        yield f"strip_only and stack_only both list {door_list(dock, both)}."
    for (one, its), (other, theirs) in combinations(rules.pinned.items(), 2):
        if shared := set(its) & set(theirs):
            yield f"{one} and {other} are both pinned to {door_list(dock, shared)}."
    own_doors = {name_key(name): doors for name, doors in rules.destination_doors.items()}
    counts = {name_key(name): count for name, count in rules.door_counts.items()}
    for name, doors in rules.pinned.items():
        for key, listed in (("closed", rules.closed), ("strip_only", rules.strip_only)):
            if barred := listed.intersection(doors):
                yield f"{name} is pinned to {door_list(dock, barred)}, which {key} lists."
        if outside := set(doors).difference(own_doors.get(name_key(name), doors)):
            yield f"{name} is pinned to {door_list(dock, outside)}, outside its destination_doors."
        if (count := counts.get(name_key(name), len(doors))) < len(doors):
            yield f"{name} is pinned to {door_list(dock, doors)}, but door_counts gives it {count}."
    no_strip = rules.closed.union(rules.stack_only, *rules.pinned.values())
    for kind, usable in rules.trailer_doors.items():
        if usable <= no_strip:
            where = door_list(dock, usable)
            yield f"trailer_doors gives {kind} trailers {where}: all closed, stack_only or pinned."


def _placed(rules: HouseRules, strip_doors: int) -> tuple[np.ndarray, np.ndarray]:
    """One role per door that is needed, and its door in a largest matching (-1: none)."""
    needs = np.repeat(np.arange(STRIP, len(rules.door_counts)), [strip_doors, *rules.door_counts])
    if rules.allowed.all():  # The usual case, spared the import.
        return needs, np.where(np.arange(len(needs)) < rules.allowed.shape[1], np.arange(len(needs)), -1)
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_bipartite_matching

    return needs, maximum_bipartite_matching(
        csr_array(rules.allowed[needs + ROLE_OFFSET]), perm_type="column"
    )


def most_strip_doors(rules: HouseRules) -> int:
    """How many strip doors the mask leaves room for, beside every stack door."""
    _, doors = _placed(rules, rules.allowed.shape[1])
    return int((doors >= 0).sum() - rules.door_counts.sum())


def require_room(rules: HouseRules, dock: Dock, destinations: Sequence[str], strip_doors: int) -> None:
    """Name roles that need more doors than they may use between them (Hall's condition)."""
    stack, usable = (
        int(rules.door_counts.sum(dtype=np.int64)),
        int(rules.allowed[STRIP + ROLE_OFFSET :].any(axis=0).sum()),
    )
    if stack + strip_doors > usable:
        raise TooFewDoorsError(
            f"{len(destinations)} destinations need {stack} stack doors, and unloading {strip_doors} more, "
            f"but the dock has {usable} doors{' that are not closed' * (usable < dock.doors)}. "
            "Open or add doors, or ask for fewer (door_counts, door_capacity, --strip-doors). "
            "`layout --stack-doors N` lets the smallest destinations share doors until N are enough, "
            "and `shared_doors` under [rules] names such groups."
        )
    needs, doors = _placed(rules, strip_doors)
    if (doors >= 0).all():
        return
    crowd = needs == needs[doors.argmin()]
    for _ in needs:
        room = np.flatnonzero(rules.allowed[needs[crowd] + ROLE_OFFSET].any(axis=0))
        crowd = np.isin(needs, needs[crowd | np.isin(doors, room)])
    names = [destinations[role] if role >= 0 else "Unloading" for role in np.unique(needs[crowd])]
    keys = "strip_only, stack_only, closed, pinned and destination_doors"
    raise InfeasibleError(
        f"{_some(names)} must have {crowd.sum()} door{'s' * int(crowd.sum() > 1)}, "
        f"but {keys} leave {door_list(dock, room)} for that. Allow more doors."
    )


def find_example(rules: HouseRules, strip_doors: tuple[int, int], wording: Sequence[str]) -> np.ndarray:
    """Roles that obey every rule, or none if that stays undecided. `wording` has each relational rule."""
    strips = min(max(strip_doors[0], len(rules.kind_doors)), strip_doors[1], most_strip_doors(rules))
    needs, rng = _placed(rules, strips)[0], np.random.default_rng(0)
    roles = np.append(needs, np.full(rules.allowed.shape[1] - len(needs), CLOSED)).astype(np.int32)
    for _ in range(_ATTEMPTS):
        if obeys(example := repair_roles(rng.permutation(roles), rules, rng), rules):
            return example
    kept = list(range(len(wording)))
    verdict = settle(rules, strip_doors, kept)
    if not verdict.impossible:
        return rules.example if verdict.roles is None else verdict.roles
    culprits = [wording[rule] for rule in _culprits(rules, strip_doors, [], kept)]
    lead = "this cannot hold" if len(culprits) == 1 else "these cannot all hold"
    raise InfeasibleError(
        "\n  ".join([f"On the doors that the other rules and --strip-doors leave, {lead}:", *culprits])
    )


def _culprits(
    rules: HouseRules, strip_doors: tuple[int, int], given: list[int], suspects: list[int]
) -> list[int]:
    """Few of the suspects that, with `given`, are still impossible; found by halving."""
    if len(suspects) == 1:
        return suspects
    first, second = suspects[: len(suspects) // 2], suspects[len(suspects) // 2 :]
    for half in (first, second):
        if settle(rules, strip_doors, given + half).impossible:
            return _culprits(rules, strip_doors, given, half)
    needed = _culprits(rules, strip_doors, given + second, first)
    return needed + _culprits(rules, strip_doors, given + needed, second)
