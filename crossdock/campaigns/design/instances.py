"""The entries of [instances], read into memory."""

import dataclasses
import glob
import inspect
import logging
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from crossdock.campaigns.design.description import BUDGETS, Description, at, budget_in, grid, named
from crossdock.files.section import Section
from crossdock.files.shipments.reader import read_shipments, read_test_shipments
from crossdock.files.shipments.reading_options import ReadingOptions
from crossdock.files.source import FileCopy, file_copy
from crossdock.files.terminal.reader import read_terminal
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.synthetic import synthetic_terminal
from crossdock.toolkit import command_for

FURTHER_SHIPMENTS = ("test", "second")  # options that name shipments

_PLANS = ("current", "layout", "schedule", "replan")  # options that name another file
_SOURCES = ("shipments", "file", "terminal", "reading", "generate", "each")
_GENERATOR = ("doors", "destinations", "trailers", "nights", "seed")


@dataclass(frozen=True, eq=False)
class Instance:
    name: str
    freight: Freight | FileCopy  # a benchmark file stays as it is
    terminal: Terminal | None
    options: Mapping[str, Any]
    budget: Mapping[str, float]


def read_instances(description: Description) -> Iterator[Instance]:
    """[options] holds what the entries have in common."""
    keywords = _keywords(description.decision)
    common = Section(description.options.values, "options", [*_SOURCES, *keywords])
    for entry in description.instances:
        own = description.instances.table(entry, [*_SOURCES, *keywords, *BUDGETS])
        section = Section({**common.values, **own.values}, own.name)
        budget = budget_in(section) or description.budget
        if sum(key in section for key in ("shipments", "file", "generate")) != 1:
            raise InputError(f"[{section.name}] needs exactly one of shipments, generate and file.")
        for name, values in _members(entry, section, description.home):
            with at(f"[instances.{name}]"):
                options = {key: value for key, value in values.items() if key in keywords}
                yield Instance(name, *_read(values, options, description), budget)


def _keywords(decision: str) -> list[str]:
    parameters = inspect.signature(command_for(decision)).parameters.values()
    own = [one.name for one in parameters if one.kind is one.KEYWORD_ONLY and one.name != "cluster"]
    return [*own, "target", "extra_objectives"]


def _members(entry: str, section: Section, home: Path) -> Iterator[tuple[str, dict[str, Any]]]:
    """One entry stands for several instances through `each`, or through lists in `generate`."""
    if "generate" in section:
        if "each" in section:
            raise section.wrong("each", "Leave it out: for several synthetic terminals, list their seeds.")
        sizes = section.table("generate", _GENERATOR)
        for point in grid(sizes, list(sizes)):
            whole = {key: Section(point, sizes.name).whole(key) for key in point}
            varied = {key: level for key, level in whole.items() if len(sizes.items(key)) > 1}
            yield named(entry, varied), {**section.values, "generate": whole}
    elif "each" in section:
        matches = sorted(glob.glob(section.text("each"), root_dir=home))  # noqa: PTH207 (it may be absolute)
        if not matches:
            raise section.wrong("each", f"Nothing in {home.resolve()} matches it. Check the pattern.")
        short = [Path(match).name for match in matches]
        for match, name in zip(matches, short if len(set(short)) == len(short) else matches, strict=True):
            yield f"{entry} {name}", _filled(section.values, match)
    else:
        yield entry, section.values


def _filled(value: Any, match: str) -> Any:
    if isinstance(value, dict):
        return {key: _filled(item, match) for key, item in value.items()}
    return value.replace("{}", match) if isinstance(value, str) else value


def _read(
    values: Mapping[str, Any], options: dict[str, Any], description: Description
) -> tuple[Freight | FileCopy, Terminal | None, dict[str, Any]]:
    home, terminal = description.home, values.get("terminal")
    reading = dict(Section(values.get("reading", {}), "reading", ReadingOptions.__annotations__).values)
    if isinstance(reading.get("trailers"), str) and (home / reading["trailers"]).is_file():
        reading["trailers"] = home / reading["trailers"]
    made = synthetic_terminal(**values["generate"]) if "generate" in values else None
    if made is None and terminal is not None:
        terminal = reading["terminal"] = read_terminal(
            home / terminal if isinstance(terminal, str) else terminal
        )
    for key in options.keys() & FURTHER_SHIPMENTS:
        read = read_test_shipments if key.endswith("test") else read_shipments
        options[key] = read(_source(key, options[key], home), **reading)
    for key in options.keys() & _PLANS:
        generated = made is not None and options[key] is True and key in ("current", "layout")
        options[key] = made.current if made and generated else _source(key, options[key], home)
    if "file" in values:
        if description.decision != "assign" or terminal is not None:
            raise InputError("file names a benchmark for assign, which has no terminal. Write shipments.")
        return _source("file", values["file"], home), None, options
    if made is None:
        freight = read_shipments(_source("shipments", values["shipments"], home), **reading)
    else:
        freight = dataclasses.replace(read_shipments(made.shipments), notes=("This terminal is synthetic.",))
        terminal = made.terminal if terminal is None else _amended(made.terminal, terminal)
    for each in (freight, *(options[key] for key in sorted(options.keys() & FURTHER_SHIPMENTS))):
        for warning in each.warnings:
            logging.getLogger("crossdock").warning("Warning: %s", warning)
    if terminal is None:
        raise InputError("terminal is missing. Give a terminal file, or a number of doors.")
    return freight, read_terminal(home / terminal if isinstance(terminal, str) else terminal), options


def _source(key: str, value: Any, home: Path) -> Any:
    """A file's content. From Python, a DataFrame may stand in its place."""
    if isinstance(value, str | os.PathLike):
        return file_copy(home / value)
    if isinstance(value, int | float | list | Mapping):
        raise InputError(f"{key} is {value!r}. Give the name of a file, in quotes.")
    return value


def _amended(tables: Mapping[str, Any], changes: Any) -> Any:
    if not isinstance(changes, Mapping):
        return changes
    own = Section(changes, "terminal")
    return {name: {**tables.get(name, {}), **own.table(name).values} for name in {**tables, **changes}}
