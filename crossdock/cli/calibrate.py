import argparse

from crossdock.cli.options import add_json, add_layout_column, add_terminal, layout_column
from crossdock.cli.reading import add_reading, reading_options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "record",
        metavar="RECORD",
        help="shipments with each trailer's door, start and end, and best its worker",
    )
    add_reading(parser)
    add_terminal(parser)
    parser.add_argument("--layout", metavar="FILE", help="the layout that was in use; the speed needs it")
    add_layout_column(parser)
    parser.add_argument(
        "--out",
        required=True,
        metavar="FITTED.toml",
        help="the new terminal file; a page is written beside it",
    )
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    from crossdock.cli.closing import print_remarks, print_table
    from crossdock.commands.calibrate import calibrate
    from crossdock.files.shipments.reader import read_record
    from crossdock.files.terminal.reader import read_terminal
    from crossdock.files.writing import json_text
    from crossdock.reporting.calibration import BACKTEST_HEADERS, SETTING_HEADERS, backtest_rows, setting_rows

    terminal = read_terminal(args.terminal)
    record = read_record(args.record, terminal=terminal, **reading_options(args))
    found = calibrate(record, terminal, layout=args.layout, layout_column=layout_column(args), out=args.out)
    print_remarks(found.notes, found.warnings, {})
    if args.json:
        print(json_text(found.summary()))
        return 0
    print(f"{found.basis}\n")
    print_table(SETTING_HEADERS[:-1], [row[:-1] for row in setting_rows(found)])
    for key, finding in found.findings.items():
        # The remark on loading is the one that says what stamps can never tell.
        if finding.value is None or key == "handling.load_minutes":
            print(f"{key}: {finding.remark}")
    print("\nOn nights that the fit did not see:")
    print_table(BACKTEST_HEADERS, backtest_rows(found))
    print(f"\nTerminal file, with the reason for each value: {found.file}\nPage: {found.page}")
    return 0
