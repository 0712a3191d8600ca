"""From today's layout to a chosen plan, in stages."""

import dataclasses
import os
from pathlib import Path

from crossdock.commands.pick import plan_path
from crossdock.files.atomic import is_page, write_atomically
from crossdock.files.plans.layouts import read_layout
from crossdock.files.plans.reconciling import reconcile
from crossdock.files.section import is_whole
from crossdock.files.shipments.reader import read_shipments
from crossdock.files.source import Source
from crossdock.files.terminal.reader import read_terminal
from crossdock.files.writing import csv_bytes
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError
from crossdock.problems.rollout.change import Change
from crossdock.reporting.rollout import PAGE_MARK, rollout_page
from crossdock.results.advice import TODAY
from crossdock.results.holdout import HELD_OUT_FILES, SEARCHED_FILES
from crossdock.results.result import Result, baseline_rows, load, stored_input
from crossdock.results.rollout import Rollout, rolled_out


def rollout(
    run: Result | str | os.PathLike[str],
    id: int | None = None,
    *,
    step: int,
    layout: Source | None = None,
    out: str | os.PathLike[str] | None = None,
    stage: int | None = None,
) -> Rollout:
    """Stages of at most `step` door changes, to the plan `id`, the given `layout`, or the recommended plan.

    `out` receives every stage's layout, and a page is written beside it.
    With `stage`, `out` receives that stage's layout alone, and there is no page.
    """
    if not is_whole(step) or step < 1:
        raise InputError(f"--step is {step!r}. Give the most doors that a stage may change, such as 8.")
    if id is not None and layout is not None:
        raise InputError("--id and --layout both name where the roll-out ends. Give only one of them.")
    result = run if isinstance(run, Result) else load(run)
    _require_todays_layout(result)
    file = None if out is None else plan_path(out, result)
    page = None if file is None or stage is not None else _page_beside(file, result)
    terminal = read_terminal(stored_input(result, "terminal.toml"))
    found = dataclasses.replace(_planned(result, terminal, id, layout, int(step)), file=file, page=page)
    table = found.layouts if stage is None else found.layout(stage)
    files = {} if file is None else {file: csv_bytes(table)}
    if page is not None:
        files[page] = rollout_page(found, result, terminal.name).encode()
    write_atomically(files)
    return found


def _require_todays_layout(result: Result) -> None:
    if result.kind == "two_operations":
        raise InputError(
            "This run lays out two operations, whose doors cannot be changed in stages here. "
            "`crossdock pick` writes its plan, and its report lists the changes."
        )
    if result.kind != "layout":
        raise InputError(f"This is a run of `{result.kind}`. Give the folder of a run of `crossdock layout`.")
    if TODAY not in result.run["baselines"]:
        raise InputError(
            "This run does not know today's layout, where a roll-out starts. Repeat `crossdock layout` with "
            "--current."
        )


def _planned(result: Result, terminal: Terminal, id: int | None, layout: Source | None, step: int) -> Rollout:
    stored = [name for name in (SEARCHED_FILES[0], HELD_OUT_FILES[0]) if name in result.inputs]
    searched, *held_out = nights = [read_shipments(stored_input(result, name)) for name in stored]
    today = read_layout(baseline_rows(result, TODAY), terminal.dock)
    if layout is None:
        rows = result.pick(id)
        id, plan = rows.attrs["id"], read_layout(rows, terminal.dock)
        notes = [] if id else [f"{result.run['saving']['reason']} Give --id to roll out a plan all the same."]
    else:
        plan, notes = read_layout(layout, terminal.dock, today.destinations), []
        for freight in nights:
            _, plan, remarks = reconcile(freight, plan, terminal)
            notes += [remark for remark in remarks if remark not in notes]
    # A folder of version 1.0.0 names its one policy among its settings.
    saving = result.run.get("saving", {})
    policy = saving.get("policy") or terminal.policy_or(result.run["settings"].get("policy"))
    change = Change(terminal, searched, policy, today, plan)
    found = rolled_out(change, step, held_out[0] if held_out else None, id, saving.get("replayed", False))
    if saving.get("today_policy", policy) != policy:
        notes.append(
            f"The office works by {saving['today_policy']} today, and the plan counts on {policy}. Today's "
            f"layout is scored under {policy} too, so the stages leave out what the new habits save, "
            "which the run's headline includes."
        )
    return dataclasses.replace(found, notes=notes)


def _page_beside(file: Path, result: Result) -> Path:
    """The user did not name this file, so it may replace only an earlier roll-out's page."""
    page = file.with_suffix(".html")
    if is_page(file):
        raise InputError(
            f"--out is for the stages. Name it {file.stem}.csv, and the page is written beside it."
        )
    if page.exists() and not (page.is_file() and PAGE_MARK.encode() in page.read_bytes()):
        raise InputError(f"The page would replace {page}, which is no roll-out. Give --out another name.")
    return plan_path(page, result)
