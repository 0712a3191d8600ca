import argparse

from crossdock.cli.options import (
    add_budget,
    add_json,
    add_layout_column,
    add_policy,
    add_shipments,
    add_terminal,
    given_options,
    layout_column,
)
from crossdock.cli.reading import shipments_from


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_shipments(parser)
    add_terminal(parser)
    parser.add_argument("--layout", required=True, metavar="FILE", help="the layout in use")
    add_layout_column(parser)
    add_policy(parser)
    parser.add_argument("--out", metavar="PAGE.html", help="write a page, and the changed layout beside it")
    add_json(parser)
    group = parser.add_argument_group("searching for a few changes")
    group.add_argument("--max-moves", type=int, metavar="N", help="the most doors to change (default: 8)")
    add_budget(group, seconds=5)


def run(args: argparse.Namespace) -> int:
    from crossdock.cli.closing import print_remarks, print_table
    from crossdock.commands.review import review
    from crossdock.files.writing import json_text
    from crossdock.reporting.review import answer, basis, destination_lines, week_table

    names = ("layout", "policy", "out", "max_moves", "time", "evaluations", "seed", "jobs")
    given = given_options(args, names)
    found = review(shipments_from(args), args.terminal, layout_column=layout_column(args), **given)
    print_remarks(found.notes, found.warnings, found.defaults)
    if args.json:
        print(json_text(found.summary()))
        return 0
    print(answer(found), *basis(found), "", sep="\n")
    print_table(*week_table(found))
    print("", *destination_lines(found), sep="\n")
    if found.advised and len(found.changes):
        print()
        print_table(
            ["Door", "Before", "After"], found.changes[["door", "before", "after"]].to_numpy().tolist()
        )
    if found.page is not None:
        print(f"\nPage: {found.page}")
        if found.layout is not None:
            print(f"The layout with the changes: {found.page.with_suffix('.csv')}")
    return 0
