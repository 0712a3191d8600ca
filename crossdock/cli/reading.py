"""The options that say how a shipments file is to be read."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, Any

from crossdock.cli.pairs import pairs

if TYPE_CHECKING:
    from crossdock.problems.freight.shipments import Freight

_OPTIONS: dict[str, dict[str, Any]] = {
    "sheet": {"metavar": "NAME", "help": "the workbook's sheet with the shipments"},
    "trailers": {"metavar": "FILE_OR_SHEET", "help": "a second table with each trailer's arrival"},
    "column": {
        "action": "append",
        "metavar": "NAME=HEADER",
        "help": "the header of a column, such as units=HU; NAME= says that there is none",
    },
    "where": {
        "action": "append",
        "metavar": "HEADER=VALUE[,VALUE]",
        "help": "keep only these rows, such as Shift=PM; != drops them",
    },
    "from_date": {"metavar": "DATE", "help": "the first night to read, such as 2026-03-02"},
    "to_date": {"metavar": "DATE", "help": "the last night to read"},
    "drop_nights": {"action": "append", "metavar": "DATE[,DATE]", "help": "nights to leave out"},
    "per_trip": {
        "action": "append",
        "metavar": "MEASURE=AMOUNT",
        "help": "count units from weight or cube, such as weight=500",
    },
    "day_starts": {"metavar": "HH:MM", "help": "when a night begins (default: the quietest time of day)"},
    "dates": {"choices": ["day-first", "month-first"], "help": "how to read 3/4/2026"},
    "decimal": {"choices": ["point", "comma"], "help": "the decimal mark, for numbers like 1,234"},
    "encoding": {"metavar": "NAME", "help": "of a text file that is not Unicode, such as cp1250"},
}


def add_reading(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the shipments (`crossdock check` shows the outcome)")
    for name, settings in _OPTIONS.items():
        group.add_argument(f"--{name.removesuffix('_date').replace('_', '-')}", dest=name, **settings)


def reading_options(args: argparse.Namespace) -> dict[str, Any]:
    """Keywords for `read_shipments`: those that were given."""
    given = {name: getattr(args, name) for name in _OPTIONS if getattr(args, name) is not None}
    for name in given.keys() & {"column", "per_trip"}:
        given[name] = pairs(given[name], f"--{name.replace('_', '-')}")
    return given


def shipments_from(args: argparse.Namespace, path: str | None = None, test: bool = False) -> "Freight":
    """The freight in `path`, or in the command's shipments, read with its options and its terminal's."""
    from crossdock.files.shipments.reader import read_shipments, read_test_shipments
    from crossdock.files.source import file_copy
    from crossdock.files.tables.formats import is_workbook

    if isinstance(args.terminal, str) and not Path(args.terminal).is_file():
        args.terminal = file_copy(
            args.terminal
        )  # A pipe can be read only once, and the command needs it too.
    file, options = file_copy(path or args.shipments), reading_options(args)
    sheets = ["sheet"] if "sheet" in options else []
    if "trailers" in options and not Path(options["trailers"]).is_file():
        sheets.append("trailers")
    if sheets and not is_workbook(file):
        # The names of sheets may be meant for another of the command's files.
        paths = filter(None, (getattr(args, name, None) for name in ("shipments", "test", "second")))
        if any(map(is_workbook, paths)):
            options = {name: value for name, value in options.items() if name not in sheets}
    return (read_test_shipments if test else read_shipments)(file, terminal=args.terminal, **options)
