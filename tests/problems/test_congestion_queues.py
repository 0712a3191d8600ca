"""The congestion formulas, against queues played event by event."""

import numpy as np
import pandas as pd
import pytest

from crossdock import read_shipments, read_terminal
from crossdock.evaluators.roles import CLOSED, STRIP
from crossdock.problems.layout.scorer import LayoutScorer

WINDOW = 120  # minutes, when all trailers arrive together


def congestion(document, roles, shipments):
    """`shipments` are (strip door, destination, units); each strip door has one trailer."""
    table = pd.DataFrame(shipments, columns=["trailer", "destination", "units"])
    freight = read_shipments(table.assign(date="2026-03-02", arrival="2026-03-02 22:00"))
    indices = [role if isinstance(role, int) else freight.destinations.index(role) for role in roles]
    doors = np.array([int(trailer) - 1 for trailer in freight.trailers])
    return (
        LayoutScorer(read_terminal(document), freight).nights(np.array(indices), doors)["congestion"].item()
    )


def mean_wait_to_pass(deliveries, passes, load_minutes, rng, forklifts=400_000):
    """One queue before a stack door: delivering forklifts take a random time there, passing ones none."""
    gaps = rng.exponential(1 / (deliveries + passes), forklifts)
    delivering = rng.random(forklifts) < deliveries / (deliveries + passes)
    services = np.where(delivering, rng.exponential(load_minutes, forklifts), 0.0)
    waits, backlog = [], 0.0
    for gap, service in zip(gaps.tolist(), services.tolist(), strict=True):
        backlog = max(backlog - gap, 0.0)
        waits.append(backlog)
        backlog += service
    return np.array(waits)[~delivering].mean()


@pytest.mark.parametrize("near_units", [40, 90])
def test_interference_is_the_wait_in_a_queue_at_the_door_passed(near_units):
    far_units, load_minutes = 30, 0.8
    document = {"dock": {"doors": 6}, "handling": {"load_minutes": load_minutes}}
    roles = [STRIP, CLOSED, CLOSED, CLOSED, "Near", "Far"]
    scored = congestion(document, roles, [(1, "Near", near_units), (1, "Far", far_units)])
    passes = 2 * far_units
    wait = mean_wait_to_pass(near_units / WINDOW, passes / WINDOW, load_minutes, np.random.default_rng(1))
    assert scored == pytest.approx(passes * wait, rel=0.04)


def test_interference_follows_a_trip_round_the_corner():
    document = {"dock": {"shape": "L", "wings": [4, 4], "junction_doors": 0}, "handling": {"load_minutes": 1}}
    # Doors 3 and 4 are on the inner wall of the lower wing, 7 and 8 on that of the upright one.
    roles = [CLOSED, CLOSED, "Before", STRIP, "Aside", CLOSED, "After", "Far"]
    units = {"Before": 50, "After": 30, "Far": 20, "Aside": 10}
    scored = congestion(document, roles, [(4, name, amount) for name, amount in units.items()])
    rng, passes = np.random.default_rng(2), {"Before": 2 * (30 + 20 + 10), "After": 2 * 20}
    waits = [n * mean_wait_to_pass(units[name] / WINDOW, n / WINDOW, 1, rng) for name, n in passes.items()]
    assert scored == pytest.approx(sum(waits), rel=0.04)


def waits_for_empty_carts(ring, shipments, carts, missed, rng, minutes=60_000):
    """Follows every full cart door by door, then waits at random moments for a cart that is empty.

    A line puller misses a cart with the same chance each time, and a missed cart goes once more round.
    """
    full = dict.fromkeys(ring, 0)
    for start, goal, units in shipments:
        for misses in rng.geometric(1 / (1 + missed), rng.poisson(units / WINDOW * minutes)) - 1:
            place = ring.index(start) + 1
            while (door := ring[place % len(ring)]) != goal or misses:
                misses -= door == goal
                full[door] += 1
                place += 1
    total = 0.0
    for start, _, units in shipments:
        passing = np.cumsum(rng.exponential(1 / carts, int(carts * minutes)))
        empty = passing[rng.permutation(len(passing)) >= full[start]]
        asks = rng.uniform(0, empty[-1], 100_000)
        total += units * (empty[np.searchsorted(empty, asks)] - asks).mean()
    return total


@pytest.mark.parametrize(
    ("direction", "ring", "missed"),
    [("counterclockwise", [1, 2, 3, 6, 5, 4], 0.3), ("clockwise", [4, 5, 6, 3, 2, 1], 0)],
)
def test_dragline_waiting_is_the_wait_for_an_empty_cart(direction, ring, missed):
    line = {"share": 1, "carts": 1.5, "missed": missed, "direction": direction}
    shipments = [(1, 3, 40), (1, 4, 20), (2, 4, 25), (5, 3, 15)]
    roles = [STRIP, STRIP, "3", "4", STRIP, CLOSED]
    scored = congestion({"dock": {"doors": 6}, "handling": {"dragline": line}}, roles, shipments)
    played = waits_for_empty_carts(ring, shipments, 1.5, missed, np.random.default_rng(3))
    assert scored == pytest.approx(played, rel=0.03)
