import argparse
from typing import TYPE_CHECKING

from crossdock.cli.options import add_objectives, add_search, add_shipments, add_terminal, search_options
from crossdock.cli.reading import shipments_from

if TYPE_CHECKING:
    from crossdock.results.result import Result

ALGORITHMS = "yu-local-search, yu-ga, bartholdi-gue"


def add_policy(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--policy",
        choices=("best-door", "fcfs"),
        default="best-door",
        help="how arriving trailers get doors (default: best-door)",
    )
    parser.add_argument(
        "--average-trailers", action="store_true", help="take the mean night, in which nobody waits"
    )


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_shipments(parser)
    add_terminal(parser)
    parser.add_argument("--current", metavar="FILE", help="today's layout, to measure savings and moves from")
    add_objectives(
        parser, "travel,waiting,congestion", "travel, waiting, congestion, labour, moves, pressure"
    )
    parser.add_argument("--strip-doors", metavar="MIN:MAX", help="how many may be open")
    parser.add_argument("--max-moves", type=int, metavar="N", help="change at most N of today's doors")
    add_policy(parser)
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
    add_search(parser, ALGORITHMS, 30)


def run(args: argparse.Namespace) -> int:
    from crossdock.commands.layout import layout

    names = ("current", "objectives", "strip_doors", "max_moves", "policy", "average_trailers", "holdout")
    result = layout(
        shipments_from(args),
        args.terminal,
        test=args.test and shipments_from(args, args.test),
        second=args.second and shipments_from(args, args.second),
        second_test=args.second_test and shipments_from(args, args.second_test),
        **{name: getattr(args, name) for name in (*names, "wage", "cluster")},
        **search_options(args),
    )
    return close_layout(result, args)


def close_layout(result: "Result", args: argparse.Namespace) -> int:
    from crossdock.cli.closing import close
    from crossdock.reporting.saving import saving_sentences
    from crossdock.results.choosing import choose

    plan = choose(result)
    keep = f"To keep it: crossdock pick {result.folder} --id {plan} --out layout.csv"
    return close(result, args, [saving_sentences(result, plan)[0], keep])
