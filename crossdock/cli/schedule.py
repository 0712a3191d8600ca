"""crossdock schedule"""

import argparse
from collections.abc import Iterator

from crossdock.cli.options import (
    add_layout_column,
    add_objectives,
    add_search,
    add_shipments,
    add_terminal,
    layout_column,
    search_options,
)
from crossdock.cli.reading import shipments_from
from crossdock.files.runs.record import RunRecord

_KEYWORDS = (
    "layout",
    "date",
    "slot",
    "objectives",
    "max_wait",
    "crew",
    "replan",
    "now",
    "max_changes",
    "bound",
    "wait_weights",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_shipments(parser)
    add_terminal(parser)
    parser.add_argument("--layout", metavar="FILE", help="the doors' roles; without it they are chosen too")
    add_layout_column(parser)
    parser.add_argument("--date", metavar="NIGHT", help="the night to plan, if the shipments hold several")
    parser.add_argument("--slot", type=float, metavar="MINUTES", help="the grid of starts (default: 5)")
    add_objectives(parser, "schedule", "travel,waiting")
    parser.add_argument(
        "--max-wait", type=float, metavar="MINUTES", help="the longest that a trailer may wait"
    )
    parser.add_argument("--crew", type=int, metavar="N", help="the most trailers unloaded at once")
    group = parser.add_argument_group("re-planning")
    group.add_argument("--replan", metavar="SCHEDULE", help="the schedule in use; its started trailers stay")
    group.add_argument("--now", metavar="TIME", help="the time to plan from, such as 23:30")
    group.add_argument(
        "--max-changes",
        type=int,
        metavar="N",
        help="the most trailers sent to another door (default: `changes` is an objective)",
    )
    group = parser.add_argument_group("lower bounds")
    group.add_argument("--bound", action="store_true", help="also prove how near the front is to the best")
    group.add_argument(
        "--wait-weights",
        default="1,10,100",
        metavar="W,W",
        help="distances worth one minute of waiting, for --bound and the exact methods (default: 1,10,100)",
    )
    add_search(parser, "schedule")


def run(args: argparse.Namespace) -> int:
    from crossdock.cli.closing import close
    from crossdock.commands.schedule import schedule

    keywords = {name: getattr(args, name) for name in _KEYWORDS}
    keywords["layout_column"] = layout_column(args)
    result = schedule(shipments_from(args), args.terminal, **keywords, **search_options(args))
    return close(result, args, list(_proofs(result.run)))


def _proofs(run: RunRecord) -> Iterator[str]:
    if run.get("front_proven"):
        yield "This front is proven to be exact and complete."
    for each in run.get("bounds", ()):
        weights = each["travel_weight"], each["wait_weight"]
        terms = {(1, 0): "travel", (0, 1): "waiting"}.get(weights, f"travel + {weights[1]:g} x waiting")
        yield (
            f"Least {terms}: plan {each['id']} has {each['best']:,.0f}, "
            f"and none has below {each['lower_bound']:,.0f} (gap {each['gap']:.2%})."
        )
