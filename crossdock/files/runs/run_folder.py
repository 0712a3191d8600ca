"""A run folder: claiming it, filling it and opening it again."""

import io
import itertools
import json
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

import pandas as pd
from filelock import FileLock, Timeout

from crossdock.files.atomic import write_atomically
from crossdock.files.runs.record import RunRecord
from crossdock.files.writing import csv_bytes, json_text, unguarded
from crossdock.problems.errors import InputError

FORMAT = 1
CHECKPOINT = "checkpoint.npz"

_OURS = ("run.json", "front.csv", "solutions.csv", "report.html", "inputs", CHECKPOINT)


def new_folder(kind: str) -> Path:
    stem = f"{kind}-{time.strftime('%Y%m%d-%H%M%S')}"
    for count in itertools.count(1):
        folder = Path("runs", stem if count == 1 else f"{stem}-{count}")
        if not folder.exists():
            folder.mkdir(parents=True)
            break
    return folder


@contextmanager
def claimed(folder: Path, resume: bool = False) -> Iterator[None]:
    """Hold the folder against other runs. Unless resuming, it must hold no result."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Give --out a folder.")
    folder.mkdir(parents=True, exist_ok=True)
    lock = FileLock(folder / ".lock")
    try:
        lock.acquire(blocking=False)
    except Timeout:
        raise InputError(f"Another run is using {folder}. Wait for it, or give another --out.") from None
    try:
        held = [name for name in _OURS if (folder / name).exists()]
        if held and not (resume and {"run.json", CHECKPOINT} & set(held)):
            go_on = ", or --resume to go on with it" if CHECKPOINT in held else ""
            raise InputError(f"{folder} already holds a run ({held[0]}). Give another --out{go_on}.")
        for draft in folder.glob(".*.part"):
            draft.unlink()
        yield
    finally:
        with suppress(OSError):  # Windows keeps a held file, and removes it on release.
            (folder / ".lock").unlink()
        lock.release()
        with suppress(OSError):
            folder.rmdir()  # Only an empty one goes.


def write_run(
    folder: Path, run: RunRecord, tables: Mapping[str, pd.DataFrame], inputs: Mapping[str, bytes]
) -> None:
    """run.json goes last: a folder that has it is complete."""
    types = {name: {column: _type(table[column]) for column in table} for name, table in tables.items()}
    files = {folder / "inputs" / name: content for name, content in inputs.items()}
    files |= {folder / f"{name}.csv": csv_bytes(table) for name, table in tables.items()}
    files[folder / "run.json"] = json_text({**run, "tables": types}).encode()
    write_atomically(files)


def read_run(folder: Path) -> tuple[RunRecord, dict[str, pd.DataFrame], dict[str, bytes]]:
    """The record, tables and inputs that `write_run` stored."""
    path = folder / "run.json"
    if not path.is_file():
        unfinished = (folder / CHECKPOINT).exists()
        advice = "Finish it with --resume." if unfinished else "Give the folder that a search wrote."
        raise InputError(f"{folder} holds no finished run: it has no run.json. {advice}")
    try:
        run = json.loads(path.read_text(encoding="utf-8-sig"))
        if run["format"] != FORMAT:
            raise InputError(f"{path} has format {run['format']}; this reads {FORMAT}. Upgrade crossdock.")
        tables, inputs = {}, {}
        for name, types in run.pop("tables").items():
            path = folder / f"{Path(name).name}.csv"
            tables[name] = _table(path.read_bytes(), types)
        for name in run["inputs"]:
            path = folder / "inputs" / Path(name).name
            inputs[path.name] = path.read_bytes()
    except InputError:
        raise
    except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
        raise InputError(f"{path} is missing or damaged ({error}). Restore it, or repeat the run.") from None
    return run, tables, inputs


def _type(column: pd.Series) -> str:
    return {"i": "int64", "u": "int64", "f": "float64", "b": "bool", "M": "time"}.get(
        column.dtype.kind, "text"
    )


def _table(content: bytes, types: Mapping[str, str]) -> pd.DataFrame:
    table = pd.read_csv(io.BytesIO(content), dtype=str, keep_default_na=False).rename(columns=unguarded)
    for name, kind in types.items():
        cells = table[name]
        if kind == "text":
            table[name] = cells.map({text: unguarded(text) for text in cells.unique()})
        elif kind == "time":
            table[name] = pd.to_datetime(cells, format="ISO8601")
        elif kind == "bool":
            table[name] = cells == "True"
        else:
            table[name] = cells.replace("", "nan").to_numpy(object).astype(kind)
    return table
