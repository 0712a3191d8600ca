"""File names that come from a browser or from an uploaded file."""

import re
import unicodedata
from collections.abc import Sequence
from pathlib import PurePosixPath

from crossdock.problems.errors import InputError

# None of these is ever run or imported, by Python or by a double click in Windows.
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".parquet")

_LONGEST_STEM = 80
_DEVICES = re.compile(r"(?:con|prn|aux|nul|conin\$|conout\$|com[\d¹²³]|lpt[\d¹²³]) *(?:\..*)?", re.IGNORECASE)


def plain_stem(text: str) -> str:
    """A name without its suffix that means one ordinary file on every system, and no option in a command."""
    stem = re.sub(r"[^\w .()+-]", "_", unicodedata.normalize("NFC", text))
    stem = (
        stem.lstrip(" .-").encode()[: 2 * _LONGEST_STEM].decode(errors="ignore")[:_LONGEST_STEM].rstrip(" .")
    )
    if not stem:
        raise InputError(f"{text!r} cannot be a file's name. Use letters or digits.")
    return f"_{stem}" if _DEVICES.fullmatch(stem) else stem


def plain_name(given: str, suffixes: Sequence[str] = TABLE_SUFFIXES) -> str:
    """The name under which an upload is stored. Any folders in `given` are dropped."""
    path = PurePosixPath(given.replace("\\", "/"))
    if path.suffix.lower() not in suffixes:
        raise InputError(f"{path.name!r} is not a kind of file that is read here. Use {', '.join(suffixes)}.")
    return plain_stem(path.stem) + path.suffix.lower()


def is_plain_path(name: str) -> bool:
    """Whether this path only leads downwards, on Windows as elsewhere. Hidden files do not count."""
    return not re.search(r"[:\x00-\x1f]", name) and all(
        part and not part.startswith(".") and not _DEVICES.fullmatch(part)
        for part in re.split(r"[/\\]", name)
    )
