import argparse
from typing import TYPE_CHECKING

from crossdock.cli.options import (
    add_average_trailers,
    add_layout_column,
    add_objectives,
    add_policy,
    add_search,
    add_shipments,
    add_terminal,
    layout_column,
    search_options,
)
from crossdock.cli.pairs import pairs
from crossdock.cli.reading import shipments_from

if TYPE_CHECKING:
    from crossdock.results.result import Result


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_shipments(parser)
    add_terminal(parser)
    parser.add_argument("--current", metavar="FILE", help="today's layout, to measure savings and moves from")
    add_layout_column(parser)
    add_objectives(parser, "layout", "travel,waiting,congestion")
    parser.add_argument("--strip-doors", metavar="MIN:MAX", help="how many may be open")
    parser.add_argument(
        "--stack-doors",
        type=int,
        metavar="N",
        help="pool the smallest destinations until N stack doors are enough",
    )
    parser.add_argument("--max-moves", type=int, metavar="N", help="change at most N of today's doors")
    parser.add_argument(
        "--limit",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="search only among plans within this limit, as finish=400 or waiting=today; repeatable",
    )
    add_policy(parser, designing=True)
    add_average_trailers(parser)
    held_out = parser.add_mutually_exclusive_group()
    held_out.add_argument(
        "--holdout",
        type=float,
        metavar="FRACTION",
        help="the latest nights to measure savings on (default: 0.25 with 8 nights or more)",
    )
    held_out.add_argument("--test", metavar="SHIPMENTS", help="other nights to measure savings on")
    parser.add_argument(
        "--wage", type=float, metavar="AMOUNT", help="per worker-hour, to show savings in money"
    )
    parser.add_argument("--second", metavar="SHIPMENTS", help="a second operation on the same dock")
    parser.add_argument("--second-test", metavar="SHIPMENTS", help="what --test is, for the second operation")
    parser.add_argument("--cluster", metavar="ADDRESS", help="spread the search over a Dask cluster")
    add_search(parser, "layout")


def run(args: argparse.Namespace) -> int:
    from crossdock.commands.layout import layout

    names = ("current", "objectives", "strip_doors", "max_moves", "policy", "average_trailers", "holdout")
    result = layout(
        shipments_from(args),
        args.terminal,
        test=args.test and shipments_from(args, args.test, test=True),
        second=args.second and shipments_from(args, args.second),
        second_test=args.second_test and shipments_from(args, args.second_test, test=True),
        limits=pairs([item for word in args.limit for item in word.split(",")], "--limit"),
        layout_column=layout_column(args),
        **{name: getattr(args, name) for name in (*names, "stack_doors", "wage", "cluster")},
        **search_options(args),
    )
    return close_layout(result, args)


def close_layout(result: "Result", args: argparse.Namespace) -> int:
    from crossdock.cli.closing import close
    from crossdock.reporting.headline import headline_lines
    from crossdock.results.choosing import recommended

    plan, lines = recommended(result), headline_lines(result)
    if plan is not None:
        lines.append(f"To keep it: crossdock pick {result.folder} --id {plan} --out layout.csv")
    return close(result, args, lines)
