"""The terminal, freight and door policies to simulate with, as given or as a run stored them."""

import os
from pathlib import Path
from typing import Any

from crossdock.files.shipments.reader import read_shipments
from crossdock.files.terminal.reader import read_terminal
from crossdock.problems.dock.policies import checked_policies
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.what_if import what_if
from crossdock.results.holdout import HELD_OUT_FILES, SEARCHED_FILES
from crossdock.results.result import Result, load, stored_input


def run_of(source: Any) -> Result | None:
    if isinstance(source, str | os.PathLike) and (Path(source) / "run.json").exists():
        source = load(source)
    if not isinstance(source, Result):
        return None
    if not {"shipments.csv", "terminal.toml"} <= set(source.inputs):
        raise InputError("This run is a benchmark, with no dock. Give shipments, a terminal and --layout.")
    return source


def read_inputs(
    shipments: Any, terminal: Any, run: Result | None, volume: float
) -> tuple[Terminal, list[Freight], list[str]]:
    """The terminal, the freight of each operation, and notes on them."""
    sources, notes = [shipments], []
    if run:
        files = SEARCHED_FILES
        if HELD_OUT_FILES[0] in run.inputs:
            files = HELD_OUT_FILES
            notes.append("These are the nights that the run held out of its search.")
        sources = [stored_input(run, name) for name in files if name in run.inputs]
        terminal = stored_input(run, "terminal.toml") if terminal is None else terminal
    if terminal is None:
        raise InputError("Give the terminal with --terminal or --doors.")
    site = read_terminal(terminal)
    as_read = [read_shipments(source, terminal=site) for source in sources]
    operations = [what_if(site, freight, volume=volume)[1] for freight in as_read]
    if len(operations) > 1:
        notes.append(
            "Each operation is played by itself and their figures are added. Makespan, finish and "
            "bottleneck_driving_time are the greater of the two, and balance is their mean."
        )
    return site, operations, [*(note for freight in operations for note in freight.notes), *notes]


def chosen_policies(site: Terminal, run: Result | None, asked: str | None) -> tuple[str, str]:
    """The policy for the plans, and that for a run's `today`. One that was asked for holds for both."""
    designed_for = run.run["settings"].get("policy") if run else None
    if asked is not None or not designed_for:
        return site.policy_or(asked), site.policy_or(asked)
    # A run's saving says how it was measured, unless the run is of version 1.0.0 or has no baseline.
    saving = (run and run.run.get("saving")) or {}
    usual = saving.get("policy") or checked_policies(designed_for)[0]
    return usual, saving.get("today_policy") or site.policy or usual
