"""What every printed sheet says besides the plan: the terminal, the date and the house rules."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

from crossdock.problems.dock.building import Dock
from crossdock.problems.dock.rules import Group
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.rules.door_groups import LOAD_PLAN
from crossdock.problems.wording import counted
from crossdock.reporting.record import what_ifs
from crossdock.results.result import Result


def sheet_facts(result: Result, terminal: Terminal | None) -> dict[str, Any]:
    """`Sheets` in sheets.js prints these. A benchmark instance has no terminal."""
    began = result.run.get("began")
    heading = [
        terminal and (terminal.name or f"Dock of {terminal.dock.doors:,} doors"),
        began and f"Planned on {began[:10]}",
        *what_ifs(result),
    ]
    pooled = any(LOAD_PLAN in warning for warning in result.run.get("warnings", []))
    return {
        "heading": [text for text in heading if text],
        "caution": f"Small destinations were put together at shared doors. {LOAD_PLAN}." if pooled else "",
        "rules": " ".join(rule_sentences(terminal)) if terminal else "",
    }


def rule_sentences(terminal: Terminal) -> Iterator[str]:
    rules, dock = terminal.rules, terminal.dock
    by_role = {"Strip only": rules.strip_only, "Stack only": rules.stack_only, "Closed": rules.closed}
    for label, doors in by_role.items():
        if doors:
            yield f"{label}: {_doors(dock, doors)}."
    for name, pins in rules.pinned.items():
        yield f"{name} is pinned to {_doors(dock, pins)}."
    for name, doors in rules.destination_doors.items():
        yield f"{name} uses only {_doors(dock, doors)}."
    for kind, doors in rules.trailer_doors.items():
        yield f"Trailers of kind {kind} use only {_doors(dock, doors)}."
    for name, count in rules.door_counts.items():
        yield f"{name} has {counted(count, 'door')}."
    for names in rules.shared_doors:
        yield f"Sharing doors: {', '.join(names)}."
    yield from (_group("Together", "within", group, dock) for group in rules.together)
    yield from (_group("Apart", "by at least", group, dock) for group in rules.apart)
    if rules.side_by_side:
        whose = "each destination" if rules.side_by_side is True else ", ".join(rules.side_by_side)
        yield f"Doors side by side: {whose}."
    if rules.door_capacity is not None:
        yield f"A stack door takes at most {rules.door_capacity:,g} units a night."
    if rules.max_pressure is not None:
        yield f"Floor pressure is at most {rules.max_pressure:g} per {dock.unit}²."


def _group(label: str, relation: str, group: Group, dock: Dock) -> str:
    distance = "" if group.distance is None else f" {relation} {group.distance:g} {dock.unit}"
    return f"{label}{distance}: {', '.join(group.destinations)}."


def _doors(dock: Dock, doors: Iterable[int]) -> str:
    """Every door is named, with three or more consecutive numbers as a range."""
    labels = sorted((dock.labels[door] for door in doors), key=_stem_and_number)

    def run_of(entry: tuple[int, str]) -> tuple[str, int]:
        """The same for all labels of one run, since their numbers rise in step with their places."""
        stem, number = _stem_and_number(entry[1])
        return stem, number - entry[0]

    runs = ([label for _, label in run] for _, run in groupby(enumerate(labels), run_of))
    ranges = (f"{run[0]} to {run[-1]}" if len(run) > 2 else ", ".join(run) for run in runs)
    return f"{'door' if len(labels) == 1 else 'doors'} {', '.join(ranges)}"


def _stem_and_number(label: str) -> tuple[str, int]:
    numbered = re.fullmatch(r"(.*?)(\d+)", label)
    return (numbered[1], int(numbered[2])) if numbered else (label, -1)
