"""A campaign's folder: every run under its key, stored as soon as it ends."""

import hashlib
import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from filelock import FileLock, Timeout

from crossdock.campaigns.design.tasks import Failure
from crossdock.files.atomic import write_atomically
from crossdock.files.runs.run_folder import write_run
from crossdock.files.writing import json_text, unguarded
from crossdock.problems.errors import InputError
from crossdock.results.result import Result
from crossdock.version import __version__

FORMAT = 1


class Store:
    """Only the campaign that holds the folder writes here, itself or through its processes."""

    def __init__(self, folder: Path, name: str) -> None:
        self.folder, self.name = folder, name

    def require_ours(self) -> None:
        """The folder is new, empty, or this campaign's."""
        path = self.folder / "campaign.json"
        if self.folder.is_file():
            raise InputError(f"{self.folder} is a file. Give --out a folder.")
        if not path.exists():
            if any(not entry.name.startswith(".") for entry in self.folder.glob("*")):
                raise InputError(f"{self.folder} holds files that are no campaign's. Give another --out.")
            return
        record = _record(path)
        if not {"format", "name"} <= set(record):
            raise InputError(f"{path} is damaged. Restore it, or give another --out.")
        if record["format"] != FORMAT:
            raise InputError(f"{path} has format {record['format']}; this reads {FORMAT}. Upgrade crossdock.")
        if record["name"] != self.name:
            raise InputError(f"{self.folder} belongs to the campaign {record['name']!r}. Give another --out.")

    @contextmanager
    def held(self) -> Iterator[None]:
        """The system frees the lock of a killed campaign."""
        self.require_ours()
        self.folder.mkdir(parents=True, exist_ok=True)
        try:
            lock = FileLock(self.folder / ".lock").acquire(blocking=False)
        except Timeout:
            raise InputError(
                f"Another campaign is using {self.folder}. Wait for it, or give another --out."
            ) from None
        with lock:
            self.require_ours()
            record = {"format": FORMAT, "version": __version__, "name": self.name}
            write_atomically({self.folder / "campaign.json": json_text(record).encode()})
            yield

    def run_folder(self, key: str) -> Path:
        return self.folder / "runs" / key

    def record(self, key: str) -> dict[str, Any]:
        """The run.json of a finished run; empty unless the run is there and whole."""
        folder = self.run_folder(key)
        record = _record(folder / "run.json")
        whole = "tables" in record and all((folder / f"{name}.csv").is_file() for name in record["tables"])
        return record if whole else {}

    def numbers(self, key: str, table: str, needed: list[str]) -> pd.DataFrame:
        """One table of a finished run, without the cost of opening all the others."""
        path = self.run_folder(key) / f"{table}.csv"
        with suppress(ValueError, KeyError):
            numbers = pd.read_csv(path).rename(columns=unguarded)
            if len(numbers) and np.isfinite(numbers[needed].to_numpy(float)).all():
                return numbers
        raise InputError(f"{path} is damaged. Delete the folder {path.parent}, and that run is repeated.")

    def failure(self, key: str) -> Failure | None:
        record = _record(self.run_folder(key) / "failure.json")
        return Failure(record["status"], record["message"]) if {"status", "message"} <= set(record) else None

    def is_settled(self, key: str) -> bool:
        failure = self.failure(key)
        return failure.status == "infeasible" if failure else bool(self.record(key))

    def keep(self, key: str, answer: Result | Failure) -> None:
        folder = self.run_folder(key)
        if folder.exists():  # A failure, or what a kill left half written.
            shutil.rmtree(folder)
        if isinstance(answer, Failure):
            write_atomically({folder / "failure.json": json_text(vars(answer)).encode()})
            return
        for name, content in answer.inputs.items():
            self._share(folder / "inputs" / name, content)
        write_run(
            folder, answer.run, {"front": answer.front, "solutions": answer.solutions, **answer.tables}, {}
        )

    def _share(self, path: Path, content: bytes) -> None:
        """Each run folder stands alone, yet a thousand runs of one instance keep its files once."""
        original = self.folder / "inputs" / hashlib.sha256(content).hexdigest()
        if not original.exists() or original.read_bytes() != content:
            write_atomically({original: content})
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            os.link(original, path)
        except OSError:  # Not every file system has hard links.
            write_atomically({path: content})


def _record(path: Path) -> dict[str, Any]:
    try:
        record = json.loads(path.read_text(encoding="utf-8-sig"))
    except (FileNotFoundError, ValueError):
        return {}
    return record if isinstance(record, dict) else {}
