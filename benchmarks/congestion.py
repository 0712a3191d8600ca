"""The labour that counting congestion saves, beside a layout for distance alone.

Synthetic terminals from `crossdock.generate`, as average trailers and with today's number of strip doors.
Each is laid out twice by `bartholdi-gue` with the same seed and budget: for least travel, and for least
labour. Both layouts are then scored on labour. Handling is the same in any layout, so the saving is also
given as a share of driving and congestion alone. With a dragline, 40% of the units ride it, each cart is
missed 0.2 times, and carts pass at 0.9 of the rate at which they are filled over the whole dock. Figures are
means over the terminals, with the least and greatest saving. The target: a saving in every setting.
"""

import argparse
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

import crossdock
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.workload import night_windows, workload

CART_SHARE, MISSED, CARTS = 0.4, 0.2, 0.9


def with_dragline(terminal: Mapping[str, Any], freight: Freight) -> dict[str, Any]:
    filled = CART_SHARE * freight.volume.sum() / night_windows(terminal, freight).mean()
    line = {
        "share": CART_SHARE,
        "load": 1,
        "missed": MISSED,
        "carts": CARTS * filled,
        "direction": "clockwise",
    }
    return {**terminal, "handling": {**terminal.get("handling", {}), "dragline": line}}


def compare(doors: int, volume: float, dragline: bool, seed: int, evaluations: int) -> Iterator[list[float]]:
    """Travel, congestion, labour and labour without handling; for least travel, then for least labour."""
    made = crossdock.generate(doors=doors, seed=seed)
    freight = crossdock.read_shipments(made.shipments.assign(units=made.shipments["units"] * volume))
    terminal = crossdock.read_terminal(with_dragline(made.terminal, freight) if dragline else made.terminal)
    handling = workload(terminal, freight).handling.sum() / len(freight.nights) / 60
    for objective in ("travel", "labour"):
        plan = crossdock.layout(
            freight,
            terminal,
            objectives=objective,
            average_trailers=True,
            holdout=0,
            strip_doors=int((made.current["role"] == "strip").sum()),
            algorithm="bartholdi-gue",
            evaluations=evaluations,
            seed=seed,
        ).front.iloc[0]
        yield [plan["travel"], plan["congestion"], plan["labour"], plan["labour"] - handling]


def row(scores: np.ndarray) -> list[str]:
    """`scores` is (terminals, the two layouts, the figures of `compare`)."""
    (travel, congestion, labour, _), saved = scores.mean(axis=0).T, 1 - scores[:, 1] / scores[:, 0]
    return [
        "{:,.0f} / {:,.0f}".format(*travel),
        "{:,.0f} / {:,.0f}".format(*congestion),
        "{:.1f} / {:.1f}".format(*labour),
        f"{saved[:, 2].mean():.1%} ({saved[:, 2].min():.1%} to {saved[:, 2].max():.1%})",
        f"{saved[:, 3].mean():.1%}",
        f"above 0: {'met' if saved[:, 2].min() > 0 else 'missed'}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--doors", type=int, default=60)
    parser.add_argument("--terminals", type=int, default=5)
    parser.add_argument("--evaluations", type=int, default=100_000)
    args = parser.parse_args()
    print("Each pair is the layout for least travel / the layout for least labour.\n")
    header = ["Dock", "Volume", "Travel", "Congestion (min)", "Labour (h)", "Labour saved"]
    header += ["Of driving and congestion", "Target"]
    print("|", " | ".join(header), "|\n" + "|---" * len(header) + "|")
    for dragline in (False, True):
        for volume in (1.0, 1.5):
            runs = [
                compare(args.doors, volume, dragline, seed, args.evaluations)
                for seed in range(args.terminals)
            ]
            cells = row(np.array([list(run) for run in runs]))
            print("|", " | ".join(["dragline" if dragline else "forklifts", f"x{volume:g}", *cells]), "|")


if __name__ == "__main__":
    main()
