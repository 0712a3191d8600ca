"""Small random nights, with shared doors, late trailers, part units and one-way distances."""

from dataclasses import replace

import numpy as np
import pandas as pd
from hypothesis import strategies as st

import crossdock
from crossdock.files.terminal.reader import read_terminal
from tests.problems.sequence.checker import Night

EVENING = pd.Timestamp("2026-03-02 22:00")


def random_night(seed, scheduled=False, most_trailers=6):
    rng = np.random.default_rng(seed)
    trailers, destinations = int(rng.integers(1, most_trailers + 1)), int(rng.integers(1, 5))
    strips = int(rng.integers(1, trailers + 1)) if scheduled else trailers
    served = [*range(destinations), *rng.integers(destinations, size=rng.integers(3))]
    labels = [str(door + 1) for door in rng.permutation(strips + len(served) + 1)]
    names = [f"T{trailer}" for trailer in range(trailers)]
    arrivals = EVENING + pd.to_timedelta(rng.integers(rng.choice([1, 30]), size=trailers), "min")
    rows = [
        (
            "2026-03-02",
            name,
            arrival,
            f"D{rng.integers(destinations)}",
            rng.choice([0.4, 1, 1, 2, 2.5, 4]),
            at,
        )
        for name, arrival in zip(names, arrivals, strict=True)
        for at in rng.permutation(rng.integers(1, 5)) + 1
    ]
    shipments = pd.DataFrame(rows, columns=["date", "trailer", "arrival", "destination", "units", "position"])
    doors = [("strip", "", "" if scheduled else names[door]) for door in range(strips)]
    doors += [*(("stack", f"D{name}", "") for name in served), ("closed", "", "")]
    layout = pd.DataFrame(doors, columns=["role", "destination", "trailer"]).assign(door=labels)
    starts = arrivals.max() + pd.to_timedelta(rng.permutation(trailers) * rng.choice([1, 10]), "min")
    schedule = pd.DataFrame(
        {"trailer": names, "door": rng.choice(labels[:strips], trailers), "start": starts}
    )
    terminal = {
        "dock": {"doors": len(labels)},
        "handling": {"speed": float(rng.choice([0.7, 1.18])), "unload_minutes": 0.74, "load_minutes": 0.4},
        "yard": {"changeover_minutes": int(rng.integers(4))},
    }
    distance = {(a, b): float(rng.integers(5, 90)) * (a != b) for a in labels for b in labels}
    if rng.random() < 0.5:
        terminal["handling"] |= {"setup_minutes": 2.5, "shipment_minutes": 0.6}
        terminal["yard"] |= {"spot_minutes": 4}
    return Night(shipments, terminal, layout, schedule if scheduled else None, distance)


def terminal_of(night):
    terminal = read_terminal(night.terminal)
    labels = terminal.dock.labels
    distance = np.array([[night.distance[a, b] for b in labels] for a in labels], dtype=float)
    return replace(terminal, dock=replace(terminal.dock, distance=distance))


def sequenced(night, **options):
    plans = {"layout": night.layout, "schedule": night.schedule}
    return crossdock.sequence(night.shipments, terminal_of(night), **plans, **{"jobs": 1, **options})


def posed(night, **rules):
    return sequenced(night, **rules, dry_run=True).problem


def written_night(loads, stacks, places):
    """`loads` maps each strip door to its units' stack doors in order; `places` are on a straight line."""
    rows = [("2026-03-02", f"T{door}", EVENING, f"D{to}", 1) for door, tos in loads.items() for to in tos]
    doors = [(str(door), "strip", "", f"T{door}") for door in loads]
    doors += [(str(door), "stack", f"D{door}", "") for door in stacks]
    return Night(
        pd.DataFrame(rows, columns=["date", "trailer", "arrival", "destination", "units"]),
        {
            "dock": {"doors": len(places)},
            "handling": {"speed": 1.0, "unload_minutes": 0.5, "load_minutes": 0.5},
            "yard": {"changeover_minutes": 3},
        },
        pd.DataFrame(doors, columns=["door", "role", "destination", "trailer"]),
        None,
        {(str(a), str(b)): abs(x - y) for a, x in enumerate(places, 1) for b, y in enumerate(places, 1)},
    )


seeds = st.integers(0, 10**6)
nights = st.builds(random_night, seeds, st.booleans())
rule_sets = st.fixed_dictionaries(
    {"workers": st.integers(1, 6), "any_order": st.booleans(), "whole_shipments": st.booleans()}
)
