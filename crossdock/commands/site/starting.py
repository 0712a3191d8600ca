"""From what the user asked for to a job in a new run folder, and resuming one that did not end."""

import time
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from crossdock.commands.site import job_files
from crossdock.commands.site.command_lines import command_line
from crossdock.commands.site.doors import DoorUse, pinning
from crossdock.commands.site.folder import TERMINAL
from crossdock.commands.site.inputs import SiteInputs
from crossdock.commands.site.jobs import Jobs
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
        "layout",
        inputs.name("shipments"),
        terminal=terminal,
        current=current,
        **options,
        out=out,
    )


def try_search(inputs: SiteInputs, options: Mapping[str, Any], pins: Pins | None = None) -> dict[str, Any]:
    """Raises what the search would raise before it starts. Returns the record that it would begin with."""
    from crossdock.commands.layout import layout

    inputs.terminal()  # This says so if the dock is not described yet.
    current = inputs.folder.name_of("current")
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
        name = _new_run(inputs, jobs, "layout")
        text, terminal = _pinned_text(inputs, pins), f"{name}/pinned.toml" if pins else TERMINAL
        if pins:
            write_atomically({inputs.folder.inside(terminal): _standing_alone(inputs, text)})
        about = {
            "objectives": record["objectives"],
            "budget": record["budget"],
            "pins": len(pins.doors) if pins else 0,
        }
        command = search_command(inputs, options, terminal, name)
        _start(
            inputs, jobs, name, "layout", ("shipments", "current"), options, text, command=command, **about
        )
    return name


def start_calibration(inputs: SiteInputs, jobs: Jobs) -> str:
    """The record is the site's own file of that kind, or else its shipments."""
    inputs.terminal()
    folder = inputs.folder
    with folder.writing:
        name, current = _new_run(inputs, jobs, "calibrate"), folder.name_of("current")
        command = command_line(
            "calibrate",
            _name_as(inputs, "record"),
            terminal=TERMINAL,
            layout=current,
            out=f"{name}/fitted.toml",
        )
        _start(inputs, jobs, name, "calibrate", ("record", "current"), {}, command=command)
    return name


def resume(inputs: SiteInputs, jobs: Jobs, name: str) -> None:
    """A search from the command line left no copies of its files, so it goes on with the site's."""
    run = inputs.folder.inside(name)
    with inputs.folder.writing:
        job = job_files.read_json(run / job_files.JOB)
        jobs.require_room(job.get("kind", "layout"))
        if (run / job_files.GIVEN).is_dir() and not job.get("adopted"):
            jobs.start(name)
            return
        if not (run / CHECKPOINT).is_file():
            raise InputError("There is nothing to go on from. Start it again.")
        about = read_checkpoint(run / CHECKPOINT)[1]
        options = _options_of(about)
        facts = {"objectives": about["objectives"], "budget": about["budget"], "adopted": True}
        command = f"{search_command(inputs, options, out=name)} --resume"
        inputs.terminal()
        _start(inputs, jobs, name, "layout", ("shipments", "current"), options, command=command, **facts)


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
        changes.append((["reading", "trailers"], f"../../{terminal.document['reading']['trailers']}"))
    return with_changes(text, changes).encode()


def _name_as(inputs: SiteInputs, role: str) -> str:
    return (
        (inputs.folder.name_of(role) or inputs.name("shipments")) if role == "record" else inputs.name(role)
    )


def _new_run(inputs: SiteInputs, jobs: Jobs, kind: str) -> str:
    jobs.require_room(kind)
    return inputs.folder.free_name(f"runs/{kind}-{time.strftime('%Y%m%d-%H%M%S')}")


def _start(
    inputs: SiteInputs,
    jobs: Jobs,
    name: str,
    kind: str,
    roles: Sequence[str],
    options: Mapping[str, Any],
    terminal: str | None = None,
    **about: Any,
) -> None:
    """The job works on copies, so that it can be resumed although the site's files have changed since."""
    folder, run = inputs.folder, inputs.folder.inside(name)
    names = {role: _name_as(inputs, role) for role in roles if role != "current" or folder.name_of(role)}
    copies = {role: folder.read(file).content for role, file in names.items()}
    copies["terminal"] = (terminal or terminal_text(folder)).encode()
    write_atomically({run / job_files.GIVEN / role: content for role, content in copies.items()})
    job = {"kind": kind, "files": {**names, "terminal": TERMINAL}, "options": options, **about}
    job_files.write_json(run / job_files.JOB, job)
    jobs.start(name)
