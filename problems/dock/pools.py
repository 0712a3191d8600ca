"""Destinations that share a stack door. Every model treats such a pool as one destination."""

from collections.abc import Iterable


class Pool(str):
    """The name of a shared door's destinations, such as `ABQ/BIL/BOI`, which also knows its members.

    The members are kept as data because a real name, such as `Dallas/Fort Worth`, may hold a slash.
    """

    members: tuple[str, ...]

    def __new__(cls, members: Iterable[str]) -> "Pool":
        ordered = tuple(sorted(set(members)))
        pool = super().__new__(cls, "/".join(ordered))
        pool.members = ordered
        return pool

    def __getnewargs__(self) -> tuple[tuple[str, ...]]:  # type: ignore[override]
        return (self.members,)


def pool_of(names: Iterable[str]) -> str:
    """What a door that loads these destinations, or these pools, is called."""
    members = real_destinations(names)
    return members[0] if len(members) == 1 else Pool(members)


def members_of(name: str) -> tuple[str, ...]:
    return name.members if isinstance(name, Pool) else (name,)


def real_destinations(names: Iterable[str]) -> list[str]:
    """The names with each pool replaced by its members, and none twice."""
    return list(dict.fromkeys(member for name in names for member in members_of(name)))
