"""`crossdock sequence`."""

import argparse

from crossdock.cli.options import (
    add_layout_column,
    add_search,
    add_shipments,
    add_terminal,
    layout_column,
    search_options,
)
from crossdock.cli.reading import shipments_from


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_shipments(parser)
    add_terminal(parser)
    parser.add_argument("--layout", metavar="FILE", help="the doors' roles, with or without trailers")
    add_layout_column(parser)
    parser.add_argument(
        "--schedule",
        metavar="PATH",
        help="each trailer's door and start: a file (add --layout), or the run folder of a schedule",
    )
    parser.add_argument("--workers", type=int, required=True, metavar="K", help="how many drive a forklift")
    parser.add_argument("--date", metavar="NIGHT", help="the night to plan, if the shipments hold several")
    parser.add_argument("--any-order", action="store_true", help="units may leave a trailer in any order")
    parser.add_argument(
        "--whole-shipments", action="store_true", help="one worker moves all of a shipment, without a break"
    )
    add_search(parser, "sequence")


def run(args: argparse.Namespace) -> int:
    from crossdock.cli.closing import close
    from crossdock.commands.sequence import sequence

    names = ("workers", "layout", "schedule", "date", "any_order", "whole_shipments")
    chosen = {name: getattr(args, name) for name in names}
    chosen["layout_column"] = layout_column(args)
    result = sequence(shipments_from(args), args.terminal, **chosen, **search_options(args))
    bound, gap = result.run["lower_bound"], result.front["gap"].min()
    return close(
        result, args, [f"Lower bound on travel: {bound:,.0f}. The least found is {gap:.2f}% above it."]
    )
