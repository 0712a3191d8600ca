import argparse

from crossdock.cli.options import add_json, add_layout_column, add_shipments, add_terminal, layout_column
from crossdock.cli.reading import shipments_from
from crossdock.problems.dock.policies import POLICIES


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_shipments(parser)
    add_terminal(parser)
    parser.add_argument("--layout", required=True, metavar="FILE", help="the layout in use")
    add_layout_column(parser)
    parser.add_argument(
        "--policy", choices=POLICIES, help="how trailers get doors (default: [yard] policy, else best-door)"
    )
    parser.add_argument("--out", metavar="PAGE.html", help="write a page, and the changed layout beside it")
    add_json(parser)
    group = parser.add_argument_group("searching for a few changes")
    group.add_argument("--max-moves", type=int, metavar="N", help="the most doors to change (default: 8)")
    budget = group.add_mutually_exclusive_group()
    budget.add_argument("--time", type=float, metavar="SECONDS", help="to search for (default: 5)")
    budget.add_argument("--evaluations", type=int, metavar="N", help="a budget that makes the run repeatable")
    group.add_argument("--seed", type=int, metavar="N", help="of the random numbers (default: 0)")
    group.add_argument("--jobs", type=int, metavar="N", help="cores to use (default: all)")


def run(args: argparse.Namespace) -> int:
    from crossdock.cli.closing import print_remarks, print_table
    from crossdock.commands.review import review
    from crossdock.files.writing import json_text
    from crossdock.reporting.review import answer, basis, destination_lines, week_table

    names = ("layout", "policy", "out", "max_moves", "time", "evaluations", "seed", "jobs")
    given = {name: getattr(args, name) for name in names if getattr(args, name) is not None}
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
