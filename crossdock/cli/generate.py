import argparse
from pathlib import Path

from crossdock.problems.dock.policies import POLICIES


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--doors", type=int, default=60, metavar="N", help="default: 60")
    parser.add_argument("--destinations", type=int, metavar="N", help="default: 55%% of the doors")
    parser.add_argument("--trailers", type=int, metavar="N", help="a night (default: 80%% of the doors)")
    parser.add_argument("--nights", type=int, default=20, metavar="N", help="default: 20")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    parser.add_argument(
        "--record",
        action="store_true",
        help="also write record.csv: the nights as a simulated floor works them",
    )
    parser.add_argument(
        "--policy", choices=POLICIES, help="how the site hands out doors (default: best-door)"
    )
    parser.add_argument("--out", default="synthetic", metavar="DIR", help="default: synthetic")


def run(args: argparse.Namespace) -> int:
    from crossdock.commands.generate import generate

    names = ("doors", "destinations", "trailers", "nights", "seed", "record", "policy", "out")
    made, out = generate(**{name: getattr(args, name) for name in names}), Path(args.out)
    print(f"Wrote a synthetic terminal with {len(made.shipments):,} shipments to {out}. Try:")
    shipments, terminal, today = f"{out}/shipments.csv", f"{out}/terminal.toml", f"{out}/current.csv"
    if args.record:
        shipments, fitted = f"{out}/record.csv", f"{out}/fitted.toml"
        print(f"  crossdock calibrate {shipments} --terminal {terminal} --layout {today} --out {fitted}")
        terminal = fitted
    print(f"  crossdock layout {shipments} --terminal {terminal} --current {today}")
    return 0
