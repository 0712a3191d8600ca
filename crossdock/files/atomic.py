"""Writing files whole or not at all."""

import os
import uuid
from collections.abc import Mapping
from pathlib import Path

from crossdock.problems.errors import InputError


def require_new(*paths: Path) -> None:
    """For the files that `--out` names, before any work is done."""
    for path in paths:
        if os.path.lexists(path):
            raise InputError(
                f"{path} is there already, and is not overwritten. Delete it, or give another --out."
            )


def new_page(out: str | os.PathLike[str], example: str) -> Path:
    """The page that `--out` names, which must not exist yet."""
    page = Path(out)
    if not is_page(page):
        raise InputError(f"--out is {page}. Give the page a name that ends in .html, such as {example}.")
    require_new(page)
    return page


def is_page(path: Path) -> bool:
    return path.suffix.lower() in (".html", ".htm")


def write_atomically(files: Mapping[Path, bytes]) -> None:
    """Put the files in place, in order, once all are safely on disk. A full disk changes none of them."""
    drafts = {path: path.with_name(f".{path.name}.{uuid.uuid4().hex[:8]}.part") for path in files}
    try:
        for path, draft in drafts.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            with draft.open("wb") as file:
                file.write(files[path])
                file.flush()
                os.fsync(file.fileno())
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        raise OSError(f"Cannot write {path}: {error.strerror}") from None
    finally:
        for draft in drafts.values():
            if draft.exists():
                draft.unlink()
