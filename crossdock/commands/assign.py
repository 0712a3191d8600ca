"""A door for every trailer and destination of one night, or the answer to a public benchmark instance."""

import datetime
from collections.abc import Sequence
from functools import partial
from typing import Unpack

import numpy as np
import pandas as pd

from crossdock.commands.reassigning import Reassigning
from crossdock.commands.unused_settings import assignment_notes
from crossdock.files.instances import detect_format, read_instance
from crossdock.files.plans.layouts import LayoutColumns
from crossdock.files.plans.reconciling import read_reconciled
from crossdock.files.shipments.one_night import one_night
from crossdock.files.shipments.reader import read_shipments
from crossdock.files.source import FileCopy, Source, file_copy
from crossdock.files.terminal.reader import TerminalSource, read_terminal, terminal_bytes
from crossdock.files.writing import csv_bytes
from crossdock.problems.assign import sides
from crossdock.problems.assign.doors import DoorProblem
from crossdock.problems.assign.pooled import POOLED, PooledProblem
from crossdock.problems.decisions import DECISIONS
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.objectives import checked_objectives, objectives_of
from crossdock.problems.rules.door_groups import pooled_by_rules
from crossdock.results.result import Result
from crossdock.search import SearchOptions, Study, conduct

SECONDS = DECISIONS["assign"].seconds


def assign(
    source: Source | Freight,
    terminal: TerminalSource | None = None,
    *,
    format: str | None = None,
    date: str | datetime.date | None = None,
    objectives: str | Sequence[str] | None = None,
    two_sided: bool = False,
    layout: Source | None = None,
    compare: bool = False,
    min_trailers: int | None = None,
    layout_column: LayoutColumns = None,
    **options: Unpack[SearchOptions],
) -> Result:
    """The best doors for a from-to matrix or a night's shipments; or for a QAPLIB, mQAP or CDAP file.

    `layout` fixes the stack doors. `compare` works out, over all nights of the shipments, what assigning
    every door anew each night saves over fixed stack doors. `min_trailers` belongs to `pooled_travel`.
    """
    if not isinstance(source, Freight | pd.DataFrame):
        source = file_copy(source)
        if format := format or detect_format(source):
            given = {"terminal": terminal, "date": date, "objectives": objectives, "layout": layout}
            given |= {
                "min-trailers": min_trailers,
                "two-sided": two_sided or None,
                "compare": compare or None,
            }
            return conduct(_benchmark(source, format, given), options)
    elif format is not None:
        raise InputError("--format is for a benchmark file. Give its path, or leave the format out.")
    history = read_shipments(source, terminal=terminal)
    notes, inputs = [*history.notes], {}
    if compare and date is None and len(history.nights) > 1:
        date = history.nights[-1]
        notes.append(f"The plan is for the last night, {date}. --date chooses another.")
    tonight = one_night(history, date)
    if terminal is None:
        terminal = max(-(-(len(tonight.trailers) + len(tonight.destinations)) // 2) * 2, 4)
        notes.append(f"No terminal was given, so the dock is I-shaped with {terminal} doors, just enough.")
    site, stacks = read_terminal(terminal), None
    if layout is not None and not compare:
        history = tonight
    inputs["shipments.csv"] = csv_bytes(tonight.table)
    if len(history.nights) > 1:
        inputs["nights.csv"] = csv_bytes(history.table)
    if layout is None:
        history = pooled_by_rules(site, history)
        notes += [note for note in history.notes if note not in notes]
    else:
        site, history, stacks, remarks = read_reconciled(layout, site, history, layout_column)
        inputs["layout.csv"] = csv_bytes(stacks.table(site.dock))
        notes += remarks
    tonight, inputs["terminal.toml"] = one_night(history, date), terminal_bytes(site)
    notes += assignment_notes(site)
    free = sides.two_sided(site) if two_sided else site
    names = checked_objectives(
        "travel" if objectives is None else objectives, (*objectives_of("assign"), POOLED)
    )
    problem = _posed(
        sides.with_stack_doors(free, stacks) if stacks else free, tonight, history, names, min_trailers
    )
    model = "two-sided" if two_sided else "any-door"
    settings = {"model": model, "date": tonight.nights[0], "compare": compare, "min_trailers": min_trailers}
    defaults = {key: value for key, value in site.defaults.items() if key.startswith(("dock", "handling"))}
    comparison = Reassigning(free, history, stacks, options.get("jobs")) if compare else None
    annotate = partial(_annotate, problem, comparison)
    return conduct(Study(problem, settings, inputs, SECONDS, notes, defaults, annotate), options)


def _benchmark(file: FileCopy, format: str, for_docks: dict[str, object]) -> Study:
    instance = read_instance(file, format)
    if given := [name for name, value in for_docks.items() if value is not None]:
        flag = "--terminal or --doors" if given[0] == "terminal" else f"--{given[0]}"
        raise InputError(f"{file.name} is a {format} file, with its own doors and costs. Leave out {flag}.")
    inputs = {"instance.dat": file.content}
    return Study(instance.problem, {"model": format}, inputs, SECONDS, instance.notes, annotate=_whole_costs)


def _whole_costs(result: Result, genomes: np.ndarray) -> None:
    for name in result.objectives:
        if (result.front[name] % 1 == 0).all():
            result.front[name] = result.front[name].astype(np.int64)


def _posed(
    terminal: Terminal, tonight: Freight, history: Freight, names: tuple[str, ...], min_trailers: int | None
) -> DoorProblem:
    if names == (POOLED,):
        return PooledProblem(terminal, tonight, 1 if min_trailers is None else min_trailers)
    if POOLED in names or min_trailers is not None:
        raise InputError(f"Gue's flow LP and its --min-trailers go with --objectives {POOLED}, alone.")
    return DoorProblem(terminal, tonight, names, history)


def _annotate(
    problem: DoorProblem, comparison: Reassigning | None, result: Result, genomes: np.ndarray
) -> None:
    scorer, places = problem.scorer, problem.placing(genomes)
    for name, table_of in (("flows", scorer.flows), ("congestion", scorer.congestion)):
        tables = pd.concat(map(table_of, places), keys=result.front["id"].tolist(), names=["id", None])
        result.tables[name] = tables.reset_index(level=0).reset_index(drop=True)
    result.run["warnings"] += scorer.overloads()
    if {"congestion", "labour"} & set(result.objectives):
        result.run["warnings"] += scorer.warnings(places[0])
    if "explanation" in result.run:
        result.tables["explanation"] = pd.DataFrame(result.run.pop("explanation"))
    if comparison and result.run["stopped"] != "interrupted":
        comparison.add_to(result)
