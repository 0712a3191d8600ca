"""Starting a layout search as a job, and resuming a job that did not end."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from crossdock.commands.site import job_files
from crossdock.commands.site.command_lines import command_line
from crossdock.commands.site.doors import DoorUse, pinning
from crossdock.commands.site.folder import TERMINAL
from crossdock.commands.site.inputs import SiteInputs
from crossdock.commands.site.job_files import Job
from crossdock.commands.site.jobs import Jobs
from crossdock.commands.site.launching import launch, new_run, site_files
from crossdock.commands.site.terminal_file import terminal_of, terminal_text, with_changes
from crossdock.evo.catalogue import DEFAULT
from crossdock.files.atomic import write_atomically
from crossdock.files.runs.checkpoints import read_checkpoint
from crossdock.files.runs.run_folder import CHECKPOINT
from crossdock.problems.errors import InputError


class Pins(NamedTuple):
    """Doors of a layout that a search is to leave as they are."""

    uses: Sequence[DoorUse]
    doors: Sequence[int]


def search_command(
    inputs: SiteInputs, options: Mapping[str, Any], terminal: str = TERMINAL, out: str | None = None
) -> str:
    current = inputs.folder.name_of("current")
    return command_line(
        "layout", inputs.name("shipments"), terminal=terminal, current=current, **options, out=out
    )


def try_search(inputs: SiteInputs, options: Mapping[str, Any], pins: Pins | None = None) -> dict[str, Any]:
    """Raises what the search would raise before it starts. Returns the record that it would begin with."""
    from crossdock.commands.layout import layout

    current = site_files(inputs).get("current")
    posed = layout(
        inputs.freight(),
        terminal_of(inputs.folder, _pinned_text(inputs, pins)),
        current=inputs.folder.read(current) if current else None,
        **options,
        dry_run=True,
    )
    return dict(posed.run)


def start_search(inputs: SiteInputs, jobs: Jobs, options: Mapping[str, Any], pins: Pins | None = None) -> str:
    """`options` are keywords of `layout`. Returns the name of the run folder."""
    record = try_search(inputs, options, pins)
    with inputs.folder.writing:
        name = new_run(inputs, jobs, "layout")
        text, terminal = _pinned_text(inputs, pins), f"{name}/pinned.toml" if pins else TERMINAL
        job = _job(inputs, options, record, search_command(inputs, options, terminal, name))
        if pins:
            write_atomically({inputs.folder.inside(terminal): _standing_alone(inputs, text)})
            job["pins"] = {"doors": pins.uses, "pinned": pins.doors}
        launch(inputs, jobs, name, job, text)
    return name


def resume(inputs: SiteInputs, jobs: Jobs, name: str) -> None:
    """A search from the command line left no copies of its files, so it goes on with the site's."""
    run = inputs.folder.inside(name)
    with inputs.folder.writing:
        earlier = job_files.read_json(run / job_files.JOB)
        jobs.require_room(earlier.get("kind", "layout"))
        if (run / job_files.GIVEN).is_dir() and not earlier.get("from_command_line"):
            jobs.start(name)
            return
        if not (run / CHECKPOINT).is_file():
            raise InputError("There is nothing to go on from. Start it again.")
        record = read_checkpoint(run / CHECKPOINT)[1]
        options = _options_of(record)
        job = _job(inputs, options, record, f"{search_command(inputs, options, out=name)} --resume")
        launch(inputs, jobs, name, {**job, "from_command_line": True})


def _job(inputs: SiteInputs, options: Mapping[str, Any], record: Mapping[str, Any], command: str) -> Job:
    return Job(
        kind="layout",
        files=site_files(inputs),
        options=options,
        command=command,
        objectives=record["objectives"],
        budget=record["budget"],
    )


def _options_of(about: Mapping[str, Any]) -> dict[str, Any]:
    """Only the default algorithm is resumed, since the name of another one may be that of a user's module."""
    if about.get("kind") != "layout" or about.get("algorithm") != DEFAULT:
        raise InputError(
            "The app resumes only layout searches by the default algorithm. Repeat its command with --resume."
        )
    settings = about["settings"]
    options = {
        key: settings[key]
        for key in ("max_moves", "policy", "wage", "limits", "stack_doors")
        if key in settings
    }
    if "strip_doors" not in about.get("defaults", {}):
        options["strip_doors"] = "{}:{}".format(*settings["strip_doors"])
    return {"objectives": about["objectives"], "seed": about["seed"], **options}


def _pinned_text(inputs: SiteInputs, pins: Pins | None) -> str:
    text = terminal_text(inputs.folder)
    return with_changes(text, pinning(inputs, *pins)) if pins else text


def _standing_alone(inputs: SiteInputs, text: str) -> bytes:
    """For a copy two folders down, from where the names of the site's tables would lead nowhere."""
    terminal = terminal_of(inputs.folder, text)
    changes = [(["dock", key], terminal.document["dock"].get(key)) for key in ("positions", "distances")]
    if not isinstance(terminal.reading.get("trailers", ""), str):
        changes.append((["reading", "trailers"], f"../../{terminal.document['reading']['trailers'].strip()}"))
    return with_changes(text, changes).encode()
