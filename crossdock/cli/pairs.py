"""Options whose values are written as NAME=VALUE."""

from crossdock.problems.errors import InputError


def pairs(items: list[str], option: str) -> dict[str, str]:
    """NAME=VALUE words as a mapping."""
    for item in items:
        if "=" not in item:
            raise InputError(f"{option} got {item!r}. Write it as NAME=VALUE.")
    return {name.strip(): value.strip() for name, _, value in (item.partition("=") for item in items)}
