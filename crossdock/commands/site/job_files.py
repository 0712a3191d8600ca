"""The files through which the app and a job's process talk. They lie in the job's run folder.

All of a job's state is on disk, so that a closed tab or a new server loses nothing.
"""

import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NotRequired, TypedDict

from filelock import FileLock, Timeout

from crossdock.files.atomic import write_atomically
from crossdock.files.writing import json_text

JOB = "job.json"  # what was asked
GIVEN = "given"  # the site's files as they were at the start, kept until the job is done
PLAN, FITTED, STAGES, PAGE = "plan.csv", "fitted.toml", "stages.csv", "report.html"
PROGRESS, FAILURE, LOG = ".progress.json", ".failure.json", ".log"

# The job holds this lock for as long as it lives.
ALIVE = ".job.lock"
# The server holds this one for as long as the job is to go on. The system frees it if the server is killed.
WANTED = ".server.lock"


class Job(TypedDict):
    """The keys of job.json."""

    kind: str  # the name of the command
    files: Mapping[str, str]  # the site's names for the files in given/, by role
    options: Mapping[str, Any]
    command: str
    title: NotRequired[str]
    objectives: NotRequired[list[str]]
    budget: NotRequired[Mapping[str, Any]]
    pins: NotRequired[Mapping[str, Any]]
    from_command_line: NotRequired[bool]


def is_held(path: Path) -> bool:
    if not path.exists():
        return False
    try:
        with FileLock(path, timeout=0):
            return False
    except Timeout:
        return True
    except OSError:  # A read-only folder has no job at work.
        return False


def read_json(path: Path) -> dict[str, Any]:
    """Empty where the file is missing or damaged."""
    with suppress(OSError, ValueError):
        if isinstance(content := json.loads(path.read_text("utf-8-sig")), dict):
            return content
    return {}


def write_json(path: Path, content: Mapping[str, Any]) -> None:
    write_atomically({path: json_text(content).encode()})
