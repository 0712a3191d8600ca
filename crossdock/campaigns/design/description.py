"""The campaign file: what is to be run."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from crossdock.evo.catalogue import DEFAULT, algorithm_named, parameters_of, with_parameters
from crossdock.evo.run import Algorithm
from crossdock.files.section import Section, shown, toml_tables
from crossdock.files.source import FileSource, file_copy
from crossdock.problems.decisions import DECISIONS
from crossdock.problems.errors import InputError

FORMAT = 1
MOST_RUNS = 1_000_000
BUDGETS = ("time", "evaluations")
FACTORS = ("volume", "crew", "policy")
ALL = "(all)"  # In the column `case` of a table, this stands for the cases taken together.

_TABLES = ("campaign", "options", "instances", "algorithms", "what_if")


@dataclass(frozen=True)
class Variant:
    """One entry of [algorithms] at one point of its grid."""

    entry: str
    algorithm: str | Algorithm
    parameters: Mapping[str, Any]  # as given
    varied: Mapping[str, Any]  # those that have several levels
    budget: Mapping[str, float]

    @property
    def name(self) -> str:
        return named(self.entry, self.varied)

    def built(self, decision: str) -> Algorithm:
        if isinstance(self.algorithm, str):
            return algorithm_named(decision, self.algorithm, self.parameters)
        return with_parameters(self.algorithm, self.parameters)

    def all_parameters(self, decision: str) -> dict[str, Any]:
        return parameters_of(self.built(decision))


@dataclass(frozen=True)
class Description:
    name: str
    about: str
    home: Path  # where relative paths start
    decision: str
    seeds: Sequence[int]
    budget: Mapping[str, float]
    options: Section
    instances: Section
    what_ifs: Sequence[Mapping[str, Any]]
    variants: Sequence[Variant]


def read_description(source: FileSource | Mapping[str, Any]) -> Description:
    """From a file, or from that file's tables."""
    if isinstance(source, Mapping):
        return _description(source, None, Path())
    copy = file_copy(source)
    with at(copy.name):
        return _description(toml_tables(copy.content), Path(copy.name).stem, Path(copy.name).parent)


def _description(tables: Mapping[str, Any], stem: str | None, home: Path) -> Description:
    head = Section(tables.get("campaign", {}), "campaign")
    if head.whole("format", FORMAT) != FORMAT:
        raise head.wrong("format", f"This version reads format {FORMAT}. Upgrade crossdock.")
    if stray := [key for key in tables if key not in _TABLES]:
        raise InputError(f"{stray[0]!r} is no table of a campaign. Use: {', '.join(_TABLES)}.")
    head = Section(head.values, "campaign", ("format", "name", "about", "decision", "seeds", *BUDGETS))
    decision, instances = (
        head.choice("decision", list(DECISIONS)),
        Section(tables.get("instances", {}), "instances"),
    )
    if not instances.values:
        raise InputError("There is no instance. Add one, under a line such as [instances.hub].")
    algorithms = Section(tables.get("algorithms") or {DEFAULT: {}}, "algorithms")
    return Description(
        name=head.text("name", stem or "campaign"),
        about=head.text("about") if "about" in head else "",
        home=home,
        decision=decision,
        seeds=_seeds(head),
        budget=budget_in(head),
        options=Section(tables.get("options", {}), "options"),
        instances=instances,
        what_ifs=_what_ifs(Section(tables.get("what_if", {}), "what_if", FACTORS)),
        variants=[variant for entry in algorithms for variant in _variants(algorithms, entry, decision)],
    )


def budget_in(section: Section) -> dict[str, float]:
    if "time" in section and "evaluations" in section:
        raise InputError(f"[{section.name}] has both time and evaluations. Keep one.")
    if "time" in section:
        return {"time": section.positive("time")}
    return (
        {"evaluations": section.whole("evaluations", least=1, most=1e15)} if "evaluations" in section else {}
    )


def _seeds(head: Section) -> Sequence[int]:
    if not isinstance(head.value("seeds"), list | tuple):
        return range(head.whole("seeds", 1, least=1, most=MOST_RUNS))
    seeds = _levels(head, "seeds")
    if any(type(seed) is not int or not 0 <= seed < 2**63 for seed in seeds):
        raise head.wrong("seeds", "Give how many, or a list of whole numbers of 0 or more.")
    return seeds


def _what_ifs(section: Section) -> list[dict[str, Any]]:
    points = grid(section, list(section))
    for point in points:
        levels = Section(point, section.name)
        if "volume" in point:
            point["volume"] = levels.positive("volume", most=100)
        if "crew" in point:
            point["crew"] = levels.whole("crew", least=1)
        if "policy" in point:
            point["policy"] = levels.text("policy")
    return points


def _variants(algorithms: Section, entry: str, decision: str) -> Iterator[Variant]:
    section = algorithms.table(entry)
    algorithm = section.value("algorithm", entry)
    if not isinstance(algorithm, str | Algorithm):
        raise section.wrong("algorithm", "Give an algorithm's name in quotes.")
    keys = [key for key in section if key not in ("algorithm", *BUDGETS)]
    for point in grid(section, keys):
        varied = {key: level for key, level in point.items() if len(section.items(key)) > 1}
        variant = Variant(entry, algorithm, point, varied, budget_in(section))
        with at(f"[{section.name}]"):
            variant.built(decision)
        yield variant


def grid(section: Section, keys: Sequence[str]) -> list[dict[str, Any]]:
    levels = [_levels(section, key) for key in keys]
    if math.prod(map(len, levels)) > MOST_RUNS:
        raise InputError(f"[{section.name}] has over {MOST_RUNS:,} combinations. Give fewer levels.")
    return [dict(zip(keys, point, strict=True)) for point in itertools.product(*levels)]


def _levels(section: Section, key: str) -> list[Any]:
    levels = section.items(key)
    if not levels or len({level_text(level) for level in levels}) < len(levels):
        raise section.wrong(key, "Give one value, or a list of different ones.")
    return levels


def level_text(level: Any) -> str:
    if isinstance(level, float) and level.is_integer():
        level = int(level)
    return level if isinstance(level, str) else shown(level)


def named(stem: str, levels: Mapping[str, Any]) -> str:
    return " ".join([stem, *(f"{key}={level_text(level)}" for key, level in levels.items())])


@contextmanager
def at(place: str) -> Iterator[None]:
    """Say where in the campaign an error arose."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
