import argparse

from crossdock.cli.options import (
    add_average_trailers,
    add_json,
    add_layout_column,
    add_policy,
    add_shipments,
    add_terminal,
    layout_column,
)
from crossdock.cli.reading import shipments_from
from crossdock.problems.dock.policies import POLICIES
from crossdock.problems.objectives import OBJECTIVES, Objective


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_shipments(parser)
    add_terminal(parser)
    parser.add_argument("--layout", required=True, metavar="FILE", help="each door's role")
    parser.add_argument("--current", metavar="FILE", help="today's layout, to count the moves from")
    add_layout_column(parser)
    parser.add_argument("--date", metavar="NIGHT", help="score only this night")
    add_policy(parser)
    add_average_trailers(parser)
    parser.add_argument(
        "--outbound-capacity",
        metavar="UNITS",
        help="that fill an outbound trailer, or such as units=26,weight=20000 (default: [outbound])",
    )
    add_json(parser)
    group = parser.add_argument_group("a schedule")
    group.add_argument(
        "--schedule", metavar="FILE", help="each trailer's door and start, in place of the policy"
    )
    group.add_argument("--slot", type=float, metavar="MINUTES", help="the grid that its starts must lie on")
    group.add_argument(
        "--max-wait", type=float, metavar="MINUTES", help="the longest that a trailer may wait"
    )
    group = parser.add_argument_group("what if")
    group.add_argument("--volume", type=float, default=1.0, metavar="FACTOR", help="scale every shipment")
    group.add_argument("--close", default=(), metavar="DOORS", help="take doors out of use, such as 3,7-9")
    group.add_argument("--crew", type=int, metavar="N", help="work at most N trailers at once")


def run(args: argparse.Namespace) -> int:
    from crossdock.cli.closing import print_remarks, print_table
    from crossdock.cli.departures import print_departures
    from crossdock.commands.evaluate import evaluate
    from crossdock.files.writing import json_text

    names = ("layout", "schedule", "policy", "average_trailers", "current", "date", "slot", "max_wait")
    given = {name: getattr(args, name) for name in (*names, "volume", "close", "crew", "outbound_capacity")}
    scores = evaluate(shipments_from(args), args.terminal, layout_column=layout_column(args), **given)
    print_remarks(scores["notes"], scores["warnings"], scores["defaults"])
    if args.json:
        print(json_text(scores))
        return 0
    rows = [
        [_heading(each, scores["unit"]), scores[name]] for name, each in OBJECTIVES.items() if name in scores
    ]
    print_table(["", "per night"], rows)
    if "dates" in scores:
        print(_nights_line(scores["dates"]))
    if "policy" in scores:
        print(_policy_line(scores["policy"], scores["policy_stated"], asked=args.policy is not None))
    for sentence in scores["broken_rules"]:
        print(f"Broken rule: {sentence}")
    print_departures(scores)
    return 0


def _heading(objective: Objective, length_unit: str) -> str:
    unit = "the most on any night" if objective.peak else objective.unit.format(length=length_unit)
    return f"{objective.name} ({unit})"


def _nights_line(dates: list[str]) -> str:
    if not dates:
        return "Nights: one mean night of average trailers."
    if len(dates) == 1:
        return f"Nights: only {dates[0]}."
    return (
        f"Nights: all {len(dates):,}, from {dates[0]} to {dates[-1]}. A run's report leaves out its held-out "
        "nights, and shows the command that gives its figures."
    )


def _policy_line(policy: str, stated: bool, asked: bool) -> str:
    if not stated:
        return f"Policy: {policy} is assumed: {POLICIES[policy]}. State the site's own as [yard] policy."
    return f"Policy: {policy}, from {'--policy' if asked else 'the terminal file'}: {POLICIES[policy]}."
