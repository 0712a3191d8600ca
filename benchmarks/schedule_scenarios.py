"""Synthetic nights of the ten sizes in Figure 5 of Chmielewski, Naujoks, Janas and Clausen.

The paper gives sizes only. The rest is ours: freight from crossdock's generator, an I-shaped dock with the
inbound doors in the middle, 30-minute slices over which the tours arrive, and a wait of at most as many
slices again. An unloading area takes 90% of what its doors hold with average trailers, and a loading area
twice the largest load for one relation.
"""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from crossdock.problems.freight.synthetic import synthetic_terminal

_SLICE = 30  # minutes


class Size(NamedTuple):
    slices: int
    inbound: int
    outbound: int
    unloading_areas: int
    relations: int
    tours: int


SIZES = {
    "I": Size(6, 8, 6, 1, 6, 6),
    "II": Size(6, 4, 10, 1, 6, 12),
    "III": Size(10, 11, 14, 1, 10, 20),
    "IV": Size(6, 15, 10, 1, 10, 40),
    "V": Size(6, 17, 25, 2, 20, 40),
    "VI": Size(8, 22, 20, 2, 20, 50),
    "VII": Size(6, 25, 39, 2, 25, 40),
    "VIII": Size(8, 10, 54, 1, 20, 40),
    "IX": Size(4, 40, 60, 2, 30, 30),
    "X": Size(6, 20, 60, 2, 40, 80),
}


def scenario(name: str, seed: int = 0) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The shipments and the terminal."""
    size = SIZES[name]
    doors = size.inbound + size.outbound
    shipments, terminal, _ = synthetic_terminal(doors, size.relations, size.tours, 1, seed)
    first, since = shipments["arrival"].min().floor("h"), shipments["arrival"] - shipments["arrival"].min()
    shipments["arrival"] = first + (
        since / since.max() * pd.Timedelta(minutes=size.slices * _SLICE)
    ).dt.floor("min")
    half = (doors + 1) // 2
    central = np.argsort(np.abs(np.arange(doors) % half - (half - 1) / 2), kind="stable") + 1
    inbound, outbound = np.sort(central[: size.inbound]), central[size.inbound :].tolist()
    trailers, loads = (
        shipments.groupby(keys)["units"].sum() for keys in (["trailer"], ["trailer", "destination"])
    )
    terminal["rules"] = {"strip_only": inbound.tolist(), "stack_only": outbound}
    terminal["schedule"] = {
        "slot": _SLICE,
        "max_wait": size.slices * _SLICE,
        "unloading_buffers": [
            {
                "doors": area.tolist(),
                "capacity": float(max(0.9 * len(area) * trailers.mean(), trailers.max())),
            }
            for area in np.array_split(inbound, size.unloading_areas)
        ],
        "loading_buffers": [{"doors": [door], "capacity": float(2 * loads.max())} for door in outbound],
    }
    return shipments, terminal
