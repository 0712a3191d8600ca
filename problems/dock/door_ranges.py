"""Doors as people write them: 14, "A12", "1-10", "A1-A12"."""

import re
from collections.abc import Sequence
from numbers import Integral
from typing import Any

from crossdock.problems.dock.building import Dock
from crossdock.problems.errors import InputError

_DASH = re.compile("[-\N{EN DASH}]")
_NUMBERED = re.compile(r"(.*?)([0-9]{1,9})")


def parse_doors(value: Any, dock: Dock, place: str) -> tuple[int, ...]:
    """The indices of a door, a range, or a list of either, in the order written and each once.

    `place` names the key or option for errors. Text may hold several items with commas between them.
    """
    items = value if isinstance(value, list | tuple | set | frozenset | range) else [value]
    return tuple(dict.fromkeys(door for item in items for door in _item(item, dock, place)))


def label_runs(value: Sequence[Any], place: str, most: int) -> list[str]:
    """Labels from a list in which "A1-A12" or "12-1" stands for every label from the one to the other."""
    labels: list[str] = []
    for item in value:
        text = _text(item, place)
        for first, last in _halves(text):
            ends = _NUMBERED.fullmatch(first), _NUMBERED.fullmatch(last)
            if ends[0] and ends[1] and ends[0][1] == ends[1][1]:
                low, high = int(ends[0][2]), int(ends[1][2])
                if abs(high - low) >= most:
                    raise InputError(f"{place}: {text!r} is more than {most:,} doors. Shorten the range.")
                digits = min(len(ends[0][2]), len(ends[1][2]))
                step = 1 if low <= high else -1
                labels += [f"{ends[0][1]}{number:0{digits}}" for number in range(low, high + step, step)]
                break
        else:
            labels.append(text)
    return labels


def _text(item: Any, place: str) -> str:
    if isinstance(item, bool) or not isinstance(item, str | Integral) or not str(item).strip():
        raise InputError(f'{place} holds {item!r}. Give doors such as 14 or "A12", or ranges: "1-10".')
    return str(item).strip()


def _halves(text: str) -> list[tuple[str, str]]:
    """Every way to read the text as two ends, since a label may have a dash of its own."""
    return [(text[: dash.start()].strip(), text[dash.end() :].strip()) for dash in _DASH.finditer(text)]


def _item(item: Any, dock: Dock, place: str) -> list[int]:
    text = _text(item, place)
    if (door := dock.find(text)) is not None:
        return [door]
    if "," in text:
        return [door for part in text.split(",") if part.strip() for door in _item(part, dock, place)]
    for first, last in _halves(text):
        low, high = dock.find(first), dock.find(last)
        if low is not None and high is None and (numbered := _NUMBERED.fullmatch(dock.labels[low])):
            high = dock.find(numbered[1] + last)  # "A1-12"
        if low is not None and high is not None:
            return _between(low, high, dock)
    raise InputError(
        f"{place} names {text!r}, but the dock has no such door or range of doors. "
        f"Its {dock.doors} doors run from {dock.labels[0]} to {dock.labels[-1]}."
    )


def _between(one: int, other: int, dock: Dock) -> list[int]:
    """By number where the ends share a prefix; else in the dock's order."""
    parts = [_NUMBERED.fullmatch(label) for label in dock.labels]
    first, last = parts[one], parts[other]
    if not (first and last and first[1] == last[1]):
        return list(range(min(one, other), max(one, other) + 1))
    low, high = sorted([int(first[2]), int(last[2])])
    numbers = {door: int(part[2]) for door, part in enumerate(parts) if part and part[1] == first[1]}
    return sorted((door for door in numbers if low <= numbers[door] <= high), key=numbers.__getitem__)
