"""What a reader can be handed."""

import os
from pathlib import Path
from typing import NamedTuple, TypeAlias

import pandas as pd

from crossdock.files.limits import MAX_BYTES, within
from crossdock.problems.errors import InputError


class FileCopy(NamedTuple):
    """A file held in memory: a run's stored input, or one sent to a cluster."""

    name: str
    content: bytes
    stored: bool = False  # a run folder's own input, whose names are taken literally


FileSource: TypeAlias = str | os.PathLike[str] | FileCopy
Source: TypeAlias = FileSource | pd.DataFrame


def file_copy(source: FileSource) -> FileCopy:
    if isinstance(source, FileCopy):
        return source
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"Expected the path of a file, but got a {type(source).__name__}.")
    try:
        within(Path(source).stat().st_size, MAX_BYTES, "bytes", str(source))
        with Path(source).open("rb") as file:
            # A pipe has no size to ask for.
            content = file.read() if Path(source).is_file() else file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {source}: {error.strerror}. Check the path.") from None
    within(len(content), MAX_BYTES, "bytes or more", str(source))
    return FileCopy(str(source), content)
