"""A site's folder: which of its plain files is what, and writing them without losing anybody's work."""

import hashlib
import itertools
import json
import threading
import time
from contextlib import suppress
from pathlib import Path

from crossdock.commands.site.names import TABLE_SUFFIXES, is_plain_path
from crossdock.files.atomic import write_atomically
from crossdock.files.source import FileCopy, file_copy
from crossdock.files.writing import json_text
from crossdock.problems.errors import InputError

# What a table can serve as, with the name that is taken where site.json gives none.
USUAL_NAMES = {"shipments": "shipments.csv", "current": "current.csv", "record": "record.csv"}
TERMINAL = "terminal.toml"
EARLIER = "earlier"

_CHOICES = "site.json"
_LARGEST_HASHED = 1_000_000  # bytes


class ConflictError(InputError):
    """A file is not as the writer last saw it. Writing again with `version` goes over it."""

    def __init__(self, name: str, expected: str | None, version: str | None) -> None:
        happened = "is there already" if expected is None else "was changed in another tab or program"
        super().__init__(f"{name} {happened}.")
        self.version = version


class SiteFolder:
    """Every name is a path from this folder, with forward slashes."""

    def __init__(self, path: Path) -> None:
        self.path = path.resolve()
        self.writing = threading.RLock()  # Held from a version's check until the write that relies on it.

    def inside(self, name: str) -> Path:
        """The path of `name`, which may not leave the folder, by a symbolic link either."""
        # The text is checked first, since on Windows even resolving a network path contacts that machine.
        with suppress(RuntimeError):  # Python raises this for links that lead in a circle.
            if is_plain_path(name) and (self.path / name).resolve().is_relative_to(self.path):
                return self.path / name
        raise InputError(f"{name!r} is not the name of a file inside the site's folder.")

    def name_of(self, role: str) -> str | None:
        """The file that serves as `role`, if it exists."""
        name = self._choices().get(role, USUAL_NAMES[role])
        with suppress(InputError):  # A file outside the folder is as good as none.
            return name if name and self.inside(name).is_file() else None
        return None

    def use(self, role: str, name: str | None) -> None:
        """Let this file serve as `role`, or none."""
        if name is not None and not (name.lower().endswith(TABLE_SUFFIXES) and self.inside(name).is_file()):
            raise InputError(f"The folder has no file {name!r} that could serve as {role}.")
        with self.writing:
            write_atomically({self.path / _CHOICES: json_text({**self._choices(), role: name}).encode()})

    def read(self, name: str) -> FileCopy:
        return file_copy(self.inside(name))._replace(name=name)

    def tables(self, folder: str = "") -> list[str]:
        """The files that could be read as a table."""
        found = (path for path in (self.path / folder).glob("*") if path.suffix.lower() in TABLE_SUFFIXES)
        names = (
            path.relative_to(self.path).as_posix()
            for path in found
            if path.is_file() and not path.is_symlink()
        )
        # Excel keeps a `~$` file beside each open workbook.
        return sorted(name for name in names if is_plain_path(name) and "~$" not in name)

    def version(self, name: str | None) -> str | None:
        """A text that changes whenever the file does. None stands for no file."""
        if name is None or not (path := self.inside(name)).is_file():
            return None
        about = path.stat()
        small = about.st_size <= _LARGEST_HASHED
        content = path.read_bytes() if small else f"{about.st_size} {about.st_mtime_ns}".encode()
        return hashlib.sha256(name.encode() + content).hexdigest()[:16]

    def require_version(self, name: str | None, expected: str | None) -> None:
        if (version := self.version(name)) != expected:
            raise ConflictError(name or "The file", expected, version)

    def replace(self, name: str, content: bytes, version: str | None) -> None:
        """Write a whole file, if it is still at `version`. What it held is kept under earlier/."""
        with self.writing:
            path = self.inside(name)
            if path.is_file() and path.read_bytes() == content:
                return
            self.require_version(name, version)
            kept = {self._earlier(path): path.read_bytes()} if path.is_file() else {}
            write_atomically({**kept, path: content})

    def set_aside(self, name: str) -> None:
        """Move a file or a folder to earlier/. Nothing is ever deleted."""
        with self.writing:
            path = self.inside(name)
            target = self._earlier(path)
            target.parent.mkdir(exist_ok=True)
            path.rename(target)

    def free_name(self, stem: str, suffix: str = "") -> str:
        names = (f"{stem}{f'-{count}' if count > 1 else ''}{suffix}" for count in itertools.count(1))
        return next(name for name in names if not self.inside(name).exists())

    def _earlier(self, path: Path) -> Path:
        return self.inside(
            self.free_name(f"{EARLIER}/{path.stem}-{time.strftime('%Y%m%d-%H%M%S')}", path.suffix)
        )

    def _choices(self) -> dict[str, str | None]:
        try:
            choices = json.loads((self.path / _CHOICES).read_text("utf-8-sig"))
        except FileNotFoundError:
            return {}
        except ValueError:
            choices = None
        if not isinstance(choices, dict) or not all(
            isinstance(name, str | None) for name in choices.values()
        ):
            raise InputError(f"{_CHOICES} is damaged. Delete it, and choose the site's files again.")
        return choices
