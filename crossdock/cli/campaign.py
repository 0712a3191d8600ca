"""crossdock campaign"""

import argparse
import sys
from typing import TYPE_CHECKING

from crossdock.cli.options import add_json

if TYPE_CHECKING:
    from crossdock.campaigns.analysis.outcome import CampaignResult

_KEYWORDS = ("out", "jobs", "cluster", "dry_run", "algorithm", "seed", "time", "evaluations")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE.toml", help="the campaign file; runs/ has some ready")
    parser.add_argument(
        "--dry-run", action="store_true", help="check it, and show its size and expected time"
    )
    parser.add_argument("--out", metavar="DIR", help="the campaign's folder (default: runs/ and its name)")
    parser.add_argument("--resume", action="store_true", help="implied: stored runs are never repeated")
    add_json(parser)
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--jobs", type=int, metavar="N", help="cores to use (default: all)")
    where.add_argument("--cluster", metavar="ADDRESS", help="of a Dask scheduler on a trusted network")
    group = parser.add_argument_group("in place of what the file says")
    group.add_argument("--algorithm", metavar="NAME", help="only this entry of [algorithms]")
    group.add_argument("--seed", type=int, metavar="N", help="only this seed")
    budget = group.add_mutually_exclusive_group()
    budget.add_argument("--time", type=float, metavar="SECONDS", help="for every run")
    budget.add_argument("--evaluations", type=int, metavar="N", help="for every run; makes them repeatable")


def run(args: argparse.Namespace) -> int:
    from crossdock.commands.campaign import campaign
    from crossdock.files.writing import json_text

    try:
        outcome = campaign(args.file, progress=True, **{name: getattr(args, name) for name in _KEYWORDS})
    except KeyboardInterrupt:
        print("Interrupted. The finished runs are stored; repeat the command to go on.", file=sys.stderr)
        return 130
    head = {"name": outcome.name, "folder": str(outcome.folder), **outcome.size}
    if args.dry_run:
        print(
            json_text({**head, "expected_seconds": outcome.expected_seconds}) if args.json else _size(outcome)
        )
        return 0
    counts = {
        name: int((outcome.results["status"] == name).sum()) for name in ("done", "infeasible", "failed")
    }
    _warn(outcome)
    if args.json:
        print(json_text({**head, **counts, "summary": outcome.summary.to_dict("records")}))
    else:
        _print_ranking(outcome)
    return 0 if counts["done"] else 2 if counts["failed"] else 3


def _size(outcome: "CampaignResult") -> str:
    from crossdock.campaigns.wording import duration, size_text

    seconds = outcome.expected_seconds
    expected = f" Expected time: about {duration(seconds)}." if seconds else ""
    return f"{size_text(outcome.size)}.\nTo do in {outcome.folder}: {outcome.size['missing']:,}.{expected}"


def _warn(outcome: "CampaignResult") -> None:
    from crossdock.campaigns.wording import mishaps

    for sentence in mishaps(outcome.results):
        print(f"Warning: {sentence}", file=sys.stderr)


def _print_ranking(outcome: "CampaignResult") -> None:
    from crossdock.campaigns.wording import ranking, size_text, verdict
    from crossdock.cli.closing import print_table

    print(f"{size_text(outcome.size)}.", verdict(outcome), "", sep="\n")
    print_table(*ranking(outcome))
    print(f"\nResults: {outcome.folder / 'results.csv'}\nReport: {outcome.folder / 'report.html'}")
