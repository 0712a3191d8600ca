"""A synthetic site with known times, worked by code that shares nothing with the product's model."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

SPACING, WIDTH, AISLE = 4.0, 24.0, 6.0


@dataclass
class HiddenFloor:
    doors: int = 40
    strip_doors: int = 12
    nights: int = 12
    trailers: int = 36
    crew: int = 8
    speed: float = 1.6
    unit_minutes: float = 1.2
    setup: float = 5.0
    shipment: float = 0.0
    interference: float = 0.0
    changeover: float = 4.0
    fetch: float = 6.0
    spot: float = 0.0
    habit: str = "any-door"
    diligence: float = 1.0  # the share of trailers whose door follows the habit; the others get any door
    break_at: float = np.inf
    break_minutes: float = 30.0
    break_stops_work: bool = False  # in the middle of trailers, and not after them
    noise: float = 0.05  # lognormal, with a mean of 1
    pace: float = 0.1  # differences between workers
    rounding: int = 1
    missing: float = 0.04
    late: float = 0.02
    seed: int = 0

    def __post_init__(self):
        self.random = np.random.default_rng(self.seed)
        half, index = self.doors // 2, np.arange(self.doors)
        self.column, self.wall = index % half, index // half
        central = np.argsort(np.abs(self.column - (half - 1) / 2), kind="stable")
        self.strip, self.stack = np.sort(central[: self.strip_doors]), np.sort(central[self.strip_doors :])
        self.terminal = {"dock": {"doors": self.doors}}
        self.layout = pd.DataFrame({"door": index + 1, "role": "strip", "destination": ""})
        self.layout.loc[self.stack, "role"] = "stack"
        self.layout.loc[self.stack, "destination"] = [f"D{door}" for door in self.stack]
        along = SPACING * np.abs(self.column[:, None] - self.column[self.stack])
        self.distance = along + np.where(self.wall[:, None] == self.wall[self.stack], 2 * AISLE, WIDTH)
        self.popularity = self.random.lognormal(0, 0.7, len(self.stack))
        paces = self.random.lognormal(0, self.pace, self.crew)
        self.paces = paces * np.mean(1 / paces)  # A mean of 1 over the trailers of a busy night.
        rows = [row for night in range(self.nights) for row in self._night(night)]
        self.record = pd.DataFrame(rows)
        midnight = pd.Timestamp("2026-03-02") + pd.to_timedelta(self.record["date"], "D")
        for name in ("arrival", "start", "end"):
            self.record[name] = midnight + pd.to_timedelta(self.record[name], "min")
        self.record["date"] = midnight.dt.strftime("%Y-%m-%d")

    def _load(self):
        """The stack door and the units of each of a trailer's shipments."""
        leaning = self.random.dirichlet(8 * self.popularity / self.popularity.sum())
        count = self.random.integers(3, 13)
        return self.random.choice(len(self.stack), count, p=leaning), self.random.geometric(0.45, count)

    def _delays(self, units):
        """(doors, stack doors): the minutes lost on one trip, out and back."""
        busy = np.minimum(units * self.unit_minutes / 2 / 320, 0.95)
        each = self.interference * self.unit_minutes * busy / (1 - busy)
        here, there, passed = (
            self.column[:, None, None],
            self.column[self.stack, None],
            self.column[self.stack],
        )
        between = (np.minimum(here, there) < passed) & (passed < np.maximum(here, there))
        return (between & (self.wall[self.stack, None] == self.wall[self.stack])) @ each

    def _night(self, night):
        arrivals = np.sort(np.round(self.random.triangular(1020, 1100, 1280, self.trailers)))
        loads = [self._load() for _ in arrivals]
        flows = np.array([np.bincount(to, units, len(self.stack)) for to, units in loads])
        driving = flows @ (2 * self.distance / (60 * self.speed)).T
        delay = flows @ self._delays(flows.sum(axis=0)).T
        worker_free, door_free, rested = np.zeros(self.crew), np.zeros(self.doors), set()
        for trailer, (arrival, (to, units)) in enumerate(zip(arrivals, loads, strict=True)):
            worker = int(worker_free.argmin())
            call = max(arrival, worker_free[worker], door_free[self.strip].min())
            door = self._door(self.strip[door_free[self.strip] <= call], driving[trailer])
            start = call + (self.fetch if call > arrival else self.spot)
            work = self.setup + self.unit_minutes * units.sum() + self.shipment * len(units)
            work += driving[trailer, door] + delay[trailer, door]
            end = start + work * self.paces[worker] * self.random.lognormal(-(self.noise**2) / 2, self.noise)
            rest = 0.0
            if self.break_stops_work:
                if self.break_at <= start < self.break_at + self.break_minutes:
                    start, end = (time + self.break_at + self.break_minutes - start for time in (start, end))
                end += self.break_minutes * (start < self.break_at < end)
            elif end >= self.break_at and worker not in rested:
                rested.add(worker)
                rest = self.break_minutes
            door_free[door] = end + self.changeover
            worker_free[worker] = end + self.changeover + rest
            visit = {"date": night, "trailer": f"T{trailer}", "arrival": arrival, "door": door + 1}
            visit |= {"worker": f"W{worker}", **self._stamps(start, end)}
            for place, count in zip(to, units, strict=True):
                yield visit | {"destination": f"D{self.stack[place]}", "units": count}

    def _door(self, free, driving):
        if self.habit == "any-door" or self.random.random() > self.diligence:
            return self.random.choice(free)
        return free[0] if self.habit == "fcfs" else free[driving[free].argmin()]

    def _stamps(self, start, end):
        end += self.random.uniform(120, 400) * (self.random.random() < self.late)
        stamps = {"start": start, "end": end}
        if self.random.random() < self.missing:
            stamps[self.random.choice(["start", "end"])] = np.nan
        return {name: np.round(time / self.rounding) * self.rounding for name, time in stamps.items()}
