"""Reading options that stand in the terminal file, and how those of a command go before them."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple, cast

import pandas as pd

from crossdock.files.shipments.reading_options import ReadingOptions, day_start_of, hints_of, trip_amounts
from crossdock.files.shipments.where import conditions_of
from crossdock.files.source import FileCopy, FileSource, Source, file_copy
from crossdock.files.tables.faults import TableError
from crossdock.files.tables.formats import is_workbook
from crossdock.files.tables.header_words import header_key
from crossdock.files.terminal.reader import TerminalSource, terminal_reading
from crossdock.problems.errors import InputError


class Reading(NamedTuple):
    """A source, with all the options that apply to it."""

    source: FileCopy | pd.DataFrame
    options: ReadingOptions
    notes: list[str]


@contextmanager
def reading_of(source: Source, terminal: TerminalSource | None, given: ReadingOptions) -> Iterator[Reading]:
    """An error within says which options came from the terminal file, since the user did not type those."""
    held = source if isinstance(source, pd.DataFrame) else _held(source)
    stored = isinstance(held, FileCopy) and held.stored
    standing = {} if terminal is None or stored else standing_options(terminal)
    if not is_workbook(held):
        standing.pop("sheet", None)
        if isinstance(standing.get("trailers"), str):  # The name of a sheet; a file is a Path by now.
            del standing["trailers"]
    options = _merged(standing, given)
    used = ", ".join(name for name in standing if options.get(name) and options[name] != given.get(name))
    note = f"Options from [reading] in the terminal file apply: {used}."
    try:
        yield Reading(held, cast(ReadingOptions, options), [note] if used else [])
    except InputError as error:
        if used and isinstance(error, TableError):
            *others, last = error.faults
            raise TableError([*others, last._replace(text=f"{last.text} {note}")]) from None
        if used:
            raise InputError(f"{error} {note}") from None
        raise


def standing_options(terminal: TerminalSource) -> dict[str, Any]:
    """The terminal's options for reading shipments, checked."""
    known = ReadingOptions.__annotations__
    standing = {name: value for name, value in terminal_reading(terminal).items() if name in known}
    options = cast(ReadingOptions, standing)
    try:
        for check in (hints_of, trip_amounts, day_start_of):
            check(options)
        conditions_of(options.get("where"))
    except InputError as error:
        raise InputError(f"[reading] in the terminal file: {error}") from None
    return standing


def _held(source: FileSource) -> FileCopy:
    """A file in a run folder's inputs/ is the product's own, however the user comes to name it."""
    copy = file_copy(source)
    folder = Path(copy.name).absolute().parent
    in_a_run = folder.name == "inputs" and (folder.parent / "run.json").is_file()
    return copy._replace(stored=copy.stored or in_a_run)


def _merged(standing: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """A given option replaces a standing one: name by name, and header by header, where it has several."""
    options = {**standing, **{name: value for name, value in given.items() if value is not None}}
    for name in ("column", "per_trip"):
        if standing.get(name) and given.get(name):
            options[name] = {**standing[name], **given[name]}
    if standing.get("where") and (own := conditions_of(given.get("where"))):
        replaced = {header_key(condition.header) for condition in own}
        others = [
            each for each in conditions_of(standing["where"]) if header_key(each.header) not in replaced
        ]
        options["where"] = [*others, *own]
    if isinstance(options.get("trailers"), str) and not options["trailers"]:
        del options["trailers"]
    return options
