"""A search in progress, on disk: plain arrays and JSON, never a pickle."""

import io
import json
import zipfile
from pathlib import Path
from typing import Any

import numpy as np

from crossdock.evo.solve import Checkpoint, Milestone
from crossdock.files.atomic import write_atomically
from crossdock.files.runs.run_folder import FORMAT
from crossdock.files.writing import json_text
from crossdock.operators.search_task import Plans
from crossdock.problems.errors import InputError


def write_checkpoint(path: Path, checkpoint: Checkpoint, about: dict[str, Any]) -> None:
    """`about` says which search this is, so that no other resumes it."""
    header = {
        "format": FORMAT,
        "about": about,
        "counts": [checkpoint.steps, checkpoint.seconds, checkpoint.evaluations],
        "history": [milestone[:2] for milestone in checkpoint.history],
        "facts": checkpoint.facts,
    }
    arrays: dict[str, Any] = {
        "header": np.frombuffer(json_text(header).encode(), dtype=np.uint8),
        **checkpoint.plans._asdict(),
        **{f"state.{name}": array for name, array in checkpoint.state.items()},
        **{f"history.{index}": milestone.scores for index, milestone in enumerate(checkpoint.history)},
    }
    buffer = io.BytesIO()
    np.savez(buffer, **arrays)
    write_atomically({path: buffer.getvalue()})


def read_checkpoint(path: Path) -> tuple[Checkpoint, dict[str, Any]]:
    try:
        with np.load(io.BytesIO(path.read_bytes()), allow_pickle=False) as file:
            arrays = dict(file)
        header = json.loads(arrays["header"].tobytes())
        steps, seconds, evaluations = header["counts"]
        plans = Plans(*(arrays[name] for name in Plans._fields))
        state = {name[6:]: array for name, array in arrays.items() if name.startswith("state.")}
        history = tuple(
            Milestone(when, count, arrays[f"history.{index}"])
            for index, (when, count) in enumerate(header["history"])
        )
        return Checkpoint(steps, seconds, evaluations, plans, state, history, header["facts"]), header[
            "about"
        ]
    except (ValueError, KeyError, TypeError, EOFError, zipfile.BadZipFile):
        raise InputError(f"{path} is damaged. Start the search again in another folder.") from None
