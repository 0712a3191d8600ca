"""A commented terminal file and table templates, to start from."""

import os
from importlib import resources
from pathlib import Path

from crossdock.files.atomic import write_atomically
from crossdock.problems.errors import InputError

TEMPLATES = ("terminal.toml", "shipments.csv", "current.csv")


def init(out: str | os.PathLike[str] = ".") -> list[Path]:
    """Write the templates that the folder lacks, and return their paths. Nothing is overwritten."""
    folder = Path(out)
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Give --out a folder.")
    paths = [folder / name for name in TEMPLATES if not os.path.lexists(folder / name)]
    if not paths:
        raise InputError(f"{folder.resolve()} already has {', '.join(TEMPLATES)}. Give another --out.")
    templates = resources.files("crossdock") / "templates"
    write_atomically({path: (templates / path.name).read_bytes() for path in paths})
    return paths
