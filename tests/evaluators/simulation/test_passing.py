"""Hold-ups at busy doors, against a twin that stops at every door of every drive."""

import numpy as np
import pandas as pd
import pytest
import simpy

from crossdock import simulate

COLUMNS, SPACING, WIDTH, AISLE = 6, 20, 30, 6
PER_MINUTE, UNLOAD, LOAD = 61.237, 0.37113, 0.82971  # odd values, so that few times tie
STRIPS = [0, 2, 5, 6, 9]
STACKS = [door for door in range(2 * COLUMNS) if door not in STRIPS]


def random_night(seed):
    """For each strip door, its trailer's arrival and the stack door of each unit."""
    rng = np.random.default_rng(seed)
    return {door: (rng.integers(300) / 60, rng.choice(STACKS, 12).tolist()) for door in STRIPS}


def stops(strip, stack):
    """The distance of a drive, and how far along it each passed door lies, as docs/models.md has them."""
    start, end, wall = strip % COLUMNS, stack % COLUMNS, stack // COLUMNS
    across = AISLE if strip // COLUMNS == wall else WIDTH - AISLE
    between = range(start, end, 1 if end > start else -1)[1:]
    passed = [(across + SPACING * abs(column - start), wall * COLUMNS + column) for column in between]
    return across + SPACING * abs(end - start) + AISLE, passed


def twin(trailers, factor):
    """The minutes held up in passing, the minutes queueing, and the time at which the last trailer ends."""
    env, clear_at, lost = simpy.Environment(), dict.fromkeys(range(2 * COLUMNS), 0.0), [0.0, 0.0]

    def drive(length, passed):
        behind = 0.0
        for along, door in passed:
            yield env.timeout((along - behind) / PER_MINUTE)
            wait, behind = factor * max(clear_at[door] - env.now, 0), along
            lost[0] += wait
            yield env.timeout(wait)
        yield env.timeout((length - behind) / PER_MINUTE)

    def work(strip, arrival, stacks):
        yield env.timeout(arrival)
        for stack in stacks:
            length, passed = stops(strip, stack)
            yield env.timeout(UNLOAD)
            yield from drive(length, passed)
            lost[1] += max(clear_at[stack] - env.now, 0)
            clear_at[stack] = max(clear_at[stack], env.now) + LOAD
            yield env.timeout(clear_at[stack] - env.now)
            yield from drive(length, [(length - along, door) for along, door in reversed(passed)])

    for strip, trailer in trailers.items():
        env.process(work(strip, *trailer))
    env.run()
    return *lost, env.now


def played(trailers, handling=None, tables=None, **options):
    evening = pd.Timestamp("2026-03-02 20:00")
    rows = [
        ("2026-03-02", f"T{strip}", evening + pd.Timedelta(minutes=arrival), f"D{stack}", 1)
        for strip, (arrival, stacks) in trailers.items()
        for stack in stacks
    ]
    shipments = pd.DataFrame(rows, columns=["date", "trailer", "arrival", "destination", "units"])
    doors = [(door + 1, "strip", "", f"T{door}") for door in trailers]
    doors += [(door + 1, "stack", f"D{door}", "") for door in STACKS]
    times = {"speed": PER_MINUTE / 60, "unload_minutes": UNLOAD, "load_minutes": LOAD}
    terminal = {
        "dock": {"doors": 2 * COLUMNS, "door_spacing": SPACING, "width": WIDTH, "aisle": AISLE},
        "handling": times | (handling or {}),
        **(tables or {}),
    }
    layout = pd.DataFrame(doors, columns=["door", "role", "destination", "trailer"])
    options = {"randomness": False, "replications": 1, "outbound_capacity": 999, **options}
    return simulate(shipments, terminal, layout=layout, **options).replications.iloc[0]


# At exactly 1, forklifts that waited at one door leave it together, and who then comes first is a toss-up.
@pytest.mark.parametrize(("seed", "interference"), [(0, 0.99), (1, 1.01), (2, 0.4), (3, 2.5)])
def test_hold_ups_equal_those_of_a_forklift_that_stops_at_every_door(seed, interference):
    trailers = random_night(seed)
    passing, queueing, end = twin(trailers, interference)
    floor, first = played(trailers, {"interference": interference}), min(trailers.values())[0]
    assert passing > 1
    assert [floor["passing_time"], floor["blocked_time"], floor["finish"]] == pytest.approx(
        [passing, passing + queueing, end - first]
    )


def test_a_fitted_interference_is_doubled_because_the_floor_has_half_the_formulas_waits():
    trailers, fitted = random_night(0), {"calibration": {"fitted": ["handling.interference"]}}
    floor = played(trailers, {"interference": 0.2}, fitted)
    assert floor["passing_time"] == pytest.approx(twin(trailers, 0.4)[0])


def test_hold_ups_can_be_switched_off_with_or_without_the_queues():
    trailers = random_night(0)
    calm = played(trailers, {"interference": 0})
    assert [calm["passing_time"], calm["blocked_time"]] == pytest.approx([0, twin(trailers, 0)[1]])
    assert played(trailers, blocking=False)["blocked_time"] == 0


def test_a_forklift_passes_a_door_whose_full_trailer_is_being_replaced():
    # The second trailer's unit queues at door 2 during the replacement. The third drives past it to door 4.
    trailers = {2: (0, [1]), 6: (1, [1]), 0: (3, [3])}
    floor = played(trailers, tables={"yard": {"changeover_minutes": 20}}, outbound_capacity=1)
    assert floor["blocked_time"] > 15
    assert floor["passing_time"] == 0
