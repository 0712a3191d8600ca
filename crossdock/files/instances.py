"""The public benchmark formats: QAPLIB, mQAP and CDAP."""

import re
from typing import NamedTuple

import numpy as np

from crossdock.files.source import FileCopy
from crossdock.problems.assign.base import AssignProblem
from crossdock.problems.assign.qap import QapProblem
from crossdock.problems.assign.shared_doors import SharedDoorProblem, Side
from crossdock.problems.dock.building import MOST_DOORS
from crossdock.problems.errors import InputError, unknown_name

FORMATS = ("qaplib", "mqap", "cdap")

_MQAP = re.compile(r"\s*facilities\s*[=:]\s*(\d{1,9})\s+objectives\s*[=:]\s*(\d{1,9})[^\n]*", re.IGNORECASE)
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_MOST_OBJECTIVES = 10
_EXACT = 2.0**53  # up to here, floats hold every whole number


class Instance(NamedTuple):
    format: str
    problem: AssignProblem
    notes: tuple[str, ...]


def detect_format(file: FileCopy) -> str | None:
    """By mQAP's header, or by the count of numbers that the first ones call for."""
    text = _text(file)
    if _MQAP.match(text):
        return "mqap"
    first = text.lstrip().partition("\n")[0].split()
    if not first or not all(map(_NUMBER.fullmatch, first)) or not _is_size(first[0]):
        return None
    words = text.split()
    if len(words) - 2 * int(first[0]) ** 2 in (1, 1 + (len(first) == 2)):
        return "qaplib"
    if len(words) > 4 and all(map(_is_size, words[:4])):
        origins, strips, stacks, destinations = map(int, words[:4])
        if len(words) == (origins + 1) * (destinations + 1) + (strips + 1) * (stacks + 1) + 2:
            return "cdap"
    # The count is off. A table with numbers for names has an empty corner; of the rest, the reader says more.
    return None if text.startswith("\t") else {1: "qaplib", 4: "cdap"}.get(len(first))


def read_instance(file: FileCopy, format: str) -> Instance:
    if format not in FORMATS:
        raise unknown_name("format", format, FORMATS)
    reader = {"qaplib": _read_qaplib, "mqap": _read_mqap, "cdap": _read_cdap}[format]
    return Instance(format, *reader(file.name, _text(file)))


def _read_qaplib(name: str, text: str) -> tuple[AssignProblem, tuple[str, ...]]:
    numbers = _numbers(name, text)
    (size,) = _sizes(name, numbers, ["items"])
    # Some files follow the size with the best-known cost.
    extra = len(text.lstrip().partition("\n")[0].split()) == 2 and len(numbers) == 2 + 2 * size**2
    flow, distance = _exactly(name, numbers[1 + extra :], (2, size, size))
    _require_exact(name, flow[None], distance)
    return QapProblem(flow[None], distance), ("The number after the size was ignored.",) * extra


def _read_mqap(name: str, text: str) -> tuple[AssignProblem, tuple[str, ...]]:
    if not (header := _MQAP.match(text)):
        raise InputError(f"{name}, line 1: an mQAP file begins like `facilities = 10 objectives = 2`.")
    size, count = _sizes(name, np.array(header.groups(), float), ["facilities", "objectives"])
    if count > _MOST_OBJECTIVES:
        raise InputError(f"{name}, line 1: {count} objectives. Give at most {_MOST_OBJECTIVES}.")
    numbers = _numbers(name, "\n" * header[0].count("\n") + text[header.end() :])
    matrices = _exactly(name, numbers, (count + 1, size, size))
    _require_exact(name, matrices[1:], matrices[0])
    return QapProblem(matrices[1:], matrices[0]), ()


def _read_cdap(name: str, text: str) -> tuple[AssignProblem, tuple[str, ...]]:
    numbers = _numbers(name, text)
    sizes = _sizes(name, numbers, ["origins", "strip doors", "stack doors", "destinations"])
    origins, strips, stacks, destinations = sizes
    ends = np.cumsum([4, origins * destinations, strips * stacks, origins, strips, destinations, stacks])
    if len(numbers) < ends[-1]:
        raise _miscounted(name, int(ends[-1]), len(numbers))
    if numbers.min() < 0:
        raise InputError(f"{name} holds {numbers.min():g}. Flows, distances and capacities are 0 or more.")
    _, flow, across, *sides, stray = np.split(numbers, ends)
    flow, across = flow.reshape(origins, destinations), across.reshape(strips, stacks)
    _require_exact(name, flow[None], across)
    notes = (f"{name} goes on after the stack capacities; {len(stray)} numbers were ignored.",)
    return SharedDoorProblem(flow, across, Side(*sides[:2]), Side(*sides[2:])), notes * bool(len(stray))


def _text(file: FileCopy) -> str:
    return file.content.decode("utf-8-sig", errors="replace").replace("\r\n", "\n").replace("\r", "\n")


def _is_size(word: str) -> bool:
    return word.isascii() and word.isdecimal() and len(word) < 10 and int(word) > 0


def _numbers(name: str, text: str) -> np.ndarray:
    for row, line in enumerate(text.split("\n"), 1):
        for word in line.split():
            if not _NUMBER.fullmatch(word) or abs(float(word)) >= _EXACT:
                raise InputError(
                    f"{name}, line {row}: {word[:20]!r} is no usable number. Mend it, or check --format."
                )
    return np.array(text.split(), dtype=float)


def _sizes(name: str, numbers: np.ndarray, names: list[str]) -> list[int]:
    sizes = numbers[: len(names)]
    if len(sizes) < len(names) or (sizes % 1).any() or sizes.min() < 1 or sizes.max() > MOST_DOORS:
        raise InputError(
            f"{name} must begin with its number of {', '.join(names)}, from 1 to {MOST_DOORS}. "
            "Mend it, or check --format."
        )
    return [int(size) for size in sizes]


def _exactly(name: str, numbers: np.ndarray, shape: tuple[int, int, int]) -> np.ndarray:
    if len(numbers) != np.prod(shape):
        raise _miscounted(name, int(np.prod(shape)), len(numbers))
    return numbers.reshape(shape)


def _miscounted(name: str, needed: int, found: int) -> InputError:
    return InputError(
        f"{name} has {found:,} numbers where its sizes call for {needed:,}. "
        "Check that the file is whole, and its --format."
    )


def _require_exact(name: str, flows: np.ndarray, distance: np.ndarray) -> None:
    if np.abs(flows).sum(axis=(1, 2)).max() * np.abs(distance).max() >= _EXACT:
        raise InputError(f"The costs of {name} could pass 2^53 and would not be exact. Scale a matrix down.")
