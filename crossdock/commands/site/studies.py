"""Starting the work round a search: calibration before it, and staffing and the roll-out of a plan."""

from collections.abc import Mapping
from typing import Any

from crossdock.commands.site.command_lines import command_line
from crossdock.commands.site.doors import read_uses
from crossdock.commands.site.folder import TERMINAL
from crossdock.commands.site.inputs import SiteInputs
from crossdock.commands.site.job_files import FITTED, PAGE, PLAN, STAGES, Job
from crossdock.commands.site.jobs import Jobs
from crossdock.commands.site.launching import launch, new_run, site_files
from crossdock.commands.site.searches import search_command
from crossdock.files.atomic import write_atomically
from crossdock.files.source import FileCopy

_USUAL_VOLUMES, _USUAL_STEP = "1, 1.1, 1.2", 8

# A roll-out takes its nights and today's layout from a run. For an edited plan, a token search makes one.
_TOKEN_EVALUATIONS = 200


def start_calibration(inputs: SiteInputs, jobs: Jobs) -> str:
    """The record is the site's own file of that kind, or else its shipments."""
    with inputs.folder.writing:
        files, name = site_files(inputs, inputs.folder.name_of("record")), new_run(inputs, jobs, "calibrate")
        command = command_line(
            "calibrate",
            files["shipments"],
            terminal=TERMINAL,
            layout=files.get("current"),
            out=f"{name}/{FITTED}",
        )
        launch(inputs, jobs, name, Job(kind="calibrate", files=files, options={}, command=command))
    return name


def start_staffing(inputs: SiteInputs, jobs: Jobs, plan: FileCopy, options: Mapping[str, Any]) -> str:
    """`options` are keywords of `staffing`. The plan's name becomes the title of the job."""
    terminal = inputs.terminal()
    strip_doors = sum(use["role"] == "strip" for use in read_uses(inputs, plan)[0])
    options = {"crew": _usual_crews(terminal.crew or strip_doors), "volume": _USUAL_VOLUMES, **options}
    with inputs.folder.writing:
        files, name = site_files(inputs), new_run(inputs, jobs, "staffing")
        if "current" in files and terminal.policy:  # Today's layout is worked as it is today.
            options["current_policy"] = terminal.policy
        command = command_line(
            "staffing",
            files["shipments"],
            terminal=TERMINAL,
            layout=f"{name}/{PLAN}",
            current=files.get("current"),
            **options,
            out=f"{name}/{PAGE}",
        )
        write_atomically({inputs.folder.inside(f"{name}/{PLAN}"): plan.content})
        launch(
            inputs,
            jobs,
            name,
            Job(kind="staffing", files=files, options=options, command=command, title=plan.name),
        )
    return name


def start_rollout(inputs: SiteInputs, jobs: Jobs, plan: FileCopy, options: Mapping[str, Any]) -> str:
    """It starts from the site's layout for today, or from that of the run in the option `run`."""
    folder, step = inputs.folder, options.get("step", _USUAL_STEP)
    with folder.writing:
        name = new_run(inputs, jobs, "rollout")
        out = f"{name}/{STAGES}"
        if "run" in options:
            files, options = {}, {"run": options["run"], "id": options["id"], "step": step}
            command = command_line("rollout", options["run"], id=options["id"], step=step, out=out)
        else:
            inputs.name("current")  # This says so if there is no layout to start from.
            search = {"policy": options.get("policy"), "evaluations": _TOKEN_EVALUATIONS}
            files, options, start = site_files(inputs), {**search, "step": step}, f"{name}-start"
            then = command_line("rollout", start, layout=f"{name}/{PLAN}", step=step, out=out)
            command = f"{search_command(inputs, search, out=start)}\n{then}"
        write_atomically({folder.inside(f"{name}/{PLAN}"): plan.content})
        launch(
            inputs,
            jobs,
            name,
            Job(kind="rollout", files=files, options=options, command=command, title=plan.name),
        )
    return name


def _usual_crews(middle: int) -> str:
    """A better layout may need fewer workers than today's crew, and growth needs more."""
    return f"{max(1, middle - max(3, middle // 4))}:{middle + max(3, 2 * middle // 5)}"
