"""Starting and stopping long work, each piece in a process of its own."""

import os
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from filelock import BaseFileLock, FileLock

from crossdock.commands.site import job_files
from crossdock.commands.site.folder import SiteFolder
from crossdock.problems.errors import InputError

MOST_JOBS = 3
_SECONDS_TO_SAVE = 20


class _Started(NamedTuple):
    process: subprocess.Popen[bytes]
    wanted: BaseFileLock


class Jobs:
    """A job goes by the name of its run folder."""

    def __init__(self, folder: SiteFolder) -> None:
        self.folder = folder
        self._started: dict[str, _Started] = {}
        self._lock = threading.RLock()

    def running(self) -> list[str]:
        with self._lock:
            for name in [name for name, job in self._started.items() if job.process.poll() is not None]:
                self._tidy(name)
            return list(self._started)

    def is_running(self, name: str) -> bool:
        """The job of an earlier server counts too, for as long as it is still saving its plans."""
        with self._lock:
            return name in self.running() or job_files.is_held(self.folder.inside(name) / job_files.ALIVE)

    def is_stopping(self, name: str) -> bool:
        job = self._started.get(name)
        return job is None or not job.wanted.is_locked

    def require_room(self, kind: str) -> None:
        kinds = [
            job_files.read_json(self.folder.inside(name) / job_files.JOB).get("kind")
            for name in self.running()
        ]
        if kind == "layout" and kind in kinds:
            raise InputError(
                "A search is running already, and uses every core. Wait for it, or stop it under Results."
            )
        if len(kinds) >= MOST_JOBS:
            raise InputError(f"{MOST_JOBS} pieces of work are running already. Wait for one to end.")

    def start(self, name: str) -> None:
        run = self.folder.inside(name)
        with self._lock:
            if self.is_running(name):
                raise InputError("This is running already.")
            for stale in (job_files.FAILURE, job_files.PROGRESS):
                (run / stale).unlink(missing_ok=True)
            wanted = FileLock(run / job_files.WANTED, timeout=5, thread_local=False)
            wanted.acquire()
            with (run / job_files.LOG).open("wb") as log:
                process = subprocess.Popen(
                    # -P keeps the site's folder off the import path, so no file in it can become code.
                    [sys.executable, "-P", "-m", "crossdock.commands.site.worker", name],
                    cwd=self.folder.path,
                    env=_environment(),
                    stdin=subprocess.DEVNULL,
                    stdout=log,
                    stderr=log,
                    # Ctrl-C in the server's window must not reach the job twice, which would lose its plans.
                    start_new_session=True,
                    creationflags=_windows_flags(),
                )
            self._started[name] = _Started(process, wanted)

    def stop(self, name: str) -> None:
        """A search keeps the plans that it has found."""
        with self._lock:
            if name in self._started:
                self._started[name].wanted.release()

    def close(self) -> None:
        """Stop every job, and give each some time to save its plans."""
        jobs = [self._started[name] for name in self.running()]
        if jobs:
            print("Stopping the work in progress, and saving what it has found.", file=sys.stderr, flush=True)
        for job in jobs:
            job.wanted.release()
        for job in jobs:
            with suppress(subprocess.TimeoutExpired):
                job.process.wait(_SECONDS_TO_SAVE)
        self.running()

    def _tidy(self, name: str) -> None:
        self._started.pop(name).wanted.release()
        run = self.folder.inside(name)
        with suppress(OSError):
            for passing in (job_files.WANTED, job_files.ALIVE, job_files.PROGRESS):
                (run / passing).unlink(missing_ok=True)
            if not (run / job_files.LOG).stat().st_size:
                (run / job_files.LOG).unlink()


def _environment() -> dict[str, str]:
    """The job imports the same copy of crossdock as the server, although it starts in another folder."""
    given = [
        str(Path(entry).absolute()) for entry in os.environ.get("PYTHONPATH", "").split(os.pathsep) if entry
    ]
    home = str(Path(__file__).parents[3])
    return {"OPENBLAS_NUM_THREADS": "1", **os.environ, "PYTHONPATH": os.pathsep.join([home, *given])}


def _windows_flags() -> int:
    if sys.platform == "win32":
        return subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.BELOW_NORMAL_PRIORITY_CLASS
    return 0
