"""The runs, campaigns and other results in a site's folder, whether the app or the command line made them."""

from pathlib import Path
from typing import Any

from crossdock.commands.site import job_files
from crossdock.commands.site.jobs import Jobs
from crossdock.commands.site.names import is_plain_path
from crossdock.files.runs.run_folder import CHECKPOINT
from crossdock.files.source import FileCopy
from crossdock.files.writing import csv_bytes
from crossdock.problems.errors import InputError

_MARKS = (job_files.JOB, "campaign.json", "run.json", CHECKPOINT)
_PAGES = {"calibrate": "fitted.html", "rollout": "stages.html"}


def list_runs(jobs: Jobs) -> list[dict[str, Any]]:
    """The latest first. They are looked for under runs/, and at the top of the folder."""
    root = jobs.folder.path
    found = (path for path in (*root.glob("runs/*"), *root.glob("*")) if _is_run(path))
    names = (path.relative_to(root).as_posix() for path in found if path.resolve().is_relative_to(root))
    runs = [describe_run(jobs, name) for name in names if is_plain_path(name)]
    return sorted(runs, key=lambda run: -run["began"])


def run_folder(jobs: Jobs, name: str) -> Path:
    if not _is_run(path := jobs.folder.inside(name)):
        raise InputError(f"The site's folder has no run {name!r}. It may have been moved or removed.")
    return path


def describe_run(jobs: Jobs, name: str) -> dict[str, Any]:
    """`state` is running, stopping, failed, unfinished, stopped (with its plans kept) or done.

    It is "elsewhere" while the command line works on the run.
    """
    path, running = run_folder(jobs, name), jobs.is_running(name)
    job = job_files.read_json(path / job_files.JOB)
    # On Windows, a resumed search could not replace its record while that is open here.
    record = {} if running else job_files.read_json(path / "run.json")
    campaign = job_files.read_json(path / "campaign.json")
    kind = "campaign" if campaign else job.get("kind") or record.get("kind") or "search"
    page = _PAGES.get(kind, job_files.PAGE)
    failure = job_files.read_json(path / job_files.FAILURE).get("text")
    has_page = (path / page).is_file()
    if running:
        state = "stopping" if jobs.is_stopping(name) else "running"
    elif job_files.is_held(path / ".lock"):
        state = "elsewhere"
    elif failure:
        state = "failed"
    elif record.get("stopped") == "interrupted":
        state = "stopped"
    else:
        state = "done" if has_page or record else "unfinished"
    return {
        "name": name,
        "kind": kind,
        "state": state,
        "began": next(path / mark for mark in _MARKS if (path / mark).is_file()).stat().st_mtime,
        "page": page if has_page or record else None,
        "failure": failure,
        "resumable": state in ("stopped", "unfinished", "failed") and _can_resume(path),
        "title": campaign.get("name") or job.get("title"),
        **{key: job.get(key) for key in ("command", "options", "pins")},
        **{key: record.get(key, job.get(key)) for key in ("objectives", "budget", "settings", "saving")},
        "keeps_today": "recommended" in record and record["recommended"] is None,
        "progress": job_files.read_json(path / job_files.PROGRESS) or None if running else None,
    }


def page_of(jobs: Jobs, name: str) -> bytes:
    """A run's own page. A report that is missing is built again."""
    page = describe_run(jobs, name)["page"]
    if page is None:
        raise InputError("This run has no page yet.")
    if not (path := jobs.folder.inside(f"{name}/{page}")).is_file():
        from crossdock.commands.report import report

        report(path.parent)
    return path.read_bytes()


def plan_of(jobs: Jobs, name: str, plan: int) -> FileCopy:
    """What `crossdock pick` writes."""
    from crossdock.commands.pick import pick

    return FileCopy(f"Plan {plan}", csv_bytes(pick(run_folder(jobs, name), plan)))


def plan_studied_in(jobs: Jobs, name: str) -> FileCopy:
    """The plan of an earlier staffing study or roll-out, under that job's title."""
    title = describe_run(jobs, name)["title"] or "Plan"
    return jobs.folder.read(f"{name}/{job_files.PLAN}")._replace(name=title)


def pins_of(jobs: Jobs, name: str) -> list[int]:
    """The doors that were pinned for this search."""
    return list((describe_run(jobs, name)["pins"] or {}).get("pinned", []))


def remove_run(jobs: Jobs, name: str) -> None:
    if describe_run(jobs, name)["state"] in ("running", "stopping", "elsewhere"):
        raise InputError("This is still running. Stop it first.")
    jobs.folder.set_aside(name)


def _is_run(path: Path) -> bool:
    try:
        return path.is_dir() and any((path / mark).is_file() for mark in _MARKS)
    except OSError:  # Windows has folders in a user's home that nobody may open.
        return False


def _can_resume(path: Path) -> bool:
    return (path / job_files.GIVEN).is_dir() or (path / CHECKPOINT).is_file()
