"""What each kind of job does: one call of the Python API, as its command would make it."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from crossdock.commands.site import job_files
from crossdock.commands.site.folder import SiteFolder
from crossdock.commands.site.terminal_file import confined, decoded
from crossdock.evo.solve import Checkpoint, Outcome
from crossdock.files.shipments.reader import read_record, read_shipments
from crossdock.files.source import FileCopy
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight

_TELL_EVERY = 0.3  # seconds
_MOST_POINTS = 500

# A run folder may have come from somebody else. No option that could name code is taken from it.
OPTIONS = {
    "layout": {
        *("objectives", "policy", "max_moves", "limits", "strip_doors", "stack_doors", "holdout", "wage"),
        *("time", "evaluations", "seed", "jobs"),
    },
    "calibrate": set(),
    "staffing": {"crew", "volume", "policy", "current_policy", "shift"},
    "rollout": {"run", "id", "policy", "evaluations", "step"},
}


def perform(run: Path, searching: threading.Event) -> bool:
    """Do the job in this run folder. Returns whether it is complete, so that it will not be resumed."""
    job = job_files.read_json(run / job_files.JOB)
    for name in job["options"].keys() - OPTIONS[job["kind"]]:
        raise InputError(f"{job_files.JOB} sets {name!r}, which the app does not. Start the work again.")
    given = run / job_files.GIVEN
    roles = [role for role in ("shipments", "current") if role in job["files"]]
    files = {role: FileCopy(job["files"][role], (given / role).read_bytes()) for role in roles}
    files["terminal"] = confined(SiteFolder(Path()), decoded((given / "terminal").read_bytes()))
    if job["kind"] == "layout":
        return _search(run, files, job["options"], searching)
    _OTHERS[job["kind"]](run, files, job["options"])
    return True


def _freight(files: dict[str, FileCopy]) -> Freight:
    return read_shipments(files["shipments"], terminal=files["terminal"])


def _search(
    run: Path, files: dict[str, FileCopy], options: dict[str, Any], searching: threading.Event
) -> bool:
    from crossdock.commands.layout import layout

    told = 0.0

    def tell(checkpoint: Checkpoint) -> None:
        nonlocal told
        searching.set()
        if isinstance(checkpoint, Outcome) or time.monotonic() - told > _TELL_EVERY:
            # Windows cannot replace a file while the server reads it. The next step tries again.
            with suppress(OSError):
                job_files.write_json(run / job_files.PROGRESS, _progress(checkpoint))
            told = time.monotonic()

    result = layout(
        _freight(files),
        files["terminal"],
        current=files.get("current"),
        **options,
        out=run,
        resume=True,
        progress=tell,
    )
    return result.run["stopped"] != "interrupted"


def _progress(checkpoint: Checkpoint) -> dict[str, Any]:
    front = checkpoint.plans.scores[checkpoint.plans.violations <= 0]
    earlier = [milestone.scores for milestone in checkpoint.history]
    return {
        "is_over": isinstance(checkpoint, Outcome),
        "seconds": checkpoint.seconds,
        "evaluations": checkpoint.evaluations,
        "plans": len(front),
        "front": _thinned(front),
        "earlier": _thinned(np.concatenate(earlier)) if earlier else [],
    }


def _thinned(scores: np.ndarray) -> np.ndarray:
    return scores[:: len(scores) // _MOST_POINTS + 1].round(3)


def _calibrate(run: Path, files: dict[str, FileCopy], options: dict[str, Any]) -> None:
    from crossdock.commands.calibrate import calibrate

    calibrate(
        read_record(files["shipments"], terminal=files["terminal"]),
        files["terminal"],
        layout=files.get("current"),
        out=run / job_files.FITTED,
    )


def _staffing(run: Path, files: dict[str, FileCopy], options: dict[str, Any]) -> None:
    from crossdock.commands.staffing import staffing

    staffing(
        _freight(files),
        files["terminal"],
        layout=run / job_files.PLAN,
        current=files.get("current"),
        **options,
        out=run / job_files.PAGE,
    )


def _rollout(run: Path, files: dict[str, FileCopy], options: dict[str, Any]) -> None:
    from crossdock.commands.layout import layout
    from crossdock.commands.rollout import rollout

    folder, step, out = SiteFolder(Path()), options.pop("step"), run / job_files.STAGES
    if "run" in options:
        rollout(folder.inside(options["run"]).relative_to(folder.path), options["id"], step=step, out=out)
    else:
        start = layout(_freight(files), files["terminal"], current=files["current"], **options)
        rollout(start, layout=run / job_files.PLAN, step=step, out=out)


_OTHERS: dict[str, Callable[[Path, dict[str, FileCopy], dict[str, Any]], None]] = {
    "calibrate": _calibrate,
    "staffing": _staffing,
    "rollout": _rollout,
}
