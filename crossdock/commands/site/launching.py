"""Giving a job its run folder and its copies of the site's files."""

import time

from crossdock.commands.site import job_files
from crossdock.commands.site.folder import TERMINAL
from crossdock.commands.site.inputs import SiteInputs
from crossdock.commands.site.job_files import Job
from crossdock.commands.site.jobs import Jobs
from crossdock.commands.site.terminal_file import terminal_text
from crossdock.files.atomic import write_atomically


def new_run(inputs: SiteInputs, jobs: Jobs, kind: str) -> str:
    """The name of a run folder. It stays free for as long as the caller holds the folder's `writing` lock."""
    jobs.require_room(kind)
    return inputs.folder.free_name(f"runs/{kind}-{time.strftime('%Y%m%d-%H%M%S')}")


def site_files(inputs: SiteInputs, shipments: str | None = None) -> dict[str, str]:
    """The files that every job reads, by role. `shipments` takes the place of the site's own."""
    inputs.terminal()  # This says so if the dock is not described yet.
    current = inputs.folder.name_of("current")
    files = {"shipments": shipments or inputs.name("shipments"), "terminal": TERMINAL}
    return files | ({"current": current} if current else {})


def launch(inputs: SiteInputs, jobs: Jobs, name: str, job: Job, terminal: str | None = None) -> None:
    """The job works on copies, so that it can be resumed although the site's files have changed since.

    `terminal` is a text to use in place of the terminal file's.
    """
    folder, run = inputs.folder, inputs.folder.inside(name)
    copies = {role: folder.read(file).content for role, file in job["files"].items() if role != "terminal"}
    copies["terminal"] = (terminal or terminal_text(folder)).encode()
    write_atomically({run / job_files.GIVEN / role: content for role, content in copies.items()})
    job_files.write_json(run / job_files.JOB, job)
    jobs.start(name)
