"""Synthetic sites with hidden times, on a floor that is noisier and richer than the layout model."""

import itertools
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import crossdock
from crossdock.evaluators.simulation.measures import MEASURES, measures
from crossdock.evaluators.simulation.replicate import play
from crossdock.files.plans.reconciling import read_reconciled
from crossdock.problems.dock.building import METRES, Dock
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.simulation.conditions import usual_conditions
from crossdock.problems.simulation.record import floor_record
from crossdock.problems.simulation.trips import layout_night

RECORDED_NIGHTS, FRESH_NIGHTS = 30, 600
MISSING_STAMPS, CLOSED_LATE = 0.04, 0.02  # shares of the trailers


class Design(NamedTuple):
    shape: str
    doors: int
    policy: str
    hold_ups: float  # multiplies each wait at a busy door
    breaks: bool = False
    paperwork: bool = False  # time for each shipment
    stamp_minutes: int = 1  # stamps are rounded to this
    unit: str = "m"


DESIGNS = (
    Design("I", 40, "any-door", 1.0),
    Design("I", 48, "best-door", 0.0, paperwork=True, unit="ft"),
    Design("L", 56, "any-door", 0.0, breaks=True),
    Design("I", 64, "best-door", 1.0, breaks=True),
    Design("T", 72, "any-door", 1.0, paperwork=True, stamp_minutes=5),
    Design("L", 80, "best-door", 1.5),
    Design("I", 88, "any-door", 0.5, breaks=True, paperwork=True, unit="ft"),
    Design("H", 96, "best-door", 1.0, paperwork=True),
    Design("T", 104, "best-door", 0.0, breaks=True, stamp_minutes=5),
    Design("I", 120, "any-door", 1.0),
)


class Site:
    """An engineer would have `drawing`, `today` and `record()`. All else is hidden from the product."""

    def __init__(self, design: Design, seed: int) -> None:
        self.design, self._seed, rng = design, seed, np.random.default_rng(seed)
        trailers = round(design.doors * rng.uniform(0.7, 0.9))
        made = crossdock.generate(
            doors=design.doors, trailers=trailers, nights=RECORDED_NIGHTS + FRESH_NIGHTS, seed=seed
        )
        self.drawing = {"dock": _dock(design, rng)}
        strip_doors = int((made.current["role"] == "strip").sum())
        self.terminal = crossdock.read_terminal({**self.drawing, **_times(design, strip_doors, rng)})
        self.today = _common_practice(self.terminal.dock, made.current)
        shipments = _with_uneven_nights(made.shipments, rng)
        recorded = shipments["date"].isin(shipments["date"].unique()[:RECORDED_NIGHTS])
        self._recorded, self._fresh = Freight.from_table(shipments[recorded]), shipments[~recorded]
        self._conditions = usual_conditions(self.terminal, self._recorded)._replace(
            hold_ups=design.hold_ups,
            handling_spread=0.5,
            speed_spread=0.2,
            trailer_spread=0.15,
            worker_slowness=tuple(rng.lognormal(0, 0.1, self.terminal.crew).tolist()),
        )

    def record(self) -> pd.DataFrame:
        """The recorded nights under today's layout, with the flaws of a dock system's stamps."""
        _, freight, today, _ = read_reconciled(self.today, self.terminal, self._recorded)
        stamps = floor_record(self.terminal, freight, today, self.design.policy, self._conditions, self._seed)
        rng, trailers = np.random.default_rng([self._seed, 1]), len(freight.night)
        flaw, minutes_late = rng.random(trailers)[freight.trailer], rng.integers(60, 360, trailers)
        late = np.where(flaw > 1 - CLOSED_LATE, minutes_late[freight.trailer], 0)
        step = f"{self.design.stamp_minutes}min"
        start = stamps["start"].dt.round(step)
        end = (stamps["end"] + late.astype("timedelta64[m]")).dt.round(step)
        stamps["start"] = start.mask(flaw < MISSING_STAMPS / 2)
        stamps["end"] = end.mask((flaw >= MISSING_STAMPS / 2) & (flaw < MISSING_STAMPS))
        return freight.table.join(stamps)

    def labour(self, layouts: Sequence[pd.DataFrame]) -> Iterator[list[float]]:
        """For one fresh night after another, each layout's worker-hours under the site's own habit."""
        names = sorted({*self._recorded.destinations, *self._fresh["destination"]})
        nights = (Freight.from_table(rows, names) for _, rows in self._fresh.groupby("date"))
        first = next(nights)
        plans = [read_reconciled(layout, self.terminal, first).layout for layout in layouts]
        for night in itertools.chain([first], nights):
            planned = (layout_night(self.terminal, night, plan, self.design.policy) for plan in plans)
            floors = (play(each, self._conditions, self._seed) for each in planned)
            yield [measures(floor)[MEASURES.index("labour")] for floor in floors]


def _dock(design: Design, rng: np.random.Generator) -> dict[str, Any]:
    spacing, width = (rng.uniform(*metres) / METRES[design.unit] for metres in ((3.6, 4.5), (20, 32)))
    lengths = {"door_spacing": round(spacing, 1), "width": round(width), "unit": design.unit}
    return {"shape": design.shape, "doors": design.doors, **lengths}


def _times(design: Design, strip_doors: int, rng: np.random.Generator) -> dict[str, Any]:
    unit_minutes, loading_share = rng.uniform(1.0, 1.9), rng.uniform(0.35, 0.55)
    handling = {
        "speed": rng.uniform(1.4, 2.6) / METRES[design.unit],
        "unload_minutes": unit_minutes * (1 - loading_share),
        "load_minutes": unit_minutes * loading_share,
        "setup_minutes": rng.uniform(2, 9),
        "crew": round(strip_doors * rng.uniform(0.7, 0.95)),
    }
    yard = {
        "changeover_minutes": rng.uniform(2, 6),
        "fetch_minutes": rng.uniform(4, 10),
        "spot_minutes": rng.uniform(0, 4),
    }
    if design.paperwork:
        handling["shipment_minutes"] = rng.uniform(0.3, 1.0)
    if design.breaks:
        handling |= {"break_at": "20:30", "break_minutes": 30}
    return {"handling": handling, "yard": yard}


def _common_practice(dock: Dock, straight: pd.DataFrame) -> pd.DataFrame:
    """The generator's layout of a straight dock, carried over to any shape.

    The most central doors unload, and the destinations follow each other along the walls, region by region.
    """
    column = np.arange(dock.doors) % ((dock.doors + 1) // 2)
    by_region = straight.iloc[np.argsort(column, kind="stable")].query("role == 'stack'")["destination"]
    strips, central = (
        int((straight["role"] == "strip").sum()),
        np.argsort(dock.distance.sum(axis=1), kind="stable"),
    )
    stacks = dock.around[np.isin(dock.around, central[strips : strips + len(by_region)])]
    role, destination = np.full(dock.doors, "closed", dtype=object), np.full(dock.doors, "", dtype=object)
    role[central[:strips]], role[stacks], destination[stacks] = "strip", "stack", by_region.to_numpy()
    return pd.DataFrame({"door": dock.labels, "role": role, "destination": destination})


def _with_uneven_nights(shipments: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """Each night loses up to a fifth of its trailers."""
    night, visit = pd.factorize(shipments["date"])[0], shipments.groupby(["date", "trailer"]).ngroup()
    lost = rng.uniform(0, 0.2, night.max() + 1)
    return shipments[rng.random(visit.max() + 1)[visit] >= lost[night]]
