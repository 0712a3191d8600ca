import argparse

from crossdock.cli.options import (
    add_json,
    add_layout_column,
    add_policy,
    add_shipments,
    add_terminal,
    given_options,
    layout_column,
)
from crossdock.cli.reading import shipments_from
from crossdock.problems.dock.policies import POLICIES

_NUMBERS = {
    "share": ("SHARE", "of the nights on which the least crew makes the cuts (default: 0.9)"),
    "tolerance": ("SHARE", "of a night's units that may miss, besides those that came too late (default: 0)"),
    "shift": ("HOURS", "that are paid in any case; later hours are overtime (default: pay to the finish)"),
    "overtime_rate": ("FACTOR", "the paid hours that an hour of overtime counts for (default: 1)"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_shipments(parser)
    add_terminal(parser)
    parser.add_argument("--layout", required=True, metavar="FILE", help="each door's role")
    parser.add_argument("--current", metavar="FILE", help="today's layout, to set beside it")
    add_layout_column(parser)
    parser.add_argument("--crew", required=True, metavar="MIN:MAX", help="the crews to try, such as 11:20")
    parser.add_argument(
        "--volume", metavar="A,B", help="factors on the number of trailers, such as 1,1.2 (default: 1)"
    )
    parser.add_argument("--seed", type=int, metavar="N", help="of the draw of those trailers (default: 0)")
    add_policy(parser)
    parser.add_argument("--current-policy", choices=POLICIES, help="another one for today's layout")
    for name, (metavar, text) in _NUMBERS.items():
        parser.add_argument(f"--{name.replace('_', '-')}", type=float, metavar=metavar, help=text)
    parser.add_argument("--out", metavar="FILE.html", help="write a page with plots")
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    from crossdock.cli.closing import print_remarks, print_table
    from crossdock.commands.staffing import staffing
    from crossdock.files.writing import json_text
    from crossdock.reporting import staffing_text as text

    names = ("layout", "current", "crew", "volume", "seed", "policy", "current_policy", "out", *_NUMBERS)
    given = given_options(args, names)
    found = staffing(shipments_from(args), args.terminal, layout_column=layout_column(args), **given)
    print_remarks(found.notes, found.warnings, dict(found.defaults))
    if args.json:
        print(json_text(found.summary()))
        return 0
    for title, table in text.crew_tables(found).items():
        print(title)
        print_table(*table)
        print()
    if found.settings.goal:
        print(f"The least crew that {text.goal(found)}")
        print_table(*text.least_table(found))
        print()
    print(text.answer(found), *text.findings(found), "", *text.assumptions(found), sep="\n")
    print(f"\nPage: {found.page}" if found.page else "\n--out staffing.html writes a page with plots.")
    return 0
