"""crossdock check"""

import argparse
import sys
from typing import TYPE_CHECKING, Any

from crossdock.cli.options import add_json, add_layout_column, add_terminal, layout_column
from crossdock.cli.reading import add_reading, reading_options
from crossdock.problems.wording import counted

if TYPE_CHECKING:
    from crossdock.commands.check import Findings

_NIGHTS_SHOWN = 31
_ROW_RANGES_SHOWN = 50


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("shipments", nargs="?", metavar="SHIPMENTS", help="a table of shipments")
    add_reading(parser)
    add_terminal(parser, required=False)
    parser.add_argument("--layout", metavar="FILE", help="a layout, to check against the others")
    add_layout_column(parser)
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    from crossdock.commands.check import check
    from crossdock.files.writing import json_text

    found = check(
        args.shipments,
        args.terminal,
        layout=args.layout,
        layout_column=layout_column(args),
        **reading_options(args),
    )
    if args.json:
        print(json_text({**vars(found), "faults": [fault._asdict() for fault in found.faults]}))
    else:
        _print_findings(found)
    sys.stdout.flush()
    for warning in found.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    for fault in found.faults:
        print(f"Error: {fault.line(_ROW_RANGES_SHOWN)}", file=sys.stderr)
    if found.contradiction:
        print(f"No layout satisfies the rules. {found.contradiction}", file=sys.stderr)
    return 2 if found.faults else 3 if found.contradiction else 0


def _print_findings(found: "Findings") -> None:
    for table in found.tables:
        _print_reading(table)
    if found.freight:
        _print_freight(found.freight)
    if terminal := found.terminal:
        systems = ", ".join(terminal["handling"])
        print(f"Terminal: {terminal['doors']} doors, lengths in {terminal['unit']}, handling by {systems}.")
        for key, value in terminal["defaults"].items():
            print(f"  default: {key} = {value}")
    if found.layout:
        print(f"Layout: {', '.join(f'{count} {role}' for role, count in found.layout.items())} doors.")
    for note in found.notes:
        print(f"Note: {note}")
    faults = len(found.faults) + bool(found.contradiction)
    verdict = f"{counted(faults, 'fault') if faults else 'No faults'} found"
    if found.warnings:
        verdict += f", {'and' if faults else 'but'} {counted(len(found.warnings), 'warning')}"
    print(f"{verdict}.")


def _print_reading(table: dict[str, Any]) -> None:
    from crossdock.files.names import listed
    from crossdock.files.tables.faults import row_ranges

    print(f"{table['file']}: {table['form']}; header in row {table['header_row']}")
    for name, header in table["columns"].items():
        print(f"  {name:<12} <- {header!r}")
    if table["unused"]:
        print(f"  not used: {listed(map(repr, table['unused']), 30)}")
    for reason, rows in table["skipped"].items():
        print(f"  skipped {row_ranges(rows, _ROW_RANGES_SHOWN)}: {reason}")
    print()


def _print_freight(freight: dict[str, Any]) -> None:
    from crossdock.cli.closing import print_table
    from crossdock.files.names import listed

    nights, volumes = freight["nights"], freight["destinations"]
    counts = {"night": len(nights), "trailer": freight["trailers"], "shipment": freight["shipments"]}
    counts |= {"unit": freight["units"], "destination": len(volumes)}
    print(", ".join(counted(count, noun) for noun, count in counts.items()) + ".\n")
    header = [key.replace("_", " ") for key in nights[0]]
    print_table(header, [list(night.values()) for night in nights[:_NIGHTS_SHOWN]])
    if len(nights) > _NIGHTS_SHOWN:
        print(
            f"And {len(nights) - _NIGHTS_SHOWN:,} more, up to {nights[-1]['night']}; --json lists them all."
        )
    busiest = sorted(volumes, key=volumes.get, reverse=True)
    print(f"\nUnits a night: {listed((f'{name} ({volumes[name]:,.1f})' for name in busiest), 12)}.\n")
