"""The site's terminal file: reading it without leaving the folder, and changing single settings."""

import codecs
from collections.abc import Mapping, MutableMapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

import tomlkit

from crossdock.commands.site.folder import TERMINAL, SiteFolder
from crossdock.files.atomic import write_atomically
from crossdock.files.section import toml_tables
from crossdock.files.shipments.standing import standing_options
from crossdock.files.source import FileCopy
from crossdock.files.terminal.reader import read_terminal
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError

# The keys that lead to a setting, and its value. None removes the setting.
Change: TypeAlias = tuple[Sequence[str], Any]

# Every setting whose value may be the name of a file.
_FILE_KEYS = (("dock", "positions"), ("dock", "distances"), ("reading", "trailers"))


def terminal_text(folder: SiteFolder) -> str:
    """Empty where there is no file yet."""
    return decoded(folder.read(TERMINAL).content) if folder.inside(TERMINAL).is_file() else ""


def decoded(content: bytes) -> str:
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return content.decode("utf-16" if wide else "utf-8-sig", errors="replace")


def confined(folder: SiteFolder, text: str) -> FileCopy:
    """The text as a terminal file for the readers, once it is sure that it names no file outside."""
    tables = toml_tables(text.encode())
    for table, key in _FILE_KEYS:
        value = tables[table].get(key) if isinstance(tables.get(table), Mapping) else None
        if not isinstance(value, str) or not value or (table == "dock" and "\n" in value):
            continue
        if table == "reading" and not (value := value.strip()):  # Its reader drops spaces around a name.
            continue
        try:
            path = folder.inside(value)
            # A name without a suffix may be a sheet's, but the reader first tries the working directory.
            if table == "reading" and not Path(value).suffix and not path.is_file() and Path(value).is_file():
                raise InputError
        except InputError:
            raise InputError(
                f"[{table}] {key} names {value!r}, which is outside the site's folder. "
                "Add that table to the folder, and give its name alone."
            ) from None
    return FileCopy(str(folder.path / TERMINAL), text.encode())


def terminal_of(folder: SiteFolder, text: str) -> Terminal:
    file = confined(folder, text)
    try:
        return read_terminal(file)
    except InputError as error:
        raise InputError(str(error).removeprefix(f"{file.name}: ")) from None


def with_changes(text: str, changes: Sequence[Change]) -> str:
    """The file with these settings. Its comments and its order stay."""
    before = toml_tables(text.encode())
    document = tomlkit.parse(text)
    for keys, value in [*changes, *_no_longer_fitted(before, changes)]:
        try:
            _set(document, list(keys), value)
        except (TypeError, ValueError, IndexError, AttributeError):
            raise InputError(f"{'.'.join(keys)} cannot be set to {value!r} in the terminal file.") from None
    return tomlkit.dumps(document)


def change_settings(folder: SiteFolder, changes: Sequence[Change], version: str | None) -> None:
    """Reading options can be set before the dock is described, and while its description has faults."""
    with folder.writing:
        folder.require_version(TERMINAL, version)
        text = with_changes(terminal_text(folder), changes)
        standing_options(confined(folder, text))
        if any(keys[0] != "reading" for keys, _ in changes):
            terminal_of(folder, text)
        write_atomically({folder.inside(TERMINAL): text.encode()})


def replace_terminal(folder: SiteFolder, text: str, version: str | None, keep_reading: bool) -> None:
    """With `keep_reading`, a file without [reading] takes over the choices made for the site's shipments."""
    terminal_of(folder, text)
    with folder.writing:
        try:
            before = toml_tables(terminal_text(folder).encode())
        except InputError:
            before = {"dock": None}
        if keep_reading and "reading" in before and "reading" not in toml_tables(text.encode()):
            text = with_changes(text, [(["reading"], before["reading"])])
            if before.keys() == {"reading"}:  # Nothing is lost, so there is nothing to ask.
                version = folder.version(TERMINAL)
        folder.replace(TERMINAL, text.encode(), version)


def adopt_fitted(folder: SiteFolder, fitted_file: str, version: str | None) -> None:
    """Take a fitted file's times into the terminal file, whose rules may have changed since the fit."""
    fitted = terminal_of(folder, decoded(folder.read(fitted_file).content))
    # The fit holds only together with the other times that it chose or was given, so all of them are taken.
    changes: list[Change] = [
        ([table, key], value)
        for table in ("handling", "yard")
        for key, value in fitted.document.get(table, {}).items()
    ]
    with folder.writing:
        text = terminal_text(folder)
        if terminal_of(folder, text).dock.unit != fitted.dock.unit:
            raise InputError("The dock's unit of length has changed since this fit. Calibrate again.")
        text = with_changes(with_changes(text, changes), [(["calibration", "fitted"], sorted(fitted.fitted))])
        replace_terminal(folder, text, version, keep_reading=False)


def _at(tables: Any, keys: Sequence[str]) -> Any:
    for key in keys:
        tables = tables.get(key) if isinstance(tables, Mapping) else None
    return tables


def _no_longer_fitted(before: Mapping[str, Any], changes: Sequence[Change]) -> list[Change]:
    """A value that the user overrides must not be reported as fitted to the record."""
    fitted = _at(before, ["calibration", "fitted"])
    if not isinstance(fitted, list):
        return []
    changed = [".".join(keys) for keys, value in changes if value != _at(before, keys)]
    kept = [key for key in fitted if key not in changed]
    return [(["calibration", "fitted"], kept or None)] if kept != fitted else []


def _set(table: MutableMapping[str, Any], keys: list[str], value: Any) -> None:
    key, *inner = keys
    if not inner:
        if value is None:
            table.pop(key, None)
        else:
            table[key] = value
    elif key in table:
        _set(table[key], inner, value)
        if value is None and not table[key] and "#" not in tomlkit.dumps({key: table[key]}):
            del table[key]
    elif value is not None:
        for name in reversed(inner):
            value = {name: value}
        table[key] = value
