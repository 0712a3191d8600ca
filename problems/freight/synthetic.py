"""Synthetic terminals: made-up freight with the features that matter to a layout."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from crossdock.problems.errors import InputError

_FIRST_EVENING = np.datetime64("2026-01-05T18:00")
_NIGHT_MINUTES = 200  # over which trailers arrive
_REGION_SIZE = 8  # destinations
_MOST_ROWS = 5_000_000
_MOST_SHIPMENTS = 12  # on a trailer

USUAL_DOORS, USUAL_NIGHTS = 60, 20


class _Inputs(NamedTuple):
    shipments: pd.DataFrame
    terminal: dict[str, Any]  # the tables of a terminal file
    current: pd.DataFrame  # a layout by common practice


class Synthetic(_Inputs):
    """Unpacks to `shipments`, `terminal` and `current`."""

    record: pd.DataFrame | None = None  # where asked for: the shipments with `door, start, end, worker`


def synthetic_terminal(
    doors: int = USUAL_DOORS,
    destinations: int | None = None,
    trailers: int | None = None,
    nights: int = USUAL_NIGHTS,
    seed: int = 0,
) -> Synthetic:
    """Destinations differ in volume and lie in regions, and each origin favours two regions."""
    destinations = max(round(0.55 * doors), 1) if destinations is None else destinations
    trailers = max(round(0.8 * doors), 1) if trailers is None else trailers
    for name, value, low, high in (
        ("doors", doors, 2, 1000),
        ("destinations", destinations, 1, doors - 1),
        ("trailers", trailers, 1, 5000),
        ("nights", nights, 1, min(_MOST_ROWS // (_MOST_SHIPMENTS * max(trailers, 1)), 10_000)),
        ("seed", seed, 0, 2**63 - 1),
    ):
        if not isinstance(value, int | np.integer) or not low <= value <= high:
            raise InputError(f"--{name} is {value!r}. Give a whole number from {low} to {high}.")
    rng = np.random.default_rng(seed)
    names = np.array([f"D{number:03}" for number in range(1, destinations + 1)], dtype=object)
    region = rng.permutation(destinations) // _REGION_SIZE
    terminal = {
        "dock": {"shape": "I", "doors": int(doors), "unit": "m", "door_spacing": 4, "width": 24, "aisle": 6},
        "handling": {"speed": 2.0, "unload_minutes": 0.5, "load_minutes": 0.5},
        "yard": {"changeover_minutes": 3, "fetch_minutes": 7.5},
    }
    current = _common_practice(doors, names[np.argsort(region, kind="stable")], trailers)
    return Synthetic(_shipments(names, region, trailers, nights, rng), terminal, current)


def with_realistic_work(made: Synthetic) -> Synthetic:
    """The same dock and freight, with a crew, and with times under which driving is a minor part of the work.

    At 60 doors it is about a fifth of the labour, which is what Bartholdi and Gue (2000) report.
    """
    strip_doors = int((made.current["role"] == "strip").sum())
    handling = {
        "speed": 2.7,
        "unload_minutes": 1.0,
        "load_minutes": 0.7,
        "setup_minutes": 8,
        "crew": max(round(0.9 * strip_doors), 1),
    }
    return made._replace(terminal={**made.terminal, "handling": handling})


def _shipments(
    names: np.ndarray, region: np.ndarray, trailers: int, nights: int, rng: np.random.Generator
) -> pd.DataFrame:
    origins, visits = max(trailers // 2, 2), trailers * nights
    favoured = rng.integers(region.max() + 1, size=(origins, 2, 1))
    liking = rng.lognormal(0, 0.6, len(names)) * np.where((region == favoured).any(axis=1), 12.0, 1.0)
    odds = np.cumsum(liking / liking.sum(axis=1, keepdims=True), axis=1)
    origin, night = rng.integers(origins, size=visits), np.repeat(np.arange(nights), trailers)
    minute = np.sort(rng.beta(2.2, 2.2, (nights, trailers)) * _NIGHT_MINUTES).astype(int).ravel()
    visit = np.repeat(np.arange(visits), rng.integers(4, _MOST_SHIPMENTS + 1, size=visits))
    # One sorted list serves every origin: each has its own stretch of length 1.
    drawn = np.searchsorted(
        (odds + np.arange(origins)[:, None]).ravel(), origin[visit] + rng.random(len(visit))
    )
    evening = _FIRST_EVENING + (night // 5 * 7 + night % 5).astype("timedelta64[D]")  # weekdays only
    return pd.DataFrame(
        {
            "date": np.datetime_as_string(evening, "D").astype(object)[visit],
            "trailer": _numbered("T", trailers)[visit % trailers],
            "origin": _numbered("O", origins)[origin[visit]],
            "arrival": (evening + minute.astype("timedelta64[m]")).astype("datetime64[s]")[visit],
            "destination": names[drawn % len(names)],
            "units": np.minimum(rng.geometric(0.32, len(visit)), 12),
        }
    )


def _numbered(letter: str, count: int) -> np.ndarray:
    return np.array([f"{letter}{number:03}" for number in range(1, count + 1)], dtype=object)


def _common_practice(doors: int, names: np.ndarray, trailers: int) -> pd.DataFrame:
    """Strip doors together in the middle, and destinations on both sides of them, region by region."""
    half = (doors + 1) // 2
    column = np.arange(doors) % half
    outward = np.argsort(np.abs(column - (half - 1) / 2), kind="stable")
    strips = min(max(round(0.36 * trailers), 2), doors - len(names))
    stacks = outward[strips : strips + len(names)]
    role, destination = np.full(doors, "closed", dtype=object), np.full(doors, "", dtype=object)
    role[outward[:strips]], role[stacks] = "strip", "stack"
    destination[stacks[np.argsort(column[stacks], kind="stable")]] = names
    return pd.DataFrame(
        {"door": np.arange(1, doors + 1).astype(str), "role": role, "destination": destination}
    )
