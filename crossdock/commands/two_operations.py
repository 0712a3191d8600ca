"""Layouts for two operations that share a dock: `layout` with a `second` file of shipments."""

from collections.abc import Sequence
from functools import partial

from crossdock.files.names import listed
from crossdock.files.plans.layouts import read_layout
from crossdock.files.plans.operations import operation_for
from crossdock.files.plans.reconciling import reconcile, spelt_like
from crossdock.files.shipments.reader import read_shipments
from crossdock.files.source import Source
from crossdock.files.terminal.reader import TerminalSource, read_terminal, terminal_bytes
from crossdock.files.writing import csv_bytes
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.averages import average_trailers as mean_night
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.layout.limits import StripDoors
from crossdock.problems.layout.problem import COLUMNS
from crossdock.problems.layout.two_operations import TwoOperationsProblem, standing_layout, whole_night
from crossdock.problems.objectives import checked_objectives
from crossdock.results.holdout import fitted_and_held_out
from crossdock.results.operation_savings import add_operation_savings
from crossdock.search import Study

SECONDS = 30.0


def two_operations_study(
    shipments: Source | Freight,
    second: Source | Freight,
    terminal: TerminalSource,
    *,
    current: Source | None,
    objectives: str | Sequence[str],
    strip_doors: StripDoors | None,
    max_moves: int | None,
    policy: str,
    average_trailers: bool,
    holdout: float | None,
    wage: float | None,
) -> Study:
    """The keywords are those of `layout`. `strip_doors` counts the doors that unload in both operations."""
    site, first = read_terminal(terminal), read_shipments(shipments)
    freights, held_out = _split([first, spelt_like(read_shipments(second), first.destinations)], holdout)
    if average_trailers:
        freights = [mean_night(site, freight) for freight in freights]
    notes = [*freights[0].notes, *freights[1].notes, _handover(*freights)]
    names = checked_objectives(objectives, list(COLUMNS))
    if all(own.is_averaged for own in freights) and len(names) > 1:
        names = tuple(name for name in names if name != "waiting")
    today = [] if current is None else _today(current, site, freights, notes)
    problem = TwoOperationsProblem(
        site,
        freights,
        names,
        current=standing_layout(*today) if today else None,
        strip_doors=strip_doors,
        max_moves=max_moves,
        policy=policy,
    )
    files = ("shipments.csv", "second.csv", "test.csv", "second_test.csv")
    inputs = {name: csv_bytes(own.table) for name, own in zip(files, [*freights, *held_out], strict=False)}
    inputs["terminal.toml"] = terminal_bytes(site)
    if today:
        inputs["current.csv"] = csv_bytes(problem.table([layout.roles for layout in today]))
    settings = {"strip_doors": problem.strip_doors, "max_moves": max_moves, "policy": policy, "wage": wage}
    defaults = {key: value for key, value in site.defaults.items() if key != "schedule.slot"}
    annotate = partial(add_operation_savings, problem, [layout.roles for layout in today], held_out)
    return Study(problem, settings, inputs, SECONDS, list(dict.fromkeys(notes)), defaults, annotate)


def _split(freights: list[Freight], holdout: float | None) -> tuple[list[Freight], list[Freight]]:
    """Nights are held out of both operations or of neither."""
    parts = [fitted_and_held_out(freight, None, holdout) for freight in freights]
    held_out = [test for _, test in parts if test is not None]
    return ([fitted for fitted, _ in parts], held_out) if len(held_out) == len(parts) else (freights, [])


def _handover(first: Freight, second: Freight) -> str:
    ending = [name for name in first.destinations if name not in second.destinations]
    if not ending:
        return "The second operation loads every destination of the first, so no stack door is handed over."
    return f"Only the first operation loads {listed(ending)}: these doors unload in the second."


def _today(current: Source, site: Terminal, freights: list[Freight], notes: list[str]) -> list[Layout]:
    """Each operation's layout, over one list of destinations. A single layout serves both as it stands."""
    night = whole_night(site, freights)
    given = read_layout(current, site.dock, night.destinations)
    layouts = [operation_for(freight, given)[0] for freight in freights]
    night = night.including([name for layout in layouts for name in layout.destinations])
    today = []
    for freight, layout in zip(freights, layouts, strict=True):
        _, own, remarks = reconcile(freight.including(night.destinations), layout, site, spare_doors=True)
        today.append(own)
        notes += remarks
    return today
